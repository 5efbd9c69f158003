// The codec of streams: a library's iterables leave as handles, and a client's arrive as arrays or callbacks.

import { isJsonObject, type Json } from "../../protocol/json.js";
import type { TypeOf, TypeRef } from "../../protocol/schema.js";
import { isWireHandle } from "../../protocol/wire.js";
import type { Session } from "../session/session.js";
import { StreamReader, type AnyIterator, type Source } from "../session/stream-reader.js";
import { Attached } from "../transport/attachments.js";
import { callbackProxy } from "./callbacks.js";
import { acceptsAll, decodeAt, decodeItems, encode, ENVELOPE_DEPTH, type Codec } from "./convert.js";
import { encodeLive } from "./handles.js";
import { describeEntry, invalid, refuseJson, refuseValue, under, wrongType } from "./mismatch.js";
import { isAsyncIterable, isIterable, isObject } from "./shapes.js";

type StreamType = TypeOf<"stream">;

/** How many items the server asks a client for: few at first, in case the library stops early. */
const PULL = { first: 1, growth: 4, most: 1024 };

export const stream: Codec<StreamType> = {
  decode(type, value, session) {
    if (Array.isArray(value)) return replay(type, decodeItems(type.element, value, session));
    if (isWireHandle(value)) return decodeHeld(type, value.$handle, session);
    if (typeof value !== "string" || value === "") refuseJson(type, value);
    if (!type.isAsync) throw invalid("is read without waiting, so all of its items have to be sent at once");
    return pullFrom(batchCallback(type.element, value, session));
  },
  encode(type, value, session) {
    const codec = {
      encode: (item: unknown) => encode(type.element, item, session, ENVELOPE_DEPTH + 2),
      sizeOf,
      takeBack: (items: Json[]) => session.handles.takeBack(items),
    };
    const source = sourceOf(type, value) ?? refuseValue(type, value);
    return encodeLive(type, new StreamReader(source, codec, session.limits), session);
  },
  accepts(type, value, session, levels) {
    if (Array.isArray(value)) return acceptsAll(type.element, value, session, levels);
    if (!isWireHandle(value)) return type.isAsync && typeof value === "string";
    return heldSource(type, session.handles.get(value.$handle).value) !== undefined;
  },
  fits: (type, value) => isObject(value) && sourceOf(type, value) !== undefined,
};

function sourceOf({ isAsync }: StreamType, value: unknown): Source | undefined {
  if (isAsyncIterable(value) && (isAsync || !isIterable(value))) {
    return { value, isAsync: true, open: () => value[Symbol.asyncIterator]() };
  }
  if (isIterable(value)) return { value, isAsync, open: () => (isAsync ? awaitEach(value) : value[Symbol.iterator]()) };
  const isIterator = isObject(value) && "next" in value && typeof value.next === "function";
  return isIterator ? { value, isAsync, open: () => value as AnyIterator } : undefined;
}

async function* awaitEach(items: Iterable<unknown>): AsyncGenerator {
  yield* items;
}

function sizeOf(value: Json | undefined): number {
  if (typeof value === "string") return value.length + 3;
  if (typeof value !== "object" || value === null) return 8;
  if (value instanceof Attached) return value.bytes.length;
  let size = 2;
  if (Array.isArray(value)) for (const item of value) size += sizeOf(item);
  else for (const key in value) size += key.length + sizeOf(value[key]);
  return size;
}

// Streams that a client passes.

/** Library code may loop over an `Iterable` twice, or call `next` on an iterator and then loop over the rest. */
function replay({ isAsync }: StreamType, items: unknown[]): object {
  const start = (): AnyIterator => (isAsync ? awaitEach(items) : eachOf(items));
  const iterator = start();
  const next = iterator.next.bind(iterator);
  let isStepped = false;
  return Object.assign(iterator, {
    next() {
      isStepped = true;
      return next();
    },
    [isAsync ? Symbol.asyncIterator : Symbol.iterator]: () => (isStepped ? iterator : start()),
  });
}

function* eachOf(items: unknown[]): Generator {
  yield* items;
}

/** One of the library's own streams, or one of its objects that can be iterated. */
function decodeHeld(type: StreamType, id: string, session: Session): unknown {
  const entry = session.handles.get(id);
  const source = heldSource(type, entry.value);
  if (!source) throw wrongType(type, describeEntry(entry));
  const value = entry.value instanceof StreamReader ? unreadSource(entry.value) : entry.value;
  return type.isAsync && !source.isAsync && isIterable(value) ? awaitEach(value) : value;
}

function heldSource(type: StreamType, held: object): Source | undefined {
  const source = held instanceof StreamReader ? held.source : sourceOf({ ...type, isAsync: false }, held);
  return source?.isAsync && !type.isAsync ? undefined : source;
}

/** Items that have been read ahead would be lost, so only a stream that is still whole can go back to the library. */
export function unreadSource(reader: StreamReader): unknown {
  if (!reader.isUnread) throw invalid("is a stream that has already been read from, passed on or closed");
  reader.surrender();
  return reader.source.value;
}

interface Batch {
  items: unknown[];
  done: boolean;
}

type Pull = (count: number) => Promise<Batch>;

function batchCallback(element: TypeRef, id: string, session: Session): Pull {
  const items: TypeRef = { kind: "array", element };
  const type: TypeOf<"callback"> = {
    kind: "callback",
    parameters: [{ name: "count", type: { kind: "int" } }],
    returns: { kind: "any" },
  };
  function read(reply: Json): Batch {
    const isBatch = isJsonObject(reply) && Array.isArray(reply.items) && (reply.done || reply.items.length > 0);
    if (!isBatch) throw under("result", invalid("must have an item, or be done"));
    return { items: decodeAt("items", items, reply.items, session) as unknown[], done: reply.done === true };
  }
  return callbackProxy({ id, type, session, read }) as Pull;
}

async function* pullFrom(pull: Pull): AsyncGenerator {
  for (let count = PULL.first; ; count = Math.min(count * PULL.growth, PULL.most)) {
    const { items, done } = await pull(count);
    let isLeftEarly = true;
    try {
      for (const item of items) yield item;
      isLeftEarly = false;
    } finally {
      if (isLeftEarly && !done) await pull(0);
    }
    if (done) return;
  }
}
