// Values that are not known when the apphost states them, and the one evaluator that resolves them.

import { UsageError } from "../../protocol/ats.js";
import type { EndpointProperty, EndpointReference } from "./endpoint.js";
import type { Resource } from "./resource.js";

export type Term =
  | { kind: "text"; text: string }
  | { kind: "join"; terms: readonly Term[] }
  | { kind: "endpoint"; endpoint: EndpointReference; property: EndpointProperty }
  | { kind: "parameter"; parameter: Parameter }
  /** What a resource gives once it has been provisioned. Before that, reading it waits or throws. */
  | { kind: "output"; resource: Resource; name: string; read(): Promise<string> }
  /** A URL as this machine sees it. */
  | { kind: "hostUrl"; url: string }
  | { kind: "uriEncoded"; term: Term }
  | { kind: "escaped"; term: Term; escape(text: string): string }
  | { kind: "late"; term(): Term }
  | { kind: "conditional"; condition: Term; matchValue: string; whenTrue: Term; whenFalse: Term };

/**
 * Something that stands for a text which is known only when the app runs.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.IExpressionValue
 * @atsName java IExpressionValue
 * @atsAlias python AbstractExpressionValue
 */
export interface ExpressionValue {
  readonly term: Term;
}

/** What evaluating needs of a `ParameterResource`. */
export interface Parameter extends Resource {
  readonly isSecret: boolean;
  read(): Promise<string>;
}

export function termOf(value: string | ExpressionValue): Term {
  return typeof value === "string" ? { kind: "text", text: value } : value.term;
}

/**
 * What the leaves of a value come to for one consumer. A process gets addresses on this machine and parameters'
 * values; a container gets its network's addresses.
 */
export interface Resolver {
  endpoint(endpoint: EndpointReference, property: EndpointProperty): string | Promise<string>;
  parameter(parameter: Parameter): string | Promise<string>;
  /** For a consumer to which `localhost` is not this machine. */
  hostUrl?(url: string): Promise<string>;
}

export interface Resolved {
  text: string;
  /** Whether a secret went into it. */
  isSecret: boolean;
}

/** A parameter has no value. */
export class MissingValueError extends UsageError {}

/** An output was read before the step that provisions its resource. */
export class NotProvisionedError extends UsageError {}

export async function evaluate(term: Term, resolver: Resolver): Promise<Resolved> {
  switch (term.kind) {
    case "text":
      return { text: term.text, isSecret: false };
    case "endpoint":
      return { text: await resolver.endpoint(term.endpoint, term.property), isSecret: false };
    case "parameter":
      return { text: await resolver.parameter(term.parameter), isSecret: term.parameter.isSecret };
    case "output":
      return { text: await term.read(), isSecret: false };
    case "join": {
      const parts = await Promise.all(term.terms.map((part) => evaluate(part, resolver)));
      return { text: parts.map(({ text }) => text).join(""), isSecret: parts.some(({ isSecret }) => isSecret) };
    }
    case "hostUrl":
      return { text: (await resolver.hostUrl?.(term.url)) ?? term.url, isSecret: false };
    case "uriEncoded": {
      const { text, isSecret } = await evaluate(term.term, resolver);
      return { text: uriEncode(text), isSecret };
    }
    case "escaped": {
      const { text, isSecret } = await evaluate(term.term, resolver);
      return { text: term.escape(text), isSecret };
    }
    case "late":
      return evaluate(term.term(), resolver);
    case "conditional": {
      const { text } = await evaluate(term.condition, resolver);
      return evaluate(text.toLowerCase() === term.matchValue.toLowerCase() ? term.whenTrue : term.whenFalse, resolver);
    }
  }
}

/** Percent-encodes all but the characters that RFC 3986 leaves unreserved. */
export function uriEncode(text: string): string {
  const encodeByte = (byte: number) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  return text.replace(/[^\w.~-]/gu, (character) => [...Buffer.from(character)].map(encodeByte).join(""));
}

/** Evaluates for the apphost's own use. An endpoint in the value makes this wait until the app has its ports. */
export async function evaluateForAppHost(term: Term, signal: AbortSignal | undefined): Promise<string> {
  const resolver: Resolver = {
    parameter: (parameter) => parameter.read(),
    async endpoint(endpoint, property) {
      if (endpoint.resource.builder.executionContext.isPublishMode) {
        throw new UsageError(`The ${String(endpoint)} has no address when publishing. Pass it on as a value instead.`);
      }
      const runner = await unlessAborted(endpoint.resource.builder.live.runner, signal);
      return runner.resolver.endpoint(endpoint, property);
    },
  };
  return (await unlessAborted(evaluate(term, resolver), signal)).text;
}

export function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal?.reason as Error);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort, { once: true });
    promise.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}
