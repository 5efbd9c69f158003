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
import { psql, type PostgresServerResource } from "./server.js";

/** The server would truncate a longer name, and clients would then not find the database. */
const MAX_NAME_BYTES = 63;

/**
 * A database on a PostgreSQL server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.PostgresDatabaseResource
 */
export class PostgresDatabaseResource extends DatabaseResource<PostgresServerResource> {
  /** The server's connection string, and `;Database=NAME`. @ats */
  readonly connectionStringExpression = expression`${this.parent};Database=${connectionValue(this.databaseName)}`;
  /** The server's URL, and `/NAME`. @ats */
  readonly uriExpression = expression`${this.parent.uriExpression}/${this.nameInUri}`;
  /** The server's JDBC URL, and `/NAME`. @ats */
  readonly jdbcConnectionString = expression`${this.parent.jdbcConnectionString}/${this.nameInUri}`;
  creationScript: string | undefined;
}

async function createUnlessThere({ parent, databaseName, creationScript }: PostgresDatabaseResource): Promise<void> {
  const query = (input: string) => runInContainer(parent, psql(`--set=name=${databaseName}`), { input });
  if ((await query("SELECT 1 FROM pg_database WHERE datname = :'name'")) === "1") return;
  await query(creationScript ?? 'CREATE DATABASE :"name"');
}

function scriptFor({ databaseName, creationScript }: PostgresDatabaseResource): string {
  return [
    `SELECT NOT EXISTS (SELECT FROM pg_database WHERE datname = '${databaseName.replaceAll("'", "''")}') AS missing \\gset`,
    "\\if :missing",
    creationScript ?? `CREATE DATABASE "${databaseName.replaceAll('"', '""')}"`,
    ";",
    "\\endif\n",
  ].join("\n");
}

/**
 * Adds a database, which is created once the server is ready, unless it is there already.
 * @param databaseName Its name on the server. By default, `name`.
 * @ats @atsTarget builder
 */
export function addDatabase(
  resource: PostgresServerResource,
  name: string,
  databaseName: string = name,
): PostgresDatabaseResource {
  if (databaseName === "" || databaseName.includes("\0") || Buffer.byteLength(databaseName) > MAX_NAME_BYTES) {
    throw new ArgumentError("databaseName", `A database's name has 1 to ${MAX_NAME_BYTES} bytes.`);
  }
  const database = new PostgresDatabaseResource(resource, name, databaseName);
  withConnectionProperty(database, "JdbcConnectionString", database.jdbcConnectionString);
  if (resource.builder.executionContext.isRunMode) return addChild(database, () => createUnlessThere(database));
  return withFirstStartScript(addChild(database), () => scriptFor(database));
}

/**
 * Replaces the statement that creates the database.
 * @param script SQL, which is run in the database `postgres`.
 * @ats @atsTarget builder
 */
export function withCreationScript<T extends PostgresDatabaseResource>(resource: T, script: string): T {
  checkEditable(resource);
  resource.creationScript = script;
  return resource;
}
