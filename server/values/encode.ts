// From library code to the wire. Results are checked too: a typed client could do nothing sensible with a wrong one.

import { setOwn, type Json, type JsonObject } from "../../protocol/json.js";
import type { DtoType, TypeOf, TypeRef } from "../../protocol/schema.js";
import { typeId } from "../../protocol/types.js";
import { escapeData, type WireHandle } from "../../protocol/wire.js";
import type { Session } from "../session/session.js";
import { boundTo } from "./methods.js";
import { describeValue, Mismatch, under, wrongType } from "./mismatch.js";
import { fieldOf, isPlainObject } from "./shapes.js";
import { memberForValue } from "./unions.js";

const ANY: TypeRef = { kind: "any" };
/** Leaves room under the limit for the JSON-RPC message around a value. */
export const ENVELOPE_DEPTH = 8;

export function encode(type: TypeRef, value: unknown, session: Session, depth = ENVELOPE_DEPTH): Json {
  if (depth > session.limits.nesting) throw new Mismatch("LIMIT_EXCEEDED", "is nested too deeply, or holds itself");
  switch (type.kind) {
    case "string":
      if (typeof value === "string") return value;
      break;
    case "boolean":
      if (typeof value === "boolean") return value;
      break;
    case "number":
    case "duration":
      if (typeof value === "number" && Number.isFinite(value)) return value;
      break;
    case "int":
      if (typeof value === "number" && Number.isSafeInteger(value)) return value;
      break;
    case "datetime":
      if (value instanceof Date && !Number.isNaN(value.getTime()))
        return { $as: "datetime", value: value.toISOString() };
      break;
    case "uri":
      if (value instanceof URL) return { $as: "uri", value: value.href };
      break;
    case "cancellationToken":
      if (value instanceof AbortSignal) return { $as: "cancellationToken", value: session.tokens.idOf(value) };
      break;
    case "void":
      return null;
    case "any":
      return encodeAny(value, session, depth);
    case "nullable":
      return value === null || value === undefined ? null : encode(type.inner, value, session, depth);
    case "enum": {
      const member = session.catalog.enum(type.id).members.find((candidate) => candidate.value === value);
      if (member) return member.name;
      break;
    }
    case "handle":
      if (isObject(value)) return encodeHandle(type, value, session);
      break;
    case "dto":
      if (isObject(value)) return encodeDto(session.catalog.dto(type.id), value, session, depth);
      break;
    case "array":
      if (Array.isArray(value)) return encodeItems(type.element, value, session, depth);
      break;
    case "record":
      if (isObject(value)) return encodeEntries(type.value, Object.entries(value), session, depth);
      break;
    case "list":
      if (Array.isArray(value)) return encodeLive(type, value, session);
      break;
    case "dict":
      if (value instanceof Map) return encodeLive(type, value, session);
      break;
    case "callback":
      if (typeof value === "function") return encodeLive(type, value, session);
      break;
    case "union":
      return encodeMember(memberForValue(type, value, session), value, session, depth);
  }
  throw wrongType(type, describeValue(value));
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function encodeAt(step: string | number, type: TypeRef, value: unknown, session: Session, depth: number): Json {
  try {
    return encode(type, value, session, depth + 1);
  } catch (error) {
    throw under(step, error);
  }
}

function encodeMember(member: TypeRef, value: unknown, session: Session, depth: number): Json {
  const encoded = encode(member, value, session, depth + 1);
  const marksItself = member.kind === "datetime" || member.kind === "uri" || member.kind === "cancellationToken";
  return marksItself ? encoded : { $as: typeId(member), value: encoded };
}

/** `$type` is the object's own class where that is of the declared type, so clients can test for subtypes. */
function encodeHandle(type: TypeOf<"handle">, value: object, session: Session): WireHandle {
  const entry = session.handOut(value, session.catalog.classOf(value) ?? type.id);
  if (typeof entry.type === "string" && session.catalog.isA(entry.type, type.id)) {
    return { $handle: entry.id, $type: entry.type };
  }
  if (!session.isA(entry, type.id)) (entry.alsoTypes ??= []).push(type.id);
  return { $handle: entry.id, $type: type.id };
}

function encodeLive(type: TypeOf<"list" | "dict" | "callback">, value: object, session: Session): WireHandle {
  return { $handle: session.handOut(value, type).id, $type: typeId(type) };
}

/** A copy of a live dictionary, as a record. */
export function encodeDictionary(
  type: TypeOf<"dict">,
  dict: Map<unknown, unknown>,
  session: Session,
  depth = ENVELOPE_DEPTH,
): JsonObject {
  return encodeEntries(type.value, entriesAsText(type.key, dict, session), session, depth);
}

export function entriesAsText(key: TypeRef, dict: Map<unknown, unknown>, session: Session): [string, unknown][] {
  return [...dict].map(([item, entry]) => [String(encode(key, item, session) as string | number), entry]);
}

// Where one part of a value fails, these take back the handles in the parts before it.

function encodeItems(element: TypeRef, items: readonly unknown[], session: Session, depth: number): Json[] {
  const encoded: Json[] = [];
  try {
    for (const item of items) encoded.push(encodeAt(encoded.length, element, item, session, depth));
  } catch (error) {
    session.handles.takeBack(encoded);
    throw error;
  }
  return encoded;
}

function encodeEntries(
  type: TypeRef,
  entries: Iterable<[string, unknown]>,
  session: Session,
  depth: number,
): JsonObject {
  const data: JsonObject = {};
  try {
    for (const [key, item] of entries) setOwn(data, key, encodeAt(key, type, item, session, depth));
  } catch (error) {
    session.handles.takeBack(escapeData(data));
    throw error;
  }
  return escapeData(data);
}

/** Only declared fields leave: the object may hold more than its type shows. */
function encodeDto(dto: DtoType, value: object, session: Session, depth: number): JsonObject {
  const data: JsonObject = {};
  try {
    for (const { key, type, optional } of dto.fields) {
      const item = boundTo(value, fieldOf(value, key));
      if (optional && item === undefined) continue;
      setOwn(data, key, encodeAt(key, type, item, session, depth));
    }
  } catch (error) {
    session.handles.takeBack(data);
    throw error;
  }
  return data;
}

/** An instance of an untagged class is refused rather than copied, since its fields were never meant to leave. */
function encodeAny(value: unknown, session: Session, depth: number): Json {
  if (value === null || value === undefined) return null;
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number" && Number.isFinite(value)) return value;
  if (value instanceof Date) return encode({ kind: "datetime" }, value, session, depth);
  if (value instanceof URL) return encode({ kind: "uri" }, value, session, depth);
  if (Array.isArray(value)) return encodeItems(ANY, value, session, depth);
  if (isObject(value)) {
    const id = session.catalog.classOf(value) ?? session.handles.find(value)?.type;
    if (typeof id === "string") return encodeHandle({ kind: "handle", id }, value, session);
    if (value instanceof Map && [...value.keys()].every((key) => typeof key === "string")) {
      return encodeEntries(ANY, value as Map<string, unknown>, session, depth);
    }
    if (isPlainObject(value)) return encodeEntries(ANY, Object.entries(value), session, depth);
  }
  throw wrongType(ANY, describeValue(value));
}
