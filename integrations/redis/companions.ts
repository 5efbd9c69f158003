// Web pages for looking into Redis. An app has one of each at most, which knows all its servers.

import {
  ContainerResource,
  dataVolumeName,
  expression,
  resourcesOf,
  setHostPort,
  withBindMount,
  withCompanion,
  withEnvironmentCallback,
  withHttpEndpoint,
  withVolume,
  type DistributedApplicationBuilder,
  type WithHostPort,
} from "polyhost/hosting";
import { RedisResource } from "./server.js";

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
