// Cancellation in both directions: the client's tokens as signals, and the library's signals as tokens.

import { setMaxListeners } from "node:events";
import { CallError } from "../../protocol/errors.js";
import { CANCELLED_TOKEN } from "../../protocol/wire.js";
import { MAX_ID_LENGTH } from "./limits.js";
import { ReleasedTokens } from "./released-tokens.js";

/** How many cancelled ids are remembered, for a `cancelToken` that overtakes the call that uses the token. */
const REMEMBERED_CANCELLATIONS = 10_000;

export interface TokenEvents {
  cancelled(id: string): void;
  /** The signal has been collected, so the client can forget its id. */
  collected(id: string): void;
}

export class TokenTable {
  readonly #controllers = new Map<string, AbortController>();
  readonly #cancelled = new Set<string>();
  readonly #signals = new Map<string, WeakRef<AbortSignal>>();
  readonly #ids = new WeakMap<AbortSignal, string>();
  readonly #closing = new AbortController();
  readonly #released = new ReleasedTokens();
  readonly #announce = ({ target }: Event) => this.events.cancelled(this.#ids.get(target as AbortSignal) ?? "");
  readonly #collected = new FinalizationRegistry<string>((id) => {
    this.#signals.delete(id);
    this.events.collected(id);
  });
  #lastId = 0;

  constructor(
    private readonly events: TokenEvents,
    private readonly limit: number,
  ) {
    setMaxListeners(0, this.#closing.signal);
  }

  /** Fires when the connection closes. It stands in for a token that the client did not pass. */
  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  signalOf(id: string): AbortSignal {
    if (id === CANCELLED_TOKEN || this.#cancelled.has(id) || this.closing.aborted) return AbortSignal.abort();
    return this.#signals.get(id)?.deref() ?? (this.#controllers.get(id) ?? this.#addController(id)).signal;
  }

  idOf(signal: AbortSignal): string {
    if (signal.aborted || this.closing.aborted) return CANCELLED_TOKEN;
    let id = this.#ids.get(signal);
    if (id === undefined) {
      id = `ct_${++this.#lastId}`;
      this.#ids.set(signal, id);
      this.#signals.set(id, new WeakRef(signal));
      this.#collected.register(signal, id);
      signal.addEventListener("abort", this.#announce, { once: true });
    }
    return id;
  }

  /** Whether the id was known. A client cannot cancel a signal of the library's. */
  cancel(id: string): boolean {
    if (this.#signals.has(id)) return true;
    const controller = this.#controllers.get(id);
    const isKnown = controller !== undefined || this.#cancelled.has(id);
    this.#controllers.delete(id);
    if (id.length <= MAX_ID_LENGTH) this.#cancelled.add(id);
    if (this.#cancelled.size > REMEMBERED_CANCELLATIONS) {
      const [oldest = ""] = this.#cancelled;
      this.#cancelled.delete(oldest);
    }
    controller?.abort();
    return isKnown;
  }

  /** The client will never cancel this token. It still fires when the connection closes. */
  release(id: string): void {
    const controller = this.#controllers.get(id);
    if (controller) this.#released.add(controller);
    this.#controllers.delete(id);
  }

  close(): void {
    // A library's signal can outlive the connection, and its listener would keep all of the connection's state.
    for (const signal of this.#signals.values()) signal.deref()?.removeEventListener("abort", this.#announce);
    this.#closing.abort();
    this.#released.abort();
    for (const controller of this.#controllers.values()) controller.abort();
    this.#controllers.clear();
  }

  #addController(id: string): AbortController {
    if (id.length > MAX_ID_LENGTH) {
      throw new CallError("INVALID_ARGUMENT", `A token's id may have ${MAX_ID_LENGTH} characters at most.`);
    }
    if (this.#controllers.size >= this.limit) {
      throw new CallError("LIMIT_EXCEEDED", `This connection has ${this.limit} tokens, which is the limit.`);
    }
    const controller = new AbortController();
    setMaxListeners(0, controller.signal);
    this.#controllers.set(id, controller);
    return controller;
  }
}
