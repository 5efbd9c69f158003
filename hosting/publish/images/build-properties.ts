// A project's MSBuild properties. Those that name its image, or say where that goes, are not handed to `dotnet`:
// polyhost has to know the name to deploy it, and does the pushing itself.

import { UsageError } from "../../../protocol/ats.js";
import type { Resource } from "../../core/resource.js";
import { evaluate, type Resolver } from "../../core/values.js";
import { checkPart, parseImage } from "../../features/containers/image.js";
import { buildPropertiesOf } from "../../features/dotnet/project.js";
import { containerOf } from "../../features/images/published-image.js";

/** Each such property, with the value that keeps a project's file from setting it behind polyhost's back. */
export const NAMING_PROPERTIES = {
  ContainerRepository: "",
  ContainerImageTag: "",
  ContainerImageName: "",
  ContainerImageTags: "",
  PublishImageTag: "",
  AutoGenerateImageTag: "false",
  ContainerRegistry: "",
  RegistryUrl: "",
  ContainerArchiveOutputPath: "",
  LocalRegistry: "",
};

type NamingProperty = keyof typeof NAMING_PROPERTIES;

export interface BuildProperty {
  name: string;
  text: string;
  isSecret: boolean;
}

/** What the properties say of the image. */
export interface ImageNaming {
  repository?: string;
  /** The first is the one that is deployed. */
  tags: string[];
  isTaggedByTime: boolean;
  registry?: string;
  /** Relative to the project's folder. */
  archive?: string;
  engine?: string;
}

const BUILD_RESOLVER: Resolver = {
  parameter: (parameter) => parameter.read(),
  endpoint(endpoint) {
    throw new UsageError(`The ${String(endpoint)} has no address while an image is built.`);
  },
};

/** MSBuild ignores the case of a name. */
function namingPropertyOf(name: string): NamingProperty | undefined {
  return (Object.keys(NAMING_PROPERTIES) as NamingProperty[]).find((one) => one.toLowerCase() === name.toLowerCase());
}

async function readProperties(resource: Resource, isWanted: (name: string) => boolean): Promise<BuildProperty[]> {
  const properties: BuildProperty[] = [];
  for (const [name, term] of buildPropertiesOf(resource)) {
    if (isWanted(name)) properties.push({ name, ...(await evaluate(term, BUILD_RESOLVER)) });
  }
  return properties;
}

/** The properties that `dotnet` gets as they are. */
export function otherPropertiesOf(resource: Resource): Promise<BuildProperty[]> {
  return readProperties(resource, (name) => !namingPropertyOf(name));
}

/** Properties that overlap have the .NET SDK's precedence. A Dockerfile's build takes none. */
export async function imageNamingOf(resource: Resource): Promise<ImageNaming> {
  const given: Partial<Record<NamingProperty, string>> = {};
  const properties = containerOf(resource) ? [] : await readProperties(resource, (name) => !!namingPropertyOf(name));
  for (const { name, text, isSecret } of properties) {
    if (isSecret)
      throw new UsageError(`The build property ${name} of '${resource.name}' is secret, and would be shown.`);
    given[namingPropertyOf(name) as NamingProperty] = text.trim() || undefined;
  }
  const tags = (given.ContainerImageTags ?? given.PublishImageTag ?? given.ContainerImageTag ?? "").split(";");
  const naming = {
    repository: (given.ContainerImageName ?? given.ContainerRepository)?.toLowerCase(),
    tags: tags.map((tag) => tag.trim()).filter(Boolean),
    isTaggedByTime: given.AutoGenerateImageTag?.toLowerCase() === "true" && !given.ContainerImageTags,
    registry: given.RegistryUrl ?? given.ContainerRegistry,
    archive: given.ContainerArchiveOutputPath,
    engine: given.LocalRegistry?.toLowerCase(),
  };
  checkNaming(resource, naming);
  return naming;
}

function checkNaming(resource: Resource, { repository, tags, registry }: ImageNaming): void {
  try {
    if (repository) parseImage("value", `${repository}:latest`);
    if (registry) checkPart("value", "registry", registry);
    for (const tag of tags) checkPart("value", "tag", tag);
  } catch (error) {
    throw new UsageError(`In the build properties of '${resource.name}', ${(error as Error).message}`, {
      cause: error,
    });
  }
}
