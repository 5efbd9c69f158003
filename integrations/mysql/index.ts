// Aspire.Hosting.MySql

import { ArgumentError, type Int } from "polyhost/ats";
import {
  addChild,
  checkEditable,
  connectionValue,
  ContainerResource,
  DatabaseResource,
  databasesOf,
  defineDataService,
  expression,
  PasswordServerResource,
  resourcesOf,
  runInContainer,
  setHostPort,
  uriEncoded,
  withCompanion,
  withConnectionProperty,
  withContainerFiles,
  withEnvironmentCallback,
  withFirstStartScript,
  withHttpEndpoint,
  type DistributedApplicationBuilder,
  type ParameterResource,
  type WithHostPort,
} from "polyhost/hosting";

/** The client connects over TCP, so that it does not reach the image's set-up server, which has only a Unix socket. */
export function mysql(...args: string[]): string[] {
  const connect = 'MYSQL_PWD="$MYSQL_ROOT_PASSWORD" exec mysql --host=127.0.0.1 --user=root "$@"';
  return ["/bin/sh", "-c", connect, "mysql", "--skip-column-names", "--default-character-set=utf8mb4", ...args];
}

/**
 * A MySQL server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.MySqlServerResource
 */
export class MySqlServerResource extends PasswordServerResource {
  /** The password of `root`. @ats */
  declare passwordParameter: ParameterResource;
  /** `Server=HOST;Port=PORT;User ID=root;Password=PASSWORD`. @ats */
  readonly connectionStringExpression = expression`Server=${this.host};Port=${this.port};User ID=root;Password=${connectionValue(this.password)}`;
  /** `mysql://root:PASSWORD@HOST:PORT`. @ats */
  readonly uriExpression = expression`mysql://root:${uriEncoded(this.password)}@${this.host}:${this.port}`;
  /** `jdbc:mysql://HOST:PORT`. @ats */
  readonly jdbcConnectionString = expression`jdbc:mysql://${this.host}:${this.port}`;

  /** From the name of each database's resource to its name on the server. @ats */
  get databases(): Record<string, string> {
    return databasesOf(this);
  }
}

const service = defineDataService(MySqlServerResource, {
  image: "docker.io/library/mysql:9.7",
  targetPort: 3306,
  passwordRecipe: { special: true },
  dataFolder: "/var/lib/mysql",
  environment: ({ password }) => ({ MYSQL_ROOT_PASSWORD: password }),
  connectionProperties: (server) => ({ Username: "root", JdbcConnectionString: server.jdbcConnectionString }),
  healthCheck: () => ({ command: mysql("--execute=SELECT 1") }),
  refusedLogin: /Access denied/,
});

/**
 * Adds a MySQL server.
 * @param password By default, one is generated and kept.
 * @param port The port on this machine. By default, a free one.
 * @ats
 */
export function addMySql(
  builder: DistributedApplicationBuilder,
  name: string,
  password?: ParameterResource,
  port?: Int,
): MySqlServerResource {
  return service.add(builder, name, { port, password });
}

/** @ats @atsTarget builder */
export const { withPassword, withDataVolume, withDataBindMount } = service;

/**
 * Has a server that starts without data run the given `.sql` and `.sh` files.
 * @param source A file or a folder, relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withInitFiles<T extends MySqlServerResource>(resource: T, source: string): T {
  return withContainerFiles(resource, "/docker-entrypoint-initdb.d", source);
}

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

/**
 * phpMyAdmin.
 * @ats
 * @atsId Aspire.Hosting.MySql.PhpMyAdminContainerResource
 */
export class PhpMyAdminContainerResource extends ContainerResource {}

function add(builder: DistributedApplicationBuilder, name: string): PhpMyAdminContainerResource {
  const admin = builder.add(new PhpMyAdminContainerResource(builder, name, "docker.io/library/phpmyadmin:5.2"));
  return withEnvironmentCallback(withHttpEndpoint(admin, { targetPort: 80 }), async ({ environment }) => {
    const servers = resourcesOf(builder, MySqlServerResource);
    environment.set("PMA_HOSTS", servers.map(({ hostName }) => hostName).join(","));
    // The image takes one login for all its servers.
    const [only, other] = servers;
    if (!only || other) return;
    environment.set("PMA_USER", "root");
    environment.set("PMA_PASSWORD", only.password);
  });
}

/**
 * Adds phpMyAdmin to the app, unless it has it. With several servers, it asks for a login.
 * @ats @atsTarget builder
 */
export function withPhpMyAdmin<T extends MySqlServerResource>(
  resource: T,
  configureContainer?: (container: PhpMyAdminContainerResource) => Promise<void>,
  containerName = "phpmyadmin",
): Promise<T> {
  return withCompanion(resource, {
    kind: PhpMyAdminContainerResource,
    add: () => add(resource.builder, containerName),
    configure: configureContainer,
  });
}

/** @ats @atsTarget builder */
export const withHostPort: WithHostPort<PhpMyAdminContainerResource> = (page, port) => setHostPort(page, "http", port);
