// Adding routes and clusters to a proxy.

import { ArgumentError, UsageError } from "polyhost/ats";
import {
  EndpointReference,
  ExternalServiceResource,
  getEndpoint,
  withReference,
  type ExpressionValue,
  type ResourceWithEndpoints,
} from "polyhost/hosting";
import { YarpCluster, type Address } from "./clusters.js";
import type { YarpResource } from "./proxy.js";
import { withMatchPath, YarpRoute } from "./routes.js";
import { checkKey, isExpressionValue } from "./settings.js";

/**
 * Adds routes and clusters to a proxy.
 * @ats
 * @atsId Aspire.Hosting.IYarpConfigurationBuilder
 * @atsName java IYarpConfigurationBuilder
 * @atsAlias python AbstractYarpConfigurationBuilder
 */
export class YarpConfigurationBuilder {
  constructor(readonly proxy: YarpResource) {}
}

type Target = YarpCluster | EndpointReference | ResourceWithEndpoints | ExternalServiceResource | string;

/**
 * Adds routes and clusters through a callback, which runs at once.
 * @ats @atsTarget builder
 */
export async function withConfiguration<T extends YarpResource>(
  resource: T,
  configurationBuilder: (configuration: YarpConfigurationBuilder) => Promise<void>,
): Promise<T> {
  await configurationBuilder(new YarpConfigurationBuilder(resource));
  return resource;
}

/**
 * Forwards the requests for a path.
 * @param path A route template of ASP.NET Core's, such as `/api/{**rest}`.
 * @param target A cluster, or what to make one of.
 * @ats
 */
export function addRoute(builder: YarpConfigurationBuilder, path: string, target: Target): YarpRoute {
  const cluster = clusterOf(builder, target);
  if (!builder.proxy.clusters.includes(cluster)) {
    throw new ArgumentError("target", `The cluster '${cluster.id}' belongs to another proxy.`);
  }
  const route = withMatchPath(new YarpRoute(cluster), path);
  builder.proxy.routes.push(route);
  return route;
}

/**
 * Forwards the requests that match no other route.
 * @param target A cluster, or what to make one of.
 * @ats
 */
export function addCatchAllRoute(builder: YarpConfigurationBuilder, target: Target): YarpRoute {
  return addRoute(builder, "/{**catchall}", target);
}

function clusterOf(builder: YarpConfigurationBuilder, target: Target): YarpCluster {
  if (target instanceof YarpCluster) return target;
  if (target instanceof EndpointReference) return addClusterFromEndpoint(builder, target);
  if (target instanceof ExternalServiceResource) return addClusterFromExternalService(builder, target);
  if (typeof target !== "string") return addClusterFromResource(builder, target);
  const address = checkAddress("target", target);
  return addCluster(builder, "url", () => [address]);
}

/**
 * Adds a cluster that leads to one endpoint.
 * @ats
 */
export function addClusterFromEndpoint(builder: YarpConfigurationBuilder, endpoint: EndpointReference): YarpCluster {
  withReference(builder.proxy, endpoint);
  return addCluster(builder, endpoint.resource.name, () => [discoveryAddress(endpoint)]);
}

/**
 * Adds a cluster that leads to a resource's endpoints named `https` and `http`, or else to all that speak HTTP.
 * @ats
 */
export function addClusterFromResource(
  builder: YarpConfigurationBuilder,
  resource: ResourceWithEndpoints,
): YarpCluster {
  withReference(builder.proxy, resource);
  return addCluster(builder, resource.name, () => discoveryAddresses(resource));
}

/**
 * Adds a cluster that leads to a service that runs elsewhere.
 * @ats
 */
export function addClusterFromExternalService(
  builder: YarpConfigurationBuilder,
  externalService: ExternalServiceResource,
): YarpCluster {
  withReference(builder.proxy, externalService);
  return addCluster(builder, externalService.name, () => [externalService]);
}

/**
 * Adds a cluster with one destination.
 * @param destination A URL, or an endpoint, a parameter or an expression that gives one.
 * @ats
 */
export function addClusterWithDestination(
  builder: YarpConfigurationBuilder,
  clusterName: string,
  destination: unknown,
): YarpCluster {
  const address = checkAddress("destination", destination);
  return addCluster(builder, checkKey("clusterName", clusterName), () => [address]);
}

/**
 * Adds a cluster that shares requests among its destinations.
 * @param destinations Each is a URL, or an endpoint, a parameter or an expression that gives one.
 * @ats
 */
export function addClusterWithDestinations(
  builder: YarpConfigurationBuilder,
  clusterName: string,
  destinations: unknown[],
): YarpCluster {
  if (destinations.length === 0) throw new ArgumentError("destinations", "A cluster needs at least one destination.");
  const addresses = destinations.map((destination) => checkAddress("destinations", destination));
  return addCluster(builder, checkKey("clusterName", clusterName), () => addresses);
}

/** A resource can have several clusters, each with its own settings, so a name that is taken gets a number. */
function addCluster({ proxy }: YarpConfigurationBuilder, name: string, addresses: () => Address[]): YarpCluster {
  proxy.builder.checkEditable();
  const taken = new Set(proxy.clusters.map(({ id }) => id.toLowerCase()));
  let id = `cluster_${name}`;
  for (let number = 2; taken.has(id.toLowerCase()); number++) id = `cluster_${name}_${number}`;
  const cluster = new YarpCluster(proxy, id, addresses);
  proxy.clusters.push(cluster);
  return cluster;
}

/** The error does not quote the URL, which may hold a password. */
function checkAddress(parameter: string, address: unknown): string | ExpressionValue {
  if (isExpressionValue(address)) return address;
  if (typeof address === "string" && /^(https?|https\+http):\/\/[^/\s]/i.test(address)) return address;
  const kinds = "a URL that starts with http:// or https://, an endpoint, a parameter or an expression";
  throw new ArgumentError(parameter, `A destination has to be ${kinds}.`);
}

/** YARP looks such an address up among the `services__` variables that a reference sets. */
function discoveryAddress(endpoint: EndpointReference): string {
  const { scheme, endpointName, resource } = endpoint;
  if (!endpoint.isHttp && !endpoint.isHttps) throw new UsageError(`The ${endpoint.toString()} does not speak HTTP.`);
  return `${scheme}://${endpoint.isHttpSchemeNamedEndpoint ? "" : `_${endpointName}.`}${resource.name}`;
}

function discoveryAddresses(resource: ResourceWithEndpoints): string[] {
  const usable = resource.endpoints
    .map(({ name }) => getEndpoint(resource, name))
    .filter((endpoint) => (endpoint.isHttp || endpoint.isHttps) && !endpoint.excludeReferenceEndpoint);
  if (usable.length === 0) {
    throw new UsageError(
      `It forwards to '${resource.name}', which has no HTTP endpoint. Declare one with withHttpEndpoint.`,
    );
  }
  const schemes = ["https", "http"].filter((scheme) =>
    usable.some((endpoint) => endpoint.isHttpSchemeNamedEndpoint && endpoint.scheme === scheme),
  );
  return schemes.length > 0 ? [`${schemes.join("+")}://${resource.name}`] : usable.map(discoveryAddress);
}
