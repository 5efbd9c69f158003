import type { Int } from "polyhost/ats";
import {
  connectionValue,
  databasesOf,
  dataVolumeName,
  expression,
  PasswordServerResource,
  uriEncoded,
  withBindMount,
  withCommandHealthCheck,
  withConnectionProperty,
  withContainerFiles,
  withEnvironment,
  withVolume,
  type DistributedApplicationBuilder,
  type ParameterResource,
} from "polyhost/hosting";

const DATA = "/var/lib/mysql";

/** Over TCP, since the image first runs a server for its own set-up, which listens only on a socket. */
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
  override readonly dataFolder = DATA;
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
  const login = { password, passwordRecipe: { special: true } };
  const options = { image: "docker.io/library/mysql:9.7", targetPort: 3306, port, ...login };
  const server = builder.add(new MySqlServerResource(builder, name, options));
  withConnectionProperty(server, "Username", "root");
  withConnectionProperty(server, "JdbcConnectionString", server.jdbcConnectionString);
  withEnvironment(server, "MYSQL_ROOT_PASSWORD", server.password);
  return withCommandHealthCheck(server, mysql("--execute=SELECT 1"), (complaint) =>
    /Access denied/.test(complaint) ? server.explainRefusedLogin() : undefined,
  );
}

/**
 * Replaces the password of `root`. A server that has data already keeps the one that it was made with.
 * @ats @atsTarget builder
 */
export function withPassword<T extends MySqlServerResource>(resource: T, password: ParameterResource): T {
  resource.passwordParameter = password;
  return resource;
}

/**
 * Keeps the data from run to run, in a volume.
 * @param name By default, one that is this app's own.
 * @ats @atsTarget builder
 */
export function withDataVolume<T extends MySqlServerResource>(resource: T, name?: string, isReadOnly = false): T {
  return withVolume(resource, DATA, name ?? dataVolumeName(resource), isReadOnly);
}

/**
 * Keeps the data from run to run, in a folder.
 * @param source Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withDataBindMount<T extends MySqlServerResource>(resource: T, source: string, isReadOnly = false): T {
  return withBindMount(resource, source, DATA, isReadOnly);
}

/**
 * Has a server that starts without data run the given `.sql` and `.sh` files.
 * @param source A file or a folder, relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withInitFiles<T extends MySqlServerResource>(resource: T, source: string): T {
  return withContainerFiles(resource, "/docker-entrypoint-initdb.d", source);
}
