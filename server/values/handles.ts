// The codec of handles, and the references to live collections and functions, which are handles too.

import type { Json } from "../../protocol/json.js";
import type { TypeOf, TypeRef } from "../../protocol/schema.js";
import { typeId, typeSignature } from "../../protocol/types.js";
import { isWireExpression, isWireHandle, type WireHandle } from "../../protocol/wire.js";
import { hasShape } from "../session/classes.js";
import type { HandleEntry, LiveType } from "../session/handles.js";
import type { Session } from "../session/session.js";
import { StreamReader } from "../session/stream-reader.js";
import type { Codec } from "./convert.js";
import { decodeExpression } from "./expressions.js";
import { describeEntry, refuseJson, refuseValue, wrongType } from "./mismatch.js";
import { fieldOf, isObject, isRecordLike, isReference } from "./shapes.js";

export const handle: Codec<TypeOf<"handle">> = {
  decode(type, value, session) {
    if (isWireHandle(value)) {
      const entry = session.handles.get(value.$handle);
      if (passesFor(type, entry, session)) return entry.value;
      throw wrongType(type, describeEntry(entry));
    }
    if (!isWireExpression(value)) refuseJson(type, value);
    if (!takesExpressions(type, session)) throw wrongType(type, "an expression");
    return decodeExpression(value, session);
  },
  // `$type` is the object's own class where that is of the declared type, so clients can test for subtypes.
  encode(type, value, session) {
    if (!isReference(value)) refuseValue(type, value);
    const entry = session.handOut(value, session.catalog.classOf(value) ?? type.id);
    if (typeof entry.type === "string" && session.catalog.isA(entry.type, type.id)) {
      return { $handle: entry.id, $type: entry.type };
    }
    if (!session.isA(entry, type.id)) (entry.alsoTypes ??= []).push(type.id);
    return { $handle: entry.id, $type: type.id };
  },
  accepts(type, value, session) {
    if (isWireHandle(value)) return passesFor(type, session.handles.get(value.$handle), session);
    return isWireExpression(value) && takesExpressions(type, session);
  },
  fits(type, value, session) {
    if (!isReference(value)) return false;
    if (isKnownAs(type, value, session)) return true;
    const { shape } = session.catalog.handle(type.id);
    if (!shape) return isRecordLike(value) && hasMembersOf(type, value, session);
    // With no method to go by, an array or a date is more likely to be another member of the union.
    return (shape.methods.length > 0 || isRecordLike(value) || !isObject(value)) && looksLike(type, value, session);
  },
};

function takesExpressions({ id }: TypeOf<"handle">, { catalog }: Session): boolean {
  return catalog.expression !== undefined && catalog.isA(catalog.expression.id, id);
}

function passesFor(type: TypeOf<"handle">, entry: HandleEntry, session: Session): boolean {
  return (
    session.isA(entry, type.id) || (!(entry.value instanceof StreamReader) && looksLike(type, entry.value, session))
  );
}

export function isKnownAs(type: TypeOf<"handle">, value: object, session: Session): boolean {
  const entry = session.handles.find(value);
  return (entry && session.isA(entry, type.id)) || session.catalog.isA(session.catalog.classOf(value) ?? "", type.id);
}

/** Ordinary libraries often leave `implements` unwritten, and use classes that they do not export. */
function looksLike({ id }: TypeOf<"handle">, value: object, { catalog }: Session): boolean {
  const { shape, name } = catalog.handle(id);
  if (shape === undefined) return false;
  // Declarations that were written by hand may list methods that the class of that name lacks.
  return catalog.isInstance(value, id) ?? (hasShape(value, shape) || value.constructor?.name === name);
}

/** An object of no tagged class is taken for an interface if it has all of the interface's members. */
function hasMembersOf(type: TypeOf<"handle">, value: object, { catalog }: Session): boolean {
  if (!catalog.handle(type.id).isInterface) return false;
  return catalog.capabilities.values().every(({ capability: { kind, target, member, role } }) => {
    if (kind === "function" || role || !target || !catalog.isA(type.id, target.type)) return true;
    return kind === "method" ? typeof fieldOf(value, member) === "function" : member in value;
  });
}

function isLive(entry: HandleEntry, type: TypeRef): boolean {
  return typeof entry.type !== "string" && (entry.type === type || typeSignature(entry.type) === typeSignature(type));
}

export function isLiveHandle(type: TypeRef, { $handle }: WireHandle, session: Session): boolean {
  return isLive(session.handles.get($handle), type);
}

/** A list, dictionary or function that the library handed out earlier. */
export function decodeLive(type: TypeRef, value: Json, session: Session): object {
  if (!isWireHandle(value)) refuseJson(type, value);
  const entry = session.handles.get(value.$handle);
  if (!isLive(entry, type)) throw wrongType(type, describeEntry(entry));
  return entry.value;
}

export function encodeLive(type: LiveType, value: object, session: Session): WireHandle {
  const entry = session.handOut(value, type);
  // The object has been handed out before as an instance. It stays one, and can now be used in this way too.
  if (typeof entry.type === "string") {
    (entry.alsoTypes ??= []).push(entry.type);
    entry.type = type;
  }
  return { $handle: entry.id, $type: typeId(type) };
}

/** The object of a handle type that a value refers to. In a library that exports its whole API, it may pass for data. */
export function instanceIn(value: Json, session: Session): object | undefined {
  if (!session.catalog.hasWholeApi || !isWireHandle(value)) return undefined;
  const entry = session.handles.get(value.$handle);
  return typeof entry.type === "string" ? entry.value : undefined;
}
