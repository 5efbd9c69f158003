import type { ErrorCode } from "../../protocol/errors.js";
import { isJsonObject, type Json } from "../../protocol/json.js";
import type { Kind, TypeRef } from "../../protocol/schema.js";
import { shortName, typeId } from "../../protocol/types.js";
import { MARKERS, readData } from "../../protocol/wire.js";
import type { HandleEntry } from "../session/handles.js";

/** A value that does not suit its type. The message names the value's kind but not the value, which may be secret. */
export class Mismatch extends Error {
  /** From the argument down to the value, filled in as the error travels up. */
  path = "";

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly expected?: string,
    readonly actual?: string,
  ) {
    super(message);
  }
}

export function wrongType(type: TypeRef, actual: string): Mismatch {
  return new Mismatch("TYPE_MISMATCH", `expects ${describeType(type)}, but got ${actual}`, typeId(type), actual);
}

export function refuseJson(type: TypeRef, value: Json): never {
  throw wrongType(type, describeJson(value));
}

export function refuseValue(type: TypeRef, value: unknown): never {
  throw wrongType(type, describeValue(value));
}

export function invalid(message: string): Mismatch {
  return new Mismatch("INVALID_ARGUMENT", message);
}

/** Adds a step to the path of a mismatch that is on its way up. */
export function under(step: string | number, error: unknown): unknown {
  if (error instanceof Mismatch) error.path = (typeof step === "number" ? `[${step}]` : `.${clip(step)}`) + error.path;
  return error;
}

export function clip(name: string): string {
  return name.length > 100 ? `${name.slice(0, 100)}…` : name;
}

const DESCRIPTIONS: Partial<Record<Kind, string>> = {
  string: "a string",
  boolean: "a boolean",
  number: "a number",
  int: "a whole number",
  duration: "a number of milliseconds",
  datetime: "an ISO 8601 date",
  uri: "an absolute URL",
  any: "plain data or a handle",
  cancellationToken: "a cancellation token",
  callback: "a callback",
  array: "an array",
  list: "a list",
  record: "a map",
  dict: "a dictionary",
  bigint: "a bigint",
  bytes: "bytes",
  regexp: "a regular expression",
  set: "a set",
  map: "a map",
  stream: "a stream",
};

function describeType(type: TypeRef): string {
  if (type.kind === "union") return type.members.map(describeType).join(" or ");
  if (type.kind === "nullable") return describeType(type.inner);
  if (type.kind === "tuple") return `a tuple of ${type.elements.length}`;
  if (type.kind === "error" && type.id === undefined) return "an error";
  return DESCRIPTIONS[type.kind] ?? shortName(typeId(type));
}

export function describeJson(value: Json): string {
  if (!isJsonObject(value)) return describeValue(value);
  if (typeof value.$handle === "string") return "a handle";
  const marker = MARKERS.find((key) => value[key] !== undefined);
  return marker === undefined || readData(value) ? "an object" : `an object with the reserved key ${marker}`;
}

export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return "an array";
  if (typeof value === "number" && !Number.isSafeInteger(value)) {
    if (!Number.isFinite(value)) return String(value);
    return Number.isInteger(value) ? "a number too large to be exact" : "a fraction";
  }
  if (typeof value !== "object") return `a ${typeof value}`;
  const name = (Object.getPrototypeOf(value) as { constructor?: { name?: string } } | null)?.constructor?.name;
  return name && name !== "Object" ? `an instance of ${name}` : "an object";
}

export function describeEntry({ type }: HandleEntry): string {
  return typeof type === "string" ? shortName(type) : `a ${type.kind}`;
}
