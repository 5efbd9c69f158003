// Where a parameter's value comes from: the apphost, a setting, a generator or a person.

import type { Resource } from "../../core/resource.js";
import { spellingsOf } from "../../core/settings/configuration.js";
import type { Status } from "../../core/status.js";
import { MissingValueError } from "../../core/values.js";
import { canAsk } from "../interaction/prompts.js";
import { askForValue } from "./asking.js";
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
  /** The one attempt to come by a missing value, which all readers share. */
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

  /** Takes what an earlier run of the apphost generated or was given, if this is still got in the same way. */
  inherit(earlier: ParameterValue): void {
    const isSame = JSON.stringify(this.parameter.source) === JSON.stringify(earlier.parameter.source);
    if (isSame && earlier.#own?.value !== undefined) this.#own = earlier.#own;
  }

  /** Whoever needs the value next has it asked for. */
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
