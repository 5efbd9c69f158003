// The codec of `unknown`, where the value itself has to say what it is.

import { isJsonObject, type Json } from "../../protocol/json.js";
import type { TypeRef } from "../../protocol/schema.js";
import { isWireExpression, isWireHandle, OPAQUE_TYPE } from "../../protocol/wire.js";
import type { Session } from "../session/session.js";
import { StreamReader } from "../session/stream-reader.js";
import { isBytes } from "./bytes.js";
import { decodeEntries, decodeItems, encode, encodeEntries, encodeItems, expectData, type Codec } from "./convert.js";
import { decodeExpression } from "./expressions.js";
import { MARKED } from "./marks.js";
import { refuseJson, refuseValue } from "./mismatch.js";
import { checkedText } from "./printed-handles.js";
import { isError, isPlainObject, isReference, isTextMap, isTypedArray } from "./shapes.js";
import { unreadSource } from "./streams.js";
import { encodeMarked } from "./unions.js";

export const any: Codec = { decode: decodeAny, encode: encodeAny, accepts: () => true, fits: () => true };

function decodeAny(type: TypeRef, value: Json, session: Session): unknown {
  if (Array.isArray(value)) return decodeItems(type, value, session);
  if (typeof value === "number" && !Number.isFinite(value)) refuseJson(type, value);
  if (typeof value === "string") return checkedText(value, session);
  if (!isJsonObject(value)) return value;
  if (isWireHandle(value)) {
    const held = session.handles.get(value.$handle).value;
    return held instanceof StreamReader ? unreadSource(held) : held;
  }
  if (isWireExpression(value)) return decodeExpression(value, session);
  return decodeEntries(type, expectData(type, value), session);
}

function encodeAny(type: TypeRef, value: unknown, session: Session, depth: number): Json {
  if (value === null || value === undefined) return null;
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number" && (Number.isFinite(value) || session.isExtended)) {
    return encode(MARKED.number, value, session, depth);
  }
  if (typeof value === "bigint" && session.isExtended) return encode(MARKED.bigint, value, session, depth);
  return isReference(value) ? encodeReference(type, value, session, depth) : refuseValue(type, value);
}

/** An instance of a class that is not exported is never copied, since its fields were not meant to leave. */
function encodeReference(type: TypeRef, value: object, session: Session, depth: number): Json {
  if (value instanceof Date) return encode(MARKED.datetime, value, session, depth);
  if (value instanceof URL) return encode(MARKED.uri, value, session, depth);
  if (Array.isArray(value)) return encodeItems(type, value, session, depth);
  const id = session.catalog.classOf(value) ?? session.handles.find(value)?.type;
  if (typeof id === "string") return encode({ kind: "handle", id }, value, session, depth);
  if (isPlainObject(value)) return encodeEntries(type, Object.entries(value), session, depth);
  if (isTextMap(value)) return encodeEntries(type, value, session, depth);
  if (!session.isExtended) refuseValue(type, value);

  const marked = markedTypeOf(value, session);
  if (marked) return encodeMarked(marked, value, session, depth);
  if (isTypedArray(value)) return encodeItems(type, [...value], session, depth);
  if (!session.catalog.hasWholeApi) refuseValue(type, value);
  return { $handle: session.handOut(value, OPAQUE_TYPE).id, $type: OPAQUE_TYPE };
}

function markedTypeOf(value: object, session: Session): TypeRef | undefined {
  if (isBytes(value)) return MARKED.bytes;
  if (value instanceof RegExp) return MARKED.regexp;
  if (value instanceof Set) return MARKED.set;
  if (value instanceof Map) return MARKED.map;
  return isError(value) || session.catalog.errorTypeOf(value) ? MARKED.error : undefined;
}
