// For integrations: what the steps of a target do their work with.

import { join } from "node:path";
import { endOf, inheritedVariables, startProcess } from "../../../platform/child-processes.js";
import { startWithExclusiveData, type DataRequest } from "../../../platform/container-engine/exclusive-data.js";
import { findProgram, type Variables } from "../../../platform/processes.js";
import { OperationError, UsageError } from "../../../protocol/ats.js";
import { MessageIntent } from "../../core/interactor.js";
import type { Resource } from "../../core/resource.js";
import type { DeploymentState } from "../../core/settings/deployment-state.js";
import type { PipelineStepContext, PublishedFile } from "../../core/step-context.js";
import { findEngine } from "../../features/containers/engine.js";
import { askToChoose, canAsk } from "../../features/interaction/prompts.js";
import { environmentsOf } from "./environment.js";

/** With several environments, each has a folder of its own. */
export function outputFolderOf(context: PipelineStepContext, environment: Resource): string {
  const isAlone = environmentsOf(environment.builder).length <= 1;
  return isAlone ? context.outputPath : join(context.outputPath, environment.name);
}

/**
 * Writes files, and removes those that `owner` wrote there before and no longer does.
 * If publishing fails, all is put back as it was.
 * @param owner Such as the name of the main file. A resource's name would strand its files if it were renamed.
 */
export function publishFiles(
  context: PipelineStepContext,
  folder: string,
  owner: string,
  files: PublishedFile[],
): void {
  context.cancellationToken.throwIfAborted();
  context.pipelineContext.output.write(folder, owner, files);
}

/** What `deploy` remembers, for `destroy` and the next `deploy`. */
export function deploymentStateOf({ model }: PipelineStepContext): DeploymentState {
  if (!model.builder.deploymentState) throw new UsageError("There is no deployment state while the app runs.");
  return model.builder.deploymentState;
}

/** Fails unless the person agrees, or has passed `--yes`. */
export async function confirmDestruction({ model: { builder } }: PipelineStepContext, question: string): Promise<void> {
  if (builder.publishRequest?.isConfirmed) return;
  if (!canAsk(builder)) throw new UsageError(`${question} There is nobody to ask, so pass --yes.`);
  const message = { title: question, intent: MessageIntent.Confirmation, primary: "Destroy", secondary: "Cancel" };
  if (!(await askToChoose(builder, message))) throw new OperationError("Nothing was destroyed.");
}

/** What running a program takes of a step's context, so that it can also be done while the app runs. */
export type ToolContext = Pick<PipelineStepContext, "model" | "logger" | "cancellationToken">;

export interface ToolOptions {
  /** By default, the apphost's folder. */
  directory?: string;
  /** Added to ours. `undefined` removes one. */
  env?: Variables;
  input?: string;
  /** Whether to keep what it prints out of the step's log, unless it fails. */
  isQuiet?: boolean;
}

/** Runs a program to its end, or until the step is cancelled, and gives the lines of both its streams. */
export async function runTool(
  { model: { builder }, logger, cancellationToken }: ToolContext,
  command: string,
  args: string[],
  { directory = builder.appHostDirectory, env, input, isQuiet }: ToolOptions = {},
): Promise<string[]> {
  cancellationToken.throwIfAborted();
  if (findProgram(command, directory) === undefined)
    throw new OperationError(`'${command}' was not found. Install it on PATH.`);
  const printed: string[] = [];
  const onLines = (lines: string[]) => {
    for (const line of lines) printed.push(line);
    if (!isQuiet) logger.write(lines.join("\n"));
  };
  const tool = await startProcess({
    command,
    args,
    directory,
    env: { ...inheritedVariables(), ...env },
    input,
    onLines,
  });
  const exitCode = await builder.live.finishBeforeExit(endOf(tool, cancellationToken));
  if (exitCode === 0) return printed;
  const cause = isQuiet ? `:\n${printed.slice(-20).join("\n")}` : ".";
  throw new OperationError(`'${command}' failed with exit code ${exitCode}${cause}`);
}

export interface ExclusiveData {
  /** The volumes, by the engine's names for them, and the folders that they keep their data in. */
  stores: { type: "volume" | "bind"; source: string }[];
  /** Whether a container with these labels is one that is being replaced. */
  isOwn(this: void, labels: Record<string, string | undefined>): boolean;
}

/** For a target that deploys to the user's container engine: calls `start` only if no other container has the data. */
export async function withExclusiveData(
  context: ToolContext,
  { stores, isOwn }: ExclusiveData,
  start: () => Promise<unknown>,
): Promise<void> {
  if (stores.length === 0) return start().then(() => {});
  const { builder } = context.model;
  const request: DataRequest = {
    engine: await findEngine(builder),
    identity: builder.identity,
    stores,
    isOwn: ({ Config }) => isOwn(Config.Labels ?? {}),
    canIsolate: false,
    signal: context.cancellationToken,
  };
  await builder.live.finishBeforeExit(startWithExclusiveData(request, start));
}

/** Runs `work`, and names the resource in the error if it fails. */
export async function whilePublishing<T>(resource: Resource, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw new UsageError(`Cannot publish '${resource.name}': ${(error as Error).message}`, { cause: error });
  }
}
