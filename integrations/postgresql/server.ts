import type { Int } from "polyhost/ats";
import {
  connectionValue,
  databasesOf,
  dataVolumeName,
  expression,
  LoginServerResource,
  setHostPort,
  subscribeBeforeStart,
  withBindMount,
  withCommandHealthCheck,
  withConnectionProperty,
  withContainerFiles,
  withEnvironment,
  withVolume,
  type DistributedApplicationBuilder,
  type ParameterResource,
} from "polyhost/hosting";

/** Over TCP, since the image first runs a server for its own set-up, which listens only on a socket. */
export function psql(...args: string[]): string[] {
  const connect = 'PGPASSWORD="$POSTGRES_PASSWORD" exec psql -h 127.0.0.1 -U "$POSTGRES_USER" -d postgres "$@"';
  return [
    "/bin/sh",
    "-c",
    connect,
    "psql",
    "--no-psqlrc",
    "--no-align",
    "--tuples-only",
    "--set=ON_ERROR_STOP=1",
    ...args,
  ];
}

/**
 * A PostgreSQL server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.PostgresServerResource
 */
export class PostgresServerResource extends LoginServerResource {
  override readonly dataFolder = "/var/lib/postgresql";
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
  const login = { defaultUserName: "postgres", userName, password, passwordRecipe: { special: true } };
  const options = { image: "docker.io/library/postgres:18.3", targetPort: 5432, port, ...login };
  const server = builder.add(new PostgresServerResource(builder, name, options));
  withConnectionProperty(server, "JdbcConnectionString", server.jdbcConnectionString);
  withEnvironment(server, "POSTGRES_HOST_AUTH_METHOD", "scram-sha-256");
  withEnvironment(server, "POSTGRES_INITDB_ARGS", "--auth-host=scram-sha-256 --auth-local=scram-sha-256");
  withEnvironment(server, "POSTGRES_USER", server.userNameReference);
  withEnvironment(server, "POSTGRES_PASSWORD", server.password);
  return withCommandHealthCheck(server, psql("--command=SELECT 1"), (complaint) =>
    /password authentication failed|role ".*" does not exist/.test(complaint)
      ? server.explainRefusedLogin()
      : undefined,
  );
}

/**
 * Replaces the superuser's name.
 * @ats @atsTarget builder
 */
export function withUserName<T extends PostgresServerResource>(resource: T, userName: ParameterResource): T {
  resource.userNameParameter = userName;
  return resource;
}

/**
 * Replaces the superuser's password. A server that has data already keeps the one that it was made with.
 * @ats @atsTarget builder
 */
export function withPassword<T extends PostgresServerResource>(resource: T, password: ParameterResource): T {
  resource.passwordParameter = password;
  return resource;
}

/**
 * Fixes the port on this machine, or with none leaves it to be allotted.
 * @ats @atsTarget builder
 * @atsName withHostPort
 */
export function withPostgresHostPort<T extends PostgresServerResource>(resource: T, port: Int | null): T {
  return setHostPort(resource, "tcp", port);
}

/** The image moved its data with version 18, and the apphost may yet choose another version. */
function onceDataFolderIsKnown<T extends PostgresServerResource>(server: T, mount: (folder: string) => void): T {
  subscribeBeforeStart(server.builder, async () => {
    const major = Number(/^(?:pg)?(\d+)/.exec(server.image.tag ?? "")?.[1] ?? Infinity);
    mount(major < 18 ? "/var/lib/postgresql/data" : "/var/lib/postgresql");
  });
  return server;
}

/**
 * Keeps the data from run to run, in a volume.
 * @param name By default, one that is this app's own.
 * @ats @atsTarget builder
 */
export function withDataVolume<T extends PostgresServerResource>(resource: T, name?: string, isReadOnly = false): T {
  return onceDataFolderIsKnown(resource, (folder) =>
    withVolume(resource, folder, name ?? dataVolumeName(resource), isReadOnly),
  );
}

/**
 * Keeps the data from run to run, in a folder.
 * @param source Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withDataBindMount<T extends PostgresServerResource>(
  resource: T,
  source: string,
  isReadOnly = false,
): T {
  return onceDataFolderIsKnown(resource, (folder) => withBindMount(resource, source, folder, isReadOnly));
}

/**
 * Has a server that starts without data run the given `.sql` and `.sh` files.
 * @param source A file or a folder, relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withInitFiles<T extends PostgresServerResource>(resource: T, source: string): T {
  return withContainerFiles(resource, "/docker-entrypoint-initdb.d", source);
}
