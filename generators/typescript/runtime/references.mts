// What this program and the server hold of each other: handles, callbacks, exceptions and cancellation tokens.

import { Collector } from "./collector.mjs";
import type { Handle } from "./handle.mjs";

const CANCELLED_TOKEN = "cancelled";
/** The server may drop a larger release unread. */
const LARGEST_RELEASE = 10_000;

type Callback = (...args: unknown[]) => unknown;
type Notify = (method: string, params: unknown) => void;

interface Held {
  id: string;
  handle: WeakRef<Handle>;
  /** How often the server has sent it, which is how often it has to be released. */
  count: number;
}

export class References {
  readonly #notify: Notify;
  readonly #held = new Map<string, Held>();
  readonly #callbacks = new Map<string, Callback>();
  readonly #exceptions = new Map<string | undefined, unknown>();
  readonly #serverFunctions = new WeakMap<object, Handle>();
  readonly #serverTokens = new Map<string, AbortController>();
  readonly #tokenIds = new WeakMap<AbortSignal, string>();
  readonly #collected = new FinalizationRegistry<Held | string>((item) => this.#release(item));
  readonly #collector = new Collector();
  #released: { handles: Record<string, number>; tokens: string[] } | undefined;
  #releasedCount = 0;
  #lastId = 0;

  constructor(notify: Notify) {
    this.#notify = notify;
  }

  /** The one object for a handle, for as long as the program keeps it. */
  handle(id: string, type: string, create: () => Handle): Handle {
    const key = `${id} ${type}`;
    const held = this.#held.get(key);
    const known = held?.handle.deref();
    if (held && known) {
      held.count++;
      return known;
    }
    const handle = create();
    const entry = { id: key, handle: new WeakRef(handle), count: 1 };
    this.#held.set(key, entry);
    this.#collected.register(handle, entry);
    this.#collector.note(this.#held.size);
    return handle;
  }

  /** Marks a function as standing for one of the library's, so that it goes back as that one. */
  standsFor(local: Callback, handle: Handle): void {
    this.#serverFunctions.set(local, handle);
  }

  /** @param ids Gets the id, if one is made. */
  ofFunction(callback: Callback, ids: string[]): unknown {
    const handle = this.#serverFunctions.get(callback);
    if (handle) return handle;
    const id = `callback_${++this.#lastId}`;
    this.#callbacks.set(id, callback);
    ids.push(id);
    return { $as: "callback", value: id };
  }

  callback(id: string): Callback {
    const callback = this.#callbacks.get(id);
    if (!callback) throw new Error(`Unknown callback: ${id}`);
    return callback;
  }

  /** Keeps an exception until the library has dropped its copy. The server releases it as it does a callback. */
  ofException(exception: unknown, ids: string[]): string {
    const id = `exception_${++this.#lastId}`;
    this.#exceptions.set(id, exception);
    ids.push(id);
    return id;
  }

  hasException(id: string | undefined): boolean {
    return this.#exceptions.has(id);
  }

  exception(id: string | undefined): unknown {
    return this.#exceptions.get(id);
  }

  ofSignal(signal: AbortSignal): string {
    if (signal.aborted) return CANCELLED_TOKEN;
    const known = this.#tokenIds.get(signal);
    if (known !== undefined) return known;
    const id = `token_${++this.#lastId}`;
    this.#tokenIds.set(signal, id);
    this.#collected.register(signal, id);
    signal.addEventListener("abort", () => this.#notify("cancelToken", [id]), { once: true });
    return id;
  }

  /** The controller for a token of the server's. Its cancellation may arrive before the token itself is decoded. */
  serverToken(id: string): AbortController {
    let controller = this.#serverTokens.get(id);
    if (!controller) {
      controller = new AbortController();
      this.#serverTokens.set(id, controller);
      this.#tokenIds.set(controller.signal, id);
      if (id === CANCELLED_TOKEN) controller.abort();
    }
    return controller;
  }

  /** The server has dropped these. */
  forget({ callbacks = [], tokens = [] }: { callbacks?: string[]; tokens?: string[] }): void {
    for (const id of callbacks) if (!this.#callbacks.delete(id)) this.#exceptions.delete(id);
    for (const id of tokens) this.#serverTokens.delete(id);
  }

  /** No server is left to invoke a callback, or to cancel the work that one is doing. */
  close(): void {
    this.#callbacks.clear();
    this.#exceptions.clear();
    for (const controller of this.#serverTokens.values()) controller.abort();
  }

  #release(item: Held | string): void {
    if (this.#releasedCount === LARGEST_RELEASE) this.#sendReleases();
    if (this.#releasedCount++ === 0) queueMicrotask(() => this.#sendReleases());
    const { handles, tokens } = (this.#released ??= { handles: {}, tokens: [] });
    if (typeof item === "string") return void tokens.push(item);
    if (this.#held.get(item.id) === item) this.#held.delete(item.id);
    this.#collector.note(this.#held.size);
    const id = item.id.slice(0, item.id.indexOf(" "));
    handles[id] = (handles[id] ?? 0) + item.count;
  }

  #sendReleases(): void {
    if (this.#released) this.#notify("release", this.#released);
    this.#released = undefined;
    this.#releasedCount = 0;
  }
}
