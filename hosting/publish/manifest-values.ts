// How the manifest spells values: text with `{resource.property}` in it.

import { UsageError } from "../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../core/builder.js";
import { EndpointProperty } from "../core/endpoint.js";
import { hasConnectionString, type Resource, type ResourceWithConnectionString } from "../core/resource.js";
import { uriEncode, type Term } from "../core/values.js";
import { ParameterResource } from "../features/parameters/parameters.js";
import { DEFAULT_LENGTH } from "../features/parameters/passwords.js";
import { isExcluded, isOnlyConnectionString } from "../features/publishing/publish-options.js";
import { checkHoldsNoSecret, type Placeholder, type PublishedValue } from "./targets/values.js";

/** A field that is `undefined` is left out. */
export type Entry = Record<string, unknown>;

export function parameterEntry({ name, source }: ParameterResource): Entry {
  const { isSecret, isPublished, value, generated } = source;
  const generate = generated && { minLength: DEFAULT_LENGTH, ...generated.recipe };
  const preset = isPublished ? { value } : generate && { generate };
  const input = { type: "string", secret: isSecret || undefined, default: preset };
  return { type: "parameter.v0", value: `{${name}.inputs.value}`, inputs: { value: input } };
}

export class Expressions {
  /** What the values refer to that is not among the app's resources, such as generated passwords. */
  readonly further = new Map<string, Entry>();
  readonly #owners = new Map<Term, Resource>();

  constructor(private readonly builder: DistributedApplicationBuilder) {
    for (const resource of builder.resources.filter(hasConnectionString).toReversed()) {
      if (!isExcluded(resource)) this.#owners.set(resource.term, resource);
    }
  }

  /** A resource's connection string, spelt out. */
  own({ term }: ResourceWithConnectionString): string {
    return this.#spell(term, false);
  }

  text(term: Term): string {
    const owner = this.#owners.get(term);
    return owner ? `{${owner.name}.connectionString}` : this.#spell(term, false);
  }

  lowered(value: PublishedValue): string {
    return value.map((part) => (typeof part === "string" ? part : this.#placeholder(part, false))).join("");
  }

  #placeholder({ source, output, formOf, description }: Placeholder, isInUri: boolean): string {
    if (output) return `{${output.resource.name}.outputs.${output.name}}`;
    if (formOf) return this.#placeholder(formOf.placeholder, formOf.form === "uri-encoded");
    if (source instanceof ParameterResource) return this.#parameter(source, isInUri);
    throw new UsageError(`A manifest cannot hold this: ${description}.`);
  }

  #spell(term: Term, isInUri: boolean): string {
    const spell = (part: Term) => (isInUri ? this.#spell(part, true) : this.text(part));
    switch (term.kind) {
      case "text":
        checkHoldsNoSecret(this.builder, "One of its values", term.text);
        return isInUri ? uriEncode(term.text) : term.text;
      case "hostUrl":
        return spell({ kind: "text", text: term.url });
      case "join":
        return term.terms.map(spell).join("");
      case "late":
        return spell(term.term());
      case "uriEncoded":
        return this.#spell(term.term, true);
      case "escaped": {
        // The format has no way to escape a value that comes later.
        const text = knownText(term.term);
        return spell(text === undefined ? term.term : { kind: "text", text: term.escape(text) });
      }
      case "parameter":
        return this.#parameter(term.parameter as ParameterResource, isInUri);
      case "output":
        return `{${term.resource.name}.outputs.${term.name}}`;
      case "endpoint":
        return endpointExpression(term);
      case "conditional": {
        const condition = knownText(term.condition, true);
        if (condition === undefined)
          throw new UsageError("A manifest cannot hold a condition on a value that comes later.");
        return spell(condition.toLowerCase() === term.matchValue.toLowerCase() ? term.whenTrue : term.whenFalse);
      }
    }
  }

  #parameter(parameter: ParameterResource, isInUri: boolean): string {
    const value = `{${parameter.name}.value}`;
    this.further.set(parameter.name, parameterEntry(parameter));
    if (!isInUri) return value;
    const name = `${parameter.name}-uri-encoded`;
    this.further.set(name, { type: "annotated.string", value, filter: "uri" });
    return `{${name}.value}`;
  }
}

function endpointExpression({ endpoint, property }: Term & { kind: "endpoint" }): string {
  const { resource } = endpoint;
  if (isExcluded(resource) || isOnlyConnectionString(resource)) {
    throw new UsageError(
      `It refers to '${resource.name}', which is left out. When publishing, give its address as a parameter.`,
    );
  }
  if (!endpoint.exists) throw new UsageError(endpoint.errorMessage);
  if (property === EndpointProperty.TlsEnabled) return endpoint.tlsEnabled ? "True" : "False";
  return endpoint.property(property).valueExpression;
}

/** @param takesSettings Whether a parameter that is not secret counts with the value that it has now. */
function knownText(term: Term, takesSettings = false): string | undefined {
  if (term.kind === "text") return term.text;
  if (term.kind === "late") return knownText(term.term(), takesSettings);
  if (term.kind === "parameter" && takesSettings && !term.parameter.isSecret)
    return (term.parameter as ParameterResource).value.find();
  if (term.kind === "endpoint" && term.property === EndpointProperty.TlsEnabled) return endpointExpression(term);
  if (term.kind !== "join") return undefined;
  const parts = term.terms.map((part) => knownText(part, takesSettings));
  return parts.includes(undefined) ? undefined : parts.join("");
}
