import { ArgumentError, type Int } from "polyhost/ats";
import {
  checkEditable,
  defineRedisLike,
  expression,
  getEndpoint,
  PasswordServerResource,
  subscribeHttpsEndpointsUpdate,
  uriEncoded,
  withArgsCallback,
  withEndpoint,
  withHttpsCertificateConfiguration,
  withoutHttpsCertificate,
  type DistributedApplicationBuilder,
  type ParameterResource,
} from "polyhost/hosting";

const PLAIN_PORT = 6380;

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
  /** The password. @ats */
  declare passwordParameter: ParameterResource;
  /** `HOST:PORT,password=PASSWORD`, and `,ssl=true` under TLS. @ats */
  readonly connectionStringExpression = expression`${this.host}:${this.port},password=${this.password}${() => (this.tlsEnabled ? ",ssl=true" : "")}`;
  /** `redis://:PASSWORD@HOST:PORT`, or `rediss://…` under TLS. @ats */
  readonly uriExpression = expression`${() => this.primaryEndpoint.scheme}://:${uriEncoded(this.password)}@${this.host}:${this.port}`;
  readonly modules = new Set<string>();

  /** Whether its endpoint speaks TLS. @ats */
  get tlsEnabled(): boolean {
    return this.primaryEndpoint.tlsEnabled;
  }

  /** The port on which the app's containers reach it without TLS. */
  get plainPort(): string {
    return String(getEndpoint(this, this.tlsEnabled ? "secondary" : "tcp").targetPort);
  }
}

const service = defineRedisLike(RedisResource, {
  image: "docker.io/library/redis:8.6",
  program: "redis",
  scheme: "redis",
  serverOptions: ({ tlsEnabled }) =>
    tlsEnabled ? ['${POLYHOST_HTTPS_PASSWORD:+--tls-key-file-pass "$POLYHOST_HTTPS_PASSWORD"}'] : [],
  clientOptions: ["${POLYHOST_HTTPS_KEY:+--tls --insecure}"],
});

/** Redis speaks TLS if the apphost calls `withHttpsDeveloperCertificate`. The endpoint `secondary` then stays plain. */
function offerTls(redis: RedisResource): void {
  withoutHttpsCertificate(redis);
  subscribeHttpsEndpointsUpdate(redis, async () => {
    Object.assign(redis.primaryEndpoint.endpoint, { scheme: "rediss", isTlsEnabled: true });
    withEndpoint(redis, { name: "secondary", scheme: "redis", targetPort: PLAIN_PORT });
  });
  withHttpsCertificateConfiguration(redis, async ({ arguments: args, certificatePath, keyPath }) => {
    const ports = ["--tls-port", `${redis.primaryEndpoint.targetPort}`, "--port", `${PLAIN_PORT}`];
    const files = ["--tls-cert-file", certificatePath, "--tls-key-file", keyPath];
    for (const arg of [...ports, ...files, "--tls-auth-clients", "no"]) args.add(arg);
  });
}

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
  const redis = service.add(builder, name, { port, password });
  withArgsCallback(redis, async ({ args }) => {
    for (const arg of [...redis.modules].flatMap((path) => ["--loadmodule", path])) args.add(arg);
  });
  if (builder.executionContext.isRunMode) offerTls(redis);
  return redis;
}

/** @ats @atsTarget builder */
export const { withPassword, withHostPort, withPersistence, withDataVolume, withDataBindMount } = service;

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
