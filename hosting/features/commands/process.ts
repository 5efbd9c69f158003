// Commands that run a program.

import { resolve } from "node:path";
import { endOf, inheritedVariables, startProcess } from "../../../platform/child-processes.js";
import { ArgumentError, UsageError, type Int } from "../../../protocol/ats.js";
import type { Resource } from "../../core/resource.js";
import {
  CommandResultFormat,
  withCommand,
  type CommandOptions,
  type ExecuteCommandContext,
  type ExecuteCommandResult,
} from "./command.js";

/**
 * The program that a process command runs.
 * @atsId Aspire.Hosting.ApplicationModel.ProcessCommandSpecExportData
 */
export interface ProcessCommandSpecExportData {
  /** A program on `PATH`, or a path relative to the working directory. */
  executablePath?: string;
  /** Each reaches the program as it is: no shell is involved. */
  arguments?: string[];
  /** Relative to the apphost's folder. */
  workingDirectory?: string;
  environmentVariables?: Record<string, string>;
  /** By default it does. */
  inheritEnvironmentVariables?: boolean | null;
  standardInputContent?: string;
  /** Whether what the program has started ends with it. By default it does. */
  killEntireProcessTree?: boolean | null;
}

/**
 * How a process command's result is made.
 * @atsId Aspire.Hosting.ApplicationModel.ProcessCommandResultExportOptions
 */
export interface ProcessCommandResultExportOptions {
  commandOptions?: CommandOptions;
  /** By default, 0. */
  successExitCodes?: Int[];
  /** How many of the last lines of output the result keeps. By default, 50. */
  maxOutputLineCount?: Int | null;
  /** Whether a person who ran the command is shown the output without asking. By default they are. */
  displayImmediately?: boolean | null;
}

type CreateSpec = (context: ExecuteCommandContext) => Promise<ProcessCommandSpecExportData>;

/**
 * Settings of a process command.
 * @atsId Aspire.Hosting.ApplicationModel.ProcessCommandExportOptions
 */
export interface ProcessCommandExportOptions extends ProcessCommandSpecExportData, ProcessCommandResultExportOptions {
  /** Gives the program each time that the command is run, in place of the settings here. */
  createProcessSpec?: CreateSpec;
}

/**
 * Adds a command that runs a program.
 * @ats @atsTarget builder
 */
export function withProcessCommand<T extends Resource>(
  resource: T,
  commandName: string,
  displayName: string,
  options: ProcessCommandExportOptions,
): T {
  if (!options.createProcessSpec === !options.executablePath) {
    throw new ArgumentError("options", "Give either executablePath or createProcessSpec.");
  }
  const createSpec = options.createProcessSpec ?? (() => Promise.resolve(options));
  return withProcessCommandFactory(resource, commandName, displayName, createSpec, options);
}

/**
 * Adds a command that runs whichever program a callback gives.
 * @ats @atsTarget builder
 */
export function withProcessCommandFactory<T extends Resource>(
  resource: T,
  commandName: string,
  displayName: string,
  createProcessSpec: CreateSpec,
  options: ProcessCommandResultExportOptions = {},
): T {
  const lineCount = options.maxOutputLineCount ?? 50;
  if (lineCount < 1) throw new ArgumentError("options", "maxOutputLineCount must be at least 1.");
  const successCodes = options.successExitCodes?.length ? options.successExitCodes : [0];

  async function execute(context: ExecuteCommandContext): Promise<ExecuteCommandResult> {
    const spec = await createProcessSpec(context);
    const { exitCode, output } = await runProgram(resource, spec, lineCount, context.cancellationToken);
    const displayImmediately = options.displayImmediately ?? true;
    const data = output === "" ? undefined : { value: output, format: CommandResultFormat.Text, displayImmediately };
    const success = successCodes.includes(exitCode);
    return {
      success,
      data,
      message: success ? undefined : `'${spec.executablePath}' ended with exit code ${exitCode}.`,
    };
  }
  return withCommand(resource, commandName, displayName, execute, options.commandOptions);
}

async function runProgram(
  { builder }: Resource,
  spec: ProcessCommandSpecExportData,
  lineCount: number,
  signal: AbortSignal,
): Promise<{ exitCode: number; output: string }> {
  if (!spec.executablePath) throw new UsageError("No executablePath was given.");
  signal.throwIfAborted();
  let kept: string[] = [];
  let total = 0;
  const program = await startProcess({
    command: spec.executablePath,
    args: spec.arguments ?? [],
    directory: resolve(builder.appHostDirectory, spec.workingDirectory ?? "."),
    env: { ...(spec.inheritEnvironmentVariables === false ? {} : inheritedVariables()), ...spec.environmentVariables },
    searchPath: process.env,
    input: spec.standardInputContent,
    leavesDescendants: spec.killEntireProcessTree === false,
    onLines(lines) {
      total += lines.length;
      kept = [...kept, ...lines].slice(-lineCount);
    },
  });
  const exitCode = await builder.live.finishBeforeExit(endOf(program, signal));
  const cut = total > lineCount ? [`[${total - lineCount} earlier lines cut]`] : [];
  return { exitCode, output: [...cut, ...builder.live.secrets.maskAll(kept)].join("\n") };
}
