// What Container Apps and App Service share: a registry, an identity to pull from it, and a module for each workload.

import { OperationError, UsageError } from "polyhost/ats";
import {
  excludeFromManifest,
  subscribeBeforeStart,
  WellKnownPipelineSteps as Steps,
  WellKnownPipelineTags as Tags,
  type PipelineStepContext,
} from "polyhost/hosting";
import {
  addForPublishing,
  ComputeEnvironment,
  describeEnvironment,
  publishFiles,
  type EnvironmentDescription,
  type PublishedWorkload,
} from "polyhost/hosting/publish";
import {
  addAzureEnvironment,
  addAzureUserAssignedIdentity,
  addForDeployment,
  azureTargetOf,
  deployModule,
  getOutput,
  identityOf,
  modulePathOf,
  objectOf,
  type AzureIdentityHost,
  type AzureProvisioningResource,
  type AzureResourceInfrastructure,
  type AzureTarget,
  type AzureUserAssignedIdentityResource,
  type BicepCode,
  type BicepFields,
  type BicepModule,
  type BicepOutputReference,
  type SubnetNeeds,
} from "../core/index.js";
import {
  addAzureContainerRegistry,
  AzureContainerRegistryRole,
  getAzureContainerRegistry,
  withAzureContainerRegistry,
  withContainerRegistryRoleAssignments,
} from "./index.js";

export abstract class ManagedEnvironment extends ComputeEnvironment implements AzureIdentityHost {
  readonly givesAzureIdentities = true;
  /** Whether plain HTTP is sent on to HTTPS, so that references use that. */
  upgradesToHttps = true;
  pullIdentity: AzureUserAssignedIdentityResource | undefined;
  subnetId: BicepOutputReference | undefined;
  abstract readonly subnetNeeds: SubnetNeeds;
  /** The names of the registry and the identity that it adds, if not the usual ones. */
  ownNames: Record<"registry" | "identity", string | BicepCode> | undefined;
  /** The resource that hosts the workloads, and is provisioned before them. */
  abstract readonly platform: AzureProvisioningResource;

  /** Modules in stages: each stage is deployed once the one before has been. One with the output `url` is listed. */
  abstract modulesOf(description: EnvironmentDescription): AzureProvisioningResource[][];

  /** The names of the modules that this deployment leaves out. */
  modulesToSkip?(context: PipelineStepContext, target: AzureTarget): Promise<string[]>;

  /** An output of `platform`. `main.bicep` has it too, for someone who deploys the workloads' modules by hand. */
  platformOutput(name: string): BicepOutputReference {
    return getOutput(this.platform, name);
  }

  /** A workload's field `identity`. */
  identitiesOf(infrastructure: AzureResourceInfrastructure, { resource }: PublishedWorkload): BicepFields {
    const all = new Set([this.pullIdentity, identityOf(resource)].flatMap((identity) => identity ?? []));
    const ids = [...all].map((identity) => infrastructure.value(identity.output("id")));
    return { type: "UserAssigned", userAssignedIdentities: objectOf(ids.map((id) => [id, {}])) };
  }

  pullOutput(infrastructure: AzureResourceInfrastructure, name: "id" | "clientId"): string | BicepCode {
    if (!this.pullIdentity) throw new UsageError(`'${this.name}' has no identity to pull images with.`);
    return infrastructure.value(this.pullIdentity.output(name));
  }
}

/** The variables that make Azure's client libraries sign in as the workload's own identity. */
export function identityVariablesOf(
  infrastructure: AzureResourceInfrastructure,
  workload: PublishedWorkload,
): BicepFields[] {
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
    // An identity that the apphost gave has its roles already.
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
function named<T extends AzureProvisioningResource>(resource: T, name: string | BicepCode | undefined): T {
  if (name !== undefined && !resource.existing)
    resource.configurations.unshift(async (template) => template.set("name", name));
  return resource;
}

function addSteps(environment: ManagedEnvironment): void {
  const { builder, name } = environment;
  let stages: BicepModule[][] = [];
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
  stages: BicepModule[][],
): Promise<void> {
  const target = await azureTargetOf(context, addAzureEnvironment(context.model.builder));
  const skipped = new Set(await environment.modulesToSkip?.(context, target));
  for (const stage of stages.map((modules) => modules.filter(({ name }) => !skipped.has(name)))) {
    // Wait for every deployment, so that all failures are reported and nothing is left running.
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
