// Where one run departs from the app's description, which it only reads. An isolated run does without what two copies
// of the app would fight over, and a reload keeps what someone has started or stopped.

import { ProtocolType, type Endpoint } from "../../core/endpoint.js";
import type { Resource, ResourceWithEndpoints } from "../../core/resource.js";
import { resourceState } from "../../core/slots.js";
import { Workload } from "../../core/workload.js";
import { ContainerResource } from "../../features/containers/container.js";
import { lifetimeOf, type Lifetime } from "../../features/containers/lifetime.js";
import { dataMountsOf, type DataMount, type Mount } from "../../features/containers/mounts.js";
import { isProxied } from "../../features/endpoints/endpoints.js";

/** An endpoint, with the ports that this run is to give it where they are fixed. */
export interface PlannedEndpoint {
  resource: ResourceWithEndpoints;
  endpoint: Endpoint;
  port: number | undefined;
  targetPort: number | undefined;
  hasProxy: boolean;
}

function isIsolated({ builder }: Resource): boolean {
  return builder.host.isIsolated === true;
}

export function plannedEndpointsOf(resource: ResourceWithEndpoints): PlannedEndpoint[] {
  return resource.endpoints.map((endpoint) => {
    const { port, targetPort } = endpoint;
    const planned = { resource, endpoint, port, targetPort, hasProxy: isProxied(resource, endpoint) };
    return isIsolated(resource) && resource instanceof Workload ? withFreePorts(planned) : planned;
  });
}

function withFreePorts(planned: PlannedEndpoint): PlannedEndpoint {
  const { resource, endpoint, port, targetPort, hasProxy } = planned;
  if (resource instanceof ContainerResource) {
    // Without a proxy, its port on this machine would be its target port.
    const proxied = { ...planned, targetPort: targetPort ?? port, port: undefined, hasProxy: true };
    return endpoint.protocol === ProtocolType.Tcp ? proxied : planned;
  }
  // Only a variable would tell the process of another target port.
  if (endpoint.portVariable !== undefined) return { ...planned, port: undefined, targetPort: undefined };
  return hasProxy ? { ...planned, port: undefined } : planned;
}

export function runLifetimeOf(resource: Resource): Lifetime {
  return isIsolated(resource) ? { isPersistent: false } : lifetimeOf(resource);
}

export function containerNameOf(container: ContainerResource): string | undefined {
  return isIsolated(container) ? undefined : container.containerName;
}

export function mountsOf(container: ContainerResource): Mount[] {
  const isReplaced = (mount: Mount) => isIsolated(container) && canIsolate(container, mount);
  return container.mounts.map((mount) => (isReplaced(mount) ? { ...mount, type: "volume", source: undefined } : mount));
}

/** The data that this run's container has to have to itself. */
export function exclusiveDataOf(container: ContainerResource): DataMount[] {
  return dataMountsOf(container).filter((mount) => !(isIsolated(container) && canIsolate(container, mount)));
}

/** Whether an isolated run gets a new, empty volume there. One that is read-only, or shared, would lose its point. */
export function canIsolate(container: ContainerResource, mount: Mount): boolean {
  if (mount.type === "bind") return dataMountsOf(container).some((data) => data === mount);
  const all = container.builder.resources.flatMap((one) => (one instanceof ContainerResource ? one.mounts : []));
  return !mount.isReadOnly && all.every((other) => other === mount || other.source !== mount.source);
}

/** Whether someone had it running, or had stopped it, before a reload. */
export const manualStateOf = resourceState((): { isRunning?: boolean } => ({}));

export function startsExplicitly(resource: Resource): boolean {
  const { isRunning } = manualStateOf(resource);
  return isRunning === undefined ? resource instanceof Workload && resource.startsExplicitly : !isRunning;
}
