// Values that a person or a caller fills in: a command's arguments, and the fields of a prompt.

import { ArgumentError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { InputType, type InteractionInput } from "../../core/interactor.js";
import { isSameName } from "../../core/names.js";
import type { ServiceProvider } from "../../core/services.js";
import { problemWithFiles } from "./files.js";

/** What is wrong with an input's value. It never quotes the value, which may be a secret. */
export function problemWith(input: InteractionInput): string | undefined {
  const { value = "", inputType, options = [], maxLength } = input;
  if (value.trim() === "") return input.required ? "A value is required." : undefined;
  if (inputType === InputType.File) return problemWithFiles(input);
  if (maxLength && value.length > maxLength) return `It may have ${maxLength} characters at most.`;
  if (inputType === InputType.Number && !/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(value))
    return "It must be a number.";
  if (inputType === InputType.Boolean && !/^(true|false)$/i.test(value)) return "It must be true or false.";
  if (inputType !== InputType.Choice || input.allowCustomChoice) return undefined;
  const keys = options.map(({ key }) => key);
  if (keys.length === 0) return "There is nothing to choose from.";
  return keys.includes(value) ? undefined : `It must be one of ${keys.join(", ")}.`;
}

export function isTrue(value: string | undefined): boolean {
  return value?.toLowerCase() === "true";
}

/**
 * Inputs and their values. Names match in any case.
 * @ats
 * @atsId Aspire.Hosting.InteractionInputCollection
 * @atsExpose methods
 */
export class InteractionInputCollection {
  constructor(private readonly inputs: InteractionInput[]) {}

  /** All the inputs, in order. */
  toArray(): InteractionInput[] {
    return this.inputs;
  }

  /** The input of this name, if there is one. */
  get(name: string): InteractionInput | undefined {
    return this.inputs.find((input) => isSameName(input.name, name));
  }

  /** The input of this name. It fails if there is none. */
  required(name: string): InteractionInput {
    const input = this.get(name);
    if (input) return input;
    const known = this.inputs.map((one) => one.name).join(", ") || "none";
    throw new ArgumentError("name", `There is no input named '${name}' (there are ${known}).`);
  }

  /**
   * The value of the input of this name, if it has one.
   */
  value(name: string): string | undefined {
    return this.get(name)?.value;
  }

  /** The value of the input of this name. It fails if there is none. */
  requiredValue(name: string): string {
    const { value } = this.required(name);
    if (value === undefined) throw new ArgumentError("name", `The input '${name}' has no value.`);
    return value;
  }
}

/**
 * What a callback that checks inputs is given.
 * @ats
 * @atsId Aspire.Hosting.InputsDialogValidationContext
 */
export class InputsDialogValidationContext {
  readonly problems = new Map<InteractionInput, string>();

  constructor(
    /** The inputs, as they were filled in. @ats */
    readonly inputs: InteractionInputCollection,
    /** The app's services. @ats */
    readonly services: ServiceProvider,
    /** Fires if the answer is no longer needed. @ats */
    readonly cancellationToken: AbortSignal,
  ) {}

  /** Refuses an input's value, and says why. @ats */
  addValidationError(inputName: string, errorMessage: string): void {
    const input = this.inputs.required(inputName);
    this.problems.set(input, [this.problems.get(input), errorMessage].filter(Boolean).join(" "));
  }
}

export type Validate = (context: InputsDialogValidationContext) => Promise<void>;

/**
 * What is wrong with each input. The callback is asked only about values that suit their inputs, and only from then on
 * do those count as secrets: what the apphost never got, it cannot have logged.
 */
export async function problemsWith(
  inputs: InteractionInput[],
  validate: Validate | null | undefined,
  { live, services }: DistributedApplicationBuilder,
  signal: AbortSignal,
): Promise<Map<InteractionInput, string>> {
  const context = new InputsDialogValidationContext(new InteractionInputCollection(inputs), services, signal);
  for (const input of inputs) {
    const problem = problemWith(input);
    if (problem !== undefined) context.problems.set(input, problem);
  }
  if (context.problems.size > 0) return context.problems;
  for (const { inputType, value } of inputs) if (inputType === InputType.SecretText && value) live.secrets.add(value);
  await validate?.(context);
  return context.problems;
}
