// Turns a format and its providers into parts, so that no text is ever searched for placeholders twice.

import { CallError } from "../../protocol/errors.js";
import { isJsonObject, type Json, type JsonObject } from "../../protocol/json.js";
import { isWireExpression } from "../../protocol/wire.js";
import type { Translation } from "./translation.js";

const DEFAULT_MATCH = "True";
/** The limit for one message. A provider is copied to each of its placeholders, so a small expression can grow huge. */
const MAX_PARTS = 100_000;
/** A long text counts as one more part for so many characters. */
const CHARACTERS_IN_PART = 1024;

/** Whether a value is a `$expr`, or the bare struct that Rust sends in place of one. */
export function isExpression(value: Json): value is JsonObject {
  return isWireExpression(value) || (isJsonObject(value) && typeof value.is_conditional === "boolean");
}

/** Whatever is not a well-formed expression is left for the decoder to take or refuse. */
export function readExpression(value: Json = null, translation: Translation, copies = 1): Json {
  if (!isExpression(value)) return value;
  count(copies, translation);
  const body = isWireExpression(value) ? value.$expr : value;
  if (body.condition !== undefined) {
    return {
      $expr: {
        condition: readExpression(body.condition, translation, copies),
        matchValue: body.matchValue ?? body.match_value ?? DEFAULT_MATCH,
        whenTrue: readExpression(body.whenTrue ?? body.when_true, translation, copies),
        whenFalse: readExpression(body.whenFalse ?? body.when_false, translation, copies),
      },
    };
  }
  const providers = body.valueProviders ?? body.args ?? [];
  // Our own form, with `parts`, has no placeholders. It may still stand at many of another's.
  if (typeof body.format !== "string" || !Array.isArray(providers)) {
    count(copies * sizeOf(body), translation);
    return { $expr: body };
  }
  return { $expr: { parts: partsOf(body.format, providers, translation, copies) } };
}

function partsOf(format: string, providers: Json[], translation: Translation, copies: number): Json[] {
  // The format is measured before it is split, since millions of placeholders would take more memory than allowed.
  count(Math.max(copies, 1) * bracesIn(format), translation);
  const parts = parseFormat(format, providers.length);
  const uses = new Map<number, number>();
  for (const part of parts) if (typeof part === "number") uses.set(part, (uses.get(part) ?? 0) + 1);
  const values = providers.map((provider, index) =>
    readExpression(provider, translation, copies * (uses.get(index) ?? 0)),
  );
  const filled = parts.map((part) => (typeof part === "number" ? (values[part] ?? null) : part));
  for (const part of filled) if (typeof part === "string") count(copies * extraPartsOf(part), translation);
  return filled;
}

function count(parts: number, { expressions }: Translation): void {
  expressions.parts += parts;
  if (expressions.parts <= MAX_PARTS) return;
  throw new CallError("LIMIT_EXCEEDED", `A message's expressions have over ${MAX_PARTS} parts, which is the limit.`);
}

/** A placeholder has two braces, so only one kind is counted. */
function bracesIn(format: string): number {
  let braces = 0;
  for (let index = 0; index < format.length; index++) {
    if (format[index] === "{" || (format[index] === "}" && format[index + 1] === "}")) braces++;
  }
  return braces;
}

function extraPartsOf(text: string): number {
  return Math.floor(text.length / CHARACTERS_IN_PART);
}

function sizeOf(value: Json = null): number {
  if (typeof value === "string") return 1 + extraPartsOf(value);
  if (typeof value !== "object" || value === null) return 1;
  return Object.values(value).reduce<number>((sum, item) => sum + sizeOf(item), 1);
}

/**
 * Literal text, and the indexes of placeholders. The SDKs escape nothing, so programs written for Aspire double
 * their braces as .NET's formats do. In a format that .NET would refuse, such as JSON, every brace is itself.
 */
export function parseFormat(format: string, count: number): (string | number)[] {
  const indexOf = (token: string) => {
    const index = Number(/^\{(\d+)\}$/.exec(token)?.[1]);
    return index < count ? index : undefined;
  };
  const escaped = format.split(/(\{\{|\}\}|\{\d+\})/);
  const isEscape = (token: string) => token === "{{" || token === "}}";
  const isValid = escaped.every((token) => isEscape(token) || indexOf(token) !== undefined || !/[{}]/.test(token));
  const parts = isValid
    ? escaped.map((token) => indexOf(token) ?? (isEscape(token) ? token.charAt(0) : token))
    : format.split(/(\{\d+\})/).map((token) => indexOf(token) ?? token);
  return parts.filter((part) => part !== "");
}
