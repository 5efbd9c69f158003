// Writes `docker-compose.yaml` and `.env`.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "polyhost/ats";
import { warnAbout, type PipelineStepContext } from "polyhost/hosting";
import {
  describeEnvironment,
  outputFolderOf,
  publishFiles,
  yamlText,
  type EnvironmentDescription,
} from "polyhost/hosting/publish";
import { checkExpressible, composeFileOf, mountedFilesOf } from "./compose.js";
import { documentOf, escaped } from "./document.js";
import { withMissingEntries } from "./env-file.js";
import {
  DockerComposeServiceResource,
  serviceCallbacksOf,
  type DockerComposeEnvironmentResource,
} from "./environment.js";
import type { ComposeFile } from "./file.js";
import { missingMembersOf, namesOf, rename } from "./renaming.js";
import { CapturedEnvironmentVariable, interpolated, referenceTo, shown, variableNameOf } from "./variables.js";

export const COMPOSE_FILE = "docker-compose.yaml";

export type Variables = Map<string, CapturedEnvironmentVariable>;

export interface Published {
  /** The variables that the Compose file refers to. */
  variables: Variables;
  /** From each workload's name to its service's. */
  serviceNames: ReadonlyMap<string, string>;
}

export async function publish(
  context: PipelineStepContext,
  environment: DockerComposeEnvironmentResource,
): Promise<Published> {
  const description = await describeEnvironment(environment);
  const { workloads, placeholders } = description;
  checkExpressible(workloads);
  const network = environment.defaultNetworkName || "aspire";
  const file = composeFileOf(workloads, network, shown);
  await customise(file, environment, description);
  const names = namesOf(file);
  for (const reference of missingMembersOf(rename(file, names))) {
    warnAbout(environment, `${reference}, which the file lacks. Compose refuses it, unless you merge in another.`);
  }

  const variables: Variables = new Map();
  for (const placeholder of placeholders.values()) {
    const name = variableNameOf(placeholder);
    if (variables.has(name)) throw new UsageError(`Two values would be published as the variable ${name}. Rename one.`);
    variables.set(name, new CapturedEnvironmentVariable(placeholder));
  }
  const references = new Map([...placeholders.values()].map((one) => [shown([one]), referenceTo(one)]));
  for (const callback of environment.variableCallbacks) await callback(variables);

  const before = documentOf(rename(composeFileOf(workloads, network, shown), names));
  const exact = documentOf(rename(composeFileOf(workloads, network, interpolated), names));
  const folder = outputFolderOf(context, environment);
  publishFiles(context, folder, COMPOSE_FILE, [
    { path: COMPOSE_FILE, content: await yamlText(escaped(documentOf(file), before, exact, references)) },
    { path: ".env", content: envFileOf(join(folder, ".env"), variables), isPrivate: true, isShared: true },
    ...mountedFilesOf(workloads),
  ]);
  context.summary.add(environment.name, join(folder, COMPOSE_FILE));
  return { variables, serviceNames: names.service };
}

async function customise(
  file: ComposeFile,
  environment: DockerComposeEnvironmentResource,
  description: EnvironmentDescription,
): Promise<void> {
  environment.isCustomising = true;
  for (const { resource, name } of description.workloads) {
    const service = file.services.get(name);
    const owner = new DockerComposeServiceResource(resource.name, environment, (value) =>
      shown(description.lower(value)),
    );
    for (const callback of serviceCallbacksOf(resource)) if (service) await callback(owner, service);
  }
  for (const callback of environment.fileCallbacks) await callback(file);
  environment.isCustomising = false;
}

function envFileOf(file: string, variables: Variables): Buffer {
  const entries = [...variables].map(([name, { defaultValue = "", description }]) => ({
    name,
    value: defaultValue,
    comment: description,
  }));
  return withMissingEntries(existsSync(file) ? readFileSync(file) : Buffer.alloc(0), entries);
}
