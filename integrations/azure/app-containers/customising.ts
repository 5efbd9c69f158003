// What an apphost can choose about a container app or a job.

import { ArgumentError, UsageError, type Int } from "polyhost/ats";
import {
  call,
  conditional,
  interpolate,
  type AzureResourceInfrastructure,
  type BicepFields,
  type ManagedEnvironment,
} from "polyhost/azure";
import {
  resourceSetting,
  type ComputeResource,
  type ContainerResource,
  type ExecutableResource,
  type ParameterResource,
  type ProjectResource,
  type Resource,
} from "polyhost/hosting";
import type { PublishedWorkload } from "polyhost/hosting/publish";
import { APP_VERSION } from "./volumes.js";

type AppCallback = (infrastructure: AzureResourceInfrastructure, app: ContainerApp) => Promise<void>;
type JobCallback = (infrastructure: AzureResourceInfrastructure, job: ContainerAppJob) => Promise<void>;

const MOST_REPLICAS = 1000;

export const customisationsOf = resourceSetting(
  (): { appCallbacks: AppCallback[]; job?: { cron?: string; configure?: JobCallback } } => ({ appCallbacks: [] }),
);

/**
 * A container app, as its template is being written.
 * @ats
 * @atsId Azure.Provisioning.AppContainers/Azure.Provisioning.AppContainers.ContainerApp
 */
export class ContainerApp {
  readonly domains = new Map<ParameterResource, BicepFields>();

  constructor(
    readonly template: AzureResourceInfrastructure,
    readonly environment: ManagedEnvironment,
    readonly workload: PublishedWorkload,
  ) {}
}

/**
 * A job, as its template is being written.
 * @ats
 * @atsId Azure.Provisioning.AppContainers/Azure.Provisioning.AppContainers.ContainerAppJob
 */
export class ContainerAppJob {
  constructor(private readonly template: AzureResourceInfrastructure) {}

  /** The job's symbol in its template. @ats */
  get bicepIdentifier(): string {
    return this.template.spellingOf(this.template.bicepName);
  }

  set bicepIdentifier(symbol: string) {
    this.template.renameResource(this.template.bicepName, symbol);
  }

  /** The version of Azure's API that the template uses. @ats */
  get resourceVersion(): string {
    return APP_VERSION;
  }

  /**
   * Sets how long one run may take. By default, half an hour.
   * @ats
   * @atsId Aspire.Hosting.Azure.AppContainers/setReplicaTimeout
   */
  setReplicaTimeout(seconds: Int): void {
    if (seconds < 1) throw new ArgumentError("seconds", "Give at least a second.");
    this.template.setField("properties.configuration.replicaTimeout", seconds);
  }
}

/**
 * How many replicas an app has.
 * @atsId Aspire.Hosting.Azure.AzureContainerAppScaleConfig
 */
export interface AzureContainerAppScaleConfig {
  /** With 0, an app that gets no requests is stopped. */
  minReplicas?: Int | null;
  maxReplicas?: Int | null;
}

/**
 * Sets the bounds within which Azure scales the app.
 * @ats
 * @atsName configureScale
 */
export function configureContainerAppScale(containerApp: ContainerApp, scale: AzureContainerAppScaleConfig): void {
  const { minReplicas, maxReplicas } = scale;
  const [least, most] = [minReplicas ?? 0, maxReplicas ?? MOST_REPLICAS];
  if (least < 0 || most < Math.max(least, 1) || most > MOST_REPLICAS) {
    throw new ArgumentError(
      "scale",
      `Give 0 <= minReplicas <= maxReplicas, and a maxReplicas of 1 to ${MOST_REPLICAS}.`,
    );
  }
  for (const [name, value] of Object.entries({ minReplicas, maxReplicas })) {
    if (typeof value === "number") containerApp.template.setField(`properties.template.scale.${name}`, value);
  }
}

/**
 * Serves the app under a domain of yours.
 * @param certificateName Of a certificate that the environment manages. It is empty until the domain has been validated.
 * @ats
 */
export function configureCustomDomain(
  app: ContainerApp,
  customDomain: ParameterResource,
  certificateName: ParameterResource,
): void {
  const { template, environment, workload, domains } = app;
  if (workload.ports.length === 0)
    throw new UsageError(`'${workload.resource.name}' has no endpoint to serve under a domain.`);
  const certificate = template.value(certificateName);
  const isUnbound = call("empty", certificate);
  const id = interpolate(template.value(environment.platform.output("id")), "/managedCertificates/", certificate);
  domains.set(customDomain, {
    name: template.value(customDomain),
    bindingType: conditional(isUnbound, "Disabled", "SniEnabled"),
    certificateId: conditional(isUnbound, null, id),
  });
  template.set("properties.configuration.ingress.customDomains", [...domains.values()]);
}

function asApp<T extends Resource>(resource: T, configure: AppCallback): T {
  resource.builder.checkNotDescribed();
  customisationsOf(resource).appCallbacks.push(configure);
  return resource;
}

/**
 * Calls back to change the container's app before it is published.
 * @ats
 * @atsName publishAsAzureContainerApp
 */
export function publishContainerAsAzureContainerApp<T extends ContainerResource>(
  container: T,
  configure: AppCallback,
): T {
  return asApp(container, configure);
}

/**
 * Calls back to change the program's app before it is published.
 * @ats
 * @atsName publishAsAzureContainerApp
 */
export function publishExecutableAsAzureContainerApp<T extends ExecutableResource>(
  executable: T,
  configure: AppCallback,
): T {
  return asApp(executable, configure);
}

/**
 * Calls back to change the project's app before it is published.
 * @ats
 * @atsName publishAsAzureContainerApp
 */
export function publishProjectAsAzureContainerApp<T extends ProjectResource>(project: T, configure: AppCallback): T {
  return asApp(project, configure);
}

/**
 * Publishes the resource as a job that you start.
 * @ats
 */
export function publishAsAzureContainerAppJob<T extends ComputeResource>(resource: T, configure?: JobCallback): T {
  resource.builder.checkNotDescribed();
  customisationsOf(resource).job = { configure };
  return resource;
}

/**
 * Publishes the resource as a job that runs on a schedule.
 * @param cronExpression Five fields, in UTC.
 * @ats
 */
export function publishAsScheduledAzureContainerAppJob<T extends ComputeResource>(
  resource: T,
  cronExpression: string,
  configure?: JobCallback,
): T {
  resource.builder.checkNotDescribed();
  if (!/^\S+( \S+){4}$/.test(cronExpression))
    throw new ArgumentError("cronExpression", `'${cronExpression}' is not five fields, as in 0 1 * * *.`);
  customisationsOf(resource).job = { cron: cronExpression, configure };
  return resource;
}
