// Lowers the model's values to text and placeholders, which a target prints and `deploy` fills.

import { createHash } from "node:crypto";
import { UsageError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import type { EndpointProperty, EndpointReference } from "../../core/endpoint.js";
import { hasConnectionString, type Resource } from "../../core/resource.js";
import { appState } from "../../core/slots.js";
import { MissingValueError, termOf, uriEncode, type ExpressionValue, type Term } from "../../core/values.js";
import type { ParameterResource } from "../../features/parameters/parameters.js";
import { publishOptionsOf } from "../../features/publishing/publish-options.js";
import type { ContainerImageReference, ContainerMountAnnotation } from "./description.js";

/** A value that is not known, or may not be written down, when the app is published. */
export interface Placeholder {
  /** Lower-case letters, digits and hyphens. No two in an environment have the same. */
  name: string;
  description: string;
  /** Whether a secret goes into it. */
  isSecret: boolean;
  /** A default that may be written into published files. */
  defaultValue?: string;
  source?: ParameterResource | ContainerImageReference | ContainerMountAnnotation;
  /** The output of a provisioned resource that it stands for. */
  output?: { resource: Resource; name: string };
  /** The placeholders that it is worked out from. */
  inputs?: Placeholder[];
  /** The placeholder that this is another form of. Most values are the same in both forms. */
  formOf?: { placeholder: Placeholder; form: "uri-encoded" | "escaped" };
  /** Only a step of `deploy` may call this. */
  resolve(): Promise<string>;
}

/** No two texts are next to each other, and none is empty. */
export type PublishedValue = readonly (string | Placeholder)[];

export function isSecretValue(value: PublishedValue): boolean {
  return value.some((part) => typeof part !== "string" && part.isSecret);
}

/** Its text, unless it has placeholders. */
export function textOf(value: PublishedValue): string | undefined {
  return value.every((part) => typeof part === "string") ? value.join("") : undefined;
}

/** Fails if the apphost has read a secret and made it a part of this text. */
export function checkHoldsNoSecret({ live }: DistributedApplicationBuilder, what: string, text: string): void {
  if (live.secrets.mask(text) === text) return;
  throw new UsageError(
    `${what} holds a secret, which would be published. Give a variable the secret's parameter, and not its text.`,
  );
}

export async function resolveValue(value: PublishedValue): Promise<string> {
  return (await Promise.all(value.map(async (part) => (typeof part === "string" ? part : part.resolve())))).join("");
}

function joined(parts: PublishedValue): PublishedValue {
  const value: (string | Placeholder)[] = [];
  for (const part of parts) {
    const last = value.at(-1);
    if (typeof part === "string" && typeof last === "string") value[value.length - 1] = last + part;
    else if (part !== "") value.push(part);
  }
  return value;
}

const looseLoweringOf = appState(
  (builder) =>
    new Lowering(builder, (endpoint) => {
      throw new UsageError(`The ${String(endpoint)} has no address here.`);
    }),
);

/** The placeholders that `lowerValue` has made. */
export function loosePlaceholdersOf(builder: DistributedApplicationBuilder): Placeholder[] {
  return [...looseLoweringOf(builder).placeholders.values()];
}

/** For a value that belongs to no environment, and so can hold no endpoint. */
export function lowerValue(builder: DistributedApplicationBuilder, value: string | ExpressionValue): PublishedValue {
  return looseLoweringOf(builder).lower(termOf(value));
}

export class Lowering {
  /** In the order of first use. */
  readonly placeholders = new Map<string, Placeholder>();
  readonly #required = new Set<string>();
  /** The connection strings that are published as parameters. */
  readonly #replaced = new Map<Term, ParameterResource>();

  constructor(
    builder: DistributedApplicationBuilder,
    private readonly addressOf: (endpoint: EndpointReference, property: EndpointProperty) => Term,
  ) {
    for (const resource of builder.resources.filter(hasConnectionString)) {
      const { connectionString } = publishOptionsOf(resource);
      if (connectionString) this.#replaced.set(resource.term, connectionString);
    }
  }

  /** @param isOptional Whether a parameter in it that has no value counts as empty. */
  lower(given: Term, isOptional = false): PublishedValue {
    const term = this.#replaced.get(given)?.term ?? given;
    const lower = (part: Term) => this.lower(part, isOptional);
    switch (term.kind) {
      case "text":
        return joined([term.text]);
      case "hostUrl":
        return [term.url];
      case "join":
        return joined(term.terms.flatMap(lower));
      case "late":
        return lower(term.term());
      case "endpoint":
        return lower(this.addressOf(term.endpoint, term.property));
      case "parameter":
        return [this.#parameter(term.parameter as ParameterResource, isOptional)];
      case "output":
        return [this.#output(term)];
      case "uriEncoded":
        return lower(term.term).flatMap((part) => this.#converted([part], "uri-encoded", uriEncode));
      case "escaped":
        return this.#converted(lower(term.term), "escaped", (text) => term.escape(text));
      case "conditional":
        return this.#conditional(term, lower);
    }
  }

  /** Gives the placeholder of this name, which is `placeholder` if there was none. */
  claim(placeholder: Placeholder): Placeholder {
    const earlier = this.placeholders.get(placeholder.name) ?? placeholder;
    if (earlier.description !== placeholder.description || earlier.isSecret !== placeholder.isSecret) {
      const both = `"${earlier.description}" and "${placeholder.description}"`;
      throw new UsageError(`${both} would both be published as '${placeholder.name}'. Rename one.`);
    }
    this.placeholders.set(earlier.name, earlier);
    return earlier;
  }

  #parameter(parameter: ParameterResource, isOptional: boolean): Placeholder {
    const name = parameter.name.toLowerCase();
    if (!isOptional) this.#required.add(name);
    const orEmpty = (error: unknown) => {
      if (error instanceof MissingValueError && !this.#required.has(name)) return "";
      throw error;
    };
    return this.claim({
      name,
      description: `Parameter ${parameter.name}`,
      isSecret: parameter.isSecret,
      defaultValue: parameter.source.isPublished ? parameter.source.value : undefined,
      source: parameter,
      resolve: () => parameter.read().catch(orEmpty),
    });
  }

  #output(term: Term & { kind: "output" }): Placeholder {
    const { resource, name } = term;
    return this.claim({
      name: `${resource.name}-outputs-${name}`.toLowerCase().replaceAll("_", "-"),
      description: `The output ${name} of ${resource.name}`,
      isSecret: false,
      output: { resource, name },
      resolve: () => term.read(),
    });
  }

  #converted(
    value: PublishedValue,
    form: "uri-encoded" | "escaped",
    convert: (text: string) => string,
  ): PublishedValue {
    const text = textOf(value);
    if (text !== undefined) return joined([convert(text)]);
    const resolve = async () => convert(await resolveValue(value));
    const [only] = value;
    if (value.length > 1 || typeof only !== "object") return [this.#computed(form, [value], resolve)];
    const placeholder = this.claim({
      // One parameter may be escaped for places with different rules.
      name: [only.name, form, ...(form === "escaped" ? [digestOf(convert(AWKWARD_TEXT))] : [])].join("-"),
      description: `${only.description}, ${form === "escaped" ? "escaped for its place" : "percent-encoded"}`,
      isSecret: only.isSecret,
      defaultValue: only.defaultValue === undefined ? undefined : convert(only.defaultValue),
      inputs: [only],
      formOf: { placeholder: only, form },
      resolve,
    });
    return [placeholder];
  }

  #conditional(term: Term & { kind: "conditional" }, lower: (term: Term) => PublishedValue): PublishedValue {
    const matches = (text: string) => text.toLowerCase() === term.matchValue.toLowerCase();
    const condition = lower(term.condition);
    const known = textOf(condition);
    if (known !== undefined) return lower(matches(known) ? term.whenTrue : term.whenFalse);
    const [whenTrue, whenFalse] = [lower(term.whenTrue), lower(term.whenFalse)];
    const resolve = async () => resolveValue(matches(await resolveValue(condition)) ? whenTrue : whenFalse);
    return [this.#computed("choice", [condition, [term.matchValue], whenTrue, whenFalse], resolve)];
  }

  /** A value that only polyhost can work out from its inputs. Its name follows from them, and so is stable. */
  #computed(kind: string, inputs: PublishedValue[], resolve: () => Promise<string>): Placeholder {
    const shapes = inputs.map((value) => value.map((part) => (typeof part === "string" ? part : [part.name])));
    const placeholders = [...new Set(inputs.flat().filter((part) => typeof part !== "string"))];
    const names = placeholders.map(({ name }) => name);
    return this.claim({
      name: `${names[0]}-${kind}-${digestOf(JSON.stringify(shapes))}`,
      description: `A value that 'polyhost deploy' works out from ${names.join(", ")}`,
      isSecret: inputs.some(isSecretValue),
      inputs: placeholders,
      resolve,
    });
  }
}

const AWKWARD_TEXT = ` !"#$%&'()*+,-./:;<=>?@[\\]^_\`{|}~\né`;

function digestOf(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 6);
}
