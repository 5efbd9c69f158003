// Small questions about values that several codecs ask.

import { types } from "node:util";
import type { Json } from "../../protocol/json.js";
import type { DtoField, TypeRef } from "../../protocol/schema.js";

/** Whether `null` is a value of the type, rather than a way of leaving something out. */
export function takesNull(type: TypeRef): boolean {
  return type.kind === "nullable" || type.kind === "any";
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

/** Whether a value has an identity, and so can have a handle. */
export function isReference(value: unknown): value is object {
  return isObject(value) || typeof value === "function";
}

/** What these hold is not in their keys. */
const BUILT_INS = [Array, Map, Set, Date, URL, RegExp, ArrayBuffer, AbortSignal];

export function isRecordLike(value: unknown): value is object {
  return isObject(value) && !ArrayBuffer.isView(value) && !BUILT_INS.some((builtIn) => value instanceof builtIn);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype || prototype === null) return true;
  // Parsers make their dictionaries from an empty prototype, since that is faster than having none.
  return Object.getPrototypeOf(prototype) === null && Reflect.ownKeys(prototype).length === 0;
}

export function isTextMap(value: unknown): value is Map<string, unknown> {
  return value instanceof Map && [...value.keys()].every((key) => typeof key === "string");
}

export function isTypedArray(value: unknown): value is Iterable<number | bigint> {
  return types.isTypedArray(value);
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || types.isNativeError(value);
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof (value as Partial<Iterable<unknown>> | null | undefined)?.[Symbol.iterator] === "function";
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof (value as Partial<AsyncIterable<unknown>> | null | undefined)?.[Symbol.asyncIterator] === "function";
}

/** A field's value, which may come from a getter of the object's class but not from `Object.prototype`. */
export function fieldOf(object: object, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(object, key) ? undefined : (object as Record<string, unknown>)[key];
}

type Method = (...args: unknown[]) => unknown;

/** One bound function for each object and method, so that a method has one handle however often it is sent. */
const boundMethods = new WeakMap<object, WeakMap<Method, Method>>();

/** Keeps `this` for a function that leaves its object, as a DTO's field or a property's value does. */
export function boundTo(owner: object, member: unknown, type: TypeRef): unknown {
  if (typeof member !== "function" || !takesCallback(type) || !mayUseThis(member as Method)) return member;
  const method = member as Method;
  const methods = boundMethods.get(owner) ?? new WeakMap<Method, Method>();
  const bound = methods.get(method) ?? method.bind(owner);
  boundMethods.set(owner, methods.set(method, bound));
  return bound;
}

/** A function of any other type is an object with members of its own, which binding would lose. */
function takesCallback(type: TypeRef): boolean {
  if (type.kind === "nullable") return takesCallback(type.inner);
  return type.kind === "callback" || (type.kind === "union" && type.members.some(takesCallback));
}

/** A function that does not use `this` stays unbound, so the library recognises it if a client passes it back. */
function mayUseThis(method: Method): boolean {
  const source = Function.prototype.toString.call(method);
  return /\b(this|super)\b/.test(source) || (source.includes("[native code]") && !method.name.startsWith("bound "));
}
