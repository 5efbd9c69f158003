// Converts values between the wire and library code, by the codec of each one's kind. What is decoded has the type
// that the schema declares. Results are checked too: a typed client could do nothing sensible with a wrong one.

import { setOwn, type Json, type JsonObject } from "../../protocol/json.js";
import type { Kind, TypeOf, TypeRef } from "../../protocol/schema.js";
import { escapeData, isWireTagged, readData } from "../../protocol/wire.js";
import type { Session } from "../session/session.js";
import { markedType, refuseMark, specialNumberIn } from "./marks.js";
import { Mismatch, refuseJson, under } from "./mismatch.js";
import { checkedText } from "./printed-handles.js";

/** All that the server knows of one kind of value. `levels` is how far a check may look into the value. */
export interface Codec<Type = TypeRef> {
  /** From the wire to library code. */
  decode(type: Type, value: Json, session: Session): unknown;
  /** From library code to the wire. `depth` is how deep in the message the value stands. */
  encode(type: Type, value: unknown, session: Session, depth: number): Json;
  /** Whether a client's value could be this member of a union. */
  accepts(type: Type, value: Json, session: Session, levels: number): boolean;
  /** Whether a library's value could be this member of a union. */
  fits(type: Type, value: unknown, session: Session, levels: number): boolean;
  /** Set where a value always travels with an `$as` mark, which tells it from plain JSON. */
  isMarked?: true;
}

export type Codecs = { [K in Kind]: Codec<TypeOf<K>> };

/** Leaves room under the limit for the JSON-RPC message around a value. */
export const ENVELOPE_DEPTH = 8;

let codecs: Codecs;

/** The table is handed in by codecs.ts, since the codecs in it import this file to convert their parts. */
export function useCodecs(table: Codecs): void {
  codecs = table;
}

export function codecOf(type: TypeRef): Codec {
  return codecs[type.kind];
}

/** Whether a value is the same on the wire as in library code. Most are, and they skip the table. */
function isVerbatim(kind: Kind, value: unknown): value is string | number | boolean {
  if (typeof value === "string") return kind === "string";
  if (typeof value === "boolean") return kind === "boolean";
  if (kind === "number") return Number.isFinite(value) && !Object.is(value, -0);
  return kind === "int" && Number.isSafeInteger(value);
}

// Decoding.

export function decode(type: TypeRef, value: Json, session: Session): unknown {
  const { kind } = type;
  if (isVerbatim(kind, value)) return typeof value === "string" ? checkedText(value, session) : value;
  if (kind === "nullable" || !isWireTagged(value)) {
    return needsMark(type) ? refuseJson(type, value) : (codecs[kind] as Codec).decode(type, value, session);
  }
  const marked = markedType(type, value, session) ?? refuseMark(type, value);
  if (needsMark(marked)) return codecOf(marked).decode(marked, value.value, session);
  return specialNumberIn(value) ?? decode(marked, value.value, session);
}

/** Much plain text is also base64, so text that was passed for bytes would arrive as other bytes. */
function needsMark({ kind }: TypeRef): boolean {
  return kind === "bytes";
}

export function decodeAt(step: string | number, type: TypeRef, value: Json | undefined, session: Session): unknown {
  try {
    return decode(type, value ?? null, session);
  } catch (error) {
    throw under(step, error);
  }
}

export function decodeItems(element: TypeRef, items: Json[], session: Session): unknown[] {
  const { kind } = element;
  // Nothing else holds an array that has just been parsed, so it needs no copy.
  if (kind !== "string" && items.every((item) => isVerbatim(kind, item))) return items;
  return items.map((item, index) => decodeAt(index, element, item, session));
}

export function decodeEntries(type: TypeRef, data: JsonObject, session: Session): Record<string, unknown> {
  const record: Record<string, unknown> = {};
  for (const key of Object.keys(data)) {
    setOwn(record, checkedText(key, session), decodeAt(key, type, data[key], session));
  }
  return record;
}

export function expectData(type: TypeRef, value: Json): JsonObject {
  return readData(value) ?? refuseJson(type, value);
}

// Encoding. Where one part of a value fails, the handles in the parts before it are taken back.

export function encode(type: TypeRef, value: unknown, session: Session, depth = ENVELOPE_DEPTH): Json {
  if (depth > session.limits.nesting) throw new Mismatch("LIMIT_EXCEEDED", "is nested too deeply, or holds itself");
  const { kind } = type;
  return isVerbatim(kind, value) ? value : (codecs[kind] as Codec).encode(type, value, session, depth);
}

export function encodeAt(step: string | number, type: TypeRef, value: unknown, session: Session, depth: number): Json {
  try {
    return encode(type, value, session, depth + 1);
  } catch (error) {
    throw under(step, error);
  }
}

export function encodeItems(element: TypeRef, items: readonly unknown[], session: Session, depth: number): Json[] {
  const { kind } = element;
  const encoded: Json[] = [];
  try {
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      encoded.push(isVerbatim(kind, item) ? item : encodeAt(index, element, item, session, depth));
    }
  } catch (error) {
    session.handles.takeBack(encoded);
    throw error;
  }
  return encoded;
}

/** An ordinary library leaves `undefined` under keys that it means to be absent, as `JSON.stringify` takes them to be. */
export function encodeEntries(
  type: TypeRef,
  entries: Iterable<[string, unknown]>,
  session: Session,
  depth: number,
): JsonObject {
  const dropsUndefined = session.catalog.hasWholeApi && type.kind !== "nullable";
  const data: JsonObject = {};
  try {
    for (const [key, item] of entries) {
      if (item !== undefined || !dropsUndefined) setOwn(data, key, encodeAt(key, type, item, session, depth));
    }
  } catch (error) {
    session.handles.takeBack(escapeData(data));
    throw error;
  }
  return escapeData(data);
}

// Choosing the member of a union.

export function accepts(type: TypeRef, value: Json, session: Session, levels: number): boolean {
  if (!isWireTagged(value)) return !needsMark(type) && codecOf(type).accepts(type, value, session, levels);
  const marked = markedType(type, value, session);
  if (!marked) return false;
  if (needsMark(marked)) return codecOf(marked).accepts(marked, value.value, session, levels);
  return specialNumberIn(value) !== undefined || accepts(marked, value.value, session, levels);
}

export function acceptsAll(type: TypeRef, items: (Json | undefined)[], session: Session, levels: number): boolean {
  return levels === 0 || items.every((item = null) => accepts(type, item, session, levels - 1));
}

export function fits(type: TypeRef, value: unknown, session: Session, levels: number): boolean {
  return codecOf(type).fits(type, value, session, levels);
}

export function fitsAll(type: TypeRef, items: unknown[], session: Session, levels: number): boolean {
  return levels === 0 || items.every((item) => fits(type, item, session, levels - 1));
}
