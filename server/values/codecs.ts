// Converts values between the wire and library code, by the codec of each one's kind. What is decoded has the type
// that the schema declares. Results are checked too: a typed client could do nothing sensible with a wrong one.

import { getOwn, isJsonObject, setOwn, type Json, type JsonObject } from "../../protocol/json.js";
import type { DtoType, Kind, TypeOf, TypeRef } from "../../protocol/schema.js";
import { typeId } from "../../protocol/types.js";
import {
  escapeData,
  isWireExpression,
  isWireHandle,
  isWireTagged,
  readData,
  type WireHandle,
  type WireTagged,
} from "../../protocol/wire.js";
import type { Session } from "../session/session.js";
import { callbackProxy } from "./callbacks.js";
import { decodeExpression } from "./expressions.js";
import {
  clip,
  describeEntry,
  describeJson,
  invalid,
  Mismatch,
  refuseJson,
  refuseValue,
  under,
  wrongType,
} from "./mismatch.js";
import { checkedText, isMessage } from "./printed-handles.js";
import { isKnownAs, SCALARS, type Codec } from "./scalars.js";
import {
  boundTo,
  fieldOf,
  isLive,
  isObject,
  isPlainObject,
  isRecordLike,
  isUnset,
  takesNull,
  unknownField,
} from "./shapes.js";

/** Leaves room under the limit for the JSON-RPC message around a value. */
export const ENVELOPE_DEPTH = 8;
/** How far the choice of a union's member looks. Trying each in full takes exponential time on a recursive type. */
const LOOKAHEAD = 4;

const array: Codec<TypeOf<"array" | "list">> = {
  decode: (type, value, session) =>
    Array.isArray(value) ? decodeItems(type.element, value, session) : decodeLive(type, value, session),
  encode: (type, value, session, depth) =>
    Array.isArray(value) ? encodeItems(type.element, value, session, depth) : refuseValue(type, value),
  accepts(type, value, session, levels) {
    if (isWireHandle(value)) return isLive(session.handles.get(value.$handle), type);
    return Array.isArray(value) && acceptsAll(type.element, value, session, levels);
  },
  fits: (type, value, session, levels) => Array.isArray(value) && fitsAll(type.element, value, session, levels),
};

const record: Codec<TypeOf<"record" | "dict">> = {
  decode: (type, value, session) => decodeRecord(type.value, expectData(type, value), session),
  encode: (type, value, session, depth) =>
    isObject(value) ? encodeEntries(type.value, Object.entries(value), session, depth) : refuseValue(type, value),
  accepts(type, value, session, levels) {
    if (isWireHandle(value)) return isLive(session.handles.get(value.$handle), type);
    const data = readData(value);
    return data !== undefined && acceptsAll(type.value, Object.values(data), session, levels);
  },
  fits: (type, value, session, levels) =>
    isPlainObject(value) && fitsAll(type.value, Object.values(value), session, levels),
};

const CODECS: { [K in Kind]: Codec<TypeOf<K>> } = {
  ...SCALARS,
  array,
  list: {
    ...array,
    encode: (type, value, session) =>
      Array.isArray(value) ? encodeLive(type, value, session) : refuseValue(type, value),
  },
  record,
  dict: {
    ...record,
    decode: (type, value, session) =>
      isWireHandle(value) ? decodeLive(type, value, session) : decodeDict(type, expectData(type, value), session),
    encode: (type, value, session) =>
      value instanceof Map ? encodeLive(type, value, session) : refuseValue(type, value),
    fits: (type, value, session, levels) =>
      value instanceof Map && fitsAll(type.value, [...value.values()], session, levels),
  },
  dto: {
    decode: (type, value, session) => decodeDto(session.catalog.dto(type.id), expectData(type, value), session),
    encode: (type, value, session, depth) =>
      isObject(value) ? encodeDto(session.catalog.dto(type.id), value, session, depth) : refuseValue(type, value),
    accepts: ({ id }, value, session, levels) => acceptsDto(session.catalog.dto(id), readData(value), session, levels),
    fits: ({ id }, value, session, levels) =>
      isRecordLike(value) && fitsDto(session.catalog.dto(id), value, session, levels),
  },
  callback: {
    decode(type, value, session) {
      if (typeof value !== "string" || value === "") return decodeLive(type, value, session);
      return callbackProxy({ id: value, type, session, decodeAt, encode });
    },
    encode: (type, value, session) =>
      typeof value === "function" ? encodeLive(type, value, session) : refuseValue(type, value),
    accepts: (type, value, session) =>
      isWireHandle(value) ? isLive(session.handles.get(value.$handle), type) : typeof value === "string",
    fits: (_, value) => typeof value === "function",
  },
  nullable: {
    decode({ inner, absent }, value, session) {
      if (value !== null) return decode(inner, value, session);
      return absent === "null" ? null : undefined;
    },
    encode: ({ inner }, value, session, depth) =>
      value === null || value === undefined ? null : encode(inner, value, session, depth),
    accepts: ({ inner }, value, session, levels) => value === null || accepts(inner, value, session, levels),
    fits: ({ inner }, value, session, levels) =>
      value === null || value === undefined || fits(inner, value, session, levels),
  },
  union: {
    decode: (type, value, session) => decode(memberForJson(type, value, session), value, session),
    encode(type, value, session, depth) {
      const member = memberForValue(type, value, session);
      const encoded = encode(member, value, session, depth + 1);
      return codecOf(member).isMarked ? encoded : { $as: typeId(member), value: encoded };
    },
    accepts: ({ members }, value, session, levels) => members.some((member) => accepts(member, value, session, levels)),
    fits: ({ members }, value, session, levels) => members.some((member) => fits(member, value, session, levels)),
  },
  any: { decode: decodeAny, encode: encodeAny, accepts: () => true, fits: () => true },
  // NEXT: these eight stand in as `any`.
  bigint: { decode: decodeAny, encode: encodeAny, accepts: () => true, fits: () => true },
  regexp: { decode: decodeAny, encode: encodeAny, accepts: () => true, fits: () => true },
  bytes: { decode: decodeAny, encode: encodeAny, accepts: () => true, fits: () => true },
  tuple: { decode: decodeAny, encode: encodeAny, accepts: () => true, fits: () => true },
  set: { decode: decodeAny, encode: encodeAny, accepts: () => true, fits: () => true },
  map: { decode: decodeAny, encode: encodeAny, accepts: () => true, fits: () => true },
  stream: { decode: decodeAny, encode: encodeAny, accepts: () => true, fits: () => true },
  error: { decode: decodeAny, encode: encodeAny, accepts: () => true, fits: () => true },
};

export function codecOf(type: TypeRef): Codec {
  return CODECS[type.kind];
}

// Decoding.

export function decode(type: TypeRef, value: Json, session: Session): unknown {
  if (type.kind !== "nullable" && isWireTagged(value)) return decodeTagged(type, value, session);
  return codecOf(type).decode(type, value, session);
}

function expectData(type: TypeRef, value: Json): JsonObject {
  return readData(value) ?? refuseJson(type, value);
}

/** A mark picks a union's member. Elsewhere it adds nothing, except that it lets a date or a URL pass as `any`. */
function decodeTagged(type: TypeRef, { $as, value }: WireTagged, session: Session): unknown {
  if (type.kind === "any" && ($as === "datetime" || $as === "uri")) return decode({ kind: $as }, value, session);
  const isReference = $as === "callback" || $as === "cancellationToken";
  const members = type.kind === "union" ? type.members : [type];
  const member = members.find((candidate) => typeId(candidate) === $as);
  if (isReference && !member) throw wrongType(type, $as === "callback" ? "a callback" : "a cancellation token");
  return decode(member ?? type, value, session);
}

function decodeAny(type: TypeRef, value: Json, session: Session): unknown {
  if (Array.isArray(value)) return decodeItems(type, value, session);
  if (typeof value === "number" && !Number.isFinite(value)) refuseJson(type, value);
  if (typeof value === "string") return checkedText(value, session);
  if (!isJsonObject(value)) return value;
  if (isWireHandle(value)) return session.handles.get(value.$handle).value;
  if (isWireExpression(value)) return decodeExpression(value, session);
  return decodeRecord(type, expectData(type, value), session);
}

/** A list, dictionary or function that the library handed out earlier. */
function decodeLive(type: TypeRef, value: Json, session: Session): object {
  if (!isWireHandle(value)) refuseJson(type, value);
  const entry = session.handles.get(value.$handle);
  if (!isLive(entry, type)) throw wrongType(type, describeEntry(entry));
  return entry.value;
}

function decodeItems(element: TypeRef, items: Json[], session: Session): unknown[] {
  return items.map((item, index) => decodeAt(index, element, item, session));
}

function decodeAt(step: string | number, type: TypeRef, value: Json | undefined, session: Session): unknown {
  try {
    return decode(type, value ?? null, session);
  } catch (error) {
    throw under(step, error);
  }
}

function decodeRecord(type: TypeRef, data: JsonObject, session: Session): Record<string, unknown> {
  const record: Record<string, unknown> = {};
  for (const key of Object.keys(data)) {
    setOwn(record, checkedText(key, session), decodeAt(key, type, data[key], session));
  }
  return record;
}

function decodeDict(type: TypeOf<"dict">, data: JsonObject, session: Session): Map<unknown, unknown> {
  const keyOf = (key: string) => (type.key.kind === "int" && /^-?\d+$/.test(key) ? Number(key) : key);
  return new Map(
    Object.entries(data).map(([key, item]) => [
      decodeAt(key, type.key, keyOf(key), session),
      decodeAt(key, type.value, item, session),
    ]),
  );
}

function decodeDto(dto: DtoType, data: JsonObject, session: Session): Record<string, unknown> {
  const unknown = unknownField(dto, data);
  if (unknown !== undefined) {
    // TypeScript's and Python's checkers let a program pass a DTO that has more fields than the declared one.
    const wider = session.catalog.widerDtos(dto).find((candidate) => acceptsDto(candidate, data, session, 1));
    if (wider) return decodeDto(wider, data, session);
    throw invalid(`has no field '${clip(unknown)}' (${dto.name} has ${dto.fields.map(({ key }) => key).join(", ")})`);
  }
  const result: Record<string, unknown> = {};
  for (const field of dto.fields) {
    const value = getOwn(data, field.key);
    if (isUnset(field, value)) {
      if (field.optional) continue;
      if (!takesNull(field.type)) throw invalid(`lacks the required field '${field.key}'`);
    }
    const isText = isMessage(field.key, field.type, value);
    setOwn(result, field.key, isText ? value : decodeAt(field.key, field.type, value, session));
  }
  return result;
}

// Encoding.

export function encode(type: TypeRef, value: unknown, session: Session, depth = ENVELOPE_DEPTH): Json {
  if (depth > session.limits.nesting) throw new Mismatch("LIMIT_EXCEEDED", "is nested too deeply, or holds itself");
  return codecOf(type).encode(type, value, session, depth);
}

function encodeAt(step: string | number, type: TypeRef, value: unknown, session: Session, depth: number): Json {
  try {
    return encode(type, value, session, depth + 1);
  } catch (error) {
    throw under(step, error);
  }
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
function encodeAny(type: TypeRef, value: unknown, session: Session, depth: number): Json {
  if (value === null || value === undefined) return null;
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number" && Number.isFinite(value)) return value;
  if (value instanceof Date) return encode({ kind: "datetime" }, value, session, depth);
  if (value instanceof URL) return encode({ kind: "uri" }, value, session, depth);
  if (Array.isArray(value)) return encodeItems(type, value, session, depth);
  if (isObject(value)) {
    const id = session.catalog.classOf(value) ?? session.handles.find(value)?.type;
    if (typeof id === "string") return encode({ kind: "handle", id }, value, session, depth);
    if (value instanceof Map && [...value.keys()].every((key) => typeof key === "string")) {
      return encodeEntries(type, value as Map<string, unknown>, session, depth);
    }
    if (isPlainObject(value)) return encodeEntries(type, Object.entries(value), session, depth);
  }
  return refuseValue(type, value);
}

// Choosing the member of a union.

/** The first member that fits all of a client's value. */
function memberForJson(union: TypeOf<"union">, value: Json, session: Session): TypeRef {
  const member = union.members.find((candidate) => accepts(candidate, value, session, LOOKAHEAD));
  // A client marks text that stands for anything else, so unmarked text is a string if the union has one.
  if (member && typeof value === "string" && (codecOf(member).isMarked || member.kind === "callback")) {
    return union.members.find(({ kind }) => kind === "string") ?? member;
  }
  if (member) return member;
  // A member of the right shape can say better what is wrong, such as which field is misspelt.
  const nearest = union.members.filter((candidate) => accepts(candidate, value, session, 0));
  const closest = nearest.toSorted((a, b) => unknownFields(a, value, session) - unknownFields(b, value, session))[0];
  if (closest) return closest;
  throw wrongType(union, isWireHandle(value) ? describeEntry(session.handles.get(value.$handle)) : describeJson(value));
}

function unknownFields(type: TypeRef, value: Json, session: Session): number {
  const fields = type.kind === "dto" ? session.catalog.dto(type.id).fields : [];
  return Object.keys(readData(value) ?? {}).filter((key) => !fields.some((field) => field.key === key)).length;
}

function accepts(type: TypeRef, value: Json, session: Session, levels: number): boolean {
  if (isWireTagged(value)) return accepts(type, value.value, session, levels);
  return codecOf(type).accepts(type, value, session, levels);
}

function acceptsAll(type: TypeRef, items: (Json | undefined)[], session: Session, levels: number): boolean {
  return levels === 0 || items.every((item = null) => accepts(type, item, session, levels - 1));
}

function acceptsDto(dto: DtoType, data: JsonObject | undefined, session: Session, levels: number): boolean {
  if (!data || levels === 0) return data !== undefined;
  if (unknownField(dto, data) !== undefined) return false;
  return dto.fields.every((field) => {
    const item = getOwn(data, field.key);
    if (isUnset(field, item)) return field.optional || takesNull(field.type);
    return accepts(field.type, item ?? null, session, levels - 1);
  });
}

/** The member that a library's value belongs to. */
function memberForValue(union: TypeOf<"union">, value: unknown, session: Session): TypeRef {
  const members = union.members.filter((member) => fits(member, value, session, LOOKAHEAD));
  const [first] = members.toSorted((a, b) => looseness(a, value, session) - looseness(b, value, session));
  return first ?? refuseValue(union, value);
}

/** How much of a value a member would lose or leave unsaid. The member with the least is the value's own. */
function looseness(type: TypeRef, value: unknown, session: Session): number {
  if (type.kind === "string") return 1;
  if (!isObject(value)) return 0;
  if (type.kind === "handle") return isKnownAs(type, value, session) ? -1 : 0.5;
  if (type.kind !== "dto") return 0;
  const { fields } = session.catalog.dto(type.id);
  return Object.keys(value).filter((key) => !fields.some((field) => field.key === key)).length;
}

function fits(type: TypeRef, value: unknown, session: Session, levels: number): boolean {
  return codecOf(type).fits(type, value, session, levels);
}

function fitsAll(type: TypeRef, items: unknown[], session: Session, levels: number): boolean {
  return levels === 0 || items.every((item) => fits(type, item, session, levels - 1));
}

function fitsDto({ fields }: DtoType, value: object, session: Session, levels: number): boolean {
  if (levels === 0) return true;
  return fields.every(({ key, type, optional }) => {
    const item = fieldOf(value, key);
    return (optional && item === undefined) || fits(type, item, session, levels - 1);
  });
}
