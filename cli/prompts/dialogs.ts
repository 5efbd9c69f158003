// Messages and forms, as a run of questions.

import { homedir } from "node:os";
import { resolve } from "node:path";
import {
  InputType,
  type Buttons,
  type Form,
  type InteractionInput,
  type Message,
} from "../../hosting/core/interactor.js";
import { isTrue, problemWith } from "../../hosting/features/interaction/inputs.js";
import { paint } from "../process/terminal.js";
import { askChoice, askSecret, askText, askYesOrNo, type Choice } from "./questions.js";
import type { Dialog } from "./screen.js";
import { formatMarkdown, formatMessage } from "./text.js";

const SOMETHING_ELSE = Symbol("something else");

export async function showMessage(dialog: Dialog, message: Message): Promise<boolean | undefined> {
  dialog.print(formatMessage(message));
  return message.primary === undefined ? undefined : askButton(dialog, message);
}

/** Where it may not be dismissed, Esc declines if that is possible. */
async function askButton(
  dialog: Dialog,
  { primary = "OK", secondary, canDismiss = true }: Buttons,
): Promise<boolean | undefined> {
  const choices = [{ value: true, label: primary }, ...(secondary ? [{ value: false, label: secondary }] : [])];
  for (;;) {
    const choice = await askChoice(dialog, "Your answer", choices);
    if (choice !== undefined || canDismiss) return choice;
    if (secondary) return false;
  }
}

export async function showForm(dialog: Dialog, form: Form): Promise<boolean> {
  dialog.print(formatMessage(form));
  let problems: Map<InteractionInput, string> | undefined;
  while (problems?.size !== 0) {
    if (!(await askInputs(dialog, form, problems))) return false;
    problems = await dialog.waitFor(form.check());
    const [fixed, problem] = [...problems].find(([input]) => isFixed(input)) ?? [];
    if (fixed) throw new Error(`'${fixed.name}' cannot be changed, but is not valid. ${problem}`);
  }
  return form.primary === undefined || (await askButton(dialog, form)) === true;
}

function isFixed({ disabled, inputType, options = [], allowCustomChoice }: InteractionInput): boolean {
  return disabled === true || (inputType === InputType.Choice && options.length === 0 && !allowCustomChoice);
}

/** Asks for all inputs, or for those with problems and those that change as a result. Says whether it got through. */
async function askInputs(dialog: Dialog, form: Form, problems?: Map<InteractionInput, string>): Promise<boolean> {
  for (const input of form.inputs) {
    const before = JSON.stringify(input);
    await dialog.waitFor(form.refresh(input));
    if (problems && !problems.has(input) && JSON.stringify(input) === before) continue;
    if (isFixed(input)) {
      if (input.value && input.inputType !== InputType.SecretText) dialog.print(`${labelOf(input)}: ${input.value}`);
    } else if (!(await askUntilValid(dialog, input, problems?.get(input), form.canDismiss ?? true))) {
      return false;
    }
  }
  return true;
}

async function askUntilValid(
  dialog: Dialog,
  input: InteractionInput,
  refusal: string | undefined,
  canDismiss: boolean,
): Promise<boolean> {
  for (let problem = refusal; ;) {
    if (problem !== undefined) dialog.print(paint("yellow", `${labelOf(input)}: ${problem}`));
    const value = await askValue(dialog, input);
    if (value === undefined && canDismiss) return false;
    problem = value === undefined ? "This has to be answered." : problemWith({ ...input, value });
    if (problem === undefined) {
      input.value = value;
      return true;
    }
  }
}

function labelOf({ label, name }: InteractionInput): string {
  return label || name;
}

async function askValue(dialog: Dialog, input: InteractionInput): Promise<string | undefined> {
  const { description, enableDescriptionMarkdown, value, placeholder } = input;
  const details = description && (enableDescriptionMarkdown ? formatMarkdown(description) : description);
  const question = labelOf(input) + (details ? `\n${paint("dim", details)}` : "");
  switch (input.inputType) {
    case InputType.SecretText: {
      const hint = value ? "Enter keeps the present value" : placeholder;
      const answer = await askSecret(dialog, hint ? `${question} (${hint})` : question);
      return answer === "" ? (value ?? "") : answer;
    }
    case InputType.Boolean:
      return (await askYesOrNo(dialog, question, isTrue(value)))?.toString();
    case InputType.Choice:
      return askOption(dialog, question, input);
    case InputType.File:
      return askFiles(dialog, question, input);
    default: {
      const answer = await askText(dialog, question, { initialValue: value, placeholder: placeholder ?? undefined });
      return input.inputType === InputType.Number ? answer?.trim() : answer;
    }
  }
}

async function askOption(dialog: Dialog, question: string, input: InteractionInput): Promise<string | undefined> {
  const { options = [], value, allowCustomChoice, required, placeholder } = input;
  const choices: Choice<string | symbol>[] = options.map((option) => ({ value: option.key, label: option.value }));
  if (allowCustomChoice && value && !options.some(({ key }) => key === value)) choices.push({ value, label: value });
  if (allowCustomChoice) choices.push({ value: SOMETHING_ELSE, label: "Something else" });
  if (!required) choices.push({ value: "", label: "None" });
  const chosen = await askChoice(dialog, question, choices, value);
  return typeof chosen === "symbol"
    ? askText(dialog, labelOf(input), { placeholder: placeholder ?? undefined })
    : chosen;
}

async function askFiles(dialog: Dialog, question: string, input: InteractionInput): Promise<string | undefined> {
  const placeholder = input.placeholder ?? "The path of a file";
  const paths: string[] = [];
  do {
    const isFirst = paths.length === 0;
    const typed = isFirst
      ? await askText(dialog, question, { placeholder, initialValue: input.value?.split("\n")[0] })
      : await askText(dialog, "Another file", { placeholder: "Enter if there is none" });
    if (typed === undefined) return undefined;
    if (typed.trim() === "") break;
    paths.push(pathOf(typed));
  } while (input.allowMultipleFiles);
  return paths.join("\n");
}

/** A file that is dragged into a terminal arrives in quotes. */
function pathOf(typed: string): string {
  const path = typed.trim().replace(/^(['"])(.*)\1$/, "$2");
  return resolve(path.replace(/^~(?=[\\/])/, () => homedir()));
}
