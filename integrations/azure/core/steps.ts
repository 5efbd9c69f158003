// The steps that publish, provision and destroy an app's Azure resources.

import {
  hasConnectionString,
  WellKnownPipelineSteps as Steps,
  WellKnownPipelineTags as Tags,
  type PipelineStepContext,
} from "polyhost/hosting";
import {
  ComputeEnvironment,
  confirmDestruction,
  deploymentStateOf,
  lowerValue,
  withManifestEntry,
} from "polyhost/hosting/publish";
import { az, azureTargetOf, signedInSubscription } from "./az.js";
import type { AzureEnvironmentResource } from "./environment.js";
import { graphOf, type Graph } from "./graph.js";
import { publishBicep } from "./main-file.js";
import { createGroup, deployModule, groupExists } from "./provision.js";
import type { AzureBicepResource } from "./resource.js";
import { addIdentitiesAndRoles } from "./roles.js";

export const AZURE_SIGN_IN_STEP = "check-azure-sign-in";
/** This step only depends on all the steps that provision a resource. */
const PROVISION_STEP = "provision-azure-bicep-resources";
export const AZURE_DESTROY_STEP = "destroy-azure";
const GROUP_STEP = "create-azure-resource-group";
/** Followed by the subscription and the name. Only a group that polyhost has created is ever deleted. */
const OWNED_GROUPS = "Azure:CreatedGroups:";

/** Call it once the app's description is complete. */
export async function addSteps(environment: AzureEnvironmentResource): Promise<void> {
  const { builder } = environment;
  addIdentitiesAndRoles(builder);
  for (const complete of environment.completions) complete();
  const graph = await graphOf(builder);
  builder.pipeline.add("publish-azure-bicep", {
    description: "Writes main.bicep and its modules",
    action: (context) => publishBicep(context, [...graph.keys()]),
    dependsOn: [Steps.PublishPrereq],
    requiredBy: [Steps.Publish],
  });
  builder.pipeline.add(AZURE_DESTROY_STEP, {
    description: "Deletes the resource groups that were created",
    action: destroy,
    dependsOn: [Steps.DestroyPrereq],
    requiredBy: [Steps.Destroy],
  });
  addProvisioningSteps(environment, graph);
  for (const resource of graph.keys()) await addToManifest(resource);
}

function addProvisioningSteps(environment: AzureEnvironmentResource, graph: Graph): void {
  const { pipeline, resources } = environment.builder;
  const stepOf = ({ name }: AzureBicepResource) => `provision-${name}`;
  pipeline.add(AZURE_SIGN_IN_STEP, {
    description: "Checks that the Azure CLI is signed in, and that there is a location",
    async action(context) {
      await azureTargetOf(context, environment);
    },
    requiredBy: [Steps.DeployPrereq],
  });
  pipeline.add(GROUP_STEP, {
    description: "Creates the resource group, unless it is there",
    action: (context) => prepareGroup(context, environment),
    dependsOn: [AZURE_SIGN_IN_STEP],
    after: [Steps.DeployPrereq, Steps.Publish],
  });
  for (const [resource, sources] of graph) {
    pipeline.add(stepOf(resource), {
      description: `Provisions ${resource.name} in Azure`,
      async action(context) {
        resource.outputs = await deployModule(
          context,
          await azureTargetOf(context, environment),
          await resource.module(),
        );
      },
      dependsOn: [GROUP_STEP, ...[...sources].map(stepOf)],
      tags: [Tags.ProvisionInfrastructure],
    });
  }
  // Any target may have values that are outputs.
  const preparations = resources
    .filter((one) => one instanceof ComputeEnvironment)
    .map(({ name }) => `prepare-${name}`);
  pipeline.add(PROVISION_STEP, {
    description: "Provisions all Azure resources",
    dependsOn: [...graph.keys()].map(stepOf),
    requiredBy: [Steps.Deploy, ...preparations.filter((name) => pipeline.steps.has(name))],
  });
}

async function addToManifest(resource: AzureBicepResource): Promise<void> {
  const { name, text, arguments: given, scope } = await resource.module();
  const path = `${name}.module.bicep`;
  withManifestEntry(resource, (spell) => {
    const params = [...given].map(([key, argument]): [string, unknown] => [
      key,
      "list" in argument ? argument.list : spell(argument.value),
    ]);
    const where = {
      resourceGroup: scope.resourceGroup && spell(scope.resourceGroup),
      subscription: scope.subscription && spell(scope.subscription),
    };
    const entry = {
      type: (where.resourceGroup ?? where.subscription) ? "azure.bicep.v1" : "azure.bicep.v0",
      connectionString: hasConnectionString(resource) ? spell(lowerValue(resource.builder, resource)) : undefined,
      path,
      params: params.length > 0 ? Object.fromEntries(params) : undefined,
      scope: (where.resourceGroup ?? where.subscription) ? where : undefined,
    };
    return { entry, files: [{ path, content: text }] };
  });
}

async function prepareGroup(context: PipelineStepContext, environment: AzureEnvironmentResource): Promise<void> {
  const target = await azureTargetOf(context, environment);
  const { subscription, location, resourceGroup } = target;
  const isThere = await groupExists(context, target);
  // First, so that a deployment that fails halfway can be run again, or destroyed.
  await deploymentStateOf(context).set({
    "Azure:SubscriptionId": subscription,
    "Azure:Location": location,
    "Azure:ResourceGroup": resourceGroup,
    ...(isThere ? {} : { [`${OWNED_GROUPS}${subscription}:${resourceGroup}`]: location }),
  });
  if (!isThere) await createGroup(context, target);
  context.summary.add("Resource group", resourceGroup);
}

async function destroy(context: PipelineStepContext): Promise<void> {
  const state = deploymentStateOf(context);
  const owned = state.known.all().flatMap(([key]) => (key.startsWith(OWNED_GROUPS) ? [key] : []));
  const last = state.get("Azure:ResourceGroup");
  if (last !== undefined && !owned.some((key) => key.endsWith(`:${last}`))) {
    const remedy = `To delete all that is in it, run 'az group delete --name ${last}'.`;
    context.reportingStep.complete(
      { text: `polyhost did not create '${last}', so it stays. ${remedy}` },
      "completed-with-warning",
    );
  } else if (owned.length === 0) context.summary.add("Azure", "Nothing is deployed.");

  for (const key of owned) {
    const [subscription = "", resourceGroup = ""] = key.slice(OWNED_GROUPS.length).split(":");
    await signedInSubscription(context, subscription);
    if (await groupExists(context, { subscription, resourceGroup })) {
      await confirmDestruction(
        context,
        `Delete the resource group '${resourceGroup}', with all its resources and their data?`,
      );
      await az(context, ["group", "delete", `--name=${resourceGroup}`, `--subscription=${subscription}`, "--yes"]);
    }
    await state.set({ [key]: undefined, ...(resourceGroup === last ? { "Azure:ResourceGroup": undefined } : {}) });
    context.summary.add("Azure", `Deleted '${resourceGroup}'.`);
  }
}
