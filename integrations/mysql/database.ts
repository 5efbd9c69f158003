import { ArgumentError } from "polyhost/ats";
import {
  addChild,
  checkEditable,
  connectionValue,
  DatabaseResource,
  expression,
  runInContainer,
  withConnectionProperty,
  withFirstStartScript,
} from "polyhost/hosting";
import { mysql, type MySqlServerResource } from "./server.js";

const MAX_NAME_LENGTH = 64;

/**
 * A database on a MySQL server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.MySqlDatabaseResource
 */
export class MySqlDatabaseResource extends DatabaseResource<MySqlServerResource> {
  /** The server's connection string, and `;Database=NAME`. @ats */
  readonly connectionStringExpression = expression`${this.parent};Database=${connectionValue(this.databaseName)}`;
  /** The server's URL, and `/NAME`. @ats */
  readonly uriExpression = expression`${this.parent.uriExpression}/${this.nameInUri}`;
  /** The server's JDBC URL, and `/NAME`. @ats */
  readonly jdbcConnectionString = expression`${this.parent.jdbcConnectionString}/${this.nameInUri}`;
  creationScript: string | undefined;
}

function scriptFor({ databaseName, creationScript }: MySqlDatabaseResource): string {
  return creationScript ?? `CREATE DATABASE IF NOT EXISTS \`${databaseName.replaceAll("`", "``")}\``;
}

async function createUnlessThere(database: MySqlDatabaseResource): Promise<void> {
  const { parent, databaseName } = database;
  // Without this mode, the client would take a backslash in a name for a command of its own.
  const query = (input: string) => runInContainer(parent, mysql("--binary-mode"), { input });
  const hex = Buffer.from(databaseName).toString("hex").toUpperCase();
  if ((await query(`SELECT 1 FROM information_schema.SCHEMATA WHERE HEX(SCHEMA_NAME) = '${hex}'`)) === "1") return;
  await query(scriptFor(database));
}

/**
 * Adds a database, which is created once the server is ready, unless it is there already.
 * @param databaseName Its name on the server. By default, `name`.
 * @ats @atsTarget builder
 */
export function addDatabase(
  resource: MySqlServerResource,
  name: string,
  databaseName: string = name,
): MySqlDatabaseResource {
  if (databaseName === "" || databaseName.includes("\0") || databaseName.length > MAX_NAME_LENGTH) {
    throw new ArgumentError("databaseName", `A database's name has 1 to ${MAX_NAME_LENGTH} characters.`);
  }
  const database = new MySqlDatabaseResource(resource, name, databaseName);
  withConnectionProperty(database, "JdbcConnectionString", database.jdbcConnectionString);
  if (resource.builder.executionContext.isRunMode) return addChild(database, () => createUnlessThere(database));
  return withFirstStartScript(addChild(database), () => `${scriptFor(database)}\n;\n`);
}

/**
 * Replaces the statement that creates the database.
 * @param script SQL, which is run as `root`.
 * @ats @atsTarget builder
 */
export function withCreationScript<T extends MySqlDatabaseResource>(resource: T, script: string): T {
  checkEditable(resource);
  resource.creationScript = script;
  return resource;
}
