// Translates a call's id and the names of its arguments, and finds the types that its values have.

import { CallError } from "../../protocol/errors.js";
import { getOwn, isJsonObject, setOwn, type Json, type JsonObject } from "../../protocol/json.js";
import type { Parameter, TypeRef } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import { isWireHandle } from "../../protocol/wire.js";
import { builtInCall } from "../calls/builtins.js";
import type { Session } from "../session/session.js";
import { isExpression, readExpression } from "./expressions.js";
import { fromAspire, isLeftOut } from "./incoming.js";
import { toAspire } from "./outgoing.js";
import { emptyOf, isZero } from "./scalars.js";
import type { Translation } from "./translation.js";

const GET_VALUE = "Aspire.Hosting.ApplicationModel/getValue";

export interface Call {
  id: string;
  args: JsonObject;
  /** The handle that the call is made on. */
  receiver?: Json;
  /** Absent if the call is going to be refused. */
  signature?: Signature;
}

interface Signature {
  targetName?: string;
  parameters: readonly Parameter[];
  returns: TypeRef;
  isFluent?: boolean;
}

/** Throws a `CallError` for the few faults that the decoder could not explain. */
export function readCall(sentId: string, sent: JsonObject, translation: Translation): Call {
  const id = servedId(sentId, sent, translation.session);
  const signature = signatureOf(id, sent, translation.session);
  if (!signature) return { id, args: sent };

  const { targetName, parameters } = signature;
  const receiverName = sentTargetName(signature, sent);
  refuseLostArgs(sent, receiverName);
  const args: JsonObject = {};
  let receiver: Json | undefined;
  for (const [name, value = null] of Object.entries(sent)) {
    if (name === receiverName) receiver = readExpression(value, translation);
    // The SDKs send defaults for parameters that the library may lack. Any other unknown argument is refused.
    else if (!isParameter(signature, name) && !isZero(value)) setOwn(args, name, value);
  }
  if (targetName !== undefined && receiver !== undefined) setOwn(args, targetName, receiver);
  for (const { name, type, optional } of parameters) {
    const given = getOwn(sent, name) ?? null;
    if (optional && isLeftOut(type, given)) continue;
    setOwn(args, name, fromAspire(type, given ?? emptyOf(type) ?? null, translation));
  }
  return { id, args, receiver, signature };
}

/** Where our SDKs keep the receiver of a fluent call, Aspire's go on with the handle that it returns. */
export function writeResult({ signature, receiver }: Call, result: Json, translation: Translation): Json {
  if (!signature) return result;
  const { returns, parameters, isFluent } = signature;
  const { collectionType } = translation.quirks;
  const isCollectionGetter = parameters.length === 0 && ["list", "dict"].includes(withoutNull(returns).kind);
  if (isCollectionGetter && collectionType && isWireHandle(result)) return { ...result, $type: collectionType };
  return toAspire(returns, result ?? (isFluent ? receiver : null) ?? null, translation);
}

/** Rust's methods keep their arguments in a variable `args`, which hides a parameter of that name. */
function refuseLostArgs({ args }: JsonObject, receiverName: string | undefined): void {
  if (receiverName === undefined || !isJsonObject(args) || !isWireHandle(getOwn(args, receiverName) ?? null)) return;
  const remedy = "Make this call with client().invoke_capability, or use the SDK that polyhost generates.";
  const message = `Aspire's Rust SDK does not send the value of a parameter named 'args'. ${remedy}`;
  throw new CallError("INVALID_ARGUMENT", message, { parameter: "args" });
}

function servedId(id: string, args: JsonObject, { catalog }: Session): string {
  if (catalog.capabilities.has(id)) return id;
  // Three runtimes call this, and Aspire's own server lacks it.
  if (id === GET_VALUE) return `${GET_VALUE}Async`;
  // Python's `append` and `insert`. Its assignment sends `value`.
  return id === "Aspire.Hosting/List.set" && "item" in args ? "Aspire.Hosting/List.insert" : id;
}

function signatureOf(id: string, args: JsonObject, session: Session): Signature | undefined {
  const capability = session.catalog.capabilities.get(id)?.capability;
  if (capability) return { ...capability, targetName: capability.target?.name };
  try {
    return builtInCall(id, args, session);
  } catch {
    // The dispatcher meets the same fault, and reports it.
    return undefined;
  }
}

/**
 * The receiver's name follows no rule in Aspire and is in none of its dumps, and Go, Java and Rust fetch every
 * collection with `context`. So a handle under a name that the capability lacks is taken for a missing receiver.
 */
function sentTargetName(signature: Signature, sent: JsonObject): string | undefined {
  const { targetName } = signature;
  if (targetName === undefined || Object.hasOwn(sent, targetName)) return targetName;
  const isObject = (value: Json = null) => isWireHandle(value) || isExpression(value);
  const candidates = Object.keys(sent).filter((name) => !isParameter(signature, name) && isObject(sent[name]));
  return candidates.length === 1 ? candidates[0] : undefined;
}

function isParameter({ parameters }: Signature, name: string): boolean {
  return parameters.some((parameter) => parameter.name === name);
}
