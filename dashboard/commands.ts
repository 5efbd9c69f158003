// Offers a resource's commands to a client, and runs them for it.

import { InputType, type InteractionInput } from "../hosting/core/interactor.js";
import type { Resource } from "../hosting/core/resource.js";
import { didYouMean } from "../hosting/core/spelling.js";
import { unlessAborted } from "../hosting/core/values.js";
import { ResourceCommandState, type Command } from "../hosting/features/commands/command.js";
import { commandNamed, commandsOf, executeCommand, stateOf } from "../hosting/features/commands/execute.js";
import { parameterOf } from "../hosting/features/parameters/value.js";
import { isOfferedTo } from "./access.js";
import type { Audience, CommandResult, CommandView, InputView } from "./api.js";
import { HttpError, textsIn, type Request } from "./http.js";

/** An apphost that is held at a breakpoint must not keep its resources from being shown. */
const STATE_MILLISECONDS = 2000;

export async function commandViews(resource: Resource, audience: Audience): Promise<CommandView[]> {
  const offered = commandsOf(resource).filter((command) => isOfferedTo(audience, command));
  const views = await Promise.all(offered.map((command) => commandView(resource, command)));
  return views.filter((view) => view !== undefined);
}

async function commandView(resource: Resource, command: Command): Promise<CommandView | undefined> {
  const late = AbortSignal.timeout(STATE_MILLISECONDS);
  const state = await unlessAborted(stateOf(resource, command), late).catch(() => ResourceCommandState.Disabled);
  if (state === ResourceCommandState.Hidden) return undefined;
  const { name, displayName, options } = command;
  const { secrets } = resource.builder.live;
  const { progress } = options;
  const mask = (text: string | undefined) => text && secrets.mask(text);
  // `set-parameter` offers the present value, which may be too short for masking to find.
  const secret = parameterOf(resource)?.isSecret ? parameterOf(resource)?.value.find() : undefined;
  const inputs = (options.arguments ?? []).map((input) =>
    input.value === secret ? { ...input, value: undefined } : input,
  );
  return {
    name,
    displayName: secrets.mask(displayName),
    description: mask(options.description),
    isEnabled: state === ResourceCommandState.Enabled,
    isHighlighted: options.isHighlighted ?? false,
    confirmationMessage: mask(options.confirmationMessage),
    icon: options.iconName ? { name: options.iconName, variant: options.iconVariant ?? "regular" } : undefined,
    progress: progress && { ...progress, title: mask(progress.title), message: mask(progress.message) },
    inputs: inputs.map((input) => inputView(input, (text) => secrets.mask(text))),
  };
}

export async function runCommand(resource: Resource, name: string, request: Request): Promise<CommandResult> {
  const offered = commandsOf(resource).filter((command) => isOfferedTo(request.audience, command));
  const command = commandNamed(offered, name);
  if (!command) {
    const known = offered.map((one) => one.name);
    const message = `'${resource.name}' has no command named '${name}' (it has ${known.join(", ") || "none"}).`;
    throw new HttpError(404, message + didYouMean(name, known));
  }
  const values = textsIn(request.body, "arguments");
  const { success, canceled, message, data } = await executeCommand(resource, command.name, values, request.signal);
  const result = { success, canceled: canceled ?? false, message: message ?? undefined };
  if (!data?.value) return result;
  const value = resource.builder.live.secrets.mask(data.value);
  return {
    ...result,
    data: { value, format: data.format ?? "text", displayImmediately: data.displayImmediately ?? false },
  };
}

export function inputView(input: InteractionInput, mask: (text: string) => string): InputView {
  const { inputType: type = InputType.Text, value } = input;
  const isSecret = type === InputType.SecretText || (value !== undefined && mask(value) !== value);
  return {
    name: input.name,
    type,
    label: input.label ? mask(input.label) : undefined,
    description: input.description ? mask(input.description) : undefined,
    isMarkdown: input.enableDescriptionMarkdown ?? false,
    placeholder: input.placeholder ? mask(input.placeholder) : undefined,
    value: isSecret ? undefined : value,
    isRequired: input.required ?? false,
    isDisabled: input.disabled ?? false,
    maxLength: input.maxLength ?? undefined,
    options: input.options?.map((option) => ({ value: option.key, label: option.value })) ?? [],
    allowCustomChoice: input.allowCustomChoice ?? false,
    allowMultipleFiles: input.allowMultipleFiles ?? false,
    fileFilter: input.fileFilter ?? undefined,
  };
}
