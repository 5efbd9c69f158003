// Small questions about values that decoding, encoding and the choice of a union's member all ask.

import type { Json, JsonObject } from "../../protocol/json.js";
import type { DtoField, DtoType, TypeRef } from "../../protocol/schema.js";
import { typeSignature } from "../../protocol/types.js";
import type { HandleEntry } from "../session/handles.js";

/** Whether `null` is a value of the type, rather than a way of leaving something out. */
export function takesNull(type: TypeRef): boolean {
  return type.kind === "nullable" || type.kind === "any";
}

export function isLive(entry: HandleEntry, type: TypeRef): boolean {
  return typeof entry.type !== "string" && (entry.type === type || typeSignature(entry.type) === typeSignature(type));
}

export function unknownField(dto: DtoType, data: JsonObject): string | undefined {
  return Object.keys(data).find((key) => !dto.fields.some((field) => field.key === key));
}

export function isUnset(field: DtoField, value: Json | undefined): boolean {
  return value === undefined || (value === null && !takesNull(field.type));
}

export function isDateText(value: Json): value is string {
  const day = typeof value === "string" ? /^(\d{4}|[+-]\d{6})-\d\d-\d\d(?=T|$)/.exec(value)?.[0] : undefined;
  if (day === undefined || Number.isNaN(Date.parse(value as string))) return false;
  // The parser takes 30 February for a day in March.
  return !Number.isNaN(Date.parse(day)) && new Date(day).toISOString().startsWith(day);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** A field's value, which may come from a getter of the object's class but not from `Object.prototype`. */
export function fieldOf(object: object, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(object, key) ? undefined : (object as Record<string, unknown>)[key];
}
