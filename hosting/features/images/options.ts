// How an apphost has an image built, and what it is called.

import { ArgumentError } from "../../../protocol/ats.js";
import type { DistributedApplicationExecutionContext } from "../../core/builder.js";
import type { ReferenceExpression } from "../../core/expression.js";
import { loggerOf, type Logger } from "../../core/logger.js";
import { editApp, type Resource } from "../../core/resource.js";
import type { ServiceProvider } from "../../core/services.js";
import { termOf } from "../../core/values.js";
import type { ComputeResource } from "../../core/workload.js";
import { checkPart, parseImage } from "../containers/image.js";
import type { ProjectResource } from "../dotnet/project.js";
import type { ParameterResource } from "../parameters/parameters.js";
import { choicesOf } from "../publishing/exclusion.js";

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

/**
 * Calls back before the resource's image is built for deployment.
 * @ats
 */
export function withContainerBuildOptions<T extends Resource>(
  builder: T,
  callback: (context: ContainerBuildOptionsCallbackContext) => Promise<void>,
): T {
  return editApp(builder, () => choicesOf(builder).buildOptions.push(callback));
}

/**
 * Calls back to name the resource's image in its registry.
 * @ats
 */
export function withImagePushOptions<T extends ComputeResource>(
  builder: T,
  callback: (context: ContainerImagePushOptionsCallbackContext) => Promise<void>,
): T {
  return editApp(builder, () => choicesOf(builder).pushOptions.push(callback));
}

/**
 * Names the image in its registry. A name that starts with a host needs no registry.
 * @ats
 */
export function withRemoteImageName<T extends ComputeResource>(builder: T, remoteImageName: string): T {
  const { tag, digest } = parseImage("remoteImageName", remoteImageName);
  if (tag ?? digest) throw new ArgumentError("remoteImageName", "Give the tag to withRemoteImageTag.");
  return withImagePushOptions(builder, async ({ options }) => void (options.remoteImageName = remoteImageName));
}

/**
 * Tags the image in its registry.
 * @ats
 */
export function withRemoteImageTag<T extends ComputeResource>(builder: T, remoteImageTag: string): T {
  checkPart("remoteImageTag", "tag", remoteImageTag);
  return withImagePushOptions(builder, async ({ options }) => void (options.remoteImageTag = remoteImageTag));
}

/**
 * Replaces the images that a generated Dockerfile starts from.
 * @param buildImage For the stage that builds the app.
 * @param runtimeImage For the stage that runs it.
 * @ats
 */
export function withDockerfileBaseImage<T extends Resource>(builder: T, buildImage?: string, runtimeImage?: string): T {
  if (buildImage === undefined && runtimeImage === undefined) {
    throw new ArgumentError("buildImage", "Give buildImage, runtimeImage or both.");
  }
  const { baseImages } = choicesOf(builder);
  for (const [parameter, image] of Object.entries({ buildImage, runtimeImage })) {
    if (image === undefined) continue;
    parseImage(parameter, image);
    editApp(builder, () => Object.assign(baseImages, { [parameter]: image }));
  }
  return builder;
}

/** For integrations that generate a Dockerfile: what `withDockerfileBaseImage` has chosen. */
export function baseImagesOf(resource: Resource): { buildImage?: string; runtimeImage?: string } {
  return choicesOf(resource).baseImages;
}

/**
 * Sets an MSBuild property for the `dotnet publish` that makes the project's image, such as `ContainerFamily`.
 * @ats
 */
export function withBuildProperty<T extends ProjectResource>(
  builder: T,
  name: string,
  value: string | ParameterResource | ReferenceExpression,
): T {
  if (!/^[A-Za-z_][\w-]*$/.test(name)) throw new ArgumentError("name", `'${name}' is not the name of a property.`);
  return editApp(builder, () => choicesOf(builder).buildProperties.set(name, termOf(value)));
}
