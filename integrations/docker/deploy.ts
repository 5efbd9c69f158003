// Brings a published Compose file up, and down again, with the user's Compose.

import { join } from "node:path";
import { OperationError } from "polyhost/ats";
import type { PipelineStepContext, Resource } from "polyhost/hosting";
import {
  confirmDestruction,
  containerEngineOf,
  deploymentStateOf,
  describeEnvironment,
  outputFolderOf,
  publishFiles,
  resolveValue,
  runTool,
  withExclusiveData,
  type ExclusiveData,
  type PublishedMount,
  type PublishedWorkload,
  type ToolOptions,
} from "polyhost/hosting/publish";
import { formatEntries } from "./env-file.js";
import type { DockerComposeEnvironmentResource } from "./environment.js";
import { COMPOSE_FILE, type Published, type Variables } from "./publish.js";

export type Compose = (context: PipelineStepContext, args: string[], options?: ToolOptions) => Promise<string[]>;

/** The engine's own `compose`, or else a `docker-compose` of version 2 or later. */
export async function findCompose(context: PipelineStepContext): Promise<Compose> {
  const engine = await containerEngineOf(context);
  for (const [command = "", ...first] of [[engine, "compose"], ["docker-compose"]]) {
    const compose: Compose = (step, args, options) => runTool(step, command, [...first, ...args], options);
    const version = await compose(context, ["version"], { isQuiet: true }).catch(() => []);
    if (version.some((line) => /^Docker Compose version (?!v?1\.)/.test(line))) return compose;
  }
  throw new OperationError(
    `Docker Compose 2.23 or later was not found, as '${engine} compose' or 'docker-compose'. Install it.`,
  );
}

function stateKeyOf(environment: Resource, field: string): string {
  return `DockerCompose:${environment.name}:${field}`;
}

function envFileNameOf({ builder }: Resource): string {
  return `.env.${builder.environment.environmentName}`;
}

/** Uses Aspire's project name, so that existing volumes are found. Each environment name gets its own project. */
function projectNameOf(context: PipelineStepContext, environment: Resource): string {
  const state = deploymentStateOf(context);
  const stage = environment.builder.environment.environmentName.toLowerCase();
  const parts = [
    "aspire",
    environment.name.toLowerCase(),
    state.appId.slice(0, 8),
    ...(stage === "production" ? [] : [stage]),
  ];
  return state.get(stateKeyOf(environment, "ProjectName")) ?? parts.join("-");
}

export async function prepare(
  context: PipelineStepContext,
  environment: DockerComposeEnvironmentResource,
  variables: Variables,
): Promise<void> {
  const entries = await Promise.all(
    [...variables].map(async ([name, variable]) => ({ name, value: await variable.resolve() })),
  );
  const path = envFileNameOf(environment);
  publishFiles(context, outputFolderOf(context, environment), path, [
    { path, content: formatEntries(entries), isPrivate: true, isShared: true },
  ]);
}

export async function up(
  context: PipelineStepContext,
  environment: DockerComposeEnvironmentResource,
  compose: Compose,
  { variables, serviceNames }: Published,
): Promise<void> {
  const directory = outputFolderOf(context, environment);
  const project = projectNameOf(context, environment);
  // First, so that what comes up only in part can be destroyed.
  await deploymentStateOf(context).set({
    [stateKeyOf(environment, "ProjectName")]: project,
    [stateKeyOf(environment, "OutputPath")]: directory,
    [stateKeyOf(environment, "ComposeFilePath")]: join(directory, COMPOSE_FILE),
  });
  const files = [
    `--project-name=${project}`,
    `--file=${COMPOSE_FILE}`,
    "--env-file=.env",
    `--env-file=${envFileNameOf(environment)}`,
  ];
  // A variable of our own environment would outrank the files.
  const options = { directory, env: Object.fromEntries([...variables.keys()].map((name) => [name, undefined])) };
  const { workloads } = await describeEnvironment(environment);
  const readConfig = () => compose(context, [...files, "config", "--format=json"], { ...options, isQuiet: true });
  const servers: ExclusiveData = {
    stores: await dataStoresOf(workloads, readConfig),
    isOwn: (labels) => labels["com.docker.compose.project"] === project,
  };
  await withExclusiveData(context, servers, () =>
    compose(context, [...files, "up", "--detach", "--remove-orphans"], options),
  );

  for (const { name, ports } of workloads) {
    for (const { targetPort, protocol, scheme } of ports.filter(({ isExternal }) => isExternal)) {
      const asked = [...files, "port", `--protocol=${protocol}`, serviceNames.get(name) ?? name, String(targetPort)];
      const lines = await compose(context, asked, { ...options, isQuiet: true }).catch(() => []);
      const port = /:([1-9]\d*)$/.exec(lines.at(-1) ?? "")?.[1];
      if (port !== undefined) context.summary.add(name, `${scheme}://localhost:${port}`);
    }
  }
}

/** Compose is asked for its volumes' names, since it adds the project's, and the apphost may have chosen others. */
async function dataStoresOf(
  workloads: readonly PublishedWorkload[],
  readConfig: () => Promise<string[]>,
): Promise<ExclusiveData["stores"]> {
  const mounts = workloads.flatMap((workload) => workload.mounts).filter(({ dataStore }) => dataStore);
  if (mounts.length === 0) return [];
  // Warnings may stand between the lines of JSON, which are indented or a brace.
  const json = (await readConfig()).filter((line) => /^[\s{}]/.test(line)).join("\n");
  const { volumes = {} } = JSON.parse(json) as { volumes?: Record<string, { name?: string }> };
  const sourceOf = async (mount: PublishedMount) =>
    mount.type === "bind" ? resolveValue(mount.source) : (volumes[mount.name ?? ""]?.name ?? mount.name ?? "");
  return Promise.all(mounts.map(async (mount) => ({ type: mount.type, source: await sourceOf(mount) })));
}

function isDeployed(context: PipelineStepContext, environment: Resource): boolean {
  return deploymentStateOf(context).get(stateKeyOf(environment, "ProjectName")) !== undefined;
}

/** Removes the project by name alone, so that it works after the apphost or the files have changed. */
export async function down(context: PipelineStepContext, environment: Resource): Promise<void> {
  if (!isDeployed(context, environment)) return context.summary.add(environment.name, "Nothing is deployed.");
  const project = projectNameOf(context, environment);
  const compose = await findCompose(context);
  await confirmDestruction(context, `Remove the containers and networks of '${project}'?`);
  await compose(context, [`--project-name=${project}`, "down", "--remove-orphans"]);
  const fields = ["ProjectName", "OutputPath", "ComposeFilePath"];
  await deploymentStateOf(context).set(
    Object.fromEntries(fields.map((field) => [stateKeyOf(environment, field), undefined])),
  );
  context.summary.add(environment.name, `Removed '${project}'. Its volumes, and their passwords, are kept.`);
}
