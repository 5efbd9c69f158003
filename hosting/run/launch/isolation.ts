// Takes out of an app's description what two copies of it would fight over.

import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { ProtocolType, type Endpoint } from "../../core/endpoint.js";
import { Workload } from "../../core/workload.js";
import { ContainerResource } from "../../features/containers/container.js";
import { dataMountsOf } from "../../features/containers/data-mounts.js";
import { withSessionLifetime } from "../../features/containers/lifetime.js";
import type { Mount } from "../../features/containers/mounts.js";
import { isProxied } from "../../features/endpoints/endpoints.js";

export function isolate({ resources }: DistributedApplicationBuilder): void {
  const containers = resources.filter((resource) => resource instanceof ContainerResource);
  for (const container of containers) {
    withSessionLifetime(container);
    container.containerName = undefined;
  }
  for (const mount of containers.flatMap(dataMountsOf).filter(({ type }) => type === "bind")) {
    Object.assign(mount, { type: "volume", source: undefined });
  }
  unnameVolumes(containers);
  for (const workload of resources.filter((resource) => resource instanceof Workload)) {
    for (const endpoint of workload.endpoints) freePorts(workload, endpoint);
  }
}

/** Whether isolating the app would give the container data of its own. */
export function canIsolateData(container: ContainerResource): boolean {
  const mounts = container.builder.resources.flatMap((one) => (one instanceof ContainerResource ? one.mounts : []));
  const isShared = (mount: Mount) => mounts.some((other) => other !== mount && other.source === mount.source);
  return !dataMountsOf(container).some((mount) => mount.type === "volume" && isShared(mount));
}

/** A volume that is read-only, or that containers share, would lose its point. */
function unnameVolumes(containers: ContainerResource[]): void {
  const volumes = containers.flatMap(({ mounts }) => mounts).filter(({ type }) => type === "volume");
  const own = volumes.filter((volume) => volumes.every((other) => other === volume || other.source !== volume.source));
  for (const volume of own) if (!volume.isReadOnly) volume.source = undefined;
}

function freePorts(workload: Workload, endpoint: Endpoint): void {
  if (workload instanceof ContainerResource) {
    if (endpoint.protocol !== ProtocolType.Tcp) return;
    // Without a proxy, its port on this machine would be its target port.
    Object.assign(endpoint, { targetPort: endpoint.targetPort ?? endpoint.port, port: undefined, isProxied: true });
    workload.supportsProxy = true;
  } else if (endpoint.portVariable !== undefined) {
    Object.assign(endpoint, { targetPort: undefined, port: undefined });
  } else if (isProxied(workload, endpoint)) {
    // Nothing says that the process would learn of another target port.
    endpoint.port = undefined;
  }
}
