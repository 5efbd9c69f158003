// The interaction service's makers of inputs, one for each kind.

import type { Int } from "../../protocol/ats.js";
import { InputType } from "../core/interactor.js";
import { checkNotEmpty } from "../core/names.js";
import { InteractionInputBuilder, type InteractionChoiceOption } from "../features/interaction/input-builder.js";
import type { InteractionService } from "./interaction.js";

/**
 * Settings of an input.
 * @atsId Aspire.Hosting.Ats.CreateInteractionInputOptions
 */
export interface CreateInteractionInputOptions {
  /** By default, the input's name. */
  label?: string | null;
  description?: string | null;
  enableDescriptionMarkdown?: boolean | null;
  required?: boolean | null;
  placeholder?: string | null;
  /** The answer that is offered. */
  value?: string | null;
  /** Whether an answer may be none of the choices. */
  allowCustomChoice?: boolean | null;
  /** Whether the answer that is offered cannot be changed. */
  disabled?: boolean | null;
  maxLength?: Int | null;
  /** In bytes. */
  maxFileSize?: Int | null;
  allowMultipleFiles?: boolean | null;
  /** Endings of file names, such as `.pem,.crt`. */
  fileFilter?: string | null;
}

function create(name: string, inputType: InputType, options: CreateInteractionInputOptions): InteractionInputBuilder {
  checkNotEmpty("name", name);
  const { value, disabled } = options;
  return new InteractionInputBuilder({
    ...options,
    name,
    inputType,
    value: value ?? undefined,
    disabled: disabled ?? false,
  });
}

/** Makes an input for text. @ats */
export function createTextInput(
  interactionService: InteractionService,
  name: string,
  options: CreateInteractionInputOptions = {},
): InteractionInputBuilder {
  return create(name, InputType.Text, options);
}

/** Makes an input for text that is not shown, and is kept out of logs. @ats */
export function createSecretInput(
  interactionService: InteractionService,
  name: string,
  options: CreateInteractionInputOptions = {},
): InteractionInputBuilder {
  return create(name, InputType.SecretText, options);
}

/** Makes an input for `true` or `false`. @ats */
export function createBooleanInput(
  interactionService: InteractionService,
  name: string,
  options: CreateInteractionInputOptions = {},
): InteractionInputBuilder {
  return create(name, InputType.Boolean, options);
}

/** Makes an input for a number. @ats */
export function createNumberInput(
  interactionService: InteractionService,
  name: string,
  options: CreateInteractionInputOptions = {},
): InteractionInputBuilder {
  return create(name, InputType.Number, options);
}

/** Makes an input for files. Its answer has the path of a copy of each, on a line of its own. @ats */
export function createFileInput(
  interactionService: InteractionService,
  name: string,
  options: CreateInteractionInputOptions = {},
): InteractionInputBuilder {
  return create(name, InputType.File, options);
}

/** Makes an input for one of some choices. @ats */
export function createChoiceInput(
  interactionService: InteractionService,
  name: string,
  choices: InteractionChoiceOption[] = [],
  options: CreateInteractionInputOptions = {},
): InteractionInputBuilder {
  return create(name, InputType.Choice, options).withChoiceOptions(choices);
}
