import { ArgumentError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { BaseResource, checkSameApp, editApp, type Resource } from "../../core/resource.js";
import { resourceSetting } from "../../core/slots.js";
import { checkPart } from "../../features/containers/image.js";
import type { ParameterResource } from "../../features/parameters/parameters.js";
import { addForPublishing, deployedEnvironmentOf } from "./environment.js";

/** For integrations: any resource that images can be pushed to. */
export interface ContainerRegistry extends Resource {
  /** What the names of its images start with. */
  imagePrefix(): Promise<string>;
}

export function isRegistry(resource: Resource): resource is ContainerRegistry {
  return "imagePrefix" in resource;
}

const pushTargetOf = resourceSetting((): { registry?: ContainerRegistry } => ({}));

/** The resource's, or its environment's, or the app's only one. */
export function containerRegistryOf(resource: Resource): ContainerRegistry | undefined {
  const environment = deployedEnvironmentOf(resource);
  const chosen = pushTargetOf(resource).registry ?? (environment && pushTargetOf(environment).registry);
  const all = chosen ? [chosen] : resource.builder.resources.filter(isRegistry);
  return all.length === 1 ? all[0] : undefined;
}

/**
 * A registry that images are pushed to.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ContainerRegistryResource
 */
export class ContainerRegistryResource extends BaseResource implements ContainerRegistry {
  constructor(
    builder: DistributedApplicationBuilder,
    name: string,
    readonly endpoint: string | ParameterResource,
    readonly repository: string | ParameterResource | undefined,
  ) {
    super(builder, name);
  }

  async imagePrefix(): Promise<string> {
    const read = async (part: string | ParameterResource = "") => (typeof part === "string" ? part : part.read());
    const parts = await Promise.all([read(this.endpoint), read(this.repository)]);
    return checkPart("endpoint", "registry", parts.filter(Boolean).join("/"));
  }
}

/**
 * Adds a registry to push images to. An app's only registry is used for all of them. Signing in is up to you.
 * @param endpoint Its host, with its port if it has one.
 * @param repository A path under which the images go.
 * @ats
 */
export function addContainerRegistry(
  builder: DistributedApplicationBuilder,
  name: string,
  endpoint: string | ParameterResource,
  repository?: string | ParameterResource,
): ContainerRegistryResource {
  if (typeof endpoint === "string") checkPart("endpoint", "registry", endpoint);
  if (typeof repository === "string" && repository !== "") checkPart("repository", "repository", repository);
  return addForPublishing(new ContainerRegistryResource(builder, name, endpoint, repository));
}

/**
 * Chooses the registry for the resource's image or, on an environment, for all of its images.
 * @ats @atsTarget builder
 */
export function withContainerRegistry<T extends Resource>(resource: T, registry: Resource): T {
  if (!isRegistry(registry)) {
    throw new ArgumentError("registry", `'${registry.name}' is not a registry. Use addContainerRegistry.`);
  }
  checkSameApp(resource, registry, "registry");
  return editApp(resource, () => (pushTargetOf(resource).registry = registry));
}
