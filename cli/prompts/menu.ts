// The menu that Enter opens: a resource, one of its commands, the command's arguments, and then its result.

import type { DistributedApplicationBuilder } from "../../hosting/core/builder.js";
import type { Resource } from "../../hosting/core/resource.js";
import {
  ResourceCommandState,
  ResourceCommandVisibility,
  type Command,
  type CommandResultData,
} from "../../hosting/features/commands/command.js";
import { commandsOf, executeCommand, stateOf } from "../../hosting/features/commands/execute.js";
import { isHidden } from "../../hosting/features/display/display.js";
import { askToFillIn } from "../../hosting/features/interaction/prompts.js";
import { parameterOf } from "../../hosting/features/parameters/value.js";
import { paint } from "../process/terminal.js";
import type { Offer, TerminalInteractor } from "./interactor.js";
import { askChoice, askYesOrNo, type Choice } from "./questions.js";
import type { Dialog } from "./screen.js";
import { formatData } from "./text.js";

interface Chosen {
  resource: Resource;
  command: Command;
}

/** Returns once a command has been started, so that the menu can be opened again while that runs. */
export async function showMenu(
  terminal: TerminalInteractor,
  app: DistributedApplicationBuilder | undefined,
): Promise<void> {
  const signal = app?.live.stopping ?? new AbortController().signal;
  const chosen = await terminal.screen.show(signal, (dialog) =>
    choose(dialog, [...terminal.offers], app?.resources ?? []),
  );
  if (!chosen) return;
  if ("take" in chosen) return chosen.take();

  const values = await askArguments(chosen);
  if (values && (await isConfirmed(terminal, chosen))) void runCommand(terminal, chosen, values);
}

async function choose(dialog: Dialog, offers: Offer[], resources: Resource[]): Promise<Offer | Chosen | undefined> {
  for (;;) {
    const choices: Choice<Offer | Resource | undefined>[] = [
      ...offers.map((offer) => ({ value: offer, label: offer.label })),
      ...resourceChoices(resources),
      { value: undefined, label: "Close" },
    ];
    const chosen = await askChoice(dialog, "Resource", choices, choices[0]?.value);
    if (!chosen || "take" in chosen) return chosen;
    const commands = await dialog.waitFor(commandChoices(chosen));
    const command = await askChoice<Command | "back">(dialog, "Command", [
      ...commands,
      { value: "back", label: "Back" },
    ]);
    if (command !== "back") return command && { resource: chosen, command };
  }
}

function commandsForPeople(resource: Resource): Command[] {
  const { UI } = ResourceCommandVisibility;
  return commandsOf(resource).filter(({ options }) => (options.visibility ?? UI) === UI);
}

/** Parameters come last. */
function resourceChoices(resources: Resource[]): Choice<Resource>[] {
  const statusOf = (resource: Resource) => resource.builder.live.board.get(resource);
  return resources
    .filter((resource) => !isHidden(resource, statusOf(resource)) && commandsForPeople(resource).length > 0)
    .toSorted((a, b) => Number(parameterOf(a) !== undefined) - Number(parameterOf(b) !== undefined))
    .map((resource) => ({ value: resource, label: resource.name, hint: statusOf(resource).state }));
}

async function commandChoices(resource: Resource): Promise<Choice<Command>[]> {
  const commands = commandsForPeople(resource).toSorted(
    (a, b) => Number(b.options.isHighlighted ?? false) - Number(a.options.isHighlighted ?? false),
  );
  const choices = await Promise.all(commands.map((command) => commandChoice(resource, command)));
  return choices.filter((choice) => choice !== undefined);
}

/** A command whose state cannot be had must not take the others with it. */
async function commandChoice(resource: Resource, command: Command): Promise<Choice<Command> | undefined> {
  const choice = { value: command, label: command.displayName };
  try {
    const state = await stateOf(resource, command);
    if (state === ResourceCommandState.Hidden) return undefined;
    const disabled = state === ResourceCommandState.Disabled;
    return { ...choice, disabled, hint: disabled ? "disabled" : command.options.description };
  } catch (error) {
    return { ...choice, disabled: true, hint: resource.builder.live.secrets.mask((error as Error).message) };
  }
}

/** Gives nothing if the person gave up. */
async function askArguments({ resource, command }: Chosen): Promise<Record<string, string> | undefined> {
  const { arguments: declared = [], validateArguments: validate } = command.options;
  const inputs = declared.map((input) => ({ ...input }));
  const form = { title: command.displayName, inputs, validate };
  if (inputs.length > 0 && !(await askToFillIn(resource.builder, form))) return undefined;
  return Object.fromEntries(inputs.flatMap(({ name, value }) => (value === undefined ? [] : [[name, value]])));
}

async function isConfirmed(terminal: TerminalInteractor, { resource, command }: Chosen): Promise<boolean> {
  const question = command.options.confirmationMessage;
  if (!question) return true;
  const { stopping } = resource.builder.live;
  return (await terminal.screen.show(stopping, (dialog) => askYesOrNo(dialog, question, false))) === true;
}

/** How it ended goes to the resource's log. */
async function runCommand(terminal: TerminalInteractor, chosen: Chosen, values: Record<string, string>): Promise<void> {
  const { resource, command } = chosen;
  const { title, message, hideCancelButton } = command.options.progress ?? {};
  const [cancellation, over] = [new AbortController(), new AbortController()];
  const progress = { title: title || `${command.displayName} (${resource.name})`, text: message || "Running..." };
  const cancel = hideCancelButton ? undefined : "Cancel";
  terminal.showProgress({ ...progress, cancel }, () => cancellation.abort(), over.signal);
  const { data } = await executeCommand(resource, command.name, values, cancellation.signal);
  over.abort();
  if (data?.value) showData(terminal, chosen, { ...data, value: resource.builder.live.secrets.mask(data.value) });
}

function showData(terminal: TerminalInteractor, { resource, command }: Chosen, data: CommandResultData): void {
  const text = formatData(data.value ?? "", data.format);
  if (data.displayImmediately) return terminal.print(text);

  const label = `Show the result of ${command.displayName} (${resource.name})`;
  for (const earlier of terminal.offers) if (earlier.label === label) terminal.offers.delete(earlier);
  const offer = {
    label,
    take() {
      terminal.offers.delete(offer);
      terminal.print(text);
    },
  };
  terminal.offers.add(offer);
  terminal.print(paint("dim", "Press Enter to see its result."));
}
