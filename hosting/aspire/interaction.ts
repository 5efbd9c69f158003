import type { Int } from "../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../core/builder.js";
import { InputType, MessageIntent, type InteractionInput, type Message } from "../core/interactor.js";
import { checkNotEmpty } from "../core/names.js";
import type { ServiceProvider } from "../core/services.js";
import { copyFiles } from "../features/interaction/files.js";
import { InteractionInputBuilder, type InteractionChoiceOption } from "../features/interaction/input-builder.js";
import { InteractionInputCollection, type Validate } from "../features/interaction/inputs.js";
import { askToChoose, askToFillIn, canAsk, showProgress, type Loading } from "../features/interaction/prompts.js";

/**
 * Puts questions to the person who runs the app.
 * @ats
 * @atsId Aspire.Hosting.IInteractionService
 * @atsName java IInteractionService
 * @atsAlias python AbstractInteractionService
 */
export class InteractionService {
  constructor(readonly builder: DistributedApplicationBuilder) {}
}

/** The service that puts questions to the person who runs the app. @ats */
export function getInteractionService(serviceProvider: ServiceProvider): InteractionService {
  return new InteractionService(serviceProvider.builder);
}

/** Whether there is anyone to ask. If not, every prompt fails. @ats */
export function isAvailable(interactionService: InteractionService): boolean {
  return canAsk(interactionService.builder);
}

/**
 * How a message is shown.
 * @atsId Aspire.Hosting.Ats.InteractionMessageBoxOptions
 */
export interface InteractionMessageBoxOptions {
  primaryButtonText?: string | null;
  secondaryButtonText?: string | null;
  showSecondaryButton?: boolean | null;
  /** Whether it may be closed without an answer. */
  showDismiss?: boolean | null;
  enableMessageMarkdown?: boolean | null;
  intent?: MessageIntent | null;
}

/**
 * How a notification is shown.
 * @atsId Aspire.Hosting.Ats.InteractionNotificationOptions
 */
export interface InteractionNotificationOptions extends InteractionMessageBoxOptions {
  linkText?: string | null;
  linkUrl?: string | null;
}

/**
 * How a message was answered.
 * @atsId Aspire.Hosting.Ats.BoolInteractionResult
 */
export interface BoolInteractionResult {
  /** Whether it was dismissed or withdrawn. */
  canceled: boolean;
  /** Whether the primary button was chosen, or the work came to its end. */
  value?: boolean | null;
}

function shownAs(
  title: string,
  text: string,
  options: InteractionMessageBoxOptions,
  defaults: Partial<Message>,
): Message {
  const hasSecondary = options.showSecondaryButton ?? defaults.secondary !== undefined;
  return {
    title,
    text,
    isMarkdown: options.enableMessageMarkdown ?? false,
    intent: options.intent ?? defaults.intent,
    primary: options.primaryButtonText || (defaults.primary ?? (hasSecondary ? "OK" : undefined)),
    secondary: hasSecondary ? options.secondaryButtonText || (defaults.secondary ?? "Cancel") : undefined,
    canDismiss: options.showDismiss ?? defaults.canDismiss,
  };
}

async function choose(
  service: InteractionService,
  message: Message,
  signal?: AbortSignal,
): Promise<BoolInteractionResult> {
  const choice = await askToChoose(service.builder, message, signal);
  return { canceled: choice === undefined, value: choice ?? false };
}

/** Asks a question that has two answers. @ats */
export function promptConfirmation(
  interactionService: InteractionService,
  title: string,
  message: string,
  options: InteractionMessageBoxOptions = {},
  cancellationToken?: AbortSignal,
): Promise<BoolInteractionResult> {
  const defaults = { primary: "Yes", secondary: "No", canDismiss: false, intent: MessageIntent.Confirmation };
  return choose(interactionService, shownAs(title, message, options, defaults), cancellationToken);
}

/** Shows a message, and waits until it is acknowledged. @ats */
export function promptMessageBox(
  interactionService: InteractionService,
  title: string,
  message: string,
  options: InteractionMessageBoxOptions = {},
  cancellationToken?: AbortSignal,
): Promise<BoolInteractionResult> {
  const shown = shownAs(title, message, options, { primary: "OK", canDismiss: false });
  return choose(interactionService, shown, cancellationToken);
}

/** Shows a message. In a terminal, one without buttons counts as dismissed once it is printed. @ats */
export function promptNotification(
  interactionService: InteractionService,
  title: string,
  message: string,
  options: InteractionNotificationOptions = {},
  cancellationToken?: AbortSignal,
): Promise<BoolInteractionResult> {
  const link = options.linkUrl ? { url: options.linkUrl, text: options.linkText ?? undefined } : undefined;
  return choose(interactionService, { ...shownAs(title, message, options, {}), link }, cancellationToken);
}

/**
 * What the work behind a progress message is given.
 * @ats
 * @atsId Aspire.Hosting.ProgressContext
 */
export class ProgressContext {
  constructor(
    /** Fires if the work is cancelled, or the app stops. @ats */
    readonly cancellationToken: AbortSignal,
  ) {}
}

/**
 * How progress is shown, and of what.
 * @atsId Aspire.Hosting.Ats.InteractionProgressOptions
 */
export interface InteractionProgressOptions {
  title?: string | null;
  /** The label of the button that cancels the work. Without it there is none. */
  primaryButtonText?: string | null;
  enableMessageMarkdown?: boolean | null;
  /** Without this, the message is shown until it is cancelled. */
  work?: ((context: ProgressContext) => Promise<void>) | null;
}

/** Shows a message while some work goes on. @ats */
export async function promptProgress(
  interactionService: InteractionService,
  message: string,
  options: InteractionProgressOptions = {},
  cancellationToken?: AbortSignal,
): Promise<BoolInteractionResult> {
  const { title, primaryButtonText, enableMessageMarkdown, work } = options;
  const progress = {
    title: title ?? "",
    text: message,
    isMarkdown: enableMessageMarkdown ?? false,
    cancel: primaryButtonText || undefined,
  };
  const run = work && ((signal: AbortSignal) => work(new ProgressContext(signal)));
  const isDone = await showProgress(interactionService.builder, progress, run, cancellationToken);
  return { canceled: !isDone, value: isDone };
}

/**
 * How inputs are asked for.
 * @atsId Aspire.Hosting.Ats.InteractionInputsDialogOptions
 */
export interface InteractionInputsDialogOptions {
  primaryButtonText?: string | null;
  secondaryButtonText?: string | null;
  showSecondaryButton?: boolean | null;
  /** Whether it may be closed without an answer. By default it may. */
  showDismiss?: boolean | null;
  enableMessageMarkdown?: boolean | null;
  /** Checks the answers. Those that it refuses are asked for again. */
  validationCallback?: Validate | null;
}

/**
 * How a prompt for several inputs was answered.
 * @ats
 * @atsId Aspire.Hosting.Ats.InputsInteractionResult
 * @atsExpose properties
 */
export class InputsInteractionResult {
  constructor(
    /** Whether it was dismissed or withdrawn. */
    readonly canceled: boolean,
    /** The inputs with their answers, or none if it was cancelled. */
    readonly inputs: InteractionInputCollection,
  ) {}
}

/** Asks for several inputs. @ats */
export async function promptInputs(
  interactionService: InteractionService,
  title: string,
  message: string,
  inputs: InteractionInputBuilder[],
  options: InteractionInputsDialogOptions = {},
  cancellationToken?: AbortSignal,
): Promise<InputsInteractionResult> {
  const fields = inputs.map((source) => ({ source, input: { ...source.input } }));
  const loading = new Map<InteractionInput, Loading>();
  for (const { source, input } of fields) if (source.loading) loading.set(input, source.loading);
  const answers = fields.map(({ input }) => input);
  const request = {
    ...shownAs(title, message, options, {}),
    inputs: answers,
    loading,
    validate: options.validationCallback,
  };
  if (!(await askToFillIn(interactionService.builder, request, cancellationToken))) {
    return new InputsInteractionResult(true, new InteractionInputCollection([]));
  }
  for (const { source, input } of fields)
    if (input.inputType === InputType.File) source.copies.push(...copyFiles(input));
  return new InputsInteractionResult(false, new InteractionInputCollection(answers));
}

/**
 * How a prompt for one input was answered.
 * @atsId Aspire.Hosting.Ats.InputInteractionResult
 */
export interface InputInteractionResult {
  /** Whether it was dismissed or withdrawn. */
  canceled: boolean;
  /** The input with its answer. */
  input?: InteractionInput | null;
}

/** Asks for one input. @ats */
export async function promptInput(
  interactionService: InteractionService,
  title: string,
  message: string,
  input: InteractionInputBuilder,
  options: InteractionInputsDialogOptions = {},
  cancellationToken?: AbortSignal,
): Promise<InputInteractionResult> {
  const { canceled, inputs } = await promptInputs(
    interactionService,
    title,
    message,
    [input],
    options,
    cancellationToken,
  );
  return { canceled, input: inputs.toArray()[0] };
}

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
