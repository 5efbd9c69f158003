// The capabilities that change an endpoint through a callback.

import { isIP } from "node:net";
import { ArgumentError, type Int } from "../../../protocol/ats.js";
import { findEndpoint, transportOf, type Endpoint, type ProtocolType } from "../../core/endpoint.js";
import { editApp, type ResourceWithEndpoints } from "../../core/resource.js";
import { checkPort, checkScheme, declare, isProxied } from "./endpoints.js";

/**
 * An endpoint's settings, for a callback to change.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.EndpointUpdateContext
 * @atsExpose properties
 */
export class EndpointUpdateContext {
  constructor(
    private readonly resource: ResourceWithEndpoints,
    private readonly endpoint: Endpoint,
  ) {}

  /** The endpoint's name. */
  get name(): string {
    return this.endpoint.name;
  }

  /** The port that clients dial, if it is fixed. */
  get port(): Int | undefined {
    return this.endpoint.port;
  }
  set port(port: Int | undefined) {
    this.#change({ port: checkPort("value", port) });
  }

  /** The port that the resource listens on, if it is fixed. */
  get targetPort(): Int | undefined {
    return this.endpoint.targetPort;
  }
  set targetPort(port: Int | undefined) {
    this.#change({ targetPort: checkPort("value", port) });
  }

  /** The scheme of its URL. */
  get uriScheme(): string {
    return this.endpoint.scheme;
  }
  set uriScheme(scheme: string) {
    this.#change({ scheme: checkScheme("value", scheme) });
  }

  /** The address that polyhost listens on for it: `localhost`, a name that ends in `.localhost`, or an IP address. */
  get targetHost(): string {
    return this.endpoint.host ?? "localhost";
  }
  set targetHost(host: string) {
    if (!isIP(host) && !/^([a-z\d-]+\.)*localhost$/i.test(host)) {
      throw new ArgumentError("value", `'${host}' is not localhost, a name under it or an IP address.`);
    }
    this.#change({ host: host.toLowerCase() });
  }

  /** What it speaks: `http`, `http2`, `tcp` or `udp`. */
  get transport(): string {
    return transportOf(this.endpoint);
  }
  set transport(transport: string) {
    this.#change({ transport: checkScheme("value", transport) });
  }

  /** Whether it speaks TLS. */
  get tlsEnabled(): boolean {
    return this.endpoint.isTlsEnabled ?? this.endpoint.scheme === "https";
  }
  set tlsEnabled(isTlsEnabled: boolean) {
    this.#change({ isTlsEnabled });
  }

  /** The transport protocol. */
  get protocol(): ProtocolType {
    return this.endpoint.protocol;
  }
  set protocol(protocol: ProtocolType) {
    this.#change({ protocol });
  }

  /** Whether polyhost listens on the port and forwards to the target port. */
  get isProxied(): boolean {
    return isProxied(this.resource, this.endpoint);
  }
  set isProxied(value: boolean) {
    this.#change({ isProxied: value });
  }

  /** Whether it is meant to be reached from outside the app. */
  get isExternal(): boolean {
    return this.endpoint.isExternal;
  }
  set isExternal(isExternal: boolean) {
    this.#change({ isExternal });
  }

  /** Whether a reference to the whole resource leaves this endpoint out. */
  get excludeReferenceEndpoint(): boolean {
    return this.endpoint.isExcludedFromReferences;
  }
  set excludeReferenceEndpoint(isExcludedFromReferences: boolean) {
    this.#change({ isExcludedFromReferences });
  }

  #change(change: Partial<Endpoint>): void {
    editApp(this.resource, () => Object.assign(this.endpoint, change));
  }
}

type EndpointCallback = (endpoint: EndpointUpdateContext) => Promise<void>;

async function update(
  resource: ResourceWithEndpoints,
  name: string,
  scheme: string | undefined,
  callback: EndpointCallback,
): Promise<void> {
  resource.builder.checkEditable();
  const endpoint = scheme === undefined ? findEndpoint(resource, name) : declare(resource, name, scheme);
  if (endpoint) await callback(new EndpointUpdateContext(resource, endpoint));
}

/**
 * Changes an endpoint through a callback, which runs at once.
 * @param createIfNotExists Whether to declare the endpoint if there is none, rather than do nothing.
 * @ats @atsTarget builder
 */
export async function withEndpointCallback<T extends ResourceWithEndpoints>(
  resource: T,
  endpointName: string,
  callback: EndpointCallback,
  createIfNotExists = true,
): Promise<T> {
  await update(resource, endpointName, createIfNotExists ? "tcp" : undefined, callback);
  return resource;
}

/**
 * Changes an HTTP endpoint through a callback, which runs at once.
 * @param createIfNotExists Whether to declare the endpoint if there is none, rather than do nothing.
 * @ats @atsTarget builder
 */
export async function withHttpEndpointCallback<T extends ResourceWithEndpoints>(
  resource: T,
  callback: EndpointCallback,
  name = "http",
  createIfNotExists = true,
): Promise<T> {
  await update(resource, name, createIfNotExists ? "http" : undefined, callback);
  return resource;
}

/**
 * Changes an HTTPS endpoint through a callback, which runs at once.
 * @param createIfNotExists Whether to declare the endpoint if there is none, rather than do nothing.
 * @ats @atsTarget builder
 */
export async function withHttpsEndpointCallback<T extends ResourceWithEndpoints>(
  resource: T,
  callback: EndpointCallback,
  name = "https",
  createIfNotExists = true,
): Promise<T> {
  await update(resource, name, createIfNotExists ? "https" : undefined, callback);
  return resource;
}
