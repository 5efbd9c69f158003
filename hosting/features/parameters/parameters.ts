import { ArgumentError, type Int } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import type { InputType, InteractionInput } from "../../core/interactor.js";
import { checkNotEmpty } from "../../core/names.js";
import { BaseResource } from "../../core/resource.js";
import { resourceState } from "../../core/slots.js";
import type { ExpressionValue, Term } from "../../core/values.js";
import { checkRecipe, type GenerateParameterDefault } from "./passwords.js";
import { ParameterValue, type ParameterSource } from "./value.js";

const valueOf = resourceState((parameter: ParameterResource) => new ParameterValue(parameter));

/**
 * A value that comes from outside the app's description, such as a password.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ParameterResource
 */
export class ParameterResource extends BaseResource implements ExpressionValue {
  readonly term: Term = { kind: "parameter", parameter: this };
  /** How a person is asked for it. */
  input: Partial<InteractionInput> = {};

  constructor(
    builder: DistributedApplicationBuilder,
    name: string,
    readonly source: ParameterSource,
  ) {
    super(builder, name);
  }

  get value(): ParameterValue {
    return valueOf(this);
  }

  get isSecret(): boolean {
    return this.source.isSecret;
  }

  /** Waits while a person is asked for a missing value, and fails with a `MissingValueError` if none comes. */
  read(): Promise<string> {
    return this.value.read();
  }
}

/**
 * Adds a parameter. Without a `value`, it is read from the setting `Parameters:<name>`.
 * @param value The value to use, whatever the settings say.
 * @param publishValueAsDefault Whether `value` may be written into published files.
 * @param secret Whether to keep the value out of logs.
 * @ats
 */
export function addParameter(
  builder: DistributedApplicationBuilder,
  name: string,
  value?: string,
  publishValueAsDefault = false,
  secret = false,
): ParameterResource {
  if (publishValueAsDefault && (secret || value === undefined)) {
    throw new ArgumentError(
      "publishValueAsDefault",
      "publishValueAsDefault needs a value, and one that is not secret.",
    );
  }
  const source = { value, isPublished: publishValueAsDefault, key: `Parameters:${name}`, isSecret: secret };
  return builder.add(new ParameterResource(builder, name, source));
}

/**
 * Adds a parameter that is read from a setting of your choice.
 * @param configurationKey The setting, with `:` between its parts.
 * @param secret Whether to keep the value out of logs.
 * @ats
 */
export function addParameterFromConfiguration(
  builder: DistributedApplicationBuilder,
  name: string,
  configurationKey: string,
  secret = false,
): ParameterResource {
  checkNotEmpty("configurationKey", configurationKey);
  return builder.add(new ParameterResource(builder, name, { key: configurationKey, isSecret: secret }));
}

/**
 * Adds a parameter that gets a random value, unless the setting `Parameters:<name>` gives it one.
 * @param value What the value is made of.
 * @param secret Whether to keep the value out of logs.
 * @param persist Whether to store the value among the user secrets, so that later runs get the same.
 * @ats
 */
export function addParameterWithGeneratedValue(
  builder: DistributedApplicationBuilder,
  name: string,
  value: GenerateParameterDefault,
  secret = false,
  persist = false,
): ParameterResource {
  checkRecipe("value", value);
  const source = { key: `Parameters:${name}`, isSecret: secret, generated: { recipe: value, isKept: persist } };
  return builder.add(new ParameterResource(builder, name, source));
}

/**
 * Explains the parameter to a person who is asked for it.
 * @param enableMarkdown Whether the description is Markdown.
 * @ats @atsTarget builder
 */
export function withDescription(
  resource: ParameterResource,
  description: string,
  enableMarkdown = false,
): ParameterResource {
  resource.input = { ...resource.input, description, enableDescriptionMarkdown: enableMarkdown };
  return resource;
}

/**
 * How a person is asked for a parameter.
 * @atsId Aspire.Hosting.Ats.ParameterCustomInputOptions
 */
export interface ParameterCustomInputOptions {
  /** By default, text, which is not shown if the parameter is secret. */
  inputType?: InputType | null;
  /** By default, the parameter's name. */
  label?: string;
  description?: string;
  enableDescriptionMarkdown?: boolean | null;
  /** The choices: each value, and what is shown for it. */
  options?: Record<string, string>;
  /** The answer that is offered. */
  value?: string;
  placeholder?: string;
  allowCustomChoice?: boolean | null;
  /** Whether the answer that is offered cannot be changed. */
  disabled?: boolean | null;
  maxLength?: Int | null;
}

/**
 * Sets how a person is asked for the parameter when it has no value.
 * @ats @atsTarget builder
 */
export function withCustomInput(resource: ParameterResource, options: ParameterCustomInputOptions): ParameterResource {
  resource.input = {
    ...options,
    inputType: options.inputType ?? undefined,
    label: options.label || resource.name,
    description: options.description || resource.input.description,
    enableDescriptionMarkdown: options.enableDescriptionMarkdown ?? resource.input.enableDescriptionMarkdown,
    options: Object.entries(options.options ?? {}).map(([key, value]) => ({ key, value })),
    value: options.value || undefined,
    disabled: options.disabled ?? false,
  };
  return resource;
}

/**
 * For integrations: the secret parameter `<resource>-<suffix>`, which is generated once and kept unless a setting
 * gives it. As in Aspire it is not among the app's resources, so it takes no name from them.
 */
export function generatedPassword(
  builder: DistributedApplicationBuilder,
  resourceName: string,
  recipe: GenerateParameterDefault = {},
  suffix = "password",
): ParameterResource {
  checkRecipe("recipe", recipe);
  const name = `${resourceName}-${suffix}`;
  const source = { key: `Parameters:${name}`, isSecret: true, generated: { recipe, isKept: true } };
  return new ParameterResource(builder, name, source);
}
