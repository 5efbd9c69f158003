// Aspire.Hosting.Redis. The server comes first, so that its options get the short names in SDKs.

import { ArgumentError, type Int } from "polyhost/ats";
import {
  checkEditable,
  ContainerResource,
  dataVolumeName,
  defineRedisLike,
  expression,
  getEndpoint,
  PasswordServerResource,
  resourcesOf,
  setHostPort,
  subscribeHttpsEndpointsUpdate,
  uriEncoded,
  withArgsCallback,
  withBindMount,
  withCompanion,
  withEndpoint,
  withEnvironmentCallback,
  withHttpEndpoint,
  withHttpsCertificateConfiguration,
  withoutHttpsCertificate,
  withVolume,
  type DistributedApplicationBuilder,
  type ParameterResource,
  type WithHostPort,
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

/**
 * Redis Commander.
 * @ats
 * @atsId Aspire.Hosting.Redis.RedisCommanderResource
 */
export class RedisCommanderResource extends ContainerResource {}

/**
 * Redis Insight.
 * @ats
 * @atsId Aspire.Hosting.Redis.RedisInsightResource
 */
export class RedisInsightResource extends ContainerResource {
  override readonly dataFolder = "/data";
}

function addCommander(builder: DistributedApplicationBuilder, name: string): RedisCommanderResource {
  const commander = builder.add(new RedisCommanderResource(builder, name, "ghcr.io/joeferner/redis-commander:latest"));
  return withEnvironmentCallback(withHttpEndpoint(commander, { targetPort: 8081 }), async ({ environment }) => {
    const hosts = resourcesOf(builder, RedisResource).map(
      (redis) => expression`${redis.name}:${redis.host}:${redis.plainPort}:0:${redis.password}`,
    );
    environment.set(
      "REDIS_HOSTS",
      hosts.reduce((all, host) => expression`${all},${host}`),
    );
  });
}

function addInsight(builder: DistributedApplicationBuilder, name: string): RedisInsightResource {
  const insight = builder.add(new RedisInsightResource(builder, name, "docker.io/redis/redisinsight:3.4"));
  return withEnvironmentCallback(withHttpEndpoint(insight, { targetPort: 5540 }), async ({ environment }) => {
    for (const [index, redis] of resourcesOf(builder, RedisResource).entries()) {
      const settings = { HOST: redis.host, PORT: redis.plainPort, ALIAS: redis.name, PASSWORD: redis.password };
      for (const [key, value] of Object.entries(settings)) environment.set(`RI_REDIS_${key}${index + 1}`, value);
    }
  });
}

/**
 * Adds Redis Commander to the app, unless it has it.
 * @ats @atsTarget builder
 */
export function withRedisCommander<T extends RedisResource>(
  resource: T,
  configureContainer?: (container: RedisCommanderResource) => Promise<void>,
  containerName = "rediscommander",
): Promise<T> {
  return withCompanion(resource, {
    kind: RedisCommanderResource,
    add: () => addCommander(resource.builder, containerName),
    configure: configureContainer,
  });
}

/**
 * Adds Redis Insight to the app, unless it has it.
 * @ats @atsTarget builder
 */
export function withRedisInsight<T extends RedisResource>(
  resource: T,
  configureContainer?: (container: RedisInsightResource) => Promise<void>,
  containerName = "redisinsight",
): Promise<T> {
  return withCompanion(resource, {
    kind: RedisInsightResource,
    add: () => addInsight(resource.builder, containerName),
    configure: configureContainer,
  });
}

/** @ats @atsTarget builder @atsName withHostPort */
export const withRedisCommanderHostPort: WithHostPort<RedisCommanderResource> = (page, port) =>
  setHostPort(page, "http", port);

/** @ats @atsTarget builder @atsName withHostPort */
export const withRedisInsightHostPort: WithHostPort<RedisInsightResource> = (page, port) =>
  setHostPort(page, "http", port);

/**
 * Keeps its settings from run to run, in a volume.
 * @ats @atsTarget builder
 * @atsName withDataVolume
 */
export function withRedisInsightDataVolume<T extends RedisInsightResource>(resource: T, name?: string): T {
  return withVolume(resource, "/data", name ?? dataVolumeName(resource));
}

/**
 * Keeps its settings from run to run, in a folder.
 * @ats @atsTarget builder
 * @atsName withDataBindMount
 */
export function withRedisInsightDataBindMount<T extends RedisInsightResource>(resource: T, source: string): T {
  return withBindMount(resource, source, "/data");
}
