// Asks a person for the parameters that have no value.

import { setImmediate as nextTurn } from "node:timers/promises";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { InputType, type InteractionInput } from "../../core/interactor.js";
import type { Setting } from "../../core/settings/configuration.js";
import { appState } from "../../core/slots.js";
import { isTrue } from "../interaction/inputs.js";
import { askToFillIn } from "../interaction/prompts.js";
import type { ParameterResource } from "./parameters.js";

interface Request {
  parameter: ParameterResource;
  /** Fires if the value comes some other way. */
  unneeded: AbortSignal;
}

/** The form that is about to be shown. */
const nextFormOf = appState((): { batch?: { requests: Request[]; answered: Promise<void> } } => ({}));

/** Parameters that are missed at the same time share a form. One that is left empty stays without a value. */
export function askForValue(parameter: ParameterResource, unneeded: AbortSignal): Promise<void> {
  const { builder } = parameter;
  const next = nextFormOf(builder);
  if (!next.batch) {
    const requests: Request[] = [];
    const answered = nextTurn().then(() => {
      next.batch = undefined;
      return askForAll(builder, requests);
    });
    next.batch = { requests, answered };
  }
  const { batch } = next;
  batch.requests.push({ parameter, unneeded });
  const superseded = new Promise<void>((resolve) => unneeded.addEventListener("abort", () => resolve()));
  return Promise.race([batch.answered, superseded]);
}

async function askForAll(builder: DistributedApplicationBuilder, requests: Request[]): Promise<void> {
  const fields = requests.map((request) => ({ ...request, input: inputFor(request.parameter) }));
  const save = { ...saveInputFor(builder), value: "true" };
  const inputs = [...fields.map(({ input }) => input), ...(save.disabled ? [] : [save])];
  const title = fields.length === 1 ? "A parameter has no value" : "Some parameters have no value";
  if (!(await askToFillIn(builder, { title, inputs }, allOf(requests.map(({ unneeded }) => unneeded))))) return;

  const answers = fields.flatMap(({ parameter, unneeded, input: { value } }) =>
    value && !unneeded.aborted ? [{ parameter, value }] : [],
  );
  if (!save.disabled && isTrue(save.value) && answers.length > 0) {
    const settings = answers.map(({ parameter, value }): Setting => [parameter.source.key, value]);
    await builder.userSecrets.set(settings).catch((error: unknown) => {
      const warning = `warning: The value was not saved. ${(error as Error).message}`;
      for (const { parameter } of answers) builder.live.log(parameter.name, [warning]);
    });
  }
  for (const { parameter, value } of answers) parameter.value.set(value);
}

/** Fires once they all have. */
function allOf(signals: AbortSignal[]): AbortSignal {
  const all = new AbortController();
  const check = () => signals.every(({ aborted }) => aborted) && all.abort();
  for (const signal of signals) signal.addEventListener("abort", check);
  check();
  return all.signal;
}

export function inputFor({ name, isSecret, input }: ParameterResource): InteractionInput {
  const isText = (input.inputType ?? InputType.Text) === InputType.Text;
  return { label: name, ...input, name, inputType: isSecret && isText ? InputType.SecretText : input.inputType };
}

export function saveInputFor({ userSecrets }: DistributedApplicationBuilder): InteractionInput {
  return {
    name: "SaveToUserSecrets",
    label: "Save for later runs?",
    description: `In ${userSecrets.file}`,
    inputType: InputType.Boolean,
    value: "false",
    disabled: !userSecrets.isRead,
  };
}
