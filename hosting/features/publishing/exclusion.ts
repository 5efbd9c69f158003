// Where the choices about publishing are kept, whatever a resource's class.

import { perResource, type Resource } from "../../core/resource.js";
import type { Term } from "../../core/values.js";
import type { ComputeEnvironment } from "../../publish/targets/environment.js";
import type { PublishedFile } from "../../publish/targets/output.js";
import type { ContainerRegistry } from "../../publish/targets/registry.js";
import type { PublishedValue } from "../../publish/targets/values.js";
import type { ContainerResource } from "../containers/container.js";
import type { ResourceWithContainerFiles } from "../images/copies.js";
import type {
  ContainerBuildOptionsCallbackContext,
  ContainerImagePushOptionsCallbackContext,
} from "../images/options.js";
import type { ParameterResource } from "../parameters/parameters.js";

/** Gives a resource's entry in the manifest, and the files that it names. */
export type ManifestEntry = (spell: (value: PublishedValue) => string) => {
  entry: Record<string, unknown>;
  files: PublishedFile[];
};

interface Choices {
  manifestEntry?: ManifestEntry;
  isExcluded?: boolean;
  /** It is published in the resource's place. */
  connectionString?: ParameterResource;
  /** Of a process: the container that it is published as. */
  container?: ContainerResource;
  environment?: ComputeEnvironment;
  registry?: ContainerRegistry;
  baseImages: { buildImage?: string; runtimeImage?: string };
  copies: { source: ResourceWithContainerFiles; destination: string }[];
  buildProperties: Map<string, Term>;
  buildOptions: ((context: ContainerBuildOptionsCallbackContext) => Promise<void>)[];
  pushOptions: ((context: ContainerImagePushOptionsCallbackContext) => Promise<void>)[];
}

const choices = perResource((): Choices => ({
  baseImages: {},
  copies: [],
  buildProperties: new Map(),
  buildOptions: [],
  pushOptions: [],
}));

/** The app's own resource of this name. A process and the container that it is published as are one. */
export function originalOf(resource: Resource): Resource {
  return resource.builder.find(resource.name) ?? resource;
}

export function choicesOf(resource: Resource): Choices {
  return choices(originalOf(resource));
}

/** Whether only its connection string, or its server's, is published. */
export function isOnlyConnectionString(resource: Resource | undefined): boolean {
  if (!resource?.builder.executionContext.isPublishMode) return false;
  return choicesOf(resource).connectionString !== undefined || isOnlyConnectionString(resource.parent);
}

/** Whether the apphost has not left it out. */
export function isPublished(resource: Resource): boolean {
  return !isExcluded(resource);
}

/** For a resource that the manifest has a type of its own for. */
export function withManifestEntry<T extends Resource>(resource: T, entry: ManifestEntry): T {
  choicesOf(resource).manifestEntry = entry;
  return resource;
}

/** A resource that lives in another is left out with it. */
export function isExcluded(resource: Resource | undefined): boolean {
  return resource !== undefined && (choicesOf(resource).isExcluded === true || isExcluded(resource.parent));
}
