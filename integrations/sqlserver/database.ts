import { ArgumentError } from "polyhost/ats";
import {
  addChild,
  checkEditable,
  connectionValue,
  DatabaseResource,
  expression,
  runInContainer,
  withConnectionProperty,
} from "polyhost/hosting";
import { sqlcmd, type SqlServerServerResource } from "./server.js";

const MAX_NAME_LENGTH = 128;

/** The JDBC driver does not decode percent-encoding. It expects braces around a value with special characters. */
function jdbcValue(text: string): string {
  return /^[\w.-]+$/.test(text) ? text : `{${text.replaceAll("}", "}}")}}`;
}

/**
 * A database on a SQL Server instance.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.SqlServerDatabaseResource
 */
export class SqlServerDatabaseResource extends DatabaseResource<SqlServerServerResource> {
  /** The server's connection string, and `;Initial Catalog=NAME`. @ats */
  readonly connectionStringExpression = expression`${this.parent};Initial Catalog=${connectionValue(this.databaseName)}`;
  /** The server's URL, and `/NAME`. @ats */
  readonly uriExpression = expression`${this.parent.uriExpression}/${this.nameInUri}`;
  /** The server's JDBC URL, with `;databaseName=NAME`. @ats */
  readonly jdbcConnectionString = this.parent.jdbcUrl(`;databaseName=${jdbcValue(this.databaseName)}`);
  creationScript: string | undefined;
}

async function createUnlessThere({ parent, databaseName, creationScript }: SqlServerDatabaseResource): Promise<void> {
  const query = (input: string) => runInContainer(parent, sqlcmd, { input: `${input}\n` });
  // The name is sent in hex, since sqlcmd would take a line such as `GO` for its own command, even inside quotes.
  const name = `CONVERT(sysname, 0x${Buffer.from(databaseName, "utf16le").toString("hex")})`;
  if ((await query(`SET NOCOUNT ON; SELECT COUNT(*) FROM sys.databases WHERE name = ${name}`)) === "1") return;
  await query(creationScript ?? `DECLARE @sql nvarchar(max) = N'CREATE DATABASE ' + QUOTENAME(${name}); EXEC (@sql)`);
}

/**
 * Adds a database, which is created once the server is ready, unless it is there already.
 * @param databaseName Its name on the server. By default, `name`.
 * @ats @atsTarget builder
 */
export function addDatabase(
  resource: SqlServerServerResource,
  name: string,
  databaseName: string = name,
): SqlServerDatabaseResource {
  if (databaseName === "" || databaseName.includes("\0") || databaseName.length > MAX_NAME_LENGTH) {
    throw new ArgumentError("databaseName", `A database's name has 1 to ${MAX_NAME_LENGTH} characters.`);
  }
  const database = new SqlServerDatabaseResource(resource, name, databaseName);
  withConnectionProperty(database, "JdbcConnectionString", database.jdbcConnectionString);
  return addChild(database, () => createUnlessThere(database));
}

/**
 * Replaces the statement that creates the database.
 * @param script SQL, which is run as `sa` in the database `master`. Lines of `GO` part it into batches.
 * @ats @atsTarget builder
 */
export function withCreationScript<T extends SqlServerDatabaseResource>(resource: T, script: string): T {
  checkEditable(resource);
  resource.creationScript = script;
  return resource;
}
