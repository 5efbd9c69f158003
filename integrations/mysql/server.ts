import type { Int } from "polyhost/ats";
import {
  connectionValue,
  databasesOf,
  defineDataService,
  expression,
  PasswordServerResource,
  uriEncoded,
  withContainerFiles,
  type DistributedApplicationBuilder,
  type ParameterResource,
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
