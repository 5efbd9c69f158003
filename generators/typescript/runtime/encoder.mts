// Turns arguments into wire values. They are copied at the call; promises among them are filled in as they settle.

import { UsageError } from "./errors.mjs";
import { Attached } from "./frames.mjs";
import { Handle, REFERENCE } from "./handle.mjs";
import { OUTCOME, Pending, WAITS_FOR, type WaitsFor } from "./pending.mjs";
import type { References } from "./references.mjs";
import { pullerOf, Stream, UNREAD } from "./streams.mjs";
import type { Description, ErrorTable } from "./thrown.mjs";

const MARKERS = ["$handle", "$expr", "$as", "$data", "$error"];
const MAX_DEPTH = 250;
/** The server takes no more in one message, and an iterator may never end. */
const MAX_ITEMS = 1_000_000;
/** Below this, base64 costs less than a write of its own. */
const SMALLEST_ATTACHED = 1024;

/** What all of a connection's encoders share. */
export interface Encoding {
  references: References;
  errors: ErrorTable;
  /** A `Map` stays one where any value will do. For a tagged library, one with text keys has always become an object. */
  keepsMaps: boolean;
}

export class Encoder {
  readonly #encoding: Encoding;
  readonly #references: References;
  readonly #callbackIds: string[];
  readonly #waits: Promise<unknown>[] = [];
  waitsFor: WaitsFor = "calls";

  constructor(encoding: Encoding, callbackIds: string[] = []) {
    this.#encoding = encoding;
    this.#references = encoding.references;
    this.#callbackIds = callbackIds;
  }

  /** Drops the callbacks of a message that will not be sent, which the server could never release. */
  abandon(): void {
    this.#references.forget({ callbacks: this.#callbackIds });
  }

  /** Settles when every promise has been filled in; nothing if there were none. */
  get ready(): Promise<unknown> | undefined {
    return this.#waits.length > 1 ? Promise.all(this.#waits) : this.#waits[0];
  }

  encode(value: unknown, depth = 0): unknown {
    if (typeof value === "function") return this.#references.ofFunction(value as () => unknown, this.#callbackIds);
    if (typeof value === "number") return encodeNumber(value);
    if (typeof value === "bigint") return { $as: "bigint", value: String(value) };
    if (typeof value === "symbol") throw new UsageError("A symbol cannot be sent.");
    if (typeof value !== "object" || value === null) return value;
    if (depth > MAX_DEPTH) throw new UsageError("An argument is nested too deeply, or holds itself.");

    if (value instanceof Handle) {
      const reference = value[REFERENCE];
      if ("$expr" in reference) return { $expr: this.encode(reference.$expr, depth + 1) };
      // The message refers to the handle itself, so that it is not released before the message is written.
      return { toJSON: () => value[REFERENCE] };
    }
    if (Array.isArray(value)) return value.map((item) => this.encode(item, depth + 1));
    if (isThenable(value)) return this.#later(value, depth);
    const marked = this.#encodeBuiltIn(value, depth) ?? this.#encodeIterable(value, depth);
    if (marked) return marked;

    const entries = value instanceof Map ? [...(value as Map<string, unknown>)] : Object.entries(value);
    const data = Object.fromEntries(entries.map(([key, item]) => [key, this.encode(item, depth + 1)]));
    return MARKERS.some((marker) => data[marker] !== undefined) ? { $data: data } : data;
  }

  describe(thrown: unknown, depth = 0): Description {
    return this.#encoding.errors.describe(thrown, (part) => this.encode(part, depth + 3), this.#callbackIds);
  }

  #encodeBuiltIn(value: object, depth: number): unknown {
    if (Object.getPrototypeOf(value) === Object.prototype) return undefined;
    if (value instanceof Date) return { $as: "datetime", value: value.toJSON() as string | null };
    if (value instanceof URL) return { $as: "uri", value: value.href };
    if (value instanceof AbortSignal) return { $as: "cancellationToken", value: this.#references.ofSignal(value) };
    if (value instanceof RegExp) return { $as: "regexp", value: { source: value.source, flags: value.flags } };
    if (value instanceof Uint8Array) return encodeBytes(value);
    if (value instanceof ArrayBuffer) return encodeBytes(new Uint8Array(value));
    if (value instanceof Error) return { $as: "error", value: this.describe(value, depth) };
    if (value instanceof Set) return { $as: "Set<any>", value: this.encode([...value], depth + 1) };
    if (!(value instanceof Map)) return undefined;
    const isObject = !this.#encoding.keepsMaps && [...value.keys()].every((key) => typeof key === "string");
    return isObject ? undefined : { $as: "Map<any,any>", value: this.encode([...value], depth + 1) };
  }

  #encodeIterable(value: object, depth: number): unknown {
    if (value instanceof Stream && value[UNREAD]) return this.encode(value[UNREAD]);
    if (Symbol.asyncIterator in value) return this.encode(pullerOf(value as AsyncIterable<unknown>));
    if (!(Symbol.iterator in value) || value instanceof Map) return undefined;
    const items: unknown[] = [];
    for (const item of value as Iterable<unknown>) {
      if (items.push(this.encode(item, depth + 1)) <= MAX_ITEMS) continue;
      throw new UsageError(`An iterable of over ${MAX_ITEMS} items cannot be sent, unless it is asynchronous.`);
    }
    return items;
  }

  #later(promise: PromiseLike<unknown>, depth: number): { toJSON(): unknown } {
    const isOurs = promise instanceof Pending;
    const waitsFor = isOurs ? promise[WAITS_FOR] : "promise";
    if (this.waitsFor === "calls" || waitsFor === "checkpoint") this.waitsFor = waitsFor;
    let encoded: unknown;
    const outcome: Promise<unknown> = isOurs ? promise[OUTCOME] : Promise.resolve(promise);
    const wait = outcome.then((value) => {
      const inner = new Encoder(this.#encoding, this.#callbackIds);
      encoded = inner.encode(value, depth + 1);
      return inner.ready;
    });
    // Another argument may turn out to be unsendable, and then nothing waits for this one.
    wait.catch(() => {});
    this.#waits.push(wait);
    return { toJSON: () => (hasToJson(encoded) ? encoded.toJSON() : encoded) };
  }
}

function encodeNumber(value: number): unknown {
  if (Object.is(value, -0)) return { $as: "number", value: "-0" };
  return Number.isFinite(value) ? value : { $as: "number", value: String(value) };
}

function encodeBytes(bytes: Uint8Array): unknown {
  const copy = Buffer.from(bytes);
  return { $as: "bytes", value: copy.length < SMALLEST_ATTACHED ? copy.toString("base64") : new Attached(copy) };
}

/** `JSON.stringify` does not ask again what one `toJSON` has given it. */
function hasToJson(value: unknown): value is { toJSON(): unknown } {
  return typeof value === "object" && value !== null && "toJSON" in value && typeof value.toJSON === "function";
}

function isThenable(value: object): value is PromiseLike<unknown> {
  return "then" in value && typeof value.then === "function";
}
