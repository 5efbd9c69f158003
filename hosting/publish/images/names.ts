// What a built image is called: on this machine, and where it is deployed.

import { UsageError } from "../../../protocol/ats.js";
import { originalOf, type Resource } from "../../core/resource.js";
import { appState, resourceState } from "../../core/slots.js";
import { formatImage, parseImage, type Image } from "../../features/containers/image.js";
import { ProjectResource } from "../../features/dotnet/project.js";
import {
  ContainerBuildOptionsCallbackContext,
  ContainerImageDestination,
  ContainerImagePushOptionsCallbackContext,
  imageOptionsOf,
} from "../../features/images/options.js";
import { containerOf } from "../../features/images/published-image.js";
import { deployedEnvironmentOf } from "../targets/environment.js";
import { containerRegistryOf, isRegistry, type ContainerRegistry } from "../targets/registry.js";
import { imageNamingOf } from "./build-properties.js";

/** One time for all of a deployment's images. */
const timeOf = appState(() => ({ tag: new Date().toISOString().replace(/\D/g, "").slice(0, 14) }));

export function isBuilt(resource: Resource): boolean {
  return resource instanceof ProjectResource || containerOf(resource)?.build !== undefined;
}

/** What a project's build properties have chosen. Its callbacks start from that. */
async function chosenNameOf(resource: Resource): Promise<{ registry?: string; repository?: string; tags: string[] }> {
  const { registry, repository, tags, isTaggedByTime } = await imageNamingOf(resource);
  return { registry, repository, tags: isTaggedByTime ? [timeOf(resource.builder).tag] : tags };
}

const buildOptions = resourceState(async (resource) => {
  const options = new ContainerBuildOptionsCallbackContext(resource);
  const { repository, tags } = await chosenNameOf(resource);
  options.localImageName = repository;
  options.localImageTag = tags[0];
  for (const callback of imageOptionsOf(resource).buildOptions) await callback(options);
  return options;
});

export function buildOptionsOf(resource: Resource): Promise<ContainerBuildOptionsCallbackContext> {
  return buildOptions(originalOf(resource));
}

/** By default it is this app's own, so that building `redis` replaces nobody's `redis:latest`. */
export async function localImageOf(resource: Resource): Promise<string> {
  const { localImageName, localImageTag } = await buildOptionsOf(resource);
  const name = localImageName || `localhost/${resource.name.toLowerCase()}`;
  const tag = localImageTag || (localImageName ? "latest" : `publish-${resource.builder.identity.hash.slice(0, 8)}`);
  return formatImage(parseImage("localImageName", `${name}:${tag}`));
}

function registryOf(resource: Resource): ContainerRegistry | undefined {
  const registry = containerRegistryOf(resource);
  if (registry || !resource.builder.resources.some(isRegistry)) return registry;
  throw new UsageError(
    `There are several registries. Call withContainerRegistry on '${resource.name}', or its environment.`,
  );
}

/** The remote name has a registry only if the apphost has given it a host. */
const remoteNames = resourceState(async (resource): Promise<Image> => {
  const { pushOptions } = imageOptionsOf(resource);
  const context = new ContainerImagePushOptionsCallbackContext(resource);
  const { registry, repository, tags } = await chosenNameOf(resource);
  context.options.remoteImageName = repository;
  context.options.remoteImageTag = tags[0];
  for (const callback of pushOptions) await callback(context);
  const { remoteImageName, remoteImageTag } = context.options;
  const tag = remoteImageTag || (pushOptions.length > 0 ? "latest" : `aspire-deploy-${timeOf(resource.builder).tag}`);
  const image = parseImage("remoteImageName", `${remoteImageName || resource.name.toLowerCase()}:${tag}`);
  return { ...image, registry: image.registry ?? registry };
});

/** The tags that a project's image gets besides the one that is deployed. */
export async function extraTagsOf(resource: Resource): Promise<string[]> {
  return (await chosenNameOf(resource)).tags.slice(1);
}

/** Nothing, if the image stays as it was built. Without a registry, it only gets another name on this machine. */
export async function remoteImageOf(resource: Resource): Promise<Image | undefined> {
  if ((await buildOptionsOf(resource)).destination === ContainerImageDestination.Archive) return undefined;
  const image = await remoteNames(originalOf(resource));
  const registry = image.registry ?? (await registryOf(resource)?.imagePrefix());
  return registry === undefined && imageOptionsOf(resource).pushOptions.length === 0
    ? undefined
    : { ...image, registry };
}

export async function deployedImageOf(resource: Resource): Promise<string> {
  const remote = await remoteImageOf(resource);
  return remote ? formatImage(remote) : localImageOf(resource);
}

export async function checkHasRegistry(resource: Resource): Promise<void> {
  const environment = deployedEnvironmentOf(resource);
  const remote = await remoteImageOf(resource);
  if (!environment?.needsRegistry || remote?.registry !== undefined) return;
  throw new UsageError(`'${environment.name}' has to pull the image of '${resource.name}'. Call addContainerRegistry.`);
}
