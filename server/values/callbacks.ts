// Makes functions that run a client's callback.

import { CallError, messageOf } from "../../protocol/errors.js";
import { getOwn, isJsonObject, setOwn, type Json, type JsonObject } from "../../protocol/json.js";
import { ClientMethod } from "../../protocol/requests.js";
import type { DtoType, TypeOf, TypeRef } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import { isWireTagged } from "../../protocol/wire.js";
import { MAX_ID_LENGTH } from "../session/limits.js";
import type { Session } from "../session/session.js";
import { invalid, Mismatch, under } from "./mismatch.js";
import { isUnset } from "./shapes.js";
import { releaseCallbacksIn } from "./unread.js";

type CallbackType = TypeOf<"callback">;

interface Callback {
  id: string;
  type: CallbackType;
  session: Session;
  // These two are passed in, since codecs.ts imports this file.
  decodeAt(this: void, step: string, type: TypeRef, value: Json | undefined, session: Session): unknown;
  encode(this: void, type: TypeRef, value: unknown, session: Session): Json;
}

interface OpenCalls {
  count: number;
  /** All refused calls share one rejection, since a library may start a million before it sees the first fail. */
  refusal?: Promise<never>;
}

const openCalls = new WeakMap<Session, OpenCalls>();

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

function callbackError(error: unknown): CallError {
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
  return session.client.request(ClientMethod.invokeCallback, params, session.limits.callbackMilliseconds, (reply) =>
    writable ? readEdits(reply, writable, sent, callback) : readResult(reply, callback),
  );
}

function encodeArguments({ type, session, encode }: Callback, args: unknown[]): JsonObject {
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

function readResult(reply: Json, { type, session, decodeAt }: Callback): unknown {
  try {
    return decodeAt("result", type.returns, reply, session);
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
  { session, decodeAt }: Callback,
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
