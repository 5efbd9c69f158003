import type { Int } from "polyhost/ats";
import {
  connectionValue,
  databasesOf,
  dataVolumeName,
  EndpointProperty,
  expression,
  PasswordServerResource,
  setHostPort,
  uriEncoded,
  withBindMount,
  withCommandHealthCheck,
  withConnectionProperty,
  withEnvironment,
  withVolume,
  type DistributedApplicationBuilder,
  type ParameterResource,
  type ReferenceExpression,
} from "polyhost/hosting";

const DATA = "/var/opt/mssql";

/**
 * Runs the SQL on its standard input as `sa`. Older images have the tools in a folder without the `18`.
 * `-b` fails on an error, `-r1` sends that to stderr, `-x` leaves `$(…)` alone and `-I` allows quoted identifiers.
 */
const SQLCMD = `PATH=/opt/mssql-tools18/bin:/opt/mssql-tools/bin:$PATH
file=$(mktemp) && trap 'rm -f "$file"' EXIT && cat > "$file" &&
SQLCMDPASSWORD="$MSSQL_SA_PASSWORD" sqlcmd -S 127.0.0.1 -U sa -C -b -r1 -x -I -h -1 -W -i "$file"`;

export const sqlcmd = ["/bin/sh", "-c", SQLCMD];

/**
 * A SQL Server instance.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.SqlServerServerResource
 */
export class SqlServerServerResource extends PasswordServerResource {
  override readonly dataFolder = DATA;
  /** The password of `sa`. @ats */
  declare passwordParameter: ParameterResource;
  /** Always `sa`. @ats */
  readonly userNameReference = expression`sa`;
  // Microsoft's clients would try `localhost` over IPv6 first, and wait for that to time out.
  readonly #address = expression`${this.primaryEndpoint.property(EndpointProperty.IPV4Host)},${this.port}`;
  /** `Server=HOST,PORT;User ID=sa;Password=PASSWORD;TrustServerCertificate=true`. @ats */
  readonly connectionStringExpression = expression`Server=${this.#address};User ID=sa;Password=${connectionValue(this.password)};TrustServerCertificate=true`;
  /** `mssql://sa:PASSWORD@HOST:PORT`. @ats */
  readonly uriExpression = expression`mssql://sa:${uriEncoded(this.password)}@${this.host}:${this.port}`;
  /** `jdbc:sqlserver://HOST:PORT;trustServerCertificate=true`. @ats */
  readonly jdbcConnectionString = this.jdbcUrl("");

  /** From the name of each database's resource to its name on the server. @ats */
  get databases(): Record<string, string> {
    return databasesOf(this);
  }

  jdbcUrl(settings: string): ReferenceExpression {
    return expression`jdbc:sqlserver://${this.host}:${this.port}${settings};trustServerCertificate=true`;
  }
}

/**
 * Adds a SQL Server instance, and so accepts the licence of its image.
 * @param password By default, one is generated and kept. SQL Server wants 8 characters, of three kinds.
 * @param port The port on this machine. By default, a free one.
 * @ats
 */
export function addSqlServer(
  builder: DistributedApplicationBuilder,
  name: string,
  password?: ParameterResource,
  port?: Int,
): SqlServerServerResource {
  const login = { password, passwordRecipe: { special: true, minLower: 1, minUpper: 1, minNumeric: 1 } };
  const options = { image: "mcr.microsoft.com/mssql/server:2022-latest", targetPort: 1433, port, ...login };
  const server = builder.add(new SqlServerServerResource(builder, name, options));
  withConnectionProperty(server, "Username", server.userNameReference);
  withConnectionProperty(server, "JdbcConnectionString", server.jdbcConnectionString);
  withEnvironment(server, "ACCEPT_EULA", "Y");
  withEnvironment(server, "MSSQL_SA_PASSWORD", server.password);
  return withCommandHealthCheck(server, ["/bin/sh", "-c", `echo 'SELECT 1' | (${SQLCMD})`], (complaint) =>
    /Login failed/.test(complaint) ? server.explainRefusedLogin() : undefined,
  );
}

/**
 * Replaces the password of `sa`. A server that has data already keeps the one that it was made with.
 * @ats @atsTarget builder
 */
export function withPassword<T extends SqlServerServerResource>(resource: T, password: ParameterResource): T {
  resource.passwordParameter = password;
  return resource;
}

/**
 * Fixes the port on this machine, or with none leaves it to be allotted.
 * @ats @atsTarget builder
 */
export function withHostPort<T extends SqlServerServerResource>(resource: T, port: Int | null): T {
  return setHostPort(resource, "tcp", port);
}

/**
 * Keeps the data from run to run, in a volume.
 * @param name By default, one that is this app's own.
 * @ats @atsTarget builder
 */
export function withDataVolume<T extends SqlServerServerResource>(resource: T, name?: string, isReadOnly = false): T {
  return withVolume(resource, DATA, name ?? dataVolumeName(resource), isReadOnly);
}

/**
 * Keeps the data from run to run, in a folder.
 * @param source Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withDataBindMount<T extends SqlServerServerResource>(
  resource: T,
  source: string,
  isReadOnly = false,
): T {
  if (process.platform !== "win32") return withBindMount(resource, source, DATA, isReadOnly);
  // SQL Server does not start with its whole folder on a Windows drive.
  for (const part of ["data", "log", "secrets"])
    withBindMount(resource, `${source}/${part}`, `${DATA}/${part}`, isReadOnly);
  return resource;
}
