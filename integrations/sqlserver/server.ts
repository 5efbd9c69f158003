import type { Int } from "polyhost/ats";
import {
  connectionValue,
  databasesOf,
  defineDataService,
  EndpointProperty,
  expression,
  PasswordServerResource,
  uriEncoded,
  withBindMount,
  type DistributedApplicationBuilder,
  type ParameterResource,
  type ReferenceExpression,
  type WithDataBindMount,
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

const service = defineDataService(SqlServerServerResource, {
  image: "mcr.microsoft.com/mssql/server:2022-latest",
  targetPort: 1433,
  passwordRecipe: { special: true, minLower: 1, minUpper: 1, minNumeric: 1 },
  dataFolder: DATA,
  environment: ({ password }) => ({ ACCEPT_EULA: "Y", MSSQL_SA_PASSWORD: password }),
  connectionProperties: (server) => ({
    Username: server.userNameReference,
    JdbcConnectionString: server.jdbcConnectionString,
  }),
  healthCheck: () => ({ command: ["/bin/sh", "-c", `echo 'SELECT 1' | (${SQLCMD})`] }),
  refusedLogin: /Login failed/,
});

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
  return service.add(builder, name, { port, password });
}

/** @ats @atsTarget builder */
export const { withPassword, withHostPort, withDataVolume } = service;

/** @ats @atsTarget builder */
export const withDataBindMount: WithDataBindMount<SqlServerServerResource> = (server, source, isReadOnly) => {
  if (process.platform !== "win32") return service.withDataBindMount(server, source, isReadOnly);
  // SQL Server does not start with its whole folder on a Windows drive.
  for (const part of ["data", "log", "secrets"])
    withBindMount(server, `${source}/${part}`, `${DATA}/${part}`, isReadOnly);
  return server;
};
