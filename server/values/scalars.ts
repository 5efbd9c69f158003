// What a codec is, and the codecs of the kinds that hold no other value.

import type { Json } from "../../protocol/json.js";
import type { TypeOf, TypeRef } from "../../protocol/schema.js";
import { isWireExpression, isWireHandle } from "../../protocol/wire.js";
import type { Session } from "../session/session.js";
import { decodeExpression } from "./expressions.js";
import { describeEntry, invalid, refuseJson, refuseValue, wrongType } from "./mismatch.js";
import { checkedText } from "./printed-handles.js";
import { fieldOf, isDateText, isObject, isRecordLike } from "./shapes.js";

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
  /** Set where a value travels as text with an `$as` mark, which tells it from a string. */
  isMarked?: true;
}

/** For a value that is the same on the wire as in library code. */
function primitive(name: string, isValid = (value: unknown) => typeof value === name): Codec {
  return {
    decode: (type, value) => (isValid(value) ? value : refuseJson(type, value)),
    encode: (type, value) => (isValid(value) ? (value as Json) : refuseValue(type, value)),
    accepts: (_, value) => isValid(value),
    fits: (_, value) => typeof value === name,
  };
}

const string: Codec = {
  ...primitive("string"),
  decode: (type, value, session) => (typeof value === "string" ? checkedText(value, session) : refuseJson(type, value)),
};

const datetime: Codec = {
  decode: (type, value) => (isDateText(value) ? new Date(value) : refuseJson(type, value)),
  encode(type, value) {
    if (!(value instanceof Date) || Number.isNaN(value.getTime())) refuseValue(type, value);
    return { $as: "datetime", value: value.toISOString() };
  },
  accepts: (_, value) => isDateText(value),
  fits: (_, value) => value instanceof Date,
  isMarked: true,
};

const uri: Codec = {
  decode: (type, value, session) =>
    typeof value === "string" && URL.canParse(checkedText(value, session)) ? new URL(value) : refuseJson(type, value),
  encode: (type, value) => (value instanceof URL ? { $as: "uri", value: value.href } : refuseValue(type, value)),
  accepts: (_, value) => typeof value === "string" && URL.canParse(value),
  fits: (_, value) => value instanceof URL,
  isMarked: true,
};

const cancellationToken: Codec = {
  decode(type, value, { tokens }) {
    if (value === null || value === "") return tokens.closing;
    return typeof value === "string" ? tokens.signalOf(value) : refuseJson(type, value);
  },
  encode: (type, value, { tokens }) =>
    value instanceof AbortSignal ? { $as: "cancellationToken", value: tokens.idOf(value) } : refuseValue(type, value),
  accepts: (_, value) => typeof value === "string",
  fits: (_, value) => value instanceof AbortSignal,
  isMarked: true,
};

const enumCodec: Codec<TypeOf<"enum">> = {
  decode(type, value, { catalog }) {
    if (typeof value !== "string") refuseJson(type, value);
    const { members } = catalog.enum(type.id);
    const member = members.find(({ name }) => name === value);
    if (!member) throw invalid(`must be one of ${members.map(({ name }) => name).join(", ")}`);
    return member.value;
  },
  encode: (type, value, { catalog }) =>
    catalog.enum(type.id).members.find((member) => member.value === value)?.name ?? refuseValue(type, value),
  accepts: ({ id }, value, { catalog }) => catalog.enum(id).members.some(({ name }) => name === value),
  fits: ({ id }, value, { catalog }) => catalog.enum(id).members.some((member) => member.value === value),
};

const handle: Codec<TypeOf<"handle">> = {
  decode(type, value, session) {
    if (isWireHandle(value)) {
      const entry = session.handles.get(value.$handle);
      if (session.isA(entry, type.id)) return entry.value;
      throw wrongType(type, describeEntry(entry));
    }
    if (!isWireExpression(value)) refuseJson(type, value);
    if (!takesExpressions(type, session)) throw wrongType(type, "an expression");
    return decodeExpression(value, session);
  },
  // `$type` is the object's own class where that is of the declared type, so clients can test for subtypes.
  encode(type, value, session) {
    if (!isObject(value)) refuseValue(type, value);
    const entry = session.handOut(value, session.catalog.classOf(value) ?? type.id);
    if (typeof entry.type === "string" && session.catalog.isA(entry.type, type.id)) {
      return { $handle: entry.id, $type: entry.type };
    }
    if (!session.isA(entry, type.id)) (entry.alsoTypes ??= []).push(type.id);
    return { $handle: entry.id, $type: type.id };
  },
  accepts(type, value, session) {
    if (isWireHandle(value)) return session.isA(session.handles.get(value.$handle), type.id);
    return isWireExpression(value) && takesExpressions(type, session);
  },
  fits: (type, value, session) =>
    isRecordLike(value) && (isKnownAs(type, value, session) || fitsInterface(type, value, session)),
};

function takesExpressions({ id }: TypeOf<"handle">, { catalog }: Session): boolean {
  return catalog.expression !== undefined && catalog.isA(catalog.expression.id, id);
}

export function isKnownAs(type: TypeOf<"handle">, value: object, session: Session): boolean {
  const entry = session.handles.find(value);
  return entry ? session.isA(entry, type.id) : session.catalog.isA(session.catalog.classOf(value) ?? "", type.id);
}

/** An object of no tagged class is taken for an interface if it has all of the interface's methods. */
function fitsInterface(type: TypeOf<"handle">, value: object, { catalog }: Session): boolean {
  if (!catalog.handle(type.id).isInterface) return false;
  return catalog.capabilities.values().every(({ capability: { kind, target, member } }) => {
    if (kind === "function" || !target || !catalog.isA(type.id, target.type)) return true;
    return kind === "method" ? typeof fieldOf(value, member) === "function" : member in value;
  });
}

export const SCALARS = {
  string,
  boolean: primitive("boolean"),
  number: primitive("number", Number.isFinite),
  duration: primitive("number", Number.isFinite),
  int: primitive("number", Number.isSafeInteger),
  datetime,
  uri,
  cancellationToken,
  void: { decode: () => undefined, encode: () => null, accepts: () => true, fits: () => true },
  enum: enumCodec,
  handle,
};
