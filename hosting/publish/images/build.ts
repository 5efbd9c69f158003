// Builds images for deployment, with the user's engine or their `dotnet`, and pushes them.

import { existsSync, mkdirSync, rmSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import type { Engine } from "../../../platform/container-engine/engine.js";
import { withPrivateFiles } from "../../../platform/private-files.js";
import { UsageError } from "../../../protocol/ats.js";
import { seal, type Resource } from "../../core/resource.js";
import { appState } from "../../core/slots.js";
import type { PipelineStepContext } from "../../core/step-context.js";
import { DockerfileBuilder, dockerfileBuilderFrom } from "../../features/containers/dockerfile.js";
import { buildOptionsFor, findEngine } from "../../features/containers/engine.js";
import { formatImage, parseImage } from "../../features/containers/image.js";
import type { ProjectResource } from "../../features/dotnet/project.js";
import {
  copySourcesOf,
  dockerfileBuilderAddContainerFilesStages,
  dockerfileStageAddContainerFiles,
  imageArgumentOf,
} from "../../features/images/copies.js";
import {
  ContainerImageDestination,
  ContainerImageFormat,
  ContainerTargetPlatform,
  imageOptionsOf,
} from "../../features/images/options.js";
import { containerOf } from "../../features/images/published-image.js";
import { runTool } from "../targets/step-tools.js";
import { imageNamingOf, NAMING_PROPERTIES, otherPropertiesOf } from "./build-properties.js";
import { generatedDockerfileOf } from "./dockerfiles.js";
import { buildOptionsOf, extraTagsOf, localImageOf, remoteImageOf } from "./names.js";

const appEngineOf = appState(findEngine);

function engineOf({ model }: Pick<PipelineStepContext, "model">): Promise<Engine> {
  return appEngineOf(model.builder);
}

/** For integrations: `docker` or `podman`, whichever builds the app's images. It fails if neither answers. */
export async function containerEngineOf(context: Pick<PipelineStepContext, "model">): Promise<string> {
  return (await engineOf(context)).name;
}

async function runEngine(context: PipelineStepContext, args: string[]): Promise<void> {
  const engine = await engineOf(context);
  const onLines = (lines: string[]) => context.logger.write(lines.join("\n"));
  await context.model.builder.live.finishBeforeExit(engine.follow(args, onLines, context.cancellationToken));
}

export async function buildImage(context: PipelineStepContext, resource: Resource): Promise<void> {
  const container = containerOf(resource);
  const image = await localImageOf(resource);
  if (container?.build) {
    const { build } = container;
    const file =
      typeof build.dockerfile === "string"
        ? build.dockerfile
        : join(context.outputPath, generatedDockerfileOf(resource));
    const engine = await engineOf(context);
    await withPrivateFiles(async (write) => {
      const own = await buildOptionsFor(engine, container, build, write, context.cancellationToken);
      seal(container, true);
      if (engine.name === "podman" && existsSync(`${file}.dockerignore`)) own.push(`--ignorefile=${file}.dockerignore`);
      await runEngine(context, [
        "build",
        ...(await commonOptions(engine, resource)),
        `--file=${file}`,
        ...own,
        build.context,
      ]);
    });
  } else {
    await buildProject(context, resource as ProjectResource, image);
  }
  const { destination, outputPath } = await buildOptionsOf(resource);
  if (destination !== ContainerImageDestination.Archive) return;
  const folder = outputPath ? resolve(resource.builder.appHostDirectory, outputPath) : context.outputPath;
  await save(context, resource, image, join(folder, `${resource.name}.tar`));
}

async function commonOptions(engine: Engine, resource: Resource): Promise<string[]> {
  const { targetPlatform, imageFormat } = await buildOptionsOf(resource);
  if (targetPlatform === ContainerTargetPlatform.AllLinux && engine.name === "podman") {
    throw new UsageError(
      `Podman cannot tag one image of '${resource.name}' for several platforms. Choose one, or use Docker.`,
    );
  }
  const options = [`--tag=${await localImageOf(resource)}`];
  if (targetPlatform) options.push(`--platform=${targetPlatform}`);
  if (imageFormat && engine.name === "podman") options.push(`--format=${imageFormat}`);
  else if (imageFormat === ContainerImageFormat.Oci) options.push("--output=type=image,oci-mediatypes=true");
  for (const source of copySourcesOf(resource)) {
    options.push(`--build-arg=${imageArgumentOf(source)}=${await localImageOf(source)}`);
  }
  return options;
}

async function buildProject(context: PipelineStepContext, project: ProjectResource, image: string): Promise<void> {
  const engine = await engineOf(context);
  const { imageFormat, targetPlatform } = await buildOptionsOf(project);
  const naming = await imageNamingOf(project);
  if (naming.engine && naming.engine !== engine.name) {
    throw new UsageError(
      `The LocalRegistry of '${project.name}' is ${naming.engine}, but the app's images go to ${engine.name}. ` +
        "Choose the engine with ASPIRE_CONTAINER_RUNTIME.",
    );
  }
  const properties = new Map([
    ...Object.entries(NAMING_PROPERTIES),
    ["LocalRegistry", engine.name === "podman" ? "Podman" : "Docker"],
    ["ContainerRepository", image.slice(0, image.lastIndexOf(":"))],
    ["ContainerImageTag", parseImage("image", image).tag],
    ["ContainerImageFormat", imageFormat && (imageFormat === ContainerImageFormat.Oci ? "OCI" : "Docker")],
    ["ContainerRuntimeIdentifiers", targetPlatform && runtimeIdentifiersOf(targetPlatform)],
    ["ContainerBaseImage", imageOptionsOf(project).baseImages.runtimeImage],
  ]);
  const env: Record<string, string> = {};
  for (const { name, text, isSecret } of await otherPropertiesOf(project)) {
    // MSBuild takes variables as properties too, which keeps a secret off its command line.
    if (isSecret) env[name] = text;
    else properties.set(name, text);
  }
  const options = [...properties].flatMap(([name, value]) =>
    value === undefined ? [] : [`-p:${name}=${forMsBuild(value)}`],
  );
  await runTool(
    context,
    "dotnet",
    ["publish", project.file, "--configuration=Release", "-t:PublishContainer", ...options],
    { env },
  );
  if (copySourcesOf(project).length > 0) await addCopies(context, project, image);
  for (const tag of await extraTagsOf(project)) {
    await runEngine(context, ["tag", image, formatImage({ ...parseImage("image", image), tag })]);
  }
  if (naming.archive) await save(context, project, image, archiveFileOf(project, naming.archive, image));
}

/** As in the .NET SDK, a path without an extension is a folder. */
function archiveFileOf(project: ProjectResource, path: string, image: string): string {
  const file = extname(path) ? path : join(path, `${parseImage("image", image).repository}.tar.gz`);
  return resolve(dirname(project.file), file);
}

function runtimeIdentifiersOf(platform: ContainerTargetPlatform): string {
  const names: Record<string, string> = { windows: "win", amd64: "x64", 386: "x86", "/": "-", ",": ";" };
  return platform.replace(/windows|amd64|386|[/,]/g, (part) => names[part] ?? part);
}

/** MSBuild would end the value at a semicolon or a comma. */
function forMsBuild(value: string): string {
  return value.replace(/[%;,"$@]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}

async function addCopies(context: PipelineStepContext, project: ProjectResource, image: string): Promise<void> {
  const dockerfile = dockerfileBuilderAddContainerFilesStages(new DockerfileBuilder(), project);
  dockerfileStageAddContainerFiles(dockerfileBuilderFrom(dockerfile, image), project, ".");
  const options = await commonOptions(await engineOf(context), project);
  await withPrivateFiles(async (write) => {
    const file = write(dockerfile.text());
    await runEngine(context, ["build", ...options, `--file=${file}`, join(file, "..")]);
  });
}

async function save(context: PipelineStepContext, resource: Resource, image: string, file: string): Promise<void> {
  const { imageFormat } = await buildOptionsOf(resource);
  const isOci = imageFormat === ContainerImageFormat.Oci && (await engineOf(context)).name === "podman";
  mkdirSync(dirname(file), { recursive: true });
  rmSync(file, { force: true });
  await runEngine(context, ["save", ...(isOci ? ["--format=oci-archive"] : []), `--output=${file}`, image]);
  context.summary.add(`Image of ${resource.name}`, file);
}

export async function pushImage(context: PipelineStepContext, resource: Resource): Promise<void> {
  const remote = await remoteImageOf(resource);
  if (!remote) return;
  for (const tag of [remote.tag, ...(await extraTagsOf(resource))]) {
    const name = formatImage({ ...remote, tag });
    await runEngine(context, ["tag", await localImageOf(resource), name]);
    if (remote.registry !== undefined) await runEngine(context, ["push", name]);
    context.summary.add(`Image of ${resource.name}`, name);
  }
}
