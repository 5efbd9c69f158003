// The language's own classes and interfaces, as schema types.

import type { TypeRef } from "../../protocol/schema.js";
import { problems } from "../diagnostics.js";
import { typeArgument, unsupported, type Convert, type Typed } from "./annotations.js";
import type { Scan } from "./context.js";
import { dtoRef } from "./dtos.js";
import { objectIdentity } from "./identities.js";
import { Unsupported, within, type Place } from "./places.js";
import { hasMethods } from "./shapes.js";

const PLAIN = new Map<string, TypeRef>([
  ["Date", { kind: "datetime" }],
  ["URL", { kind: "uri" }],
  ["AbortSignal", { kind: "cancellationToken" }],
  ["RegExp", { kind: "regexp" }],
  ["Object", { kind: "any" }],
  ["String", { kind: "string" }],
  ["Number", { kind: "number" }],
  ["Boolean", { kind: "boolean" }],
  ["BigInt", { kind: "bigint" }],
  ["Uint8Array", { kind: "bytes", class: "Uint8Array" }],
  ["ArrayBufferView", { kind: "bytes", class: "Uint8Array" }],
  ["Buffer", { kind: "bytes", class: "Buffer" }],
  ["ArrayBuffer", { kind: "bytes", class: "ArrayBuffer" }],
]);

const STREAM = /^(Async)?(Iterable|Iterator|IterableIterator|IteratorObject|Generator|(Array|Map|Set|String)Iterator)$/;

export function builtInRef(scan: Scan, name: string, value: Typed, place: Place, convert: Convert): TypeRef {
  const plain = PLAIN.get(name);
  if (plain) return plain;
  const argument = (index: number, word: string) =>
    convert(scan, typeArgument(scan, value, index), within(place, word));

  if (STREAM.test(name)) return { kind: "stream", element: argument(0, "Item"), isAsync: name.startsWith("Async") };
  if (name === "Set" || name === "ReadonlySet") return { kind: "set", element: argument(0, "Item") };
  if (name === "ArrayLike") return { kind: "array", element: argument(0, "Item") };
  if (name === "Map" || name === "ReadonlyMap") {
    const key = argument(0, "Key");
    const isLive = name === "Map" && ["string", "int", "enum"].includes(key.kind);
    return { kind: isLive ? "dict" : "map", key, value: argument(1, "Value") };
  }
  const { type } = value;
  if (name.endsWith("Function")) throw new Unsupported(problems.syncCallback(name));
  if (name.startsWith("Promise")) throw unsupported(scan, type, "Only a function's whole result can be a promise.");
  if (hasMethods(scan, type) || type.getProperties().length === 0) throw unsupported(scan, type);
  return dtoRef(scan, objectIdentity(scan, type, place), type, convert);
}
