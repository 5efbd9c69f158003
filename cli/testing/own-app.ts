// Aspire's own capabilities for tests, which are about an app that the caller has built and is running.

import { ArgumentError, UsageError } from "polyhost/ats";
import { ContainerResource, dashboardLink, type DistributedApplication } from "polyhost/hosting";
import { unlessAborted } from "../../hosting/core/values.js";
import { chosenEndpointOf, connectionStringOf, endpointUrlOf } from "../../hosting/features/endpoints/addresses.js";

const LOCAL_NETWORK = "localhost";
const CONTAINER_NETWORK = "aspire-container-network";

/**
 * The URL of a resource's endpoint. It waits until `run` has given the app its ports.
 * @param endpointName By default the HTTPS endpoint, or else the HTTP one, or else the only one.
 * @ats
 */
export async function getEndpoint(
  app: DistributedApplication,
  resourceName: string,
  endpointName?: string,
): Promise<URL> {
  return new URL(await endpointUrlOf(app.builder.named("resourceName", resourceName), endpointName));
}

/**
 * Like `getEndpoint`, as the endpoint is reached from a network.
 * @param networkIdentifier `localhost`, the default, or for a container `aspire-container-network`.
 * @ats
 */
export async function getEndpointForNetworkExport(
  app: DistributedApplication,
  resourceName: string,
  networkIdentifier = LOCAL_NETWORK,
  endpointName?: string,
): Promise<URL> {
  if (networkIdentifier === LOCAL_NETWORK) return getEndpoint(app, resourceName, endpointName);
  if (networkIdentifier !== CONTAINER_NETWORK) {
    throw new ArgumentError("networkIdentifier", `Use '${LOCAL_NETWORK}' or '${CONTAINER_NETWORK}'.`);
  }
  const resource = app.builder.named("resourceName", resourceName);
  if (!(resource instanceof ContainerResource)) {
    throw new UsageError(`'${resource.name}' is not a container. A container reaches it only by a reference to it.`);
  }
  await untilRunning(app);
  const { scheme, targetPort } = chosenEndpointOf(resource, endpointName);
  return new URL(`${scheme}://${resource.hostName}:${targetPort}`);
}

/**
 * The URL that logs in to the dashboard. It waits until `run` has opened that.
 * @ats
 */
export async function getDashboardUrl(app: DistributedApplication): Promise<URL> {
  await untilRunning(app);
  const link = dashboardLink(app.builder);
  if (link === undefined) throw new UsageError("The app runs without a dashboard.");
  return new URL(link);
}

async function untilRunning({ builder }: DistributedApplication): Promise<void> {
  if (builder.executionContext.isPublishMode)
    throw new UsageError("The app is being published, so nothing of it runs.");
  await unlessAborted(builder.live.runner, builder.live.stopping);
}

/**
 * A resource's connection string. It waits until `run` has given the app its ports.
 * @ats
 */
export function getConnectionString(app: DistributedApplication, resourceName: string): Promise<string> {
  return connectionStringOf(app.builder.named("resourceName", resourceName));
}
