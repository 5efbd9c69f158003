// What Container Apps and App Service share: a registry, an identity to pull from it, and a module for each workload.

import { OperationError, UsageError } from "polyhost/ats";
import {
  addForPublishing,
  ComputeEnvironment,
  describeEnvironment,
  excludeFromManifest,
  publishFiles,
  subscribeBeforeStart,
  WellKnownPipelineSteps as Steps,
  WellKnownPipelineTags as Tags,
  type EnvironmentDescription,
  type PipelineStepContext,
  type PublishedWorkload,
  type Resource,
} from "polyhost/hosting";
import { addAzureEnvironment, addAzureUserAssignedIdentity, addForDeployment } from "../core/adding.js";
import { targetOf, type AzureTarget } from "../core/az.js";
import { keyed, type Code, type Fields } from "../core/bicep.js";
import { identityOf, type AzureUserAssignedIdentityResource } from "../core/identity.js";
import type { AzureProvisioningResource, AzureResourceInfrastructure } from "../core/infrastructure.js";
import { modulePathOf } from "../core/main-file.js";
import type { Module } from "../core/module.js";
import type { SubnetNeeds } from "../core/networking.js";
import { deployModule } from "../core/provision.js";
import { getOutput, type BicepOutputReference } from "../core/resource.js";
import type { GivesIdentities } from "../core/roles.js";
import {
  addAzureContainerRegistry,
  AzureContainerRegistryRole,
  getAzureContainerRegistry,
  withAzureContainerRegistry,
  withContainerRegistryRoleAssignments,
} from "./index.js";

export abstract class ManagedEnvironment extends ComputeEnvironment implements GivesIdentities {
  readonly givesAzureIdentities = true;
  /** Whether plain HTTP is sent on to HTTPS, so that references use that. */
  upgradesToHttps = true;
  pullIdentity: AzureUserAssignedIdentityResource | undefined;
  subnetId: BicepOutputReference | undefined;
  abstract readonly subnetNeeds: SubnetNeeds;
  /** The names of the registry and the identity that it adds, if not the usual ones. */
  ownNames: Record<"registry" | "identity", string | Code> | undefined;
  /** What is provisioned before any workload. */
  abstract readonly platform: AzureProvisioningResource;

  /** Modules in stages: each stage is deployed once the one before has been. One with the output `url` is listed. */
  abstract modulesOf(description: EnvironmentDescription): AzureProvisioningResource[][];

  /** The names of the modules that this deployment leaves out. */
  modulesToSkip?(context: PipelineStepContext, target: AzureTarget): Promise<string[]>;

  /** It is also an output of `main.bicep`, for someone who deploys the workloads' modules by hand. */
  platformOutput(name: string): BicepOutputReference {
    return getOutput(this.platform, name);
  }

  /** A workload's field `identity`. */
  identitiesOf(infrastructure: AzureResourceInfrastructure, { resource }: PublishedWorkload): Fields {
    const all = new Set([this.pullIdentity, identityOf(resource)].flatMap((identity) => identity ?? []));
    const ids = [...all].map((identity) => infrastructure.value(identity.output("id")));
    return { type: "UserAssigned", userAssignedIdentities: keyed(ids.map((id) => [id, {}])) };
  }

  pullOutput(infrastructure: AzureResourceInfrastructure, name: "id" | "clientId"): string | Code {
    if (!this.pullIdentity) throw new UsageError(`'${this.name}' has no identity to pull images with.`);
    return infrastructure.value(this.pullIdentity.output(name));
  }
}

/** What has Azure's client libraries sign in as the workload's own identity. */
export function identityVariablesOf(
  infrastructure: AzureResourceInfrastructure,
  workload: PublishedWorkload,
): Fields[] {
  const identity = identityOf(workload.resource);
  if (!identity) return [];
  return [
    { name: "AZURE_CLIENT_ID", value: infrastructure.value(identity.output("clientId")) },
    { name: "AZURE_TOKEN_CREDENTIALS", value: "ManagedIdentityCredential" },
  ].filter(({ name }) => !workload.environment.has(name));
}

export function addManagedEnvironment<T extends ManagedEnvironment>(environment: T): T {
  const { builder, name } = addForPublishing(environment);
  const own = addAzureContainerRegistry(builder, `${name}-acr`);
  withAzureContainerRegistry(environment, own);
  if (builder.executionContext.isRunMode) return environment;

  addForDeployment(environment.platform);
  subscribeBeforeStart(builder, async () => {
    const registry = getAzureContainerRegistry(environment);
    if (registry !== own) excludeFromManifest(own);
    named(own, environment.ownNames?.registry);
    getOutput(registry, "loginServer");
    // One that the apphost has given has its roles already.
    environment.pullIdentity ??= withContainerRegistryRoleAssignments(
      named(addAzureUserAssignedIdentity(builder, `${name}-mi`), environment.ownNames?.identity),
      registry,
      [AzureContainerRegistryRole.AcrPull],
    );
    for (const output of ["id", "clientId"]) getOutput(environment.pullIdentity, output);
  });
  addSteps(environment);
  return environment;
}

/** The apphost's own callbacks come later, so they may still change the name. */
function named<T extends AzureProvisioningResource>(resource: T, name: string | Code | undefined): T {
  if (name !== undefined && !resource.existing)
    resource.configurations.unshift(async (template) => template.set("name", name));
  return resource;
}

function addSteps(environment: ManagedEnvironment): void {
  const { builder, name } = environment;
  let stages: Module[][] = [];
  builder.pipeline.add(`publish-${name}`, {
    description: `Writes a Bicep module for each workload of ${name}`,
    async action(context) {
      const resources = environment.modulesOf(await describeEnvironment(environment));
      stages = await Promise.all(resources.map((stage) => Promise.all(stage.map((resource) => resource.module()))));
      const files = stages.flat().map((module) => ({ path: modulePathOf(module.name), content: module.text }));
      publishFiles(context, context.outputPath, name, files);
    },
    dependsOn: [Steps.PublishPrereq],
    requiredBy: [Steps.Publish],
  });
  builder.pipeline.add(`prepare-${name}`, { dependsOn: [Steps.ProcessParameters, Steps.Publish, Steps.Build] });
  builder.pipeline.add(`deploy-${name}`, {
    description: `Deploys the workloads of ${name}`,
    action: (context) => deploy(context, environment, stages),
    dependsOn: [Steps.DeployPrereq, `prepare-${name}`, Steps.Push],
    requiredBy: [Steps.Deploy],
    tags: [Tags.DeployCompute],
  });
}

async function deploy(
  context: PipelineStepContext,
  environment: ManagedEnvironment,
  stages: Module[][],
): Promise<void> {
  const target = await targetOf(context, addAzureEnvironment(context.model.builder));
  const skipped = new Set(await environment.modulesToSkip?.(context, target));
  for (const stage of stages.map((modules) => modules.filter(({ name }) => !skipped.has(name)))) {
    // Each is seen to its end, so that all failures are told and nothing is left running.
    const results = await Promise.allSettled(stage.map((module) => deployModule(context, target, module)));
    const failures: string[] = [];
    for (const [index, result] of results.entries()) {
      const name = stage[index]?.name ?? "";
      const url = result.status === "fulfilled" ? result.value.get("url") : undefined;
      if (result.status === "rejected") failures.push(`Cannot deploy '${name}': ${(result.reason as Error).message}`);
      if (url !== undefined) context.summary.add(name, url);
    }
    if (failures.length > 0) throw new OperationError(failures.join("\n"));
  }
}

/** For callbacks that an apphost adds to a resource. A process and the container that it is published as are one. */
export function perWorkload<T>(initial: () => T): (resource: Resource) => T {
  const data = new WeakMap<Resource, T>();
  return (resource) => {
    const own = resource.builder.find(resource.name) ?? resource;
    const value = data.get(own) ?? initial();
    data.set(own, value);
    return value;
  };
}
