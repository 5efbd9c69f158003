// The codec of errors, which cross with their class, fields and cause, whether they are thrown or passed.

import { CallError, messageOf } from "../../protocol/errors.js";
import { isJsonObject, setOwn, type Json, type JsonObject } from "../../protocol/json.js";
import type { ErrorType, TypeOf } from "../../protocol/schema.js";
import { shortName, typeId } from "../../protocol/types.js";
import type { WireError } from "../../protocol/wire.js";
import { MAX_ID_LENGTH } from "../session/limits.js";
import type { Session } from "../session/session.js";
import { decodeAt, encode, encodeAt, ENVELOPE_DEPTH, type Codec } from "./convert.js";
import { decodeFields, encodeFields } from "./dtos.js";
import { ANY } from "./marks.js";
import { clip, Mismatch, refuseJson, refuseValue, under, wrongType } from "./mismatch.js";
import { fieldOf, isError, isObject } from "./shapes.js";

export const MAX_MESSAGE_LENGTH = 100_000;
const MAX_CAUSES = 16;
/** In one description, causes and the errors of an `AggregateError` included. */
const MAX_ERRORS = 10_000;

const STANDARD_KEYS = new Set(["name", "message", "stack", "cause"]);
const BUILT_IN = new Map([TypeError, RangeError, SyntaxError, ReferenceError, URIError].map((one) => [one.name, one]));

/** The ids under which clients keep their own exceptions. */
const references = new WeakMap<object, { session: Session; ref: string }>();
/** What a callback failed with, by the error that library code was given for it. */
const callbackFailures = new WeakMap<object, Error>();
/** The errors that are being described, outermost first, and how many more that description may hold. */
const describing = { open: new Set<object>(), room: 0 };

export const errorCodec: Codec<TypeOf<"error">> = {
  decode(type, value, session) {
    if (!isDescription(value)) refuseJson(type, value);
    const declared = type.id === undefined ? undefined : session.catalog.findError(type.id);
    const own = typeIn(value, session) ?? declared;
    if (own && !isOf(type, own, session)) throw wrongType(type, shortName(own.id));
    return decodeError(value, own, session);
  },
  encode(type, value, session, depth) {
    if (!isObject(value) || !(isError(value) || "message" in value)) refuseValue(type, value);
    const own = session.catalog.errorTypeOf(value);
    const isOwn = type.id === undefined || (own && isOf(type, own, session));
    const described = isOwn ? own : session.catalog.findError(type.id ?? "");
    return { $as: typeId(type), value: describe(value, described, session, depth + 1, type.id !== undefined) };
  },
  accepts(type, value, session) {
    if (!isDescription(value)) return false;
    const own = typeIn(value, session);
    return own ? isOf(type, own, session) : type.id === undefined;
  },
  fits(type, value, session) {
    const own = isObject(value) ? session.catalog.errorTypeOf(value) : undefined;
    return own ? isOf(type, own, session) : type.id === undefined && isError(value);
  },
  isMarked: true,
};

function isOf({ id }: TypeOf<"error">, own: ErrorType, session: Session): boolean {
  if (id === undefined || own.id === id) return true;
  const base = own.base === undefined ? undefined : session.catalog.findError(own.base);
  return base !== undefined && isOf({ kind: "error", id }, base, session);
}

// From library code to the wire.

/** Describes what library code threw, if that is an error. */
export function describeThrown(thrown: unknown, session: Session): WireError | undefined {
  if (!isObject(thrown) || (thrown instanceof CallError && !callbackFailures.has(thrown))) return undefined;
  try {
    const type = session.catalog.errorTypeOf(thrown);
    return type || isError(thrown) ? describe(thrown, type, session, ENVELOPE_DEPTH, false) : undefined;
  } catch {
    // The error has a getter that throws. The call's failure is reported without it.
    return undefined;
  }
}

/** With `isWhole`, a field that cannot cross fails the description. Otherwise it is left out. */
function describe(
  given: object,
  type: ErrorType | undefined,
  session: Session,
  depth: number,
  isWhole: boolean,
): WireError {
  const value = callbackFailures.get(given) ?? given;
  const { open } = describing;
  if (open.size === 0) describing.room = MAX_ERRORS;
  if (open.has(value) || open.size > MAX_CAUSES || describing.room-- <= 0) {
    throw new Mismatch("LIMIT_EXCEEDED", "is an error that holds itself, or too many others");
  }
  open.add(value);
  try {
    const name = fieldOf(value, "name");
    const reference = references.get(value);
    const cause = fieldOf(value, "cause");
    const errors = value instanceof AggregateError && Array.isArray(value.errors) ? value.errors : undefined;
    return {
      name: typeof name === "string" ? clip(name) : "Error",
      message: messageOf(value).slice(0, MAX_MESSAGE_LENGTH),
      type: type?.id,
      fields: describeFields(value, type, session, depth + 1, isWhole),
      cause: cause === undefined ? undefined : ifPossible(() => encode(ANY, cause, session, depth + 1)),
      errors: errors
        ?.slice(0, MAX_ERRORS)
        .map((item) => ifPossible(() => encode(ANY, item, session, depth + 2)) ?? null),
      ref: reference?.session === session ? reference.ref : undefined,
    };
  } finally {
    open.delete(value);
  }
}

function describeFields(value: object, type: ErrorType | undefined, session: Session, depth: number, isWhole: boolean) {
  const declared = type?.fields ?? [];
  const fields = isWhole ? encodeFields(declared, value, session, depth) : {};
  for (const { key, type: fieldType } of isWhole ? [] : declared) {
    const encoded = ifPossible(() => encodeAt(key, fieldType, fieldOf(value, key), session, depth));
    if (encoded !== undefined) setOwn(fields, key, encoded);
  }
  for (const key of session.catalog.isAllWholeApi ? Object.keys(value) : []) {
    if (!isPublicKey(key) || declared.some((field) => field.key === key)) continue;
    const item: unknown = Object.getOwnPropertyDescriptor(value, key)?.value;
    if (["string", "number", "boolean"].includes(typeof item)) setOwn(fields, key, encode(ANY, item, session));
  }
  return type || Object.keys(fields).length > 0 ? fields : undefined;
}

function isPublicKey(key: string): boolean {
  return !STANDARD_KEYS.has(key) && !/^[_$]/.test(key);
}

/** A part that cannot cross must not hide the error that it belongs to. */
function ifPossible(encodePart: () => Json): Json | undefined {
  try {
    return encodePart();
  } catch {
    return undefined;
  }
}

// From the wire to library code.

type Description = JsonObject & { name: string; message: string };

function isDescription(value: Json | undefined): value is Description {
  return isJsonObject(value) && typeof value.name === "string" && typeof value.message === "string";
}

function typeIn({ type }: Description, { catalog }: Session): ErrorType | undefined {
  return typeof type === "string" ? catalog.findError(type) : undefined;
}

/** The class's constructor is not run, since nothing says how its parameters relate to its fields. */
function decodeError(description: Description, type: ErrorType | undefined, session: Session): Error {
  const { name, message, cause, errors, ref } = description;
  const options = cause === undefined ? undefined : { cause: decodeAt("cause", ANY, cause, session) };
  const made = Array.isArray(errors)
    ? new AggregateError(decodeAt("errors", ANY, errors, session) as unknown[], message, options)
    : new (BUILT_IN.get(name) ?? Error)(message, options);
  const prototype = type && session.catalog.errorPrototype(type.id);
  if (prototype) Object.setPrototypeOf(made, prototype);
  if (made.name !== name) Object.defineProperty(made, "name", { value: name, writable: true, configurable: true });
  for (const [key, value] of Object.entries(decodeErrorFields(description, type, session))) {
    Object.defineProperty(made, key, { value, enumerable: true, writable: true, configurable: true });
  }
  if (typeof ref === "string" && ref !== "" && ref.length <= MAX_ID_LENGTH) {
    references.set(made, { session, ref });
    session.watchCallback(made, ref);
  }
  return made;
}

function decodeErrorFields({ fields }: Description, type: ErrorType | undefined, session: Session) {
  const data = isJsonObject(fields) ? fields : {};
  try {
    const decoded = decodeFields(type?.fields ?? [], data, session);
    for (const key of Object.keys(data)) {
      const isExtra = isPublicKey(key) && !(key in Error.prototype) && !type?.fields.some((field) => field.key === key);
      if (isExtra) decoded[key] = decodeAt(key, ANY, data[key], session);
    }
    return decoded;
  } catch (mismatch) {
    throw under("fields", mismatch);
  }
}

/** The error that library code gets for an exception in a client's callback, if the client has described it. */
export function decodeCallbackFailure(data: Json | undefined, reason: string, session: Session): Error | undefined {
  if (!isDescription(data)) return undefined;
  const type = typeIn(data, session);
  const thrown = decodeThrown(data, type, session);
  // A tagged library is told that it was a callback that failed. The reason may have its file and line.
  const isWrapped = !type && !session.catalog.isAllWholeApi;
  const given = isWrapped ? new CallError("CALLBACK_ERROR", `A callback failed: ${reason}`) : thrown;
  if (isWrapped) given.cause = thrown;
  callbackFailures.set(given, thrown);
  return given;
}

/** A field that does not suit its type must not hide the exception, which then crosses as a plain error. */
function decodeThrown(description: Description, type: ErrorType | undefined, session: Session): Error {
  try {
    return decodeError(description, type, session);
  } catch (cause) {
    const { name, message, ref } = description;
    const reason = cause instanceof Mismatch ? `Its '${cause.path.slice(1)}' ${cause.message}.` : messageOf(cause);
    return decodeError({ name, message, ref, cause: reason }, undefined, session);
  }
}

export function isCallbackFailure(thrown: unknown): thrown is Error {
  return isObject(thrown) && callbackFailures.has(thrown);
}
