// Small questions about values that several codecs ask.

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

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

export function isRecordLike(value: unknown): value is object {
  return isObject(value) && ![Array, Map, Date, URL, AbortSignal].some((builtIn) => value instanceof builtIn);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** A field's value, which may come from a getter of the object's class but not from `Object.prototype`. */
export function fieldOf(object: object, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(object, key) ? undefined : (object as Record<string, unknown>)[key];
}

type Method = (...args: unknown[]) => unknown;

/** One bound function for each object and method, so that a method has one handle however often it is sent. */
const boundMethods = new WeakMap<object, WeakMap<Method, Method>>();

/** Keeps `this` for a function that leaves its object, as a DTO's field or a property's value does. */
export function boundTo(owner: object, member: unknown): unknown {
  if (typeof member !== "function" || !mayUseThis(member as Method)) return member;
  const method = member as Method;
  const methods = boundMethods.get(owner) ?? new WeakMap<Method, Method>();
  const bound = methods.get(method) ?? method.bind(owner);
  boundMethods.set(owner, methods.set(method, bound));
  return bound;
}

/** A function that does not use `this` stays unbound, so the library recognises it if a client passes it back. */
function mayUseThis(method: Method): boolean {
  const source = Function.prototype.toString.call(method);
  return /\b(this|super)\b/.test(source) || (source.includes("[native code]") && !method.name.startsWith("bound "));
}
