// The capabilities that declare endpoints.

import { ArgumentError, type Int } from "../../../protocol/ats.js";
import { EndpointReference, findEndpoint, ProtocolType, type Endpoint } from "../../core/endpoint.js";
import { checkName, checkVariableName } from "../../core/names.js";
import { editApp, type ResourceWithEndpoints } from "../../core/resource.js";
import { lifetimeOf } from "../containers/lifetime.js";

export function checkPort(parameter: string, port: Int | undefined): Int | undefined {
  if (port === undefined || (port >= 1 && port <= 65535)) return port;
  throw new ArgumentError(parameter, `${port} is not a port. Use 1 to 65535, or leave it out to get a free one.`);
}

export function checkScheme(parameter: string, scheme: string): string {
  if (/^[A-Za-z][A-Za-z\d+.-]*$/.test(scheme)) return scheme.toLowerCase();
  throw new ArgumentError(parameter, `'${scheme}' is not a URL scheme.`);
}

export function declare(resource: ResourceWithEndpoints, name: string, scheme: string): Endpoint {
  let endpoint = findEndpoint(resource, name);
  if (!endpoint) {
    checkName("name", name);
    endpoint = { name, scheme, protocol: ProtocolType.Tcp, isExternal: false, isExcludedFromReferences: false };
    resource.endpoints.push(endpoint);
  }
  return endpoint;
}

/**
 * Declares an endpoint. Declaring a name again changes what is given, and keeps the scheme.
 * @param port The port that clients dial. By default, a free one.
 * @param targetPort The port that the resource listens on. By default, a free one.
 * @param scheme The scheme of its URL. By default, the protocol's name.
 * @param name By default, the scheme.
 * @param env The variable that tells the resource its target port.
 * @param isProxied Whether polyhost listens on `port` and forwards to `targetPort`, as it does for TCP by default.
 * @param isExternal Whether it is meant to be reached from outside the app.
 * @param protocol By default, TCP.
 * @ats @atsTarget builder
 */
export function withEndpoint<T extends ResourceWithEndpoints>(
  resource: T,
  port?: Int,
  targetPort?: Int,
  scheme?: string,
  name?: string,
  env?: string,
  isProxied?: boolean,
  isExternal?: boolean,
  protocol?: ProtocolType,
): T {
  checkPort("port", port);
  checkPort("targetPort", targetPort);
  if (env !== undefined) checkVariableName("env", env);
  const newScheme = checkScheme("scheme", scheme ?? protocol ?? ProtocolType.Tcp);
  return editApp(resource, () => {
    const endpoint = declare(resource, name ?? newScheme, newScheme);
    endpoint.port = port ?? endpoint.port;
    endpoint.targetPort = targetPort ?? endpoint.targetPort;
    endpoint.portVariable = env ?? endpoint.portVariable;
    endpoint.isProxied = isProxied ?? endpoint.isProxied;
    endpoint.isExternal = isExternal ?? endpoint.isExternal;
    endpoint.protocol = protocol ?? endpoint.protocol;
  });
}

/**
 * Declares an HTTP endpoint.
 * @param port The port that clients dial. By default, a free one.
 * @param targetPort The port that the resource listens on. By default, a free one.
 * @param name By default, `http`.
 * @param env The variable that tells the resource its target port.
 * @param isProxied Whether polyhost listens on `port` and forwards to `targetPort`, as it does by default.
 * @ats @atsTarget builder
 */
export function withHttpEndpoint<T extends ResourceWithEndpoints>(
  resource: T,
  port?: Int,
  targetPort?: Int,
  name?: string,
  env?: string,
  isProxied?: boolean,
): T {
  return withEndpoint(resource, port, targetPort, "http", name, env, isProxied);
}

/**
 * Declares an HTTPS endpoint. A process is given the development certificate to serve it with.
 * @param port The port that clients dial. By default, a free one.
 * @param targetPort The port that the resource listens on. By default, a free one.
 * @param name By default, `https`.
 * @param env The variable that tells the resource its target port.
 * @param isProxied Whether polyhost listens on `port` and forwards to `targetPort`, as it does by default.
 * @ats @atsTarget builder
 */
export function withHttpsEndpoint<T extends ResourceWithEndpoints>(
  resource: T,
  port?: Int,
  targetPort?: Int,
  name?: string,
  env?: string,
  isProxied?: boolean,
): T {
  return withEndpoint(resource, port, targetPort, "https", name, env, isProxied);
}

/**
 * Marks the HTTP and HTTPS endpoints declared so far as the ones that are reached from outside the app.
 * @ats @atsTarget builder
 */
export function withExternalHttpEndpoints<T extends ResourceWithEndpoints>(resource: T): T {
  return editApp(resource, () => {
    for (const endpoint of resource.endpoints) endpoint.isExternal ||= /^https?$/.test(endpoint.scheme);
  });
}

/**
 * Says that the HTTP and HTTPS endpoints declared so far speak HTTP/2 only, as a gRPC service's do.
 * @ats @atsTarget builder
 */
export function asHttp2Service<T extends ResourceWithEndpoints>(resource: T): T {
  return editApp(resource, () => {
    for (const endpoint of resource.endpoints) if (/^https?$/.test(endpoint.scheme)) endpoint.transport = "http2";
  });
}

/**
 * With `false`, clients dial the resource's own ports, with no proxy between.
 * @ats @atsTarget builder
 */
export function withEndpointProxySupport<T extends ResourceWithEndpoints>(resource: T, proxyEnabled: boolean): T {
  return editApp(resource, () => (resource.supportsProxy = proxyEnabled));
}

/**
 * Refers to one of the resource's endpoints, to pass to another resource.
 * @ats @atsTarget builder
 */
export function getEndpoint(resource: ResourceWithEndpoints, name: string): EndpointReference {
  return new EndpointReference(resource, name);
}

export function isProxied(resource: ResourceWithEndpoints, endpoint: Endpoint): boolean {
  // A port that was chosen for a persistent container is to answer between runs too.
  const isKeptOpen = endpoint.port !== undefined && lifetimeOf(resource).isPersistent;
  return resource.supportsProxy && (endpoint.isProxied ?? (endpoint.protocol === ProtocolType.Tcp && !isKeptOpen));
}
