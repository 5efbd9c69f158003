// The codec of functions. A client's callback becomes a function that runs it.

import { CallError, messageOf } from "../../protocol/errors.js";
import { getOwn, isJsonObject, setOwn, type Json, type JsonObject } from "../../protocol/json.js";
import { ClientMethod } from "../../protocol/requests.js";
import type { DtoType, TypeOf } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import { isWireHandle, isWireTagged } from "../../protocol/wire.js";
import { MAX_ID_LENGTH } from "../session/limits.js";
import type { Session } from "../session/session.js";
import { bytesIn } from "./bytes.js";
import { decodeAt, encode, type Codec } from "./convert.js";
import { decodeCallbackFailure, isCallbackFailure } from "./errors.js";
import { decodeLive, encodeLive, isLiveHandle } from "./handles.js";
import { invalid, Mismatch, refuseValue, under } from "./mismatch.js";
import { isUnset } from "./shapes.js";
import { releaseCallbacksIn } from "./unread.js";

type CallbackType = TypeOf<"callback">;

interface Callback {
  id: string;
  type: CallbackType;
  session: Session;
  /** Reads an answer in place of the codec of `type.returns`. */
  read?(this: void, reply: Json): unknown;
}

interface OpenCalls {
  count: number;
  /** All refused calls share one rejection, since a library may start a million before it sees the first fail. */
  refusal?: Promise<never>;
}

const openCalls = new WeakMap<Session, OpenCalls>();

export const callbackCodec: Codec<CallbackType> = {
  decode: (type, value, session) =>
    typeof value === "string" && value !== ""
      ? callbackProxy({ id: value, type, session })
      : decodeLive(type, value, session),
  encode: (type, value, session) =>
    typeof value === "function" ? encodeLive(type, value, session) : refuseValue(type, value),
  accepts: (type, value, session) =>
    isWireHandle(value) ? isLiveHandle(type, value, session) : typeof value === "string",
  fits: (_, value) => typeof value === "function",
};

export function callbackProxy(callback: Callback): (...args: unknown[]) => Promise<unknown> {
  const { id, session } = callback;
  if (id.length > MAX_ID_LENGTH) throw invalid(`is a callback whose id is over ${MAX_ID_LENGTH} characters`);
  session.watchCallback(callback, id);
  return (...args) => invokeWithinLimit(callback, args);
}

function invokeWithinLimit(callback: Callback, args: unknown[]): Promise<unknown> {
  const { session } = callback;
  const open = openCalls.get(session) ?? { count: 0 };
  openCalls.set(session, open);
  const limit = session.limits.openCallbacks;
  if (open.count >= limit) {
    const reason = `This connection has ${limit} callbacks open, which is the limit.`;
    return (open.refusal ??= Promise.reject(new CallError("LIMIT_EXCEEDED", reason)));
  }
  open.count++;
  return invokeCallback(callback, args).then(
    (result) => {
      open.count--;
      return result;
    },
    (error: unknown) => {
      open.count--;
      throw callbackError(error);
    },
  );
}

function callbackError(error: unknown): Error {
  if (isCallbackFailure(error)) return error;
  const reason =
    error instanceof Mismatch ? `'${error.path.slice(1) || "argument"}' ${error.message}.` : messageOf(error);
  const isLimit = error instanceof CallError && error.code === "LIMIT_EXCEEDED";
  return new CallError(isLimit ? "LIMIT_EXCEEDED" : "CALLBACK_ERROR", `A callback failed: ${reason}`);
}

async function invokeCallback(callback: Callback, args: unknown[]): Promise<unknown> {
  const { id, type, session } = callback;
  const sent = encodeArguments(callback, args);
  const writable = type.returns.kind === "void" ? dtoArguments(type, args, session) : undefined;
  const params = [id, sent, writable?.map(({ key }) => key) ?? null];
  return session.client.request(
    ClientMethod.invokeCallback,
    params,
    session.limits.callbackMilliseconds,
    (reply) => (writable ? readEdits(reply, writable, sent, callback) : readResult(reply, callback)),
    (data, reason) => decodeCallbackFailure(data, reason, session),
  );
}

function encodeArguments({ type, session }: Callback, args: unknown[]): JsonObject {
  const sent: JsonObject = {};
  try {
    for (const [index, parameter] of type.parameters.entries()) {
      sent[`p${index}`] = encode(parameter.type, args[index], session);
    }
  } catch (error) {
    session.handles.takeBack(sent);
    throw error;
  }
  return sent;
}

function readResult(reply: Json, { type, session, read }: Callback): unknown {
  try {
    return read ? read(reply) : decodeAt("result", type.returns, reply, session);
  } catch (error) {
    releaseCallbacksIn([[type.returns, reply]], session);
    throw error;
  }
}

function readEdits(reply: Json, writable: DtoArgument[], sent: JsonObject, callback: Callback): void {
  if (!isJsonObject(reply)) return;
  for (const [index, argument] of writable.entries()) {
    const [original, edited] = [sent[argument.key], reply[argument.key]];
    try {
      if (isJsonObject(edited) && isJsonObject(original)) writeBack(argument, original, edited, callback);
    } catch (error) {
      const unread = writable.slice(index);
      releaseCallbacksIn(
        unread.map(({ key, dto }) => [{ kind: "dto", id: dto.id }, reply[key]]),
        callback.session,
      );
      throw error;
    }
  }
}

interface DtoArgument {
  key: string;
  dto: DtoType;
  object: Record<string, unknown>;
}

function dtoArguments(type: CallbackType, args: unknown[], session: Session): DtoArgument[] {
  return type.parameters.flatMap((parameter, index) => {
    const declared = withoutNull(parameter.type);
    const object = args[index] as Record<string, unknown> | null | undefined;
    return declared.kind === "dto" && object
      ? [{ key: `p${index}`, dto: session.catalog.dto(declared.id), object }]
      : [];
  });
}

/** Copies what the callback changed onto the library's object: all of it, or none if any of it is wrong. */
function writeBack(
  { dto, object }: DtoArgument,
  original: JsonObject,
  edited: JsonObject,
  { session }: Callback,
): void {
  const changes = dto.fields
    .filter(({ key, readonly }) => !readonly && !isSame(getOwn(original, key), getOwn(edited, key)))
    .map((field) => {
      const value = getOwn(edited, field.key);
      const isRemoved = field.optional && isUnset(field, value);
      return {
        key: field.key,
        isRemoved,
        value: isRemoved ? undefined : decodeAt(field.key, field.type, value, session),
      };
    });
  const unknown = Object.keys(edited).find((key) => !dto.fields.some((field) => field.key === key));
  if (unknown !== undefined) throw under(unknown, new Mismatch("INVALID_ARGUMENT", `is not a field of ${dto.name}`));

  for (const { key, isRemoved, value } of changes) {
    if (isRemoved) Reflect.deleteProperty(object, key);
    else setOwn(object, key, value);
  }
}

/** Whether a client sent back what it was sent. It need not repeat marks, or a handle's type. */
function isSame(sent: Json | undefined = null, returned: Json | undefined = null): boolean {
  if (isWireTagged(sent)) {
    if (!isWireTagged(returned)) return isSame(sent.value, returned);
    if (sent.$as === "bytes" && returned.$as === "bytes") return isSameBytes(sent.value, returned.value);
    return sent.$as === returned.$as && isSame(sent.value, returned.value);
  }
  if (Array.isArray(sent) && Array.isArray(returned)) {
    return sent.length === returned.length && sent.every((item, index) => isSame(item, returned[index]));
  }
  if (!isJsonObject(sent) || !isJsonObject(returned)) return sent === returned;
  if (typeof sent.$handle === "string") return sent.$handle === returned.$handle;
  const keys = Object.keys(sent);
  return (
    keys.length === Object.keys(returned).length &&
    keys.every((key) => Object.hasOwn(returned, key) && isSame(sent[key], returned[key]))
  );
}

function isSameBytes(sent: Json, returned: Json): boolean {
  const [before, after] = [bytesIn(sent), bytesIn(returned)];
  return before !== undefined && after !== undefined && before.equals(after);
}
