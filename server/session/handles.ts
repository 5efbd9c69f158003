// The objects that one connection holds references to.

import { CallError } from "../../protocol/errors.js";
import { isJsonObject, type Json } from "../../protocol/json.js";
import type { TypeOf } from "../../protocol/schema.js";
import { isWireHandle } from "../../protocol/wire.js";

export type LiveType = TypeOf<"list" | "dict" | "callback" | "stream">;

export interface HandleEntry {
  readonly id: string;
  readonly value: object;
  /** A handle type's id, or the type of a live collection, a function or a stream. */
  type: string | LiveType;
  /** Interfaces that the object was handed out as, though its class does not declare them. */
  alsoTypes: string[] | undefined;
  /** Times sent, less times released. Counting keeps a release from undoing a reply that crosses it on the way. */
  references: number;
}

export class HandleTable {
  readonly #byId = new Map<string, HandleEntry>();
  readonly #byValue = new Map<object, HandleEntry>();
  #lastId = 0;

  constructor(
    private readonly limit: number,
    private readonly onReleased: (value: object) => void,
  ) {}

  get(id: string): HandleEntry {
    const entry = this.#byId.get(id);
    if (!entry) throw new CallError("HANDLE_NOT_FOUND", `Handle not found: ${id.slice(0, 100)}`);
    return entry;
  }

  find(value: object): HandleEntry | undefined {
    return this.#byValue.get(value);
  }

  /** Counts one more reference. An object has one id for as long as the client holds any. */
  acquire(value: object, type: HandleEntry["type"]): HandleEntry {
    let entry = this.#byValue.get(value);
    if (!entry) {
      if (this.#byId.size >= this.limit) {
        throw new CallError("LIMIT_EXCEEDED", `This connection holds ${this.limit} handles, which is the limit.`);
      }
      entry = { id: String(++this.#lastId), value, type, alsoTypes: undefined, references: 0 };
      this.#byId.set(entry.id, entry);
      this.#byValue.set(value, entry);
    }
    entry.references++;
    return entry;
  }

  release(id: string, references: number): void {
    const entry = this.#byId.get(id);
    if (!entry) return;
    entry.references -= references;
    if (entry.references > 0) return;
    this.#byId.delete(id);
    this.#byValue.delete(entry.value);
    this.onReleased(entry.value);
  }

  /** Undoes the references in an encoded value that the client will never get, and so could never release. */
  takeBack(value: Json | undefined = null): void {
    if (typeof value !== "object" || value === null) return;
    if (isWireHandle(value)) return this.release(value.$handle, 1);
    const items = Array.isArray(value) ? value : Object.values(isJsonObject(value.$data) ? value.$data : value);
    for (const item of items) this.takeBack(item);
  }

  clear(): void {
    for (const value of this.#byValue.keys()) this.onReleased(value);
    this.#byId.clear();
    this.#byValue.clear();
  }
}
