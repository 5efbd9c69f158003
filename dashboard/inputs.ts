import { InputType, type InteractionInput } from "../hosting/core/interactor.js";
import type { InputView } from "./api.js";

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
