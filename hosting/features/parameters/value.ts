// Where a parameter's value comes from: the apphost, a setting, a generator or a person.

import { setImmediate as nextTurn } from "node:timers/promises";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { InputType, type InteractionInput } from "../../core/interactor.js";
import type { Resource } from "../../core/resource.js";
import { spellingsOf, type Setting } from "../../core/settings/configuration.js";
import { appState } from "../../core/slots.js";
import type { Status } from "../../core/status.js";
import { MissingValueError } from "../../core/values.js";
import { isTrue } from "../interaction/inputs.js";
import { askToFillIn, canAsk } from "../interaction/prompts.js";
import type { ParameterResource } from "./parameters.js";
import { generate, type GenerateParameterDefault } from "./passwords.js";

export interface ParameterSource {
  /** A value that the apphost gave. Settings are then not consulted. */
  value?: string;
  /** Whether that value may be written into published files. */
  isPublished?: boolean;
  /** The setting to read it from. */
  key: string;
  /** The setting to read if that one is not set. */
  fallbackKey?: string;
  isSecret: boolean;
  /** How to make a value if no setting gives one, and whether later runs get the same. */
  generated?: { recipe: GenerateParameterDefault; isKept: boolean };
}

/** The parameter whose value is all that a resource is: a parameter's own, or a connection string's setting. */
export function parameterOf(resource: Resource): ParameterResource | undefined {
  const { term } = resource as Partial<Pick<ParameterResource, "term">>;
  return term?.kind === "parameter" && term.parameter.name === resource.name
    ? (term.parameter as ParameterResource)
    : undefined;
}

export class ParameterValue {
  wasRead = false;
  /** What was generated, given or deleted during this run. It outranks the source. */
  #own: { value: string | undefined } | undefined;
  /** The one attempt to obtain a missing value, which all readers share. */
  #attempt: Promise<void> | undefined;
  #needed = new AbortController();

  constructor(private readonly parameter: ParameterResource) {}

  /** Like `find`, but a secret does not count as having been read. */
  peek(): string | undefined {
    return this.#own ? this.#own.value : (this.parameter.source.value ?? this.#fromSettings());
  }

  find(): string | undefined {
    const { source, builder } = this.parameter;
    const value = this.peek();
    if (value !== undefined && source.isSecret) builder.live.secrets.add(value);
    return value;
  }

  async read(): Promise<string> {
    this.wasRead = true;
    if (this.find() === undefined) await (this.#attempt ??= this.#obtain());
    const value = this.find();
    if (value === undefined) throw new MissingValueError(this.#remedy());
    return value;
  }

  set(value: string): void {
    this.#own = { value };
    const { source, builder } = this.parameter;
    if (source.isSecret) builder.live.secrets.add(value);
    this.#needed.abort();
    this.#show({ state: "Running" });
    // A value that is made of this one, such as a connection string, may have given up on it.
    for (const resource of builder.resources) {
      if (parameterOf(resource) !== this.parameter && builder.live.board.get(resource).state !== "ValueMissing")
        continue;
      void builder.live.runner.then((runner) => builder.live.stopping.aborted || runner.start(resource));
    }
  }

  /** Takes what an earlier run of the apphost generated or was given, if the parameter's source is unchanged. */
  inherit(earlier: ParameterValue): void {
    const isSame = JSON.stringify(this.parameter.source) === JSON.stringify(earlier.parameter.source);
    if (isSame && earlier.#own?.value !== undefined) this.#own = earlier.#own;
  }

  /** The next read of the value prompts for it. */
  delete(): void {
    this.#own = { value: undefined };
    this.#attempt = undefined;
    this.#needed = new AbortController();
    this.#show({ state: "ValueMissing", detail: "Its value was deleted." });
  }

  #fromSettings(): string | undefined {
    const { key, fallbackKey } = this.parameter.source;
    const { configuration } = this.parameter.builder;
    return configuration.get(...spellingsOf(key)) ?? (fallbackKey && configuration.get(fallbackKey));
  }

  async #obtain(): Promise<void> {
    const { source, builder } = this.parameter;
    if (source.generated && !this.#own) {
      const value = generate(source.generated.recipe);
      const kept = source.generated.isKept || builder.deploymentState ? await this.#keep(value) : value;
      this.#own ??= { value: kept };
    } else if (canAsk(builder)) {
      this.#show({ state: "ValueMissing", style: "warning", isAttended: true });
      await askForValue(this.parameter, this.#needed.signal);
      builder.live.stopping.throwIfAborted();
      if (this.find() === undefined) this.#show({ state: "ValueMissing", detail: this.#remedy() });
    }
  }

  /** The store is consulted in every environment, since a database's data would not survive a new password. */
  async #keep(value: string): Promise<string> {
    const { name, source, builder } = this.parameter;
    if (!builder.userSecrets.isAvailable || builder.publishRequest?.clearsCache) return value;
    if (builder.deploymentState) return builder.deploymentState.getOrSet(source.key, value);
    try {
      return await builder.userSecrets.getOrSet(source.key, value);
    } catch (error) {
      builder.live.log(name, [`warning: The next run will have another value. ${(error as Error).message}`]);
      return value;
    }
  }

  #show(status: Status): void {
    const { name, builder } = this.parameter;
    const resource = builder.find(name);
    if (resource && parameterOf(resource) === this.parameter) builder.live.board.set(resource, status);
  }

  #remedy(): string {
    const { name, source, builder } = this.parameter;
    const variable = source.key.replaceAll("-", "_").replaceAll(":", "__");
    const fallback = source.fallbackKey ? ` or ${source.fallbackKey}` : "";
    const store = builder.userSecrets.isRead ? `run 'polyhost secret set ${source.key}', ` : "";
    return `'${name}' has no value. Set the variable ${variable}${fallback}, ${store}or pass --${source.key}=VALUE after --.`;
  }
}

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
