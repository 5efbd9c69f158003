// While the app runs, an Azure resource that has no emulator is provisioned for the developer.

import { UsageError } from "polyhost/ats";
import { appState, loggerOf } from "polyhost/hosting";
import type { ToolContext } from "polyhost/hosting/publish";
import { azText, azureTargetOf, type AzureTarget } from "./az.js";
import type { AzureEnvironmentResource } from "./environment.js";
import { graphOf } from "./graph.js";
import { AzureProvisioningResource } from "./infrastructure.js";
import { createGroup, deployModule, groupExists } from "./provision.js";
import type { AzureBicepResource } from "./resource.js";
import { assignmentsOf, RoleAssignments, type Roles } from "./roles.js";

const preparationOf = appState((): { target?: Promise<AzureTarget> } => ({}));

/** Has the resource provisioned when it starts, or when one of its outputs is first read. */
export function provisionOnDemand(environment: AzureEnvironmentResource, resource: AzureBicepResource): void {
  let provisioning: Promise<void> | undefined;
  resource.provisionNow = () => (provisioning ??= provision(environment, resource));
}

async function provision(environment: AzureEnvironmentResource, resource: AzureBicepResource): Promise<void> {
  const { services, live, configuration } = resource.builder;
  // Nothing that costs money is made just because the Azure CLI happens to be signed in.
  if (!configuration.get("Azure:SubscriptionId")) {
    const settings = "'polyhost secret set Azure:SubscriptionId' and 'polyhost secret set Azure:Location'";
    throw new UsageError(
      `To provision '${resource.name}' in Azure, run ${settings}. Some resources have runAsEmulator.`,
    );
  }
  const context: ToolContext = { model: services.model, logger: loggerOf(resource), cancellationToken: live.stopping };
  const target = await (preparationOf(resource.builder).target ??= prepare(context, environment));
  context.logger.write(`Provisioning in the resource group '${target.resourceGroup}', which stays when the app stops.`);
  const outputs = await deployModule(context, target, await resource.module());
  if (resource instanceof AzureProvisioningResource) await giveRolesToDeveloper(context, target, resource, outputs);
  resource.outputs = outputs;
}

async function prepare(context: ToolContext, environment: AzureEnvironmentResource): Promise<AzureTarget> {
  await graphOf(environment.builder);
  const target = await azureTargetOf(context, environment);
  if (!(await groupExists(context, target))) await createGroup(context, target);
  return target;
}

/** The app's processes sign in as the developer, who therefore needs all the roles that they would have. */
async function giveRolesToDeveloper(
  context: ToolContext,
  target: AzureTarget,
  resource: AzureProvisioningResource,
  outputs: Map<string, string>,
): Promise<void> {
  const roles = Object.assign(
    {},
    ...resource.builder.resources.map((one) => assignmentsOf(one).get(resource)),
  ) as Roles;
  if (Object.keys(roles).length === 0) return;
  const id = await azText(context, ["ad", "signed-in-user", "show", "--query=id"]);
  const module = await new RoleAssignments(`${resource.name}-roles`, resource, { id, type: "User" }, roles).module();
  // Reading the output would wait for this very work.
  for (const [name, argument] of module.arguments) {
    const isOwnName =
      "value" in argument &&
      argument.value.some((part) => typeof part !== "string" && part.output?.resource === resource);
    if (isOwnName) module.arguments.set(name, { value: [outputs.get("name") ?? ""] });
  }
  await deployModule(context, target, module);
}
