// Routes from outside the cluster, as a Gateway and HTTPRoutes of the Gateway API.

import { UsageError } from "polyhost/ats";
import type { EndpointReference, ParameterResource } from "polyhost/hosting";
import { addForPublishing } from "polyhost/hosting/publish";
import type { Chart } from "./chart.js";
import type { KubernetesEnvironmentResource } from "./environment.js";
import { objectName } from "./names.js";
import { backendOf, Router } from "./routing.js";

const API_VERSION = "gateway.networking.k8s.io/v1";

/**
 * How a gateway compares a request's path with a route's.
 * @atsId Aspire.Hosting.Kubernetes.GatewayPathMatchType
 */
export enum GatewayPathMatchType {
  PathPrefix = "PathPrefix",
  Exact = "Exact",
  RegularExpression = "RegularExpression",
}

/**
 * A Gateway, which routes requests from outside the cluster.
 * @ats
 * @atsId Aspire.Hosting.Kubernetes.KubernetesGatewayResource
 */
export class KubernetesGatewayResource extends Router {}

export function addGatewayObjects(chart: Chart, gateway: KubernetesGatewayResource): void {
  if (gateway.className === undefined) throw new UsageError("It has no class. Call withGatewayClass.");
  chart.add(gateway, "gateway", {
    apiVersion: API_VERSION,
    kind: "Gateway",
    metadata: { name: gateway.objectName, annotations: chart.textsOf(gateway, gateway.annotations) },
    spec: {
      gatewayClassName: chart.textOf(gateway, gateway.className),
      listeners: [{ name: "http", protocol: "HTTP", port: 80 }, ...secureListenersOf(chart, gateway)],
    },
  });
  for (const host of new Set(gateway.routes.map((route) => route.host))) addHttpRoute(chart, gateway, host);
}

/** Each host gets one listener with all the certificates, since no two listeners may have the same port and host. */
function secureListenersOf(chart: Chart, gateway: KubernetesGatewayResource): object[] {
  const { certificates, hosts } = gateway;
  if (certificates.length === 0) return [];
  const certificateRefs = certificates.map((secret) => ({ name: chart.textOf(gateway, secret) }));
  const takesAnyHost = gateway.hostnames.length === 0 && gateway.routes.some(({ host }) => host === undefined);
  return [...hosts, ...(takesAnyHost ? [undefined] : [])].map((host, index) => ({
    name: index === 0 ? "https" : `https-${index}`,
    protocol: "HTTPS",
    port: 443,
    hostname: host && chart.textOf(gateway, host),
    tls: { mode: "Terminate", certificateRefs },
  }));
}

function addHttpRoute(chart: Chart, gateway: KubernetesGatewayResource, host: string | undefined): void {
  const name = objectName([gateway.name, host?.replace("*", "wildcard")].join("-"), "-route");
  const routes = gateway.routes.filter((route) => route.host === host);
  chart.add(gateway, name, {
    apiVersion: API_VERSION,
    kind: "HTTPRoute",
    metadata: { name },
    spec: {
      parentRefs: [{ name: gateway.objectName }],
      hostnames: host === undefined ? gateway.hostnames.map((own) => chart.textOf(gateway, own)) : [host],
      rules: routes.map(({ path, pathType, endpoint }) => ({
        matches: [{ path: { type: pathType, value: path } }],
        backendRefs: [backendOf(chart, endpoint)],
      })),
    },
  });
}

/**
 * Adds a Gateway. The cluster needs the Gateway API, and a controller for it.
 * @ats @atsTarget builder
 */
export function addGateway(resource: KubernetesEnvironmentResource, name: string): KubernetesGatewayResource {
  return addForPublishing(new KubernetesGatewayResource(resource, name));
}

/**
 * Routes a path to an external endpoint.
 * @ats @atsTarget builder
 */
export function withGatewayPathRoute(
  resource: KubernetesGatewayResource,
  path: string,
  endpoint: EndpointReference,
  pathType: GatewayPathMatchType = GatewayPathMatchType.PathPrefix,
): KubernetesGatewayResource {
  return resource.addRoute({ host: undefined, path, endpoint, pathType });
}

/**
 * Routes a path of one host to an external endpoint.
 * @ats @atsTarget builder
 */
export function withGatewayHostRoute(
  resource: KubernetesGatewayResource,
  host: string,
  path: string,
  endpoint: EndpointReference,
  pathType: GatewayPathMatchType = GatewayPathMatchType.PathPrefix,
): KubernetesGatewayResource {
  return resource.addRoute({ host, path, endpoint, pathType });
}

/**
 * The class, which chooses the controller that serves the gateway.
 * @ats @atsTarget builder
 */
export function withGatewayClass(resource: KubernetesGatewayResource, className: string): KubernetesGatewayResource {
  return resource.setClass(className);
}

/**
 * Like `withGatewayClass`, with a parameter.
 * @ats @atsTarget builder
 */
export function withGatewayClassParam(
  resource: KubernetesGatewayResource,
  className: ParameterResource,
): KubernetesGatewayResource {
  return resource.setClass(className);
}

/**
 * Adds a host name, for TLS and for the routes that name none.
 * @ats @atsTarget builder
 * @atsName withHostname
 */
export function withGatewayHostname(resource: KubernetesGatewayResource, hostname: string): KubernetesGatewayResource {
  return resource.addHostname(hostname);
}

/**
 * Like `withHostname`, with a parameter.
 * @ats @atsTarget builder
 */
export function withGatewayHostnameParam(
  resource: KubernetesGatewayResource,
  hostname: ParameterResource,
): KubernetesGatewayResource {
  return resource.addHostname(hostname);
}

/**
 * Serves HTTPS, with the certificate in this Secret.
 * @ats @atsTarget builder
 * @atsName withTls
 */
export function withGatewayTls(resource: KubernetesGatewayResource, secretName: string): KubernetesGatewayResource {
  return resource.addCertificate(secretName);
}

/**
 * Like `withTls`, with a parameter.
 * @ats @atsTarget builder
 */
export function withGatewayTlsParam(
  resource: KubernetesGatewayResource,
  secretName: ParameterResource,
): KubernetesGatewayResource {
  return resource.addCertificate(secretName);
}

/**
 * Like `withTls`, with the Secret `<name>-tls`.
 * @ats @atsTarget builder
 */
export function withGatewayTlsAuto(resource: KubernetesGatewayResource): KubernetesGatewayResource {
  return resource.addCertificate();
}

/**
 * Annotates the gateway.
 * @ats @atsTarget builder
 */
export function withGatewayAnnotation(
  resource: KubernetesGatewayResource,
  key: string,
  value: string,
): KubernetesGatewayResource {
  return resource.annotate(key, value);
}

/**
 * Like `withGatewayAnnotation`, with a parameter.
 * @ats @atsTarget builder
 */
export function withGatewayAnnotationParam(
  resource: KubernetesGatewayResource,
  key: string,
  value: ParameterResource,
): KubernetesGatewayResource {
  return resource.annotate(key, value);
}
