// Containers whose image is built from a Dockerfile.

import { resolve } from "node:path";
import { ArgumentError, UsageError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { checkNotEmpty, checkVariableName } from "../../core/names.js";
import { checkSameApp, edit, isSealed, type Resource } from "../../core/resource.js";
import type { ServiceProvider } from "../../core/services.js";
import { termOf, type Term } from "../../core/values.js";
import type { ParameterResource } from "../parameters/parameters.js";
import { ContainerResource } from "./container.js";
import { DockerfileBuilder } from "./dockerfile.js";

export interface Build {
  context: string;
  /** A file's path, or callbacks that write the text. */
  dockerfile: string | ((signal: AbortSignal) => Promise<string>);
  /** The callbacks so far, if a builder writes it: each adds to the same file. */
  writers?: Writer[];
  stage: string | undefined;
  args: Map<string, Term>;
  secrets: Map<string, Term>;
  /** Whether the image only holds files for others to copy, and so is not deployed. */
  isBuildOnly?: boolean;
  /** For a generated Dockerfile: the patterns to keep out of the context, beside those of its `.dockerignore`. */
  ignored?: string[];
}

type Writer = (context: DockerfileBuilderCallbackContext) => Promise<void>;
type Factory = (context: DockerfileFactoryContext) => Promise<string>;

/**
 * What a callback that gives a Dockerfile's text is given.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.DockerfileFactoryContext
 */
export class DockerfileFactoryContext {
  constructor(
    /** The container whose image is built. @ats */
    readonly resource: Resource,
  ) {}
}

/**
 * What a callback that writes a Dockerfile is given.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.DockerfileBuilderCallbackContext
 * @atsExpose properties
 */
export class DockerfileBuilderCallbackContext {
  /** The Dockerfile. */
  readonly builder = new DockerfileBuilder();
  /** The app's services. */
  readonly services: ServiceProvider;

  constructor(
    /** The container whose image is built. */
    readonly resource: Resource,
    /** Fires if the image is no longer needed. */
    readonly cancellationToken: AbortSignal,
  ) {
    this.services = resource.builder.services;
  }
}

function setBuild<T extends ContainerResource>(
  container: T,
  contextPath: string,
  stage: string | undefined,
  source: Pick<Build, "dockerfile" | "writers">,
): T {
  checkNotEmpty("contextPath", contextPath);
  const context = resolve(container.builder.appHostDirectory, contextPath);
  const { args = new Map<string, Term>(), secrets = new Map<string, Term>() } = container.build ?? {};
  return edit(container, () => (container.build = { context, stage, args, secrets, ...source }));
}

/**
 * Builds the image from a Dockerfile, each time that the container starts.
 * @param contextPath Relative to the apphost's folder.
 * @param dockerfilePath Relative to the context.
 * @param stage The stage to build. By default, the last.
 * @ats @atsTarget builder
 */
export function withDockerfile<T extends ContainerResource>(
  resource: T,
  contextPath: string,
  dockerfilePath = "Dockerfile",
  stage?: string,
): T {
  const dockerfile = resolve(resource.builder.appHostDirectory, contextPath, dockerfilePath);
  return setBuild(resource, contextPath, stage, { dockerfile });
}

/**
 * Builds the image from a Dockerfile whose text a callback gives.
 * @param contextPath Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withDockerfileFactory<T extends ContainerResource>(
  resource: T,
  contextPath: string,
  dockerfileFactory: Factory,
  stage?: string,
): T {
  const dockerfile = () => dockerfileFactory(new DockerfileFactoryContext(resource));
  return setBuild(resource, contextPath, stage, { dockerfile });
}

/**
 * Builds the image from a Dockerfile that a callback writes. A second call adds to the same file.
 * @param contextPath Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withDockerfileBuilder<T extends ContainerResource>(
  resource: T,
  contextPath: string,
  callback: Writer,
  stage?: string,
): T {
  const writers = [...(resource.build?.writers ?? []), callback];
  async function dockerfile(signal: AbortSignal): Promise<string> {
    const context = new DockerfileBuilderCallbackContext(resource, signal);
    for (const write of writers) await write(context);
    return context.builder.text();
  }
  return setBuild(resource, contextPath, stage, { dockerfile, writers });
}

function addBuilt(builder: DistributedApplicationBuilder, name: string): ContainerResource {
  return builder.add(new ContainerResource(builder, name, { repository: name.toLowerCase() }));
}

/**
 * Adds a container whose image is built from a Dockerfile.
 * @param contextPath Relative to the apphost's folder.
 * @param dockerfilePath Relative to the context.
 * @param stage The stage to build. By default, the last.
 * @ats
 */
export function addDockerfile(
  builder: DistributedApplicationBuilder,
  name: string,
  contextPath: string,
  dockerfilePath = "Dockerfile",
  stage?: string,
): ContainerResource {
  return withDockerfile(addBuilt(builder, name), contextPath, dockerfilePath, stage);
}

/**
 * Adds a container whose image is built from a Dockerfile whose text a callback gives.
 * @param contextPath Relative to the apphost's folder.
 * @ats
 */
export function addDockerfileFactory(
  builder: DistributedApplicationBuilder,
  name: string,
  contextPath: string,
  dockerfileFactory: Factory,
  stage?: string,
): ContainerResource {
  return withDockerfileFactory(addBuilt(builder, name), contextPath, dockerfileFactory, stage);
}

/**
 * Adds a container whose image is built from a Dockerfile that a callback writes.
 * @param contextPath Relative to the apphost's folder.
 * @ats
 */
export function addDockerfileBuilder(
  builder: DistributedApplicationBuilder,
  name: string,
  contextPath: string,
  callback: Writer,
  stage?: string,
): ContainerResource {
  return withDockerfileBuilder(addBuilt(builder, name), contextPath, callback, stage);
}

function buildOf({ build }: ContainerResource): Build {
  if (!build) throw new UsageError("Its image is not built. Call withDockerfile first.");
  return build;
}

/**
 * Sets an argument of the image's build.
 * @ats @atsTarget builder
 */
export function withBuildArg<T extends ContainerResource>(
  resource: T,
  name: string,
  value: string | ParameterResource,
): T {
  checkVariableName("name", name);
  if (typeof value !== "string" && value.isSecret) {
    throw new ArgumentError(
      "value",
      `'${value.name}' is secret, and an image keeps its arguments. Use withBuildSecret.`,
    );
  }
  return editBuild(resource, () => buildOf(resource).args.set(name, termOf(value)));
}

/**
 * Gives the image's build a secret, which `RUN --mount=type=secret,id=<name>` reads and the image does not keep.
 * @ats @atsTarget builder
 * @atsId withParameterBuildSecret
 */
export function withBuildSecret<T extends ContainerResource>(resource: T, name: string, value: ParameterResource): T {
  if (!/^[\w.-]+$/.test(name))
    throw new ArgumentError("name", "A secret's name may have letters, digits, and . _ or -.");
  checkSameApp(resource, value, "value");
  return editBuild(resource, () => buildOf(resource).secrets.set(name, value.term));
}

/** Publishing builds an image long after it has read the rest, so a step can still give the build its arguments. */
function editBuild<T extends ContainerResource>(container: T, change: () => unknown): T {
  if (container.builder.executionContext.isRunMode) return edit(container, change);
  if (isSealed(container)) throw new UsageError("Its image has already been built. Make this call before that step.");
  change();
  return container;
}
