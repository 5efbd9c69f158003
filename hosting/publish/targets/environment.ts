// Compute environments, the places that an app is deployed to, and which resource goes to which.

import { UsageError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { BaseResource, checkSameApp, editApp, type Resource } from "../../core/resource.js";
import { resourceSetting } from "../../core/slots.js";
import type { ExpressionValue } from "../../core/values.js";
import { RestartPolicy, type ComputeResource } from "../../core/workload.js";
import { ContainerResource } from "../../features/containers/container.js";
import { ProjectResource } from "../../features/dotnet/project.js";
import { getEndpoint, withEndpoint } from "../../features/endpoints/endpoints.js";
import { containerOf } from "../../features/images/published-image.js";
import { withRestartPolicy } from "../../features/lifecycle/starting.js";
import { isExcluded, publishOptionsOf } from "../../features/publishing/publish-options.js";
import type { PublishedPort } from "./ports.js";

export interface Address {
  host: string | ExpressionValue;
  port: number;
  /** If a proxy in between speaks another than the endpoint's own. A URL then leaves out that scheme's usual port. */
  scheme?: "http" | "https";
}

/**
 * A place that an app is deployed to.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.IComputeEnvironmentResource
 * @atsName java IComputeEnvironmentResource
 * @atsAlias python AbstractComputeEnvironmentResource
 */
export interface ComputeEnvironmentResource extends Resource {
  /** Where the environment's other workloads reach a port of the one named. */
  addressOf(workload: string, port: PublishedPort): Address;
}

/** For integrations: what a target extends. `describeEnvironment` gives what it has to print. */
export abstract class ComputeEnvironment extends BaseResource implements ComputeEnvironmentResource {
  /** The dashboard is deployed with the app, and gets its telemetry. */
  dashboard: TelemetryDashboard | undefined;
  /** Whether its images have to be pushed, since it does not run on this machine's engine. */
  needsRegistry = true;

  abstract addressOf(workload: string, port: PublishedPort): Address;
}

/** For integrations: Aspire's dashboard, as a container. */
export class TelemetryDashboard extends ContainerResource {
  constructor(environment: Resource) {
    super(environment.builder, `${environment.name}-dashboard`, "mcr.microsoft.com/dotnet/aspire-dashboard:latest");
    withRestartPolicy(this, RestartPolicy.Always);
    for (const [name, port] of Object.entries({ http: 18888, "otlp-grpc": 18889, "otlp-http": 18890 })) {
      withEndpoint(this, undefined, port, "http", name);
    }
    getEndpoint(this, "http").endpoint.isExternal = true;
  }
}

/** For integrations: adds a resource that has nothing to do while the app runs, and so is then left out. */
export function addForPublishing<T extends Resource>(resource: T): T {
  return resource.builder.executionContext.isPublishMode ? resource.builder.add(resource) : resource;
}

const placementOf = resourceSetting((): { environment?: ComputeEnvironment } => ({}));

/**
 * Chooses where the resource is deployed. An app with a single environment needs no such call.
 * @ats @atsTarget builder
 */
export function withComputeEnvironment<T extends ComputeResource>(
  resource: T,
  computeEnvironmentResource: ComputeEnvironmentResource,
): T {
  checkSameApp(resource, computeEnvironmentResource, "computeEnvironmentResource");
  return editApp(
    resource,
    () => (placementOf(resource).environment = computeEnvironmentResource as ComputeEnvironment),
  );
}

export function environmentsOf(builder: DistributedApplicationBuilder): ComputeEnvironment[] {
  return builder.resources.filter((resource) => resource instanceof ComputeEnvironment);
}

/** Whether a target is to run it. An image that only holds files for others is built, but not run. */
export function isDeployed(resource: Resource): boolean {
  const isLeftOut = isExcluded(resource) || publishOptionsOf(resource).connectionString !== undefined;
  return hasImage(resource) && !isLeftOut && !containerOf(resource)?.build?.isBuildOnly;
}

export function environmentOf(resource: Resource, all: ComputeEnvironment[]): ComputeEnvironment | undefined {
  return placementOf(resource).environment ?? (all.length === 1 ? all[0] : undefined);
}

/** Where the resource is deployed, if it is. */
export function deployedEnvironmentOf(resource: Resource): ComputeEnvironment | undefined {
  return isDeployed(resource) ? environmentOf(resource, environmentsOf(resource.builder)) : undefined;
}

export function checkEachHasEnvironment(builder: DistributedApplicationBuilder): void {
  const all = environmentsOf(builder);
  const unassigned = builder.resources.filter((resource) => isDeployed(resource) && !environmentOf(resource, all));
  if (all.length === 0 || unassigned.length === 0) return;
  const list = (resources: Resource[]) => resources.map(({ name }) => `'${name}'`).join(", ");
  throw new UsageError(
    `There are several environments (${list(all)}). Call withComputeEnvironment on ${list(unassigned)}.`,
  );
}

/** Whether it is, or gets, an image that a target can run. */
export function hasImage(resource: Resource): boolean {
  return resource instanceof ProjectResource || containerOf(resource) !== undefined;
}
