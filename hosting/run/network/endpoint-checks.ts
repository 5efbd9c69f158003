// Settings of endpoints that cannot work, found before anything starts.

import { ProtocolType, type Endpoint } from "../../core/endpoint.js";
import { replicasOf, type Resource, type ResourceWithEndpoints } from "../../core/resource.js";
import { ContainerResource } from "../../features/containers/container.js";
import { lifetimeOf } from "../../features/containers/lifetime.js";
import { isProxied } from "../../features/endpoints/endpoints.js";
import { checkFree } from "./ports.js";

export interface Placed {
  resource: ResourceWithEndpoints;
  endpoint: Endpoint;
}

function describe({ resource, endpoint }: Placed): string {
  return `endpoint '${endpoint.name}' of '${resource.name}'`;
}

/** The ports on this machine that the apphost has chosen. A container's target port is on its own network. */
export function fixedPortsOf({ resource, endpoint }: Placed): number[] {
  const { port, targetPort } = endpoint;
  const ofContainer = isProxied(resource, endpoint) ? [port] : [port ?? targetPort];
  const ports = resource instanceof ContainerResource ? ofContainer : [port, targetPort];
  return [...new Set(ports)].filter((fixed) => fixed !== undefined);
}

/** Those of a resource's fixed ports that it listens on itself, rather than through a proxy. */
export function ownFixedPortsOf(resource: ResourceWithEndpoints): number[] {
  return resource.endpoints.flatMap((endpoint) =>
    fixedPortsOf({ resource, endpoint }).filter((port) => !isProxied(resource, endpoint) || port !== endpoint.port),
  );
}

export function checkReplicas(resource: Resource): void {
  if (replicasOf(resource).length === 1 || !(resource instanceof ContainerResource)) return;
  if (lifetimeOf(resource).isPersistent)
    throw new Error(`'${resource.name}' cannot both be persistent and have replicas.`);
  if (resource.containerName) throw new Error(`'${resource.name}' cannot both have a container name and replicas.`);
}

export function checkSettings(placed: Placed): void {
  const problem = problemOf(placed);
  if (problem !== undefined) throw new Error(`The ${describe(placed)} ${problem}`);
}

function problemOf({ resource, endpoint }: Placed): string | undefined {
  const { port, targetPort, protocol } = endpoint;
  const hasProxy = isProxied(resource, endpoint);
  const hasReplicas = replicasOf(resource).length > 1;
  if (hasProxy && protocol === ProtocolType.Udp) return "uses UDP, which cannot be proxied.";
  if (hasReplicas && !hasProxy) return "needs a proxy, since each replica listens on a port of its own.";
  if (resource instanceof ContainerResource) {
    return (targetPort ?? port) === undefined
      ? "needs a targetPort: the port that the container listens on."
      : undefined;
  }
  if (hasReplicas && targetPort !== undefined) {
    return "cannot have a fixed targetPort, since each replica listens on a port of its own.";
  }
  if (port === undefined || targetPort === undefined || hasProxy === (port !== targetPort)) return undefined;
  return hasProxy
    ? `has ${port} as both port and targetPort, so its proxy would take the port that the process needs. ` +
        "Leave one out, or set isProxied to false."
    : `has no proxy, so its port (${port}) and targetPort (${targetPort}) cannot differ.`;
}

/** @param held The ports that the app has already, from before a reload. */
export async function checkFixedPorts(all: Placed[], held: ReadonlySet<number>): Promise<void> {
  const users = new Map<string, Placed>();
  for (const placed of all) {
    const { resource, endpoint } = placed;
    for (const port of fixedPortsOf(placed)) {
      const earlier = users.get(`${endpoint.protocol} ${port}`);
      if (earlier) {
        throw new Error(`Port ${port} is given to both the ${describe(earlier)} and the ${describe(placed)}.`);
      }
      users.set(`${endpoint.protocol} ${port}`, placed);
      if (held.has(port)) continue;
      // Its own container may hold the port, kept or left by an earlier run. If another does, the engine will say so.
      if (resource instanceof ContainerResource && !isProxied(resource, endpoint)) continue;
      await checkFree(endpoint.protocol, port).catch((error: unknown) =>
        Promise.reject(portError(placed, port, error)),
      );
    }
  }
}

export function portError(placed: Placed, port: number, error: unknown): Error {
  const { code, message } = error as NodeJS.ErrnoException;
  const cause = code === "EADDRINUSE" ? "is already in use" : `cannot be listened on (${message})`;
  return new Error(`Port ${port}, for the ${describe(placed)}, ${cause}. Free it, or leave it out to get a free one.`);
}
