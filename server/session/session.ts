// The state of one authenticated connection. No handle, token or callback is known outside its session.

import type { Json } from "../../protocol/json.js";
import { ClientMethod } from "../../protocol/requests.js";
import type { Catalog } from "./catalog.js";
import type { Disposal } from "./disposal.js";
import { HandleTable, type HandleEntry } from "./handles.js";
import type { Limits } from "./limits.js";
import { StreamReader } from "./stream-reader.js";
import { TokenTable } from "./tokens.js";

/** Makes an error of the `data` in a client's JSON-RPC error, if that describes one. */
export type ReadFailure = (data: Json | undefined, reason: string) => Error | undefined;

/** The way back to the client. */
export interface Client {
  request<T>(
    method: string,
    params: Json,
    timeoutMilliseconds: number,
    read: (result: Json) => T,
    readFailure?: ReadFailure,
  ): Promise<T>;
  notify(method: string, params: Json): void;
}

/** Rewrites the names of calls in a message as the client's language spells them. */
export type Spell = (message: string) => string;

export class Session {
  spell: Spell | undefined;
  /** The client speaks version 2 of the protocol, and so can read its further values and its descriptions of errors. */
  isExtended = false;
  takesAttachments = false;
  /** The client decodes without types, so it needs a mark to tell a set or a map from an array. */
  marksCollections = false;
  readonly handles: HandleTable;
  readonly tokens: TokenTable;
  readonly #disposables = new Set<object>();
  readonly #closingStreams = new Set<Promise<void>>();
  readonly #collectedCallbacks = new FinalizationRegistry<string>((id) => this.#release("callbacks", id));
  #released = { callbacks: [] as string[], tokens: [] as string[] };

  constructor(
    readonly catalog: Catalog,
    /** For one of Aspire's clients, a translator takes the socket's place before the first call. */
    public client: Client,
    readonly limits: Limits,
    private readonly disposal: Disposal,
  ) {
    this.handles = new HandleTable(limits.handles, (value) => this.#abandon(value));
    this.tokens = new TokenTable(
      {
        cancelled: (id) => this.client.notify(ClientMethod.cancelToken, [id]),
        collected: (id) => this.#release("tokens", id),
      },
      limits.tokens,
    );
  }

  /** Gives the client a reference to an object. */
  handOut(value: object, type: HandleEntry["type"]): HandleEntry {
    this.disposal.hold(this.#disposables, value);
    // A call can end after its client has gone.
    if (this.tokens.closing.aborted) void this.disposal.release(this.#disposables);
    return this.handles.acquire(value, type);
  }

  /** Whether a handle's object may be used as the given handle type. */
  isA({ type, alsoTypes }: HandleEntry, wanted: string): boolean {
    if (typeof type === "string" && this.catalog.isA(type, wanted)) return true;
    return alsoTypes?.some((also) => this.catalog.isA(also, wanted)) ?? false;
  }

  /** Tells the client to forget a callback once the library has dropped the function that stands for it. */
  watchCallback(callback: object, id: string): void {
    this.#collectedCallbacks.register(callback, id);
  }

  async close(): Promise<void> {
    this.tokens.close();
    this.handles.clear();
    await Promise.all(this.#closingStreams);
    await this.disposal.release(this.#disposables);
  }

  /** Disposes of an object now, as its client has asked, and not again when the connection closes. */
  dispose(object: object, method: typeof Symbol.dispose | typeof Symbol.asyncDispose): unknown {
    return this.disposal.disposeNow(this.#disposables, object, method);
  }

  #abandon(value: object): void {
    if (!(value instanceof StreamReader)) return;
    const closing = this.disposal.watch(value.abandon()).then(() => void this.#closingStreams.delete(closing));
    this.#closingStreams.add(closing);
  }

  #release(kind: "callbacks" | "tokens", id: string): void {
    const released = this.#released;
    if (released.callbacks.length + released.tokens.length === 0) {
      setImmediate(() => {
        this.#released = { callbacks: [], tokens: [] };
        this.client.notify(ClientMethod.release, released);
      });
    }
    released[kind].push(id);
  }
}
