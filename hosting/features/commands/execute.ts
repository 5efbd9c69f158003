// Finds a resource's commands and runs them.

import { UsageError } from "../../../protocol/ats.js";
import type { InteractionInput } from "../../core/interactor.js";
import { explain, logOf } from "../../core/logger.js";
import type { Resource } from "../../core/resource.js";
import { unlessAborted } from "../../core/values.js";
import { InteractionInputCollection, problemsWith } from "../interaction/inputs.js";
import { builtInCommandsOf, OLDER_NAMES } from "./built-in.js";
import {
  addedCommandsOf,
  ExecuteCommandContext,
  ResourceCommandState,
  UpdateCommandStateContext,
  type Command,
  type ExecuteCommandResult,
} from "./command.js";

export function commandsOf(resource: Resource): Command[] {
  const added = addedCommandsOf(resource);
  return [...builtInCommandsOf(resource).filter(({ name }) => !added.has(name)), ...added.values()];
}

export async function stateOf(resource: Resource, { options }: Command): Promise<ResourceCommandState> {
  return (await options.updateState?.(new UpdateCommandStateContext(resource))) ?? ResourceCommandState.Enabled;
}

/**
 * Runs a command, without asking anyone anything. Whatever goes wrong is a result, and is logged.
 * @param values The arguments, by name.
 */
export async function executeCommand(
  resource: Resource,
  name: string,
  values: Readonly<Record<string, string>> = {},
  cancellation?: AbortSignal,
): Promise<ExecuteCommandResult> {
  const { live } = resource.builder;
  const signal = AbortSignal.any([live.stopping, ...(cancellation ? [cancellation] : [])]);
  let result: ExecuteCommandResult;
  try {
    signal.throwIfAborted();
    result = await live.hold(unlessAborted(run(resource, findCommand(resource, name), values, signal), signal));
  } catch (error) {
    result = signal.aborted
      ? { success: false, canceled: true }
      : { success: false, message: explain(resource.builder, error) };
  }
  const given = result.message ?? result.errorMessage;
  const message = given ? live.secrets.mask(given) : undefined;
  const outcome = result.success ? "succeeded" : result.canceled ? "was cancelled" : "failed";
  logOf(resource)(`The command '${name}' ${outcome}${message === undefined ? "." : `: ${message}`}`);
  return { ...result, message, errorMessage: result.success ? undefined : message };
}

/** Names match in any case, and Aspire's older names match too. */
export function commandNamed(commands: Command[], name: string): Command | undefined {
  const named = (wanted: string | undefined) => commands.find((command) => command.name.toLowerCase() === wanted);
  return named(name.toLowerCase()) ?? named(OLDER_NAMES.get(name.toLowerCase()));
}

function findCommand(resource: Resource, name: string): Command {
  const commands = commandsOf(resource);
  const command = commandNamed(commands, name);
  if (command) return command;
  const known = commands.map((one) => one.name).join(", ") || "none";
  throw new UsageError(`'${resource.name}' has no such command (it has ${known}).`);
}

async function run(
  resource: Resource,
  command: Command,
  values: Readonly<Record<string, string>>,
  signal: AbortSignal,
): Promise<ExecuteCommandResult> {
  const { live } = resource.builder;
  if ((await stateOf(resource, command)) !== ResourceCommandState.Enabled) {
    const { state, health } = live.board.get(resource);
    throw new UsageError(
      `It is not enabled while '${resource.name}' is ${[state, health].filter(Boolean).join(" and ")}.`,
    );
  }
  const inputs = fillIn(command, values);
  const problems = await problemsWith(inputs, command.options.validateArguments, resource.builder, signal);
  if (problems.size > 0) {
    throw new UsageError([...problems].map(([input, problem]) => `Argument '${input.name}': ${problem}`).join(" "));
  }
  return command.execute(new ExecuteCommandContext(resource, new InteractionInputCollection(inputs), signal));
}

function fillIn({ options }: Command, values: Readonly<Record<string, string>>): InteractionInput[] {
  const inputs = new InteractionInputCollection((options.arguments ?? []).map((input) => ({ ...input })));
  for (const [name, value] of Object.entries(values)) {
    const input = inputs.required(name);
    if (input.disabled && value !== input.value)
      throw new UsageError(`Argument '${input.name}': It cannot be changed.`);
    input.value = value;
  }
  return inputs.toArray();
}
