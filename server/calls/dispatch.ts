// Carries out `invokeCapability`: checks the arguments, runs library code, and encodes what comes back.

import { CallError } from "../../protocol/errors.js";
import { getOwn, type Json, type JsonObject } from "../../protocol/json.js";
import { InvokeCapability } from "../../protocol/requests.js";
import type { Parameter, TypeRef } from "../../protocol/schema.js";
import type { ServedCapability } from "../session/catalog.js";
import type { Session } from "../session/session.js";
import { decode, encode } from "../values/codecs.js";
import { clip } from "../values/mismatch.js";
import { isMessage } from "../values/printed-handles.js";
import { takesNull } from "../values/shapes.js";
import { releaseCallbacksIn } from "../values/unread.js";
import { builtInCall, type BuiltInCall } from "./builtins.js";
import { argumentError, resultError, toWireError } from "./failures.js";
import { runCapability } from "./members.js";

/** Never throws: a failure is a result that holds `$error`. Stays synchronous where the library is. */
export function invokeCapability(id: string, args: JsonObject, session: Session): Json | Promise<Json> {
  const served = session.catalog.capabilities.get(id);
  let target: unknown;
  let values: unknown[] | undefined;
  let builtIn: BuiltInCall | undefined;
  try {
    let result: Json | Promise<Json>;
    if (served) {
      const { capability } = served;
      target = decodeTarget(served, args, session);
      values = decodeArguments(capability.parameters, capability.target?.name, args, session);
      const returned = runCapability(served, target, values, session);
      // A fluent result that is the target itself needs no second reference: the client already has one.
      const self = capability.isFluent ? target : undefined;
      const conclude = capability.kind === "constructor" ? encodeResult : finish;
      result = conclude(returned, capability.returns, self, session);
    } else {
      builtIn = builtInCall(id, args, session);
      if (!builtIn) throw new CallError("CAPABILITY_NOT_FOUND", `Unknown capability: ${clip(id)}`);
      values = decodeArguments(builtIn.parameters, builtIn.targetName, args, session);
      const returned = builtIn.run(...values);
      result = builtIn.isEncoded ? (returned as Json) : finish(returned, builtIn.returns, undefined, session);
    }
    if (!(result instanceof Promise)) return result;
    return result.catch((error: unknown) => toWireError(error, id, served?.capability, target, session));
  } catch (error) {
    // Once library code has had the arguments, it may have kept a callback, even though it failed.
    if (!values) releaseArguments((served?.capability ?? builtIn)?.parameters, args, session);
    return toWireError(error, id, served?.capability, target, session);
  }
}

/** Lets go of the callbacks in a call that will not be made. */
export function refuseCall(params: Json | undefined, session: Session): void {
  try {
    const { capabilityId, args } = InvokeCapability.decode(params);
    releaseArguments(session.catalog.capabilities.get(capabilityId)?.capability.parameters, args ?? {}, session);
  } catch {
    // Parameters that cannot be read name no callbacks.
  }
}

function releaseArguments(parameters: readonly Parameter[] | undefined, args: JsonObject, session: Session): void {
  const typeOf = (name: string) => parameters?.find((parameter) => parameter.name === name)?.type;
  releaseCallbacksIn(
    Object.entries(args).map(([name, value]) => [typeOf(name), value]),
    session,
  );
}

function decodeTarget({ capability: { target } }: ServedCapability, args: JsonObject, session: Session): unknown {
  if (!target) return undefined;
  return decodeArgument(
    { name: target.name, type: { kind: "handle", id: target.type }, optional: false },
    args,
    session,
  );
}

function finish(result: unknown, type: TypeRef, self: unknown, session: Session): Json | Promise<Json> {
  if (!isPromise(result, type, session)) return encodeResult(result, type, self, session);
  return Promise.resolve(result).then((value) => encodeResult(value, type, self, session));
}

/** A handle's object may have a `then` of its own without being a promise. */
function isPromise(result: unknown, type: TypeRef, session: Session): result is PromiseLike<unknown> {
  if (result instanceof Promise) return true;
  if (typeof result !== "object" || result === null || type.kind === "dto") return false;
  return "then" in result && typeof result.then === "function" && session.catalog.classOf(result) === undefined;
}

function encodeResult(value: unknown, type: TypeRef, self: unknown, session: Session): Json {
  if (self !== undefined && value === self) return null;
  try {
    return encode(type, value, session);
  } catch (error) {
    throw resultError(error);
  }
}

function decodeArguments(
  parameters: readonly Parameter[],
  targetName: string | undefined,
  args: JsonObject,
  session: Session,
): unknown[] {
  for (const name in args) {
    if (name === targetName || parameters.some((parameter) => parameter.name === name)) continue;
    const known = parameters.map((parameter) => parameter.name).join(", ") || "none";
    const message = `there is no parameter '${clip(name)}' (it takes ${known}).`;
    throw new CallError("INVALID_ARGUMENT", message, { parameter: clip(name) });
  }
  const values = parameters.map((parameter) => decodeArgument(parameter, args, session));
  const last = parameters[parameters.length - 1];
  if (last?.isRest) values.push(...restOf(last, values.pop(), session));
  // Libraries tell overloads apart by `arguments.length`, so an argument that was left out is not passed.
  while (values.length > 0 && values.at(-1) === undefined && parameters[values.length - 1]?.optional) values.pop();
  return values;
}

function restOf({ name }: Parameter, items: unknown, { limits }: Session): unknown[] {
  if (!Array.isArray(items)) return [];
  if (items.length <= limits.restArguments) return items;
  const message = `parameter '${name}' has over ${limits.restArguments} arguments, which is the limit.`;
  throw new CallError("LIMIT_EXCEEDED", message, { parameter: name });
}

function decodeArgument({ name, type, optional }: Parameter, args: JsonObject, session: Session): unknown {
  const value = getOwn(args, name);
  if (value === undefined || (value === null && !takesNull(type))) {
    if (optional) return undefined;
    if (!takesNull(type) && type.kind !== "cancellationToken") {
      throw new CallError("INVALID_ARGUMENT", `the required argument '${name}' is missing.`, { parameter: name });
    }
  }
  if (isMessage(name, type, value)) return value;
  try {
    return decode(type, value ?? null, session);
  } catch (error) {
    throw argumentError(error, name);
  }
}
