// Capabilities that the server itself provides: for the live collections, functions and streams that libraries hand out.

import { CallError } from "../../protocol/errors.js";
import { isJsonObject, type Json, type JsonObject } from "../../protocol/json.js";
import type { Parameter, TypeOf, TypeRef } from "../../protocol/schema.js";
import { COLLECTION_PREFIX } from "../../protocol/types.js";
import { INVOKE_FUNCTION, isWireHandle, STREAM_CLOSE, STREAM_NEXT, type WireBatch } from "../../protocol/wire.js";
import type { LiveType } from "../session/handles.js";
import type { Session } from "../session/session.js";
import type { StreamReader } from "../session/stream-reader.js";
import { entriesAsText } from "../values/codecs.js";
import { describeEntry, describeJson } from "../values/mismatch.js";
import { resultError } from "./failures.js";

/** A call whose signature depends on the type of the handle that it is made on. */
export interface BuiltInCall {
  targetName: string;
  parameters: Parameter[];
  returns: TypeRef;
  run(...values: unknown[]): unknown;
  /** `run` gives JSON for the wire, or a promise of it. */
  isEncoded?: true;
}

type Operation = [parameters: Record<string, TypeRef>, returns: TypeRef, run: (...values: never[]) => unknown];

const INT: TypeRef = { kind: "int" };
const BOOLEAN: TypeRef = { kind: "boolean" };
const VOID: TypeRef = { kind: "void" };

function orNull(inner: TypeRef): TypeRef {
  return { kind: "nullable", inner, absent: "null" };
}

function listOperations(list: unknown[], { element }: TypeOf<"list">): Record<string, Operation> {
  function within(index: number, last: number): number {
    if (index >= 0 && index <= last) return index;
    throw new CallError("ARGUMENT_OUT_OF_RANGE", `Index ${index} is outside a list of ${list.length}.`, {
      parameter: "index",
    });
  }
  return {
    length: [{}, INT, () => list.length],
    get: [{ index: INT }, orNull(element), (index: number) => list[index]],
    add: [{ item: element }, VOID, (item: unknown) => list.push(item)],
    insert: [
      { index: INT, item: element },
      VOID,
      (index: number, item: unknown) => list.splice(within(index, list.length), 0, item),
    ],
    set: [
      { index: INT, value: element },
      VOID,
      (index: number, value: unknown) => list.splice(within(index, list.length - 1), 1, value),
    ],
    removeAt: [{ index: INT }, BOOLEAN, (index: number) => index >= 0 && list.splice(index, 1).length > 0],
    indexOf: [{ item: element }, INT, (item: unknown) => list.indexOf(item)],
    clear: [{}, VOID, () => list.splice(0)],
    toArray: [{}, { kind: "array", element }, () => list],
  };
}

function dictOperations(
  dict: Map<unknown, unknown>,
  { key, value }: TypeOf<"dict">,
  session: Session,
): Record<string, Operation> {
  return {
    count: [{}, INT, () => dict.size],
    get: [{ key }, orNull(value), (item: unknown) => dict.get(item)],
    set: [{ key, value }, VOID, (item: unknown, entry: unknown) => dict.set(item, entry)],
    has: [{ key }, BOOLEAN, (item: unknown) => dict.has(item)],
    remove: [{ key }, BOOLEAN, (item: unknown) => dict.delete(item)],
    clear: [{}, VOID, () => dict.clear()],
    keys: [{}, { kind: "array", element: key }, () => [...dict.keys()]],
    values: [{}, { kind: "array", element: value }, () => [...dict.values()]],
    toObject: [{}, { kind: "record", value }, () => Object.fromEntries(entriesAsText(key, dict, session))],
  };
}

/** The call that a built-in id stands for, or nothing if the id is not one. */
export function builtInCall(id: string, args: JsonObject, session: Session): BuiltInCall | undefined {
  if (id === INVOKE_FUNCTION) return functionCall(args, session);
  if (id === STREAM_NEXT || id === STREAM_CLOSE) return streamCall(id, args, session);
  const [, family, name = ""] = /^(List|Dict)\.(\w+)$/.exec(id.slice(COLLECTION_PREFIX.length + 1)) ?? [];
  if (family === undefined || !id.startsWith(`${COLLECTION_PREFIX}/`)) return undefined;

  const targetName = family === "List" ? "list" : "dict";
  const { value, type } = liveTarget(targetName, targetName, args[targetName], session);
  const operations =
    type.kind === "list"
      ? listOperations(value as unknown[], type)
      : dictOperations(value as Map<unknown, unknown>, type, session);
  const operation = Object.hasOwn(operations, name) ? operations[name] : undefined;
  if (!operation) return undefined;
  const [types, returns, run] = operation;
  const parameters = Object.entries(types).map(([parameter, ref]) => ({ name: parameter, type: ref, optional: false }));
  return { targetName, parameters, returns, run };
}

function functionCall(args: JsonObject, session: Session): BuiltInCall {
  const { value, type } = liveTarget("function", "callback", args.function, session);
  const parameters = type.parameters.map((parameter, index) => ({
    name: `p${index}`,
    type: parameter.type,
    optional: parameter.type.kind === "nullable",
  }));
  return {
    targetName: "function",
    parameters,
    returns: type.returns,
    run: (...values) => (value as BuiltInCall["run"])(...values),
  };
}

function streamCall(id: string, args: JsonObject, session: Session): BuiltInCall {
  const reader = liveTarget("stream", "stream", args.stream, session).value as StreamReader;
  if (id === STREAM_CLOSE) return { targetName: "stream", parameters: [], returns: VOID, run: () => reader.close() };
  const parameters = [{ name: "count", type: INT, optional: true }];
  async function run(count: unknown): Promise<WireBatch> {
    if (typeof count === "number" && count < 1) {
      throw new CallError("ARGUMENT_OUT_OF_RANGE", "parameter 'count' must be at least 1.", { parameter: "count" });
    }
    try {
      return await reader.next(count as number | undefined);
    } catch (error) {
      throw resultError(error, "item");
    }
  }
  return { targetName: "stream", parameters, returns: { kind: "any" }, run, isEncoded: true };
}

function liveTarget<Kind extends LiveType["kind"]>(
  parameter: string,
  kind: Kind,
  argument: Json | undefined = null,
  session: Session,
): { value: object; type: TypeOf<Kind> } {
  const entry = isWireHandle(argument) ? session.handles.get(argument.$handle) : undefined;
  if (entry && isJsonObject(entry.type) && entry.type.kind === kind) {
    return { value: entry.value, type: entry.type as TypeOf<Kind> };
  }
  const actual = entry ? describeEntry(entry) : describeJson(argument);
  const message = `Parameter '${parameter}' expects the handle of a ${kind}, but got ${actual}.`;
  throw new CallError("TYPE_MISMATCH", message, { parameter, expected: kind, actual });
}
