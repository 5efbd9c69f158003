// The codecs of arrays, records, sets, maps and tuples, which are copied, and of live lists and dictionaries.

import type { Json, JsonObject } from "../../protocol/json.js";
import type { TypeOf, TypeRef } from "../../protocol/schema.js";
import { typeId } from "../../protocol/types.js";
import { isWireHandle, readData } from "../../protocol/wire.js";
import type { Session } from "../session/session.js";
import {
  accepts,
  acceptsAll,
  decodeAt,
  decodeEntries,
  decodeItems,
  encode,
  encodeAt,
  encodeEntries,
  encodeItems,
  ENVELOPE_DEPTH,
  expectData,
  fits,
  fitsAll,
  type Codec,
} from "./convert.js";
import { decodeLive, encodeLive, instanceIn, isLiveHandle } from "./handles.js";
import { invalid, refuseJson, refuseValue, wrongType } from "./mismatch.js";
import {
  fieldOf,
  isIterable,
  isObject,
  isPlainObject,
  isRecordLike,
  isTextMap,
  isTypedArray,
  takesNull,
} from "./shapes.js";

export const array: Codec<TypeOf<"array" | "list">> = {
  decode: (type, value, session) =>
    Array.isArray(value) ? decodeItems(type.element, value, session) : decodeLive(type, value, session),
  encode(type, value, session, depth) {
    if (Array.isArray(value)) return encodeItems(type.element, value, session, depth);
    return isTypedArray(value) ? encodeItems(type.element, [...value], session, depth) : refuseValue(type, value);
  },
  accepts(type, value, session, levels) {
    if (isWireHandle(value)) return isLiveHandle(type, value, session);
    return Array.isArray(value) && acceptsAll(type.element, value, session, levels);
  },
  fits: (type, value, session, levels) => Array.isArray(value) && fitsAll(type.element, value, session, levels),
};

export const list: Codec<TypeOf<"list">> = {
  ...array,
  encode: (type, value, session) =>
    Array.isArray(value) ? encodeLive(type, value, session) : refuseValue(type, value),
};

export const record: Codec<TypeOf<"record" | "dict">> = {
  decode: (type, value, session) =>
    instanceFor(type, value, session) ?? decodeEntries(type.value, expectData(type, value), session),
  encode(type, value, session, depth) {
    if (isRecordLike(value) || Array.isArray(value)) {
      return encodeEntries(type.value, Object.entries(value), session, depth);
    }
    return isTextMap(value) ? encodeEntries(type.value, value, session, depth) : refuseValue(type, value);
  },
  accepts(type, value, session, levels) {
    if (isWireHandle(value))
      return instanceFor(type, value, session) !== undefined || isLiveHandle(type, value, session);
    const data = readData(value);
    return data !== undefined && acceptsAll(type.value, Object.values(data), session, levels);
  },
  fits: (type, value, session, levels) =>
    isPlainObject(value) && fitsAll(type.value, Object.values(value), session, levels),
};

/** In TypeScript, any object passes for a `Record<string, any>`. */
function instanceFor(type: TypeOf<"record" | "dict">, value: Json, session: Session): object | undefined {
  return type.kind === "record" && type.value.kind === "any" ? instanceIn(value, session) : undefined;
}

export const dict: Codec<TypeOf<"dict">> = {
  decode: decodeMap,
  accepts: acceptsMap,
  encode: (type, value, session) =>
    value instanceof Map ? encodeLive(type, value, session) : refuseValue(type, value),
  fits: (type, value, session, levels) =>
    value instanceof Map && fitsAll(type.value, [...value.values()], session, levels),
};

/** A client may give a map or a dictionary as a live dictionary, as pairs or as an object. */
function decodeMap(type: TypeOf<"dict" | "map">, value: Json, session: Session): object {
  if (isWireHandle(value)) return decodeLive(asDict(type), value, session);
  if (Array.isArray(value)) return new Map(decodeItems(entryType(type), value, session) as [unknown, unknown][]);
  const data = expectData(type, value);
  const keyOf = (key: string) => (type.key.kind === "int" && /^-?\d+$/.test(key) ? Number(key) : key);
  return new Map(
    Object.entries(data).map(([key, item]) => [
      decodeAt(key, type.key, keyOf(key), session),
      decodeAt(key, type.value, item, session),
    ]),
  );
}

function acceptsMap(type: TypeOf<"dict" | "map">, value: Json, session: Session, levels: number): boolean {
  if (!Array.isArray(value)) return record.accepts(asDict(type), value, session, levels);
  // In a union, an empty array is meant for a member that is always written as one.
  return (type.kind === "map" || value.length > 0) && acceptsAll(entryType(type), value, session, levels);
}

function asDict(type: TypeOf<"dict" | "map">): TypeOf<"dict"> {
  return type.kind === "dict" ? type : { ...type, kind: "dict" };
}

/** A copy of a live dictionary, as a record. */
export function encodeDictionary(
  type: TypeOf<"dict">,
  entries: Map<unknown, unknown>,
  session: Session,
  depth = ENVELOPE_DEPTH,
): JsonObject {
  return encodeEntries(type.value, entriesAsText(type.key, entries, session), session, depth);
}

export function entriesAsText(key: TypeRef, entries: Map<unknown, unknown>, session: Session): [string, unknown][] {
  return [...entries].map(([item, entry]) => [String(encode(key, item, session) as string | number), entry]);
}

export const set: Codec<TypeOf<"set">> = {
  decode: (type, value, session) =>
    Array.isArray(value) ? new Set(decodeItems(type.element, value, session)) : refuseJson(type, value),
  encode: (type, value, session, depth) =>
    isSetLike(value) ? encodeCopy(type, type.element, value, session, depth) : refuseValue(type, value),
  accepts: (type, value, session, levels) => Array.isArray(value) && acceptsAll(type.element, value, session, levels),
  fits: (type, value, session, levels) => isSetLike(value) && fitsAll(type.element, [...value], session, levels),
};

function encodeCopy(type: TypeRef, item: TypeRef, items: Iterable<unknown>, session: Session, depth: number): Json {
  if (!session.marksCollections) return encodeItems(item, [...items], session, depth);
  return { $as: typeId(type), value: encodeItems(item, [...items], session, depth + 1) };
}

/** A `ReadonlySet` or a `ReadonlyMap` may be any object with their members. */
function isCollection(value: unknown): value is object & Iterable<unknown> {
  return isObject(value) && isIterable(value) && "size" in value && typeof fieldOf(value, "has") === "function";
}

function isSetLike(value: unknown): value is Iterable<unknown> {
  return isCollection(value) && !("get" in value);
}

function isMapLike(value: unknown): value is Iterable<[unknown, unknown]> {
  return isCollection(value) && "get" in value;
}

export function entryType({ key, value }: TypeOf<"dict" | "map">): TypeOf<"tuple"> {
  return { kind: "tuple", name: "Entry", elements: [{ type: key }, { type: value }] };
}

export const map: Codec<TypeOf<"map">> = {
  decode: decodeMap,
  encode: (type, value, session, depth) =>
    isMapLike(value) ? encodeCopy(type, entryType(type), value, session, depth) : refuseValue(type, value),
  accepts: acceptsMap,
  fits: (type, value, session, levels) => isMapLike(value) && fitsAll(entryType(type), [...value], session, levels),
};

export const tuple: Codec<TypeOf<"tuple">> = {
  decode(type, value, session) {
    if (!Array.isArray(value)) refuseJson(type, value);
    if (!hasLengthOf(type, value)) throw invalid(`must have ${type.elements.length} elements, but has ${value.length}`);
    const items = type.elements.map((element, index) => decodeAt(index, element.type, value[index], session));
    while (items.length > 0 && items.at(-1) === undefined) items.pop();
    return items;
  },
  encode(type, value, session, depth) {
    if (!Array.isArray(value)) refuseValue(type, value);
    if (!hasLengthOf(type, value)) throw wrongType(type, `an array of ${value.length}`);
    const encoded: Json[] = [];
    try {
      for (const [index, element] of type.elements.entries()) {
        encoded.push(encodeAt(index, element.type, value[index], session, depth));
      }
    } catch (error) {
      session.handles.takeBack(encoded);
      throw error;
    }
    return encoded;
  },
  accepts(type, value, session, levels) {
    if (!Array.isArray(value) || levels === 0) return Array.isArray(value);
    const acceptsAt = (element: TypeRef, index: number) => accepts(element, value[index] ?? null, session, levels - 1);
    return hasLengthOf(type, value) && type.elements.every((element, index) => acceptsAt(element.type, index));
  },
  fits(type, value, session, levels) {
    if (!Array.isArray(value) || levels === 0) return Array.isArray(value);
    const fitsAt = (element: TypeRef, index: number) => fits(element, value[index], session, levels - 1);
    return hasLengthOf(type, value) && type.elements.every((element, index) => fitsAt(element.type, index));
  },
};

/** Optional elements may be missing from the end. */
function hasLengthOf({ elements }: TypeOf<"tuple">, { length }: unknown[]): boolean {
  return length <= elements.length && elements.every(({ type }, index) => index < length || takesNull(type));
}
