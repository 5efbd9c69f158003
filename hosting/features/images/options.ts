// How an apphost has an image built, and what it is called.

import { ArgumentError } from "../../../protocol/ats.js";
import type { DistributedApplicationExecutionContext } from "../../core/builder.js";
import { loggerOf, type Logger } from "../../core/logger.js";
import { editApp, type Resource } from "../../core/resource.js";
import type { ServiceProvider } from "../../core/services.js";
import { resourceSetting } from "../../core/slots.js";
import type { ComputeResource } from "../../core/workload.js";
import { checkPart, parseImage } from "../containers/image.js";

/**
 * Where a built image goes.
 * @atsId Aspire.Hosting.Publishing.ContainerImageDestination
 */
export enum ContainerImageDestination {
  Registry = "registry",
  /** A file in `outputPath`. */
  Archive = "archive",
}

/**
 * The format of an image.
 * @atsId Aspire.Hosting.Publishing.ContainerImageFormat
 */
export enum ContainerImageFormat {
  Docker = "docker",
  Oci = "oci",
}

/**
 * The system that an image is for.
 * @atsId Aspire.Hosting.Publishing.ContainerTargetPlatform
 */
export enum ContainerTargetPlatform {
  LinuxAmd64 = "linux/amd64",
  LinuxArm64 = "linux/arm64",
  AllLinux = "linux/amd64,linux/arm64",
  LinuxArm = "linux/arm",
  Linux386 = "linux/386",
  WindowsAmd64 = "windows/amd64",
  WindowsArm64 = "windows/arm64",
}

/**
 * How an image is built.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ContainerBuildOptionsCallbackContext
 * @atsExpose properties
 */
export class ContainerBuildOptionsCallbackContext {
  /** By default, the registry, if there is one. */
  destination: ContainerImageDestination | undefined;
  /** The folder for an archive, relative to the apphost's. By default, the one that is published to. */
  outputPath: string | undefined;
  /** By default, the engine's own. */
  imageFormat: ContainerImageFormat | undefined;
  /** By default, this machine's. */
  targetPlatform: ContainerTargetPlatform | undefined;
  /** The image's name on this machine. */
  localImageName: string | undefined;
  /** The image's tag on this machine. */
  localImageTag: string | undefined;
  /** Whether the app is being run or published. */
  readonly executionContext: DistributedApplicationExecutionContext;
  /** The app's services. */
  readonly services: ServiceProvider;
  /** The resource's log. */
  readonly logger: Logger;
  /** Fires if the image is no longer needed. */
  readonly cancellationToken: AbortSignal;

  constructor(
    /** The resource whose image is built. */
    readonly resource: Resource,
  ) {
    this.executionContext = resource.builder.executionContext;
    this.services = resource.builder.services;
    this.logger = loggerOf(resource);
    this.cancellationToken = resource.builder.live.stopping;
  }
}

/**
 * What an image is called in its registry.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ContainerImagePushOptions
 * @atsExpose properties
 */
export class ContainerImagePushOptions {
  /** By default, the resource's name. One that starts with a host needs no registry. */
  remoteImageName: string | undefined;
  /** By default, `latest`. */
  remoteImageTag: string | undefined;
}

/**
 * What a callback that names an image is given.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ContainerImagePushOptionsCallbackContext
 * @atsExpose properties
 */
export class ContainerImagePushOptionsCallbackContext {
  /** The name and the tag. */
  readonly options = new ContainerImagePushOptions();
  /** Fires if the image is no longer needed. */
  readonly cancellationToken: AbortSignal;

  constructor(
    /** The resource whose image is pushed. */
    readonly resource: Resource,
  ) {
    this.cancellationToken = resource.builder.live.stopping;
  }
}

interface ImageOptions {
  baseImages: { buildImage?: string; runtimeImage?: string };
  buildOptions: ((context: ContainerBuildOptionsCallbackContext) => Promise<void>)[];
  pushOptions: ((context: ContainerImagePushOptionsCallbackContext) => Promise<void>)[];
}

export const imageOptionsOf = resourceSetting((): ImageOptions => ({
  baseImages: {},
  buildOptions: [],
  pushOptions: [],
}));

/**
 * Calls back before the resource's image is built for deployment.
 * @ats @atsTarget builder
 */
export function withContainerBuildOptions<T extends Resource>(
  resource: T,
  callback: (context: ContainerBuildOptionsCallbackContext) => Promise<void>,
): T {
  return editApp(resource, () => imageOptionsOf(resource).buildOptions.push(callback));
}

/**
 * Calls back to name the resource's image in its registry.
 * @ats @atsTarget builder
 */
export function withImagePushOptions<T extends ComputeResource>(
  resource: T,
  callback: (context: ContainerImagePushOptionsCallbackContext) => Promise<void>,
): T {
  return editApp(resource, () => imageOptionsOf(resource).pushOptions.push(callback));
}

/**
 * Names the image in its registry. A name that starts with a host needs no registry.
 * @ats @atsTarget builder
 */
export function withRemoteImageName<T extends ComputeResource>(resource: T, remoteImageName: string): T {
  const { tag, digest } = parseImage("remoteImageName", remoteImageName);
  if (tag ?? digest) throw new ArgumentError("remoteImageName", "Give the tag to withRemoteImageTag.");
  return withImagePushOptions(resource, async ({ options }) => void (options.remoteImageName = remoteImageName));
}

/**
 * Tags the image in its registry.
 * @ats @atsTarget builder
 */
export function withRemoteImageTag<T extends ComputeResource>(resource: T, remoteImageTag: string): T {
  checkPart("remoteImageTag", "tag", remoteImageTag);
  return withImagePushOptions(resource, async ({ options }) => void (options.remoteImageTag = remoteImageTag));
}

/**
 * Replaces the images that a generated Dockerfile starts from.
 * @param buildImage For the stage that builds the app.
 * @param runtimeImage For the stage that runs it.
 * @ats @atsTarget builder
 */
export function withDockerfileBaseImage<T extends Resource>(
  resource: T,
  buildImage?: string,
  runtimeImage?: string,
): T {
  if (buildImage === undefined && runtimeImage === undefined) {
    throw new ArgumentError("buildImage", "Give buildImage, runtimeImage or both.");
  }
  const { baseImages } = imageOptionsOf(resource);
  for (const [parameter, image] of Object.entries({ buildImage, runtimeImage })) {
    if (image === undefined) continue;
    parseImage(parameter, image);
    editApp(resource, () => Object.assign(baseImages, { [parameter]: image }));
  }
  return resource;
}

/** For integrations that generate a Dockerfile: what `withDockerfileBaseImage` has chosen. */
export function baseImagesOf(resource: Resource): { buildImage?: string; runtimeImage?: string } {
  return imageOptionsOf(resource).baseImages;
}
