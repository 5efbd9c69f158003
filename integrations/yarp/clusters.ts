import { ArgumentError } from "polyhost/ats";
import { checkEditable, type ExpressionValue, type Resource } from "polyhost/hosting";
import type {
  YarpForwarderRequestConfig,
  YarpHealthCheckConfig,
  YarpHttpClientConfig,
  YarpSessionAffinityConfig,
} from "./cluster-options.js";
import { entriesOf, timeSpan, type Section } from "./settings.js";

export type Address = string | ExpressionValue;

/**
 * Destinations that routes lead to.
 * @ats
 * @atsId Aspire.Hosting.Yarp.YarpCluster
 */
export class YarpCluster {
  readonly settings: Section = {};

  /** @param addresses Asked late, since a resource may get its endpoints after it has been routed to. */
  constructor(
    readonly proxy: Resource,
    readonly id: string,
    readonly addresses: () => Address[],
  ) {}
}

function set(cluster: YarpCluster, settings: Section): YarpCluster {
  checkEditable(cluster.proxy);
  Object.assign(cluster.settings, settings);
  return cluster;
}

/**
 * Says how requests are shared among the destinations.
 * @param policy `PowerOfTwoChoices`, `RoundRobin`, `LeastRequests`, `Random` or `FirstAlphabetical`.
 * @ats
 */
export function withLoadBalancingPolicy(cluster: YarpCluster, policy: string): YarpCluster {
  return set(cluster, { loadBalancingPolicy: policy });
}

/**
 * Says how requests are sent on.
 * @ats
 */
export function withForwarderRequestConfig(cluster: YarpCluster, config: YarpForwarderRequestConfig): YarpCluster {
  if (config.version && !/^\d+(\.\d+)?$/.test(config.version)) {
    throw new ArgumentError("config", `'${config.version}' is not a version of HTTP, such as 1.1 or 2.0.`);
  }
  const activityTimeout = timeSpan("activityTimeout", config.activityTimeout);
  return set(cluster, { httpRequest: { ...config, activityTimeout } });
}

/**
 * Says how the destinations are connected to.
 * @ats
 */
export function withHttpClientConfig(cluster: YarpCluster, config: YarpHttpClientConfig): YarpCluster {
  const webProxy = { ...config.webProxy, address: config.webProxy?.address?.href };
  return set(cluster, { httpClient: { ...config, webProxy } });
}

/**
 * Keeps each client to one destination.
 * @ats
 */
export function withSessionAffinityConfig(cluster: YarpCluster, config: YarpSessionAffinityConfig): YarpCluster {
  const cookie = {
    ...config.cookie,
    expiration: timeSpan("expiration", config.cookie?.expiration),
    maxAge: timeSpan("maxAge", config.cookie?.maxAge),
  };
  return set(cluster, { sessionAffinity: { ...config, cookie } });
}

/**
 * Says how YARP finds out which destinations are healthy.
 * @ats
 */
export function withHealthCheckConfig(cluster: YarpCluster, config: YarpHealthCheckConfig): YarpCluster {
  const active = {
    ...config.active,
    interval: timeSpan("interval", config.active?.interval),
    timeout: timeSpan("timeout", config.active?.timeout),
  };
  const reactivationPeriod = timeSpan("reactivationPeriod", config.passive?.reactivationPeriod);
  return set(cluster, { healthCheck: { ...config, active, passive: { ...config.passive, reactivationPeriod } } });
}

/**
 * Replaces the cluster's metadata, which some of YARP's policies read.
 * @ats
 * @atsName withMetadata
 */
export function withClusterMetadata(cluster: YarpCluster, metadata: Record<string, string>): YarpCluster {
  return set(cluster, { metadata: entriesOf("metadata", metadata) });
}
