// Files that one image builds and another holds, as a server does its front end.

import { posix } from "node:path";
import { ArgumentError, UsageError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { logWarning, type Logger } from "../../core/logger.js";
import { checkNotEmpty, portable } from "../../core/names.js";
import { checkSameApp, editApp, type Resource } from "../../core/resource.js";
import { resourceSetting } from "../../core/slots.js";
import {
  dockerfileBuilderArg,
  dockerfileBuilderFrom,
  dockerfileStageCopyFrom,
  type DockerfileBuilder,
  type DockerfileStage,
} from "../containers/dockerfile.js";
import { checkContainerPath } from "../containers/mounts.js";
import { isExcluded } from "../publishing/publish-options.js";
import { containerOf } from "./published-image.js";

/**
 * A resource whose image has files for other images to copy.
 * @ats
 * @atsId Aspire.Hosting.IResourceWithContainerFiles
 * @atsName java IResourceWithContainerFiles
 * @atsAlias python AbstractResourceWithContainerFiles
 */
export interface ResourceWithContainerFiles extends Resource {
  /** Paths in its image. */
  readonly containerFileSources: string[];
}

/**
 * A resource whose image can hold files from other images.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.IContainerFilesDestinationResource
 * @atsName java IContainerFilesDestinationResource
 * @atsAlias python AbstractContainerFilesDestinationResource
 */
export interface ContainerFilesDestinationResource extends Resource {
  readonly takesContainerFiles: true;
}

export const copiesOf = resourceSetting((): { source: ResourceWithContainerFiles; destination: string }[] => []);

/**
 * Adds a path in the resource's image to those that other images copy.
 * @ats @atsTarget builder
 */
export function withContainerFilesSource<T extends ResourceWithContainerFiles>(resource: T, sourcePath: string): T {
  return editApp(resource, () => resource.containerFileSources.push(checkContainerPath("sourcePath", sourcePath)));
}

/**
 * Forgets the paths that other images copy, such as `/app/dist`.
 * @ats @atsTarget builder
 */
export function clearContainerFilesSources<T extends ResourceWithContainerFiles>(resource: T): T {
  return editApp(resource, () => resource.containerFileSources.splice(0));
}

/**
 * Copies what another resource builds, such as a front end, into this one's image.
 * @param destinationPath Relative to the app's folder in the image.
 * @ats @atsTarget builder
 * @atsName publishWithContainerFiles
 */
export function publishWithContainerFilesFromResource<T extends ContainerFilesDestinationResource>(
  resource: T,
  source: ResourceWithContainerFiles,
  destinationPath: string,
): T {
  checkSameApp(resource, source, "source");
  checkNotEmpty("destinationPath", destinationPath);
  if (source.name === resource.name) throw new ArgumentError("source", "An image cannot copy from itself.");
  return editApp(resource, () => copiesOf(resource).push({ source, destination: destinationPath }));
}

export function copySourcesOf(resource: Resource): ResourceWithContainerFiles[] {
  return [...new Set(copiesOf(resource).map(({ source }) => source))];
}

/** The build argument that names the image to copy from. */
export function imageArgumentOf(source: Resource): string {
  return `${portable(source.name).toUpperCase()}_IMAGENAME`;
}

function stageNameOf(source: Resource): string {
  return `${portable(source.name).toLowerCase()}_stage`;
}

/**
 * Adds a stage for each image that `publishWithContainerFiles` has the resource copy from. Call it before `from`.
 * @param logger It is told of an image that offers no files.
 * @ats
 * @atsName addContainerFilesStages
 */
export function dockerfileBuilderAddContainerFilesStages<T extends DockerfileBuilder>(
  builder: T,
  resource: Resource,
  logger?: Logger,
): T {
  for (const source of copySourcesOf(resource)) {
    warnIfEmpty(source, logger);
    dockerfileBuilderArg(builder, imageArgumentOf(source), `${source.name.toLowerCase()}:latest`);
    dockerfileBuilderFrom(builder, `\${${imageArgumentOf(source)}}`, stageNameOf(source));
  }
  return builder;
}

/**
 * Copies the files from the stages that `addContainerFilesStages` has added.
 * @param rootDestinationPath What relative destinations start from.
 * @param logger It is told of an image that offers no files.
 * @ats
 * @atsName addContainerFiles
 */
export function dockerfileStageAddContainerFiles<T extends DockerfileStage>(
  stage: T,
  resource: Resource,
  rootDestinationPath: string,
  logger?: Logger,
): T {
  for (const { source, destination } of copiesOf(resource)) {
    warnIfEmpty(source, logger);
    const target = posix.isAbsolute(destination) ? destination : posix.join(rootDestinationPath, destination);
    for (const path of source.containerFileSources) dockerfileStageCopyFrom(stage, stageNameOf(source), path, target);
  }
  return stage;
}

function warnIfEmpty({ name, containerFileSources }: ResourceWithContainerFiles, logger: Logger | undefined): void {
  if (logger && containerFileSources.length === 0) logWarning(logger, `'${name}' offers no files to copy.`);
}

export function checkBuildOnlyAreUsed(builder: DistributedApplicationBuilder): void {
  const published = builder.resources.filter((resource) => !isExcluded(resource));
  const used = new Set<Resource>(published.flatMap(copySourcesOf));
  const unused = published.filter((resource) => containerOf(resource)?.build?.isBuildOnly && !used.has(resource));
  if (unused.length === 0) return;
  throw new UsageError(
    `Nothing would serve ${unused.map(({ name }) => `'${name}'`).join(", ")}, whose image only holds files. ` +
      "Call publishAsStaticWebsite, publishAsNodeServer or publishAsPackageScript on it, " +
      "or publishWithContainerFiles on the app that serves it.",
  );
}
