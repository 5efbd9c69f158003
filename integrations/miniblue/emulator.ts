// miniblue, an emulator of Azure that takes any credentials.

import type { Int } from "polyhost/ats";
import {
  dataVolumeName,
  excludeFromManifest,
  expression,
  ServerResource,
  withBindMount,
  withConnectionProperty,
  withEnvironment,
  withHttpHealthCheck,
  withImage,
  withVolume,
  type DistributedApplicationBuilder,
} from "polyhost/hosting";

const ENGINE_SOCKET = "/var/run/docker.sock";

/**
 * The miniblue emulator. Its connection string is its URL.
 * @ats
 */
export class MiniblueResource extends ServerResource {
  override readonly dataFolder = "/home/nonroot";
  readonly connectionStringExpression = expression`${this.primaryEndpoint}`;
  hasK3s = false;
}

/**
 * Adds the miniblue emulator of Azure. It is never published.
 * @param port The port on this machine. By default, a free one.
 * @ats
 */
export function addMiniblue(builder: DistributedApplicationBuilder, name: string, port?: Int): MiniblueResource {
  const options = { image: "docker.io/moabukar/miniblue", endpointName: "http", targetPort: 4566, port };
  const miniblue = excludeFromManifest(builder.add(new MiniblueResource(builder, name, options)));
  return withHttpHealthCheck(withConnectionProperty(miniblue, "Uri", miniblue.connectionStringExpression), "/health");
}

/**
 * Keeps the emulator's state from run to run, in a volume.
 * @param name By default, one that is this app's own.
 * @ats @atsTarget builder
 */
export function withDataVolume(resource: MiniblueResource, name?: string): MiniblueResource {
  return withVolume(withEnvironment(resource, "PERSISTENCE", "1"), "/home/nonroot", name ?? dataVolumeName(resource));
}

/**
 * Backs each cluster with real Kubernetes: a privileged k3s container, which miniblue removes as it stops.
 * miniblue is handed the engine's socket for that, and so can do anything on this machine.
 * @param image One that is built from the target `full` of miniblue's Dockerfile, since its own has no `docker`.
 * @param engineSocket Its path on this machine.
 * @ats @atsTarget builder
 */
export function withK3s(
  resource: MiniblueResource,
  image: string,
  engineSocket = "/var/run/docker.sock",
): MiniblueResource {
  resource.hasK3s = true;
  // Without a registry, the name would otherwise be looked for where the stock image is.
  resource.image = { repository: resource.image.repository };
  return withEnvironment(withBindMount(withImage(resource, image), engineSocket, ENGINE_SOCKET), "AKS_BACKEND", "k3s");
}
