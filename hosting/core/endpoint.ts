// An endpoint, and references to it. `endpoints.ts` has the capabilities that declare one.

import { isIP } from "node:net";
import { ArgumentError, UsageError, type Int } from "../../protocol/ats.js";
import { ReferenceExpression } from "./expression.js";
import { isSameName } from "./names.js";
import type { ResourceWithEndpoints } from "./resource.js";
import { evaluateForAppHost, type ExpressionValue, type Term } from "./values.js";

/**
 * The transport protocol of an endpoint.
 * @atsId System.Net.Sockets.ProtocolType
 */
export enum ProtocolType {
  Tcp = "tcp",
  Udp = "udp",
}

/**
 * A part of an endpoint's address.
 * @atsId Aspire.Hosting.ApplicationModel.EndpointProperty
 */
export enum EndpointProperty {
  Url = "url",
  Host = "host",
  IPV4Host = "ipv4Host",
  Port = "port",
  Scheme = "scheme",
  TargetPort = "targetPort",
  HostAndPort = "hostAndPort",
  TlsEnabled = "tlsEnabled",
}

export interface Endpoint {
  readonly name: string;
  scheme: string;
  protocol: ProtocolType;
  /** What clients dial, and what the resource listens on, where the apphost has fixed them. */
  port?: Int;
  targetPort?: Int;
  /** The variable that tells the resource its target port. */
  portVariable?: string;
  /** The address that its proxy listens on, and that clients on this machine dial. By default, `localhost`. */
  host?: string;
  /** `http`, `http2` or the protocol's name. By default it follows from the scheme. */
  transport?: string;
  /** By default, whether the scheme is `https`. */
  isTlsEnabled?: boolean;
  isProxied?: boolean;
  isExternal: boolean;
  isExcludedFromReferences: boolean;
}

/** The ports that a run has given an endpoint. */
export interface Allocation {
  isProxied: boolean;
  port: Int;
  /** What the resource listens on. Each replica of a process has its own, and this is the first one's. */
  targetPort: Int;
  /** For each replica, the port on this machine's loopback that leads straight to it. */
  replicaPorts: Int[];
}

export function allocationOf(resource: ResourceWithEndpoints, endpoint: Endpoint): Allocation | undefined {
  return resource.builder.live.allocations.get(endpoint);
}

export function transportOf({ transport, scheme, protocol }: Endpoint): string {
  return transport ?? (/^https?$/.test(scheme) ? "http" : protocol);
}

/** The endpoint of that name, or else the HTTPS one, or else the HTTP one. */
export function httpEndpointOf(resource: ResourceWithEndpoints, name: string | undefined): EndpointReference {
  const withScheme = (scheme: string) => resource.endpoints.find((endpoint) => endpoint.scheme === scheme);
  const endpoint = name === undefined ? (withScheme("https") ?? withScheme("http")) : findEndpoint(resource, name);
  if (endpoint && /^https?$/.test(endpoint.scheme)) return new EndpointReference(resource, endpoint.name);
  const which = name === undefined ? "" : ` named '${name}'`;
  throw new ArgumentError(
    "endpointName",
    `There is no HTTP endpoint${which}. Declare it first, with withHttpEndpoint.`,
  );
}

export function findEndpoint(resource: ResourceWithEndpoints, name: string): Endpoint | undefined {
  return resource.endpoints.find((endpoint) => isSameName(endpoint.name, name));
}

/** A part of an endpoint's address, for a consumer that reaches it at `host` and the port that `portOf` gives. */
export function addressAt(
  reference: Pick<EndpointReference, "scheme" | "targetPort" | "tlsEnabled">,
  property: EndpointProperty,
  host: string,
  portOf: () => number,
): string {
  const hostAndPort = () => `${isIP(host) === 6 ? `[${host}]` : host}:${portOf()}`;
  const parts: Record<EndpointProperty, () => string> = {
    url: () => `${reference.scheme}://${hostAndPort()}`,
    host: () => host,
    ipv4Host: () => (/(^|\.)localhost$/.test(host) ? "127.0.0.1" : host),
    port: () => String(portOf()),
    scheme: () => reference.scheme,
    targetPort: () => String(reference.targetPort),
    hostAndPort,
    tlsEnabled: () => (reference.tlsEnabled ? "True" : "False"),
  };
  return parts[property]();
}

/** A part of an endpoint's address, as a process on this machine sees it. */
export function localAddress(reference: EndpointReference, property: EndpointProperty): string {
  const { host = "localhost" } = reference.endpoint;
  return addressAt(reference, property, host === "0.0.0.0" || host === "::" ? "localhost" : host, () => reference.port);
}

/**
 * Refers to an endpoint by name. As a value, it is the endpoint's URL.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.EndpointReference
 */
export class EndpointReference implements ExpressionValue {
  readonly term: Term = { kind: "endpoint", endpoint: this, property: EndpointProperty.Url };

  constructor(
    /** The resource that has the endpoint. @ats */
    readonly resource: ResourceWithEndpoints,
    /** The endpoint's name. @ats */
    readonly endpointName: string,
  ) {}

  /** The endpoint is looked up late, since it may be declared after it has been referred to. */
  get endpoint(): Endpoint {
    const endpoint = findEndpoint(this.resource, this.endpointName);
    if (!endpoint) throw new UsageError(this.errorMessage);
    return endpoint;
  }

  get allocation(): Allocation | undefined {
    return allocationOf(this.resource, this.endpoint);
  }

  /** Why the endpoint cannot be used, if the resource has none of this name. @ats */
  get errorMessage(): string | undefined {
    if (this.exists) return undefined;
    const known = this.resource.endpoints.map(({ name }) => name).join(", ") || "none";
    return `'${this.resource.name}' has no endpoint named '${this.endpointName}' (it has ${known}).`;
  }

  /** Whether the resource has an endpoint of this name. @ats */
  get exists(): boolean {
    return findEndpoint(this.resource, this.endpointName) !== undefined;
  }

  /** Whether the endpoint has its ports, which it gets as the app starts. @ats */
  get isAllocated(): boolean {
    return this.exists && this.allocation !== undefined;
  }

  /** The scheme of its URL. @ats */
  get scheme(): string {
    return this.endpoint.scheme;
  }

  /** Whether its scheme is `http`. @ats */
  get isHttp(): boolean {
    return this.scheme === "http";
  }

  /** Whether its scheme is `https`. @ats */
  get isHttps(): boolean {
    return this.scheme === "https";
  }

  /** Whether it is named `http` or `https`, so that service discovery knows it by its scheme. @ats */
  get isHttpSchemeNamedEndpoint(): boolean {
    return /^https?$/i.test(this.endpointName);
  }

  /** Whether it speaks TLS. @ats */
  get tlsEnabled(): boolean {
    return this.endpoint.isTlsEnabled ?? this.isHttps;
  }

  /** Whether a reference to the whole resource leaves this endpoint out. @ats */
  get excludeReferenceEndpoint(): boolean {
    return this.endpoint.isExcludedFromReferences;
  }

  /** The host that clients dial. @ats */
  get host(): string {
    return localAddress(this, EndpointProperty.Host);
  }

  /** The port that clients dial, once the app has started. @ats */
  get port(): Int {
    return this.#allocated().port;
  }

  /** The port that the resource listens on, if it is fixed or the app has started. @ats */
  get targetPort(): Int {
    return this.allocation?.targetPort ?? this.endpoint.targetPort ?? this.#allocated().targetPort;
  }

  /** The URL that clients use, once the app has started. @ats */
  get url(): string {
    return localAddress(this, EndpointProperty.Url);
  }

  /** One part of the address, as a value that can be used before the app has started. @ats */
  property(property: EndpointProperty): EndpointReferenceExpression {
    return new EndpointReferenceExpression(this, property);
  }

  /** One value or the other, by whether the endpoint speaks TLS when the value is used. @ats */
  getTlsValue(enabledValue: ReferenceExpression, disabledValue: ReferenceExpression): ReferenceExpression {
    const condition = this.property(EndpointProperty.TlsEnabled).term;
    const branches = { whenTrue: enabledValue.term, whenFalse: disabledValue.term };
    return new ReferenceExpression({ kind: "conditional", condition, matchValue: "True", ...branches });
  }

  /**
   * The URL. This waits until the app has started.
   * @ats
   * @atsName rust get_value
   */
  getValueAsync(cancellationToken?: AbortSignal): Promise<string> {
    return evaluateForAppHost(this.term, cancellationToken);
  }

  toString(): string {
    return `endpoint '${this.endpointName}' of '${this.resource.name}'`;
  }

  #allocated(): Allocation {
    const { allocation } = this;
    if (allocation) return allocation;
    if (this.resource.builder.executionContext.isPublishMode) {
      throw new UsageError("It has no port when publishing. Pass the endpoint itself, or one of its properties.");
    }
    throw new UsageError("It has no port until the app starts. Pass the endpoint itself, or read this in a callback.");
  }
}

/**
 * One part of an endpoint's address, as a value.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.EndpointReferenceExpression
 */
export class EndpointReferenceExpression implements ExpressionValue {
  readonly term: Term;

  constructor(
    /** The endpoint. @ats */
    readonly endpoint: EndpointReference,
    /** Which part of its address this is. @ats */
    readonly property: EndpointProperty,
  ) {
    this.term = { kind: "endpoint", endpoint, property };
  }

  /** How Aspire's manifest spells this value. @ats */
  get valueExpression(): string {
    const part = (name: string) => `{${this.endpoint.resource.name}.bindings.${this.endpoint.endpointName}.${name}}`;
    if (this.property === EndpointProperty.HostAndPort) return `${part("host")}:${part("port")}`;
    return part(this.property === EndpointProperty.IPV4Host ? "host" : this.property);
  }
}
