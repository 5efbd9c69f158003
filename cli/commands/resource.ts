import type { CommandView } from "../../dashboard/api.js";
import { UserError } from "../../protocol/errors.js";
import { usageOf, valuesIn } from "../control/arguments.js";
import { Refusal } from "../control/client.js";
import { connect, type AppChoice } from "../control/find.js";
import { print, table } from "../control/print.js";
import { EXIT } from "../process/exit-codes.js";
import { progress } from "../process/terminal.js";

/** As in Aspire, the command is not confirmed. Ctrl-C disconnects, which cancels the command. */
export async function resource(name: string, [command, ...words]: string[], choice: AppChoice): Promise<number> {
  const client = connect(choice);
  const failed = (error: unknown): never => {
    throw error instanceof Refusal ? new UserError(error.message, EXIT.commandFailed) : error;
  };
  const commands = (await client.resources(name).catch(failed))[0]?.commands ?? [];
  if (command === undefined) {
    await print(table(["COMMAND", "STATE", "ARGUMENTS", "DESCRIPTION"], commands.map(rowOf)));
    return 0;
  }
  if (command.startsWith("-")) throw new UserError("Name the command before its arguments.");

  const known = commands.find((one) => one.name.toLowerCase() === command.toLowerCase());
  const result = await client.runCommand(name, command, valuesIn(words, known?.inputs)).catch(failed);
  if (result.data) await print([result.data.value.replace(/\n$/, "")]);
  const outcome = result.success ? "succeeded" : result.canceled ? "was cancelled" : "failed";
  const summary = `The command '${command}' of '${name}' ${outcome}${result.message ? `: ${result.message}` : "."}`;
  if (!result.success) throw new UserError(summary, EXIT.commandFailed);
  progress(summary);
  return 0;
}

function rowOf({ name, isEnabled, inputs, displayName, description }: CommandView): string[] {
  return [name, isEnabled ? "enabled" : "disabled", usageOf(inputs), description ?? displayName];
}
