// A container, and the capabilities that say what it runs.

import { ArgumentError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { checkNotEmpty } from "../../core/names.js";
import { edit, editApp } from "../../core/resource.js";
import { Workload } from "../../core/workload.js";
import type { Build } from "./build.js";
import type { FileStep } from "./files.js";
import { checkPart, parseImage, type Image } from "./image.js";
import type { Mount } from "./mounts.js";

/**
 * When an image is pulled.
 * @atsId Aspire.Hosting.ApplicationModel.ImagePullPolicy
 */
export enum ImagePullPolicy {
  /** The same as `Missing`. */
  Default = "default",
  Always = "always",
  Missing = "missing",
  Never = "never",
}

/**
 * A container, which runs on Docker or Podman.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ContainerResource
 */
export class ContainerResource extends Workload {
  image: Image;
  pullPolicy = ImagePullPolicy.Default;
  /** If there is a build, `image` is not used. */
  build: Build | undefined;
  entrypoint: string | undefined;
  /** Whether its arguments are joined into one command line, after `-c`. */
  shellExecution = false;
  containerName: string | undefined;
  /** A command of its image that succeeds if a GET gives that status. A target may need one for a health check. */
  httpCheckCommand: ((url: string, statusCode: number) => string[] | undefined) | undefined;
  readonly aliases: string[] = [];
  readonly runtimeArgs: string[] = [];
  readonly mounts: Mount[] = [];
  /** Where its server keeps data. What is mounted there is never given to two servers at once. */
  dataFolder: string | undefined;
  readonly fileSteps: FileStep[] = [];

  constructor(builder: DistributedApplicationBuilder, name: string, image: Image | string) {
    super(builder, name);
    this.image = typeof image === "string" ? parseImage("image", image) : image;
  }

  /** What the app's other containers know it by. */
  get hostName(): string {
    return `${this.name.toLowerCase()}.dev.internal`;
  }
}

/**
 * An image, with its tag apart.
 * @atsId Aspire.Hosting.Ats.AddContainerOptions
 */
export interface AddContainerOptions {
  image: string;
  tag?: string | null;
}

function imageOf(reference: string, tag: string | null | undefined): Image {
  const image = parseImage("image", reference);
  if (tag === undefined || tag === null) return image;
  if (image.tag !== undefined || image.digest !== undefined) {
    throw new ArgumentError("tag", `'${reference}' has a tag or a digest already. Give only one.`);
  }
  return { ...image, tag: checkPart("tag", "tag", tag) };
}

/**
 * Adds a container.
 * @param image Such as `redis`, `redis:8` or `ghcr.io/acme/shop@sha256:…`. By default its tag is `latest`.
 * @ats
 */
export function addContainer(
  builder: DistributedApplicationBuilder,
  name: string,
  image: string | AddContainerOptions,
): ContainerResource {
  const options = typeof image === "string" ? { image } : image;
  return builder.add(new ContainerResource(builder, name, imageOf(options.image, options.tag)));
}

/**
 * Replaces the image. The registry stays as it was, unless `image` names one.
 * @ats @atsTarget builder
 */
export function withImage<T extends ContainerResource>(resource: T, image: string, tag?: string): T {
  const next = imageOf(image, tag);
  return edit(resource, () => (resource.image = { ...next, registry: next.registry ?? resource.image.registry }));
}

/**
 * Replaces the image's tag, or its digest.
 * @ats @atsTarget builder
 */
export function withImageTag<T extends ContainerResource>(resource: T, tag: string): T {
  checkPart("tag", "tag", tag);
  return edit(resource, () => (resource.image = { ...resource.image, tag, digest: undefined }));
}

/**
 * Replaces the registry that the image comes from.
 * @param registry Empty, for the default.
 * @ats @atsTarget builder
 */
export function withImageRegistry<T extends ContainerResource>(resource: T, registry: string): T {
  const checked = registry === "" ? undefined : checkPart("registry", "registry", registry.replace(/\/$/, ""));
  return edit(resource, () => (resource.image = { ...resource.image, registry: checked }));
}

/**
 * Pins the image to a digest, in place of its tag.
 * @ats @atsTarget builder
 */
export function withImageSHA256<T extends ContainerResource>(resource: T, sha256: string): T {
  const digest = checkPart("sha256", "digest", sha256.toLowerCase().replace(/^sha256:/, ""));
  return edit(resource, () => (resource.image = { ...resource.image, digest }));
}

/**
 * Says when the image is pulled. By default, only if it is missing.
 * @ats @atsTarget builder
 */
export function withImagePullPolicy<T extends ContainerResource>(resource: T, pullPolicy: ImagePullPolicy): T {
  return edit(resource, () => (resource.pullPolicy = pullPolicy));
}

/**
 * Replaces the program that the image runs.
 * @ats @atsTarget builder
 */
export function withEntrypoint<T extends ContainerResource>(resource: T, entrypoint: string): T {
  checkNotEmpty("entrypoint", entrypoint);
  return edit(resource, () => (resource.entrypoint = entrypoint));
}

/**
 * Adds options for the engine's `create` command, such as `--memory=1g`.
 * @ats @atsTarget builder
 */
export function withContainerRuntimeArgs<T extends ContainerResource>(resource: T, args: string[]): T {
  return edit(resource, () => resource.runtimeArgs.push(...args));
}

/** The engines' rule for the names of containers and volumes. */
export function checkEngineName(parameter: string, name: string): void {
  if (/^[A-Za-z\d][\w.-]+$/.test(name)) return;
  const rule = "two or more letters, digits, and . _ or -, starting with a letter or a digit";
  throw new ArgumentError(parameter, `'${name}' is not a valid name. Use ${rule}.`);
}

/**
 * Names the container, in place of `<resource>-<suffix>`. Two apps can then not run it at once.
 * @ats @atsTarget builder
 */
export function withContainerName<T extends ContainerResource>(resource: T, name: string): T {
  checkEngineName("name", name);
  return editApp(resource, () => (resource.containerName = name));
}

/**
 * Adds a host name under which the app's other containers reach this one.
 * @ats @atsTarget builder
 */
export function withContainerNetworkAlias<T extends ContainerResource>(resource: T, alias: string): T {
  if (!/^\w[\w.-]*$/.test(alias)) throw new ArgumentError("alias", `'${alias}' is not a host name.`);
  return edit(resource, () => resource.aliases.push(alias));
}
