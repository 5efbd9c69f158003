// Aspire's manifest: the model itself as JSON, for other tools to deploy.

import { basename, sep } from "node:path";
import { relativePath } from "../../platform/paths.js";
import { warnAbout } from "../core/logger.js";
import { hasConnectionString, type Resource } from "../core/resource.js";
import { resourceSetting } from "../core/slots.js";
import type { PipelineStepContext, PublishedFile } from "../core/step-context.js";
import type { Term } from "../core/values.js";
import { Workload } from "../core/workload.js";
import type { Build } from "../features/containers/build.js";
import { ContainerResource } from "../features/containers/container.js";
import { formatImage } from "../features/containers/image.js";
import { buildPropertiesOf, ProjectResource } from "../features/dotnet/project.js";
import { gatherArguments } from "../features/environment/arguments.js";
import { gatherEnvironment } from "../features/environment/variables.js";
import { copiesOf } from "../features/images/copies.js";
import { containerOf } from "../features/images/published-image.js";
import { ParameterResource } from "../features/parameters/parameters.js";
import { parameterOf } from "../features/parameters/value.js";
import { ProcessResource } from "../features/processes/executable.js";
import { isExcluded, publishOptionsOf } from "../features/publishing/publish-options.js";
import { generatedDockerfileOf } from "./images/dockerfiles.js";
import { Expressions, parameterEntry, type Entry } from "./manifest-values.js";
import { isDefaultOfProject, publishedPortOf } from "./targets/ports.js";
import { publishFiles, whilePublishing } from "./targets/step-tools.js";
import type { PublishedValue } from "./targets/values.js";

export async function publishManifest(context: PipelineStepContext): Promise<void> {
  const { builder } = context.model;
  const writer = new Writer(context.outputPath, new Expressions(builder));
  const resources: Record<string, Entry | undefined> = {};
  for (const resource of builder.resources.filter((one) => !isExcluded(one))) {
    resources[resource.name] = await whilePublishing(resource, () => writer.entryOf(resource));
  }
  for (const [name, entry] of writer.expressions.further) resources[name] ??= entry;
  builder.markDescribed();

  const given = builder.publishRequest?.outputPath;
  const path = given?.endsWith(".json") ? basename(given) : "aspire-manifest.json";
  const content = `${JSON.stringify({ resources }, null, 2)}\n`;
  publishFiles(context, context.outputPath, path, [{ path, content }, ...writer.files]);
  context.summary.add("Manifest", context.outputPath + sep + path);
}

/** An empty list or map is left out. */
function unlessEmpty<T extends object>(collection: T): T | undefined {
  return Object.keys(collection).length > 0 ? collection : undefined;
}

class Writer {
  readonly files: PublishedFile[] = [];

  constructor(
    private readonly folder: string,
    readonly expressions: Expressions,
  ) {}

  async entryOf(resource: Resource): Promise<Entry | undefined> {
    const own = manifestOptionsOf(resource).entry?.((value) => this.expressions.lowered(value));
    this.files.push(...(own?.files ?? []));
    if (own) return own.entry;
    if (resource instanceof ParameterResource) return parameterEntry(resource);
    const setting = publishOptionsOf(resource).connectionString ?? parameterOf(resource);
    if (setting) return { ...parameterEntry(setting), connectionString: `{${resource.name}.value}` };
    const connectionString = hasConnectionString(resource) ? this.expressions.own(resource) : undefined;
    if (!(resource instanceof Workload))
      return connectionString === undefined ? undefined : { type: "value.v0", connectionString };

    warnOfLosses(resource);
    const variables = [...(await gatherEnvironment(resource))].map(([name, { term }]): [string, Term] => [name, term]);
    const copies = copiesOf(resource).map(({ source, destination }) => [
      source.name,
      { destination, sources: source.containerFileSources },
    ]);
    return {
      ...this.#program(resource),
      connectionString,
      args: unlessEmpty((await gatherArguments(resource)).map((term) => this.expressions.text(term))),
      containerFiles: unlessEmpty(Object.fromEntries(copies) as Entry),
      env: this.#texts(variables),
      bindings: bindingsOf(resource),
    };
  }

  #program(resource: Workload): Entry {
    const container = containerOf(resource);
    if (container) return this.#container(container);
    if (resource instanceof ProjectResource) {
      const args = this.#texts([...buildPropertiesOf(resource)]);
      return { type: args ? "project.v1" : "project.v0", path: this.#path(resource.file), build: args && { args } };
    }
    const { workingDirectory, command } = resource as ProcessResource;
    return { type: "executable.v0", workingDirectory: this.#path(workingDirectory), command };
  }

  #container(container: ContainerResource): Entry {
    const { build, image, entrypoint, mounts, builder } = container;
    const volumes = mounts.filter(({ type }) => type === "volume");
    const binds = mounts.filter(({ type }) => type === "bind");
    return {
      type: build ? "container.v1" : "container.v0",
      image: build
        ? undefined
        : formatImage({ ...image, registry: builder.containerRegistryOverride ?? image.registry }),
      build: build && this.#build(container, build),
      entrypoint,
      volumes: unlessEmpty(
        volumes.map(({ source, target, isReadOnly }) => ({ name: source, target, readOnly: isReadOnly })),
      ),
      bindMounts: unlessEmpty(
        binds.map(({ source = "", target, isReadOnly }) => ({
          source: this.#path(source),
          target,
          readOnly: isReadOnly,
        })),
      ),
    };
  }

  #build(container: ContainerResource, { context, dockerfile, stage, args, secrets, isBuildOnly }: Build): Entry {
    const secretEntries = [...secrets].map(([id, term]) => [id, { type: "env", value: this.expressions.text(term) }]);
    return {
      context: this.#path(context),
      dockerfile: typeof dockerfile === "string" ? this.#path(dockerfile) : generatedDockerfileOf(container),
      stage,
      buildOnly: isBuildOnly || undefined,
      args: this.#texts([...args]),
      secrets: unlessEmpty(Object.fromEntries(secretEntries) as Entry),
    };
  }

  #texts(terms: [string, Term][]): Entry | undefined {
    return unlessEmpty(Object.fromEntries(terms.map(([name, term]) => [name, this.expressions.text(term)])));
  }

  #path(path: string): string {
    return relativePath(this.folder, path) || ".";
  }
}

function warnOfLosses(resource: Workload): void {
  const container = containerOf(resource);
  const features = {
    waits: resource.waits.length,
    "health checks": resource.healthChecks.length,
    replicas: resource.replicas > 1,
    "restart policy": resource.restarts,
    "explicit start": resource.startsExplicitly,
    "files and scripts": container?.fileSteps.length,
    "runtime arguments": container?.runtimeArgs.length,
    "container name": container?.containerName,
    "network aliases": container?.aliases.length,
  };
  const lost = Object.entries(features).flatMap(([name, isUsed]) => (isUsed ? [name] : []));
  if (lost.length > 0) warnAbout(resource, `A manifest has no place for its ${lost.join(", ")}.`);
}

function bindingsOf(resource: Workload): Entry | undefined {
  const bindings = resource.endpoints.map((endpoint): [string, Entry] => {
    const { scheme, protocol, transport, port, targetPort, isExternal } = publishedPortOf(resource, endpoint);
    const isOpen = isDefaultOfProject(resource, endpoint) && !containerOf(resource);
    const ports = {
      port: port === targetPort && !isOpen ? undefined : port,
      targetPort: isOpen ? undefined : targetPort,
    };
    return [endpoint.name, { scheme, protocol, transport, ...ports, external: isExternal || undefined }];
  });
  return unlessEmpty(Object.fromEntries(bindings));
}

const manifestOptionsOf = resourceSetting((): { entry?: ManifestEntry } => ({}));

/** Gives a resource's entry in the manifest, and the files that it names. */
export type ManifestEntry = (spell: (value: PublishedValue) => string) => {
  entry: Record<string, unknown>;
  files: PublishedFile[];
};

/** For a resource that the manifest has a type of its own for. */
export function withManifestEntry<T extends Resource>(resource: T, entry: ManifestEntry): T {
  manifestOptionsOf(resource).entry = entry;
  return resource;
}
