import { ArgumentError, type Duration, type Int } from "polyhost/ats";
import {
  checkEditable,
  dataVolumeName,
  expression,
  getEndpoint,
  PasswordServerResource,
  setHostPort,
  uriEncoded,
  withArgsCallback,
  withBindMount,
  withCommandHealthCheck,
  withEntrypoint,
  withEnvironment,
  withVolume,
  type DistributedApplicationBuilder,
  type ParameterResource,
} from "polyhost/hosting";
import { offerTls } from "./tls.js";

/** The paths of the modules that come with Redis's image, for `withModule`. @ats */
export const RedisModules = {
  BloomFilter: "/usr/local/lib/redis/modules/redisbloom.so",
  Json: "/usr/local/lib/redis/modules/rejson.so",
  Search: "/usr/local/lib/redis/modules/redisearch.so",
  TimeSeries: "/usr/local/lib/redis/modules/redistimeseries.so",
};

/**
 * A Redis server.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.RedisResource
 */
export class RedisResource extends PasswordServerResource {
  override readonly dataFolder = "/data";
  /** The password. @ats */
  declare passwordParameter: ParameterResource;
  /** `HOST:PORT,password=PASSWORD`, and `,ssl=true` under TLS. @ats */
  readonly connectionStringExpression = expression`${this.host}:${this.port},password=${this.password}${() => (this.tlsEnabled ? ",ssl=true" : "")}`;
  /** `redis://:PASSWORD@HOST:PORT`, or `rediss://…` under TLS. @ats */
  readonly uriExpression = expression`${() => this.primaryEndpoint.scheme}://:${uriEncoded(this.password)}@${this.host}:${this.port}`;
  persistence: { seconds: number; changes: number } | undefined;
  readonly modules = new Set<string>();

  /** Whether its endpoint speaks TLS. @ats */
  get tlsEnabled(): boolean {
    return this.primaryEndpoint.tlsEnabled;
  }

  /** Where the app's containers reach it without TLS. */
  get plainPort(): string {
    return String(getEndpoint(this, this.tlsEnabled ? "secondary" : "tcp").targetPort);
  }
}

// A shell reads the password from a variable, so that it is on no command line of the engine's.
const START = 'exec redis-server --requirepass "$REDIS_PASSWORD" "$@"';
const KEY_PASSWORD = ' ${POLYHOST_HTTPS_PASSWORD:+--tls-key-file-pass "$POLYHOST_HTTPS_PASSWORD"}';
const PING =
  'answer=$(REDISCLI_AUTH="$REDIS_PASSWORD" redis-cli ${POLYHOST_HTTPS_KEY:+--tls --insecure} ping) && [ "$answer" = PONG ] || { echo "$answer" >&2; exit 1; }';

/**
 * Adds a Redis server.
 * @param port The port on this machine. By default, a free one.
 * @param password By default, one is generated and kept.
 * @ats
 */
export function addRedis(
  builder: DistributedApplicationBuilder,
  name: string,
  port?: Int,
  password?: ParameterResource,
): RedisResource {
  const options = { image: "docker.io/library/redis:8.6", targetPort: 6379, scheme: "redis", port, password };
  const redis = builder.add(new RedisResource(builder, name, options));
  withEnvironment(redis, "REDIS_PASSWORD", redis.password);
  withArgsCallback(withEntrypoint(redis, "/bin/sh"), async ({ args }) => {
    const { persistence, modules } = redis;
    const saving = persistence ? ["--save", `${persistence.seconds}`, `${persistence.changes}`] : [];
    const loading = [...modules].flatMap((path) => ["--loadmodule", path]);
    const start = redis.tlsEnabled ? START + KEY_PASSWORD : START;
    for (const arg of ["-c", start, "redis-server", ...saving, ...loading]) args.add(arg);
  });
  if (builder.executionContext.isRunMode) offerTls(redis);
  return withCommandHealthCheck(redis, ["/bin/sh", "-c", PING]);
}

/**
 * Replaces the password.
 * @ats @atsTarget builder
 */
export function withPassword<T extends RedisResource>(resource: T, password: ParameterResource): T {
  resource.passwordParameter = password;
  return resource;
}

/**
 * Fixes the port on this machine, or with none leaves it to be allotted.
 * @ats @atsTarget builder
 */
export function withHostPort<T extends RedisResource>(resource: T, port: Int | null): T {
  return setHostPort(resource, "tcp", port);
}

/**
 * Has Redis save its data every so often. It also does as it stops.
 * @param keysChangedThreshold How many keys must have changed by then.
 * @ats @atsTarget builder
 */
export function withPersistence<T extends RedisResource>(
  resource: T,
  interval: Duration = 60_000,
  keysChangedThreshold: Int = 1,
): T {
  checkEditable(resource);
  if (interval < 1000) throw new ArgumentError("interval", "The interval must be at least 1000 ms.");
  resource.persistence = { seconds: Math.round(interval / 1000), changes: keysChangedThreshold };
  return resource;
}

function saving<T extends RedisResource>(redis: T, isReadOnly: boolean): T {
  return isReadOnly || redis.persistence ? redis : withPersistence(redis);
}

/**
 * Keeps the data from run to run, in a volume.
 * @param name By default, one that is this app's own.
 * @ats @atsTarget builder
 */
export function withDataVolume<T extends RedisResource>(resource: T, name?: string, isReadOnly = false): T {
  return saving(withVolume(resource, "/data", name ?? dataVolumeName(resource), isReadOnly), isReadOnly);
}

/**
 * Keeps the data from run to run, in a folder.
 * @param source Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withDataBindMount<T extends RedisResource>(resource: T, source: string, isReadOnly = false): T {
  return saving(withBindMount(resource, source, "/data", isReadOnly), isReadOnly);
}

/**
 * Loads a module.
 * @param path In the container, such as `RedisModules.Json`.
 * @ats @atsTarget builder
 */
export function withModule<T extends RedisResource>(resource: T, path: string): T {
  checkEditable(resource);
  if (!path.startsWith("/")) throw new ArgumentError("path", `'${path}' is not an absolute path in the container.`);
  resource.modules.add(path);
  return resource;
}
