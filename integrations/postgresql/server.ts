import type { Int } from "polyhost/ats";
import {
  connectionValue,
  databasesOf,
  defineDataService,
  expression,
  LoginServerResource,
  withContainerFiles,
  type DistributedApplicationBuilder,
  type ParameterResource,
} from "polyhost/hosting";

/** The client connects over TCP, so that it does not reach the image's set-up server, which has only a Unix socket. */
export function psql(...args: string[]): string[] {
  const connect = 'PGPASSWORD="$POSTGRES_PASSWORD" exec psql -h 127.0.0.1 -U "$POSTGRES_USER" -d postgres "$@"';
  const options = ["--no-psqlrc", "--no-align", "--tuples-only", "--set=ON_ERROR_STOP=1"];
  return ["/bin/sh", "-c", connect, "psql", ...options, ...args];
}

/**
 * A PostgreSQL server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.PostgresServerResource
 */
export class PostgresServerResource extends LoginServerResource {
  /** The superuser's name, if it is not `postgres`. @ats */
  declare userNameParameter: ParameterResource | undefined;
  /** The superuser's password. @ats */
  declare passwordParameter: ParameterResource;
  /** `Host=HOST;Port=PORT;Username=USER;Password=PASSWORD`. @ats */
  readonly connectionStringExpression = expression`Host=${this.host};Port=${this.port};Username=${connectionValue(this.userNameReference)};Password=${connectionValue(this.password)}`;
  /** `postgresql://USER:PASSWORD@HOST:PORT`. @ats */
  readonly uriExpression = this.loginUri("postgresql");
  /** `jdbc:postgresql://HOST:PORT`. @ats */
  readonly jdbcConnectionString = expression`jdbc:postgresql://${this.host}:${this.port}`;

  /** From the name of each database's resource to its name on the server. @ats */
  get databases(): Record<string, string> {
    return databasesOf(this);
  }
}

const service = defineDataService(PostgresServerResource, {
  image: "docker.io/library/postgres:18.3",
  targetPort: 5432,
  defaultUserName: "postgres",
  passwordRecipe: { special: true },
  // The image moved its data in version 18.
  dataFolder({ image }) {
    const major = Number(/^(?:pg)?(\d+)/.exec(image.tag ?? "")?.[1] ?? Infinity);
    return major < 18 ? "/var/lib/postgresql/data" : "/var/lib/postgresql";
  },
  environment: (server) => ({
    POSTGRES_HOST_AUTH_METHOD: "scram-sha-256",
    POSTGRES_INITDB_ARGS: "--auth-host=scram-sha-256 --auth-local=scram-sha-256",
    POSTGRES_USER: server.userNameReference,
    POSTGRES_PASSWORD: server.password,
  }),
  connectionProperties: (server) => ({ JdbcConnectionString: server.jdbcConnectionString }),
  healthCheck: () => ({ command: psql("--command=SELECT 1") }),
  refusedLogin: /password authentication failed|role ".*" does not exist/,
});

/**
 * Adds a PostgreSQL server.
 * @param userName By default, `postgres`.
 * @param password By default, one is generated and kept.
 * @param port The port on this machine. By default, a free one.
 * @ats
 */
export function addPostgres(
  builder: DistributedApplicationBuilder,
  name: string,
  userName?: ParameterResource,
  password?: ParameterResource,
  port?: Int,
): PostgresServerResource {
  return service.add(builder, name, { port, userName, password });
}

/** @ats @atsTarget builder */
export const { withPassword, withDataVolume, withDataBindMount } = service;

/** @ats @atsTarget builder @atsName withHostPort */
export const withPostgresHostPort = service.withHostPort;

/**
 * Replaces the superuser's name.
 * @ats @atsTarget builder
 */
export function withUserName<T extends PostgresServerResource>(resource: T, userName: ParameterResource): T {
  resource.userNameParameter = userName;
  return resource;
}

/**
 * Has a server that starts without data run the given `.sql` and `.sh` files.
 * @param source A file or a folder, relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withInitFiles<T extends PostgresServerResource>(resource: T, source: string): T {
  return withContainerFiles(resource, "/docker-entrypoint-initdb.d", source);
}
