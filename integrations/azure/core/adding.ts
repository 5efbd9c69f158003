// The calls that add Azure resources to an app.

import { statSync } from "node:fs";
import { resolve } from "node:path";
import { ArgumentError } from "polyhost/ats";
import { appSetting, subscribeBeforePublish, type DistributedApplicationBuilder } from "polyhost/hosting";
import { AzureEnvironmentResource } from "./environment.js";
import { AzureUserAssignedIdentityResource } from "./identity.js";
import {
  configureInfrastructure as withConfiguration,
  InlineProvisioningResource,
  type AzureProvisioningResource,
  type AzureResourceInfrastructure,
} from "./infrastructure.js";
import { AzureBicepResource } from "./resource.js";
import { provisionOnDemand } from "./running.js";
import { addSteps } from "./steps.js";

const environmentOf = appSetting((builder) => {
  const environment = new AzureEnvironmentResource(builder);
  subscribeBeforePublish(builder, () => addSteps(environment));
  return environment;
});

/**
 * Where the app's Azure resources go. Each call gives the same one, which the first Azure resource adds by itself.
 * @ats
 */
export function addAzureEnvironment(builder: DistributedApplicationBuilder): AzureEnvironmentResource {
  return environmentOf(builder);
}

/**
 * The same as `addAzureEnvironment`, but it gives the builder back.
 * @ats
 */
export function addAzureProvisioning(builder: DistributedApplicationBuilder): DistributedApplicationBuilder {
  return addAzureEnvironment(builder).builder;
}

/** Adds a resource that `deploy` provisions, as does `run` unless it has an emulator. */
export function addAzureResource<T extends AzureBicepResource>(resource: T): T {
  const { builder } = resource;
  const environment = addAzureEnvironment(builder);
  if (builder.executionContext.isRunMode) provisionOnDemand(environment, resource);
  return builder.add(resource);
}

/**
 * Adds what a Bicep template provisions.
 * @param bicepFile Relative to the apphost's folder.
 * @ats
 */
export function addBicepTemplate(
  builder: DistributedApplicationBuilder,
  name: string,
  bicepFile: string,
): AzureBicepResource {
  const file = resolve(builder.appHostDirectory, bicepFile);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new ArgumentError("bicepFile", `There is no template ${file}.`);
  return addAzureResource(new AzureBicepResource(builder, name, { file }));
}

/**
 * Adds what a Bicep template, given as text, provisions.
 * @ats
 */
export function addBicepTemplateString(
  builder: DistributedApplicationBuilder,
  name: string,
  bicepContent: string,
): AzureBicepResource {
  return addAzureResource(new AzureBicepResource(builder, name, { text: bicepContent }));
}

/**
 * Adds a resource of any type, whose template the callback writes with `declareResource`, `setField` and `addOutput`.
 * @ats
 */
export function addAzureInfrastructure(
  builder: DistributedApplicationBuilder,
  name: string,
  configureInfrastructure: (infrastructure: AzureResourceInfrastructure) => Promise<void>,
): AzureProvisioningResource {
  // Only the callback knows the type.
  const resource = new InlineProvisioningResource({ builder }, name, "", () => {});
  return addAzureResource(withConfiguration(resource, configureInfrastructure));
}

/**
 * Adds a managed identity, for workloads to share.
 * @ats
 */
export function addAzureUserAssignedIdentity(
  builder: DistributedApplicationBuilder,
  name: string,
): AzureUserAssignedIdentityResource {
  return addForDeployment(new AzureUserAssignedIdentityResource(builder, name));
}

/** Adds a resource that only a deployment needs. A run provisions it only if one of its outputs is read. */
export function addForDeployment<T extends AzureBicepResource>(resource: T): T {
  if (resource.builder.executionContext.isPublishMode) return addAzureResource(resource);
  provisionOnDemand(addAzureEnvironment(resource.builder), resource);
  return resource;
}
