// Settings of endpoints that cannot work, found before anything starts.

import { OperationError, UsageError } from "../../../protocol/ats.js";
import { ProtocolType } from "../../core/endpoint.js";
import { replicasOf, type Resource, type ResourceWithEndpoints } from "../../core/resource.js";
import { ContainerResource } from "../../features/containers/container.js";
import { containerNameOf, plannedEndpointsOf, runLifetimeOf, type PlannedEndpoint } from "../launch/overrides.js";
import { checkFree } from "./ports.js";

function describe({ resource, endpoint }: PlannedEndpoint): string {
  return `endpoint '${endpoint.name}' of '${resource.name}'`;
}

/** The ports on this machine that the apphost has chosen. A container's target port is on its own network. */
export function fixedPortsOf({ resource, port, targetPort, hasProxy }: PlannedEndpoint): number[] {
  const ofContainer = hasProxy ? [port] : [port ?? targetPort];
  const ports = resource instanceof ContainerResource ? ofContainer : [port, targetPort];
  return [...new Set(ports)].filter((fixed) => fixed !== undefined);
}

/** The fixed ports that a resource listens on itself, rather than through a proxy. */
export function ownFixedPortsOf(resource: ResourceWithEndpoints): number[] {
  return plannedEndpointsOf(resource).flatMap((planned) =>
    fixedPortsOf(planned).filter((port) => !planned.hasProxy || port !== planned.port),
  );
}

export function checkReplicas(resource: Resource): void {
  if (replicasOf(resource).length === 1 || !(resource instanceof ContainerResource)) return;
  if (runLifetimeOf(resource).isPersistent)
    throw new UsageError(`'${resource.name}' cannot both be persistent and have replicas.`);
  if (containerNameOf(resource))
    throw new UsageError(`'${resource.name}' cannot both have a container name and replicas.`);
}

export function checkSettings(planned: PlannedEndpoint): void {
  const problem = problemOf(planned);
  if (problem !== undefined) throw new UsageError(`The ${describe(planned)} ${problem}`);
}

function problemOf({
  resource,
  endpoint: { protocol },
  port,
  targetPort,
  hasProxy,
}: PlannedEndpoint): string | undefined {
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
export async function checkFixedPorts(all: PlannedEndpoint[], held: ReadonlySet<number>): Promise<void> {
  const users = new Map<string, PlannedEndpoint>();
  for (const planned of all) {
    const { resource, endpoint } = planned;
    for (const port of fixedPortsOf(planned)) {
      const earlier = users.get(`${endpoint.protocol} ${port}`);
      if (earlier) {
        throw new UsageError(`Port ${port} is given to both the ${describe(earlier)} and the ${describe(planned)}.`);
      }
      users.set(`${endpoint.protocol} ${port}`, planned);
      if (held.has(port)) continue;
      // Its own container may hold the port, kept or left by an earlier run. If another does, the engine will say so.
      if (resource instanceof ContainerResource && !planned.hasProxy) continue;
      await checkFree(endpoint.protocol, port).catch((error: unknown) =>
        Promise.reject(portError(planned, port, error)),
      );
    }
  }
}

export function portError(planned: PlannedEndpoint, port: number, error: unknown): Error {
  const { code, message } = error as NodeJS.ErrnoException;
  const cause = code === "EADDRINUSE" ? "is already in use" : `cannot be listened on (${message})`;
  return new OperationError(
    `Port ${port}, for the ${describe(planned)}, ${cause}. Free it, or leave it out to get a free one.`,
  );
}
