// The ports of a published app. Each is allotted once, so that all files agree.

import { UsageError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { transportOf, type Endpoint } from "../../core/endpoint.js";
import { hasEndpoints, originalOf, type ResourceWithEndpoints } from "../../core/resource.js";
import { appState } from "../../core/slots.js";
import { ProjectResource } from "../../features/dotnet/project.js";
import { hasImage } from "./environment.js";

const FIRST_FREE_PORT = 8000;
/** What .NET's images listen on. */
const PROJECT_PORT = 8080;

export interface PublishedPort {
  name: string;
  scheme: string;
  protocol: "tcp" | "udp";
  transport: string;
  /** What the workload listens on. */
  targetPort: number;
  /** What clients dial, if the apphost has fixed that. */
  port: number | undefined;
  isExternal: boolean;
}

const allottedOf = appState(allot);

/** A project's first HTTP or HTTPS endpoint, unless it has a target port: the place that runs it chooses that. */
export function isDefaultOfProject(resource: ResourceWithEndpoints, endpoint: Endpoint): boolean {
  const first = resource.endpoints.find(({ scheme }) => scheme === endpoint.scheme);
  const isOpen = /^https?$/.test(endpoint.scheme) && endpoint.targetPort === undefined;
  return originalOf(resource) instanceof ProjectResource && endpoint === first && isOpen;
}

function allot(builder: DistributedApplicationBuilder): Map<Endpoint, number> {
  const ports = new Map<Endpoint, number>();
  const open: Endpoint[] = [];
  for (const resource of builder.resources.filter(hasEndpoints)) {
    const takesPort = hasImage(resource) && !(resource instanceof ProjectResource);
    for (const endpoint of resource.endpoints) {
      const given = endpoint.targetPort ?? (takesPort ? endpoint.port : undefined);
      const port = isDefaultOfProject(resource, endpoint) ? PROJECT_PORT : given;
      if (port === undefined) open.push(endpoint);
      else ports.set(endpoint, port);
    }
  }
  const taken = new Set(ports.values());
  let next = FIRST_FREE_PORT;
  for (const endpoint of open) {
    while (taken.has(next)) next++;
    ports.set(endpoint, next++);
  }
  return ports;
}

export function publishedPortOf(
  { builder, name: resourceName }: ResourceWithEndpoints,
  endpoint: Endpoint,
): PublishedPort {
  const ports = allottedOf(builder);
  const { name, scheme, protocol, port, isExternal } = endpoint;
  const targetPort = endpoint.targetPort ?? ports.get(endpoint);
  if (targetPort === undefined)
    throw new UsageError(`The endpoint '${name}' of '${resourceName}' was declared too late.`);
  return { name, scheme, protocol, transport: transportOf(endpoint), targetPort, port, isExternal };
}

/** In its image a project has no certificate, so its default HTTP endpoint stands in for the HTTPS one. */
export function deployedPortOf(resource: ResourceWithEndpoints, endpoint: Endpoint): PublishedPort {
  if (endpoint.scheme !== "https" || !isDefaultOfProject(resource, endpoint))
    return publishedPortOf(resource, endpoint);
  const plain = resource.endpoints.find(({ scheme }) => scheme === "http");
  return plain ? publishedPortOf(resource, plain) : { ...publishedPortOf(resource, endpoint), scheme: "http" };
}

export function deployedPortsOf(resource: ResourceWithEndpoints): PublishedPort[] {
  const ports = new Map<string, PublishedPort>();
  for (const endpoint of resource.endpoints) {
    const port = deployedPortOf(resource, endpoint);
    ports.set(port.name, { ...port, isExternal: endpoint.isExternal || ports.get(port.name)?.isExternal === true });
  }
  return [...ports.values()];
}
