// Turns arguments into wire values. They are copied at the call; promises among them are filled in as they settle.

import { UsageError } from "./errors.mjs";
import { Handle, REFERENCE } from "./handle.mjs";
import { OUTCOME, Pending, WAITS_FOR, type WaitsFor } from "./pending.mjs";
import type { References } from "./references.mjs";

const MARKERS = ["$handle", "$expr", "$as", "$data", "$error"];
const MAX_DEPTH = 250;

export class Encoder {
  readonly #references: References;
  readonly #callbackIds: string[];
  readonly #waits: Promise<unknown>[] = [];
  waitsFor: WaitsFor = "calls";

  constructor(references: References, callbackIds: string[] = []) {
    this.#references = references;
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
    if (typeof value === "number" && !Number.isFinite(value)) throw new UsageError(`${value} cannot be sent.`);
    if (typeof value === "bigint" || typeof value === "symbol")
      throw new UsageError(`A ${typeof value} cannot be sent.`);
    if (typeof value !== "object" || value === null) return value;
    if (depth > MAX_DEPTH) throw new UsageError("An argument is nested too deeply, or holds itself.");

    if (value instanceof Handle) {
      const reference = value[REFERENCE];
      if ("$expr" in reference) return { $expr: this.encode(reference.$expr, depth + 1) };
      // The message refers to the handle itself, so that it is not released before the message is written.
      return { toJSON: () => value[REFERENCE] };
    }
    if (Array.isArray(value)) return value.map((item) => this.encode(item, depth + 1));
    if (value instanceof Date) return { $as: "datetime", value: value.toJSON() as string | null };
    if (value instanceof URL) return { $as: "uri", value: value.href };
    if (value instanceof AbortSignal) return { $as: "cancellationToken", value: this.#references.ofSignal(value) };
    if (isThenable(value)) return this.#later(value, depth);

    const entries = value instanceof Map ? [...(value as Map<string, unknown>)] : Object.entries(value);
    const data = Object.fromEntries(entries.map(([key, item]) => [key, this.encode(item, depth + 1)]));
    return MARKERS.some((marker) => data[marker] !== undefined) ? { $data: data } : data;
  }

  #later(promise: PromiseLike<unknown>, depth: number): { toJSON(): unknown } {
    const isOurs = promise instanceof Pending;
    const waitsFor = isOurs ? promise[WAITS_FOR] : "promise";
    if (this.waitsFor === "calls" || waitsFor === "checkpoint") this.waitsFor = waitsFor;
    let encoded: unknown;
    const outcome: Promise<unknown> = isOurs ? promise[OUTCOME] : Promise.resolve(promise);
    const wait = outcome.then((value) => {
      const inner = new Encoder(this.#references, this.#callbackIds);
      encoded = inner.encode(value, depth + 1);
      return inner.ready;
    });
    // Another argument may turn out to be unsendable, and then nothing waits for this one.
    wait.catch(() => {});
    this.#waits.push(wait);
    return { toJSON: () => (hasToJson(encoded) ? encoded.toJSON() : encoded) };
  }
}

/** `JSON.stringify` does not ask again what one `toJSON` has given it. */
function hasToJson(value: unknown): value is { toJSON(): unknown } {
  return typeof value === "object" && value !== null && "toJSON" in value && typeof value.toJSON === "function";
}

function isThenable(value: object): value is PromiseLike<unknown> {
  return "then" in value && typeof value.then === "function";
}
