// Aspire.Hosting.Azure.ContainerRegistry

import { ArgumentError, UsageError, type Duration, type Int } from "polyhost/ats";
import {
  checkEditable,
  subscribeBeforePublish,
  warnAbout,
  withContainerRegistry,
  type DistributedApplicationBuilder,
  type PipelineStepContext,
  type Resource,
} from "polyhost/hosting";
import {
  containerEngineOf,
  containerRegistryOf,
  isPublished,
  runTool,
  type ContainerRegistry,
} from "polyhost/hosting/publish";
import {
  addAzureEnvironment,
  addForDeployment,
  azText,
  AzureProvisioningResource,
  azureTargetOf,
  call,
  withRoleAssignments,
  type AzurePrivateEndpointTarget,
  type AzureResourceInfrastructure,
  type PrivateLink,
} from "../core/index.js";

/**
 * What may be done with a registry.
 * @atsId Aspire.Hosting.AzureContainerRegistryRole
 */
export enum AzureContainerRegistryRole {
  AcrDelete = "c2f4ef07-c644-48eb-af81-4b1b4947fb11",
  AcrImageSigner = "6cef56e8-d556-48e5-a04f-b8e64114680f",
  AcrPull = "7f951dda-4ed3-4680-a7ca-43fe172d538d",
  AcrPush = "8311e382-0749-4cb8-b61a-304f252e45ec",
  AcrQuarantineReader = "cdda3590-29a3-44f6-95f2-9f980659eb04",
  AcrQuarantineWriter = "c8d4ff99-41c3-41a8-9f60-21dfdad59608",
}

/** The user that goes with an access token. */
const TOKEN_USER = "00000000-0000-0000-0000-000000000000";

/**
 * An Azure Container Registry.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureContainerRegistryResource
 */
export class AzureContainerRegistryResource
  extends AzureProvisioningResource
  implements ContainerRegistry, AzurePrivateEndpointTarget
{
  readonly type = "Microsoft.ContainerRegistry/registries@2025-04-01";
  readonly privateLink: PrivateLink = { owner: this, groupId: "registry", zone: "privatelink.azurecr.io" };
  /** The purge tasks, by name. */
  readonly purges = new Map<string, { schedule: string; command: string }>();

  imagePrefix(): Promise<string> {
    return this.readOutput("loginServer");
  }

  protected describe(infrastructure: AzureResourceInfrastructure): void {
    const fields = {
      sku: { name: this.hasPrivateEndpoint ? "Premium" : "Basic" },
      properties: this.hasPrivateEndpoint ? { publicNetworkAccess: "Disabled" } : undefined,
      tags: { "aspire-resource-name": this.name },
    };
    if (this.hasPrivateEndpoint && !this.existing)
      warnAbout(this, "It has a private endpoint, so images can be pushed to it only from within that network.");
    const registry = infrastructure.declareOwner({ maxLength: 50, invalid: /_/g }, () => fields);
    for (const [index, [name, { schedule, command }]] of [...this.purges].entries()) {
      const task = `version: v1.1.0\nsteps:\n- cmd: ${JSON.stringify(command)}`;
      infrastructure.resource(
        `${this.symbol}_purge_${index}`,
        "Microsoft.ContainerRegistry/registries/tasks@2019-04-01",
        {
          parent: registry,
          name,
          location: infrastructure.location,
          properties: {
            platform: { os: "Linux" },
            step: { type: "EncodedTask", encodedTaskContent: call("base64", task) },
            trigger: { timerTriggers: [{ name: `${name}_trigger`, schedule }] },
          },
        },
      );
    }
    infrastructure.output("name", registry.at("name"));
    infrastructure.output("loginServer", registry.at("properties.loginServer"));
    infrastructure.output("id", registry.at("id"));
  }
}

/**
 * Adds a registry, which `deploy` provisions, signs in to and pushes images to.
 * @ats
 */
export function addAzureContainerRegistry(
  builder: DistributedApplicationBuilder,
  name: string,
): AzureContainerRegistryResource {
  const registry = addForDeployment(new AzureContainerRegistryResource(builder, name));
  subscribeBeforePublish(builder, async () => (isPublished(registry) ? addSignInStep(registry) : undefined));
  return registry;
}

function addSignInStep(registry: AzureContainerRegistryResource): void {
  const { builder, name } = registry;
  builder.pipeline.add(`login-to-acr-${name}`, {
    description: `Signs the container engine in to ${name}`,
    action: (context) => signIn(context, registry),
    dependsOn: [`provision-${name}`],
  });
  builder.pipeline.configurations.push(async ({ pipeline }) => {
    const users = builder.resources.filter((resource) => containerRegistryOf(resource) === registry);
    const pushes = new Set(users.map((resource) => `push-${resource.name}`));
    for (const step of pipeline.steps()) if (pushes.has(step.name)) step.dependsOn(`login-to-acr-${name}`);
  });
}

/** `az acr login` by itself knows only Docker. */
async function signIn(context: PipelineStepContext, registry: AzureContainerRegistryResource): Promise<void> {
  const { builder } = registry;
  // An id is /subscriptions/<subscription>/…, and one that exists may be in another than the app's.
  const subscription =
    (await registry.readOutput("id")).split("/")[2] ??
    (await azureTargetOf(context, addAzureEnvironment(builder))).subscription;
  const which = [`--name=${await registry.readOutput("name")}`, `--subscription=${subscription}`];
  const token = await azText(context, ["acr", "login", ...which, "--expose-token", "--query=accessToken"]);
  builder.live.secrets.add(token);
  const login = ["login", `--username=${TOKEN_USER}`, "--password-stdin", await registry.imagePrefix()];
  await runTool(context, await containerEngineOf(context), login, { input: token, isQuiet: true });
}

/**
 * Chooses the registry for the resource's image or, on an environment, for all of its images.
 * @ats @atsTarget builder
 * @atsId withContainerRegistryAzureContainerRegistry
 */
export function withAzureContainerRegistry<T extends Resource>(
  resource: T,
  registryBuilder: AzureContainerRegistryResource,
): T {
  return withContainerRegistry(resource, registryBuilder);
}

/**
 * The registry that an environment's, or a resource's, images go to.
 * @ats @atsTarget builder
 */
export function getAzureContainerRegistry(resource: Resource): AzureContainerRegistryResource {
  const registry = containerRegistryOf(resource);
  if (registry instanceof AzureContainerRegistryResource) return registry;
  throw new UsageError(`'${resource.name}' has no Azure Container Registry. Call withAzureContainerRegistry.`);
}

/**
 * Gives the resource's identity roles on a registry.
 * @ats @atsTarget builder
 */
export function withContainerRegistryRoleAssignments<T extends Resource>(
  resource: T,
  target: AzureContainerRegistryResource,
  roles: AzureContainerRegistryRole[],
): T {
  const chosen = Object.entries(AzureContainerRegistryRole).filter(([, id]) => roles.includes(id));
  return withRoleAssignments(resource, target, Object.fromEntries(chosen));
}

/**
 * Has the registry delete old images, every so often.
 * @param schedule Five fields, as for cron, in UTC.
 * @param filter `REPOSITORY:TAG`, each a regular expression. By default, all.
 * @param ago How old a tag has to be. By default, any age will do.
 * @param keep How many of the newest to keep all the same.
 * @ats @atsTarget builder
 */
export function withPurgeTask(
  resource: AzureContainerRegistryResource,
  schedule: string,
  filter = ".*:.*",
  ago: Duration = 0,
  keep: Int = 3,
  taskName?: string,
): AzureContainerRegistryResource {
  checkEditable(resource);
  const { purges } = resource;
  const name = taskName ?? (purges.size === 0 ? "purgeOldImages" : `purgeOldImages_${purges.size}`);
  const cron = schedule.trim().replace(/\s+/g, " ");
  if (!/^[\w*/,-]+( [\w*/,-]+){4}$/.test(cron))
    throw new ArgumentError("schedule", `'${schedule}' is not five fields, as in 0 1 * * *.`);
  if (!/^[^\s']+:[^\s']+$/.test(filter) || filter.includes("{{"))
    throw new ArgumentError("filter", "Give REPOSITORY:TAG, without spaces or quotes.");
  // Rounding up would delete nearly all the images of someone who meant days.
  if (ago !== 0 && ago < 60_000)
    throw new ArgumentError("ago", `'ago' is in milliseconds, and ${ago} is less than a minute. A day is 86400000.`);
  if (keep < 0) throw new ArgumentError("keep", "'keep' may not be negative.");
  if (!/^[\w-]{5,50}$/.test(name) || purges.has(name))
    throw new ArgumentError("taskName", "Give a new name of 5 to 50 letters, digits, _ and -.");
  purges.set(name, {
    schedule: cron,
    command: `acr purge --filter '${filter}' --ago ${Math.floor(ago / 60_000)}m --keep ${keep}`,
  });
  return resource;
}
