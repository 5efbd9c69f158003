// What an ingress and a gateway have in common.

import { UsageError } from "polyhost/ats";
import { checkEditable, type EndpointReference, type ParameterResource } from "polyhost/hosting";
import type { Chart } from "./chart.js";
import { ClusterPart } from "./environment.js";
import { checked, objectName, RULES, settingOf, type Setting } from "./names.js";
import type { HelmExpression } from "./template.js";

export interface Route {
  /** If unset, the route is for all of the router's hosts. */
  host: string | undefined;
  path: string;
  pathType: string;
  endpoint: EndpointReference;
}

export abstract class Router extends ClusterPart {
  className: Setting | undefined;
  readonly hostnames: Setting[] = [];
  readonly routes: Route[] = [];
  /** The Secrets that hold its certificates. */
  readonly certificates: Setting[] = [];
  readonly annotations = new Map<string, Setting | HelmExpression>();

  get objectName(): string {
    return objectName(this.name);
  }

  /** The router's own hosts, and those that only a route names. */
  get hosts(): Setting[] {
    return [...new Set([...this.hostnames, ...this.routes.flatMap(({ host }) => host ?? [])])];
  }

  get backends(): EndpointReference[] {
    return this.routes.map(({ endpoint }) => endpoint);
  }

  setClass(className: string | ParameterResource): this {
    checkEditable(this);
    this.className = settingOf("className", className, RULES.object);
    return this;
  }

  addHostname(hostname: string | ParameterResource): this {
    checkEditable(this);
    this.hostnames.push(settingOf("hostname", hostname, RULES.host));
    return this;
  }

  addRoute(route: Route): this {
    checkEditable(this);
    if (route.host !== undefined) checked("host", route.host, RULES.host);
    if (route.pathType !== "RegularExpression") checked("path", route.path, RULES.path);
    this.routes.push(route);
    return this;
  }

  addCertificate(secretName: string | ParameterResource = objectName(this.name, "-tls")): this {
    checkEditable(this);
    const certificate = settingOf("secretName", secretName, RULES.object);
    if (!this.certificates.includes(certificate)) this.certificates.push(certificate);
    return this;
  }

  annotate(key: string, value: string | ParameterResource): this {
    checkEditable(this);
    this.annotations.set(checked("key", key, RULES.key), settingOf("value", value, RULES.text));
    return this;
  }
}

/** The Service and the port that a route leads to. */
export function backendOf(
  { description, environment }: Chart,
  endpoint: EndpointReference,
): { name: string; port: number } {
  const { name } = endpoint.resource;
  const published = description.portOf(endpoint);
  if (!endpoint.endpoint.isExternal) {
    throw new UsageError(
      `The endpoint '${published.name}' of '${name}' is not external. Call withExternalHttpEndpoints.`,
    );
  }
  const { host, port } = environment.addressOf(name, published);
  return { name: host, port };
}
