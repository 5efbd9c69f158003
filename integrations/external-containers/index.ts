// Polyhost.Hosting.ExternalContainers

import { ArgumentError } from "polyhost/ats";
import {
  CustomResource,
  excludeFromManifest,
  onInitializeResource,
  waitForDependencies,
  withIconName,
  type DistributedApplicationBuilder,
} from "polyhost/hosting";
import { ContainerWatch } from "./watch.js";

/**
 * A container that something else starts and stops.
 * @ats
 */
export class ExternalContainerResource extends CustomResource {}

/**
 * Shows the state and the log of a container that something else has started. It is never stopped or removed.
 * @param containerNameOrId What Docker or Podman knows it by.
 * @ats
 */
export function addExternalContainer(
  builder: DistributedApplicationBuilder,
  name: string,
  containerNameOrId: string,
): ExternalContainerResource {
  if (!/^[A-Za-z\d][\w.-]*$/.test(containerNameOrId)) {
    throw new ArgumentError("containerNameOrId", `'${containerNameOrId}' is not the name or the id of a container.`);
  }
  const resource = builder.add(new ExternalContainerResource(builder, name));
  const watch = new ContainerWatch(resource, containerNameOrId);
  withIconName(excludeFromManifest(resource), "Box");
  return onInitializeResource(resource, async ({ notifications }) => {
    const { live } = builder;
    const awaited = resource.waits.map(({ dependency }) => dependency.name).join(", ");
    live.board.set(resource, awaited ? { state: "Waiting", detail: `for ${awaited}` } : { state: "Starting" });
    await waitForDependencies(notifications, resource);
    await live.finishBeforeExit(watch.run(live.stopping));
  });
}
