// Paces the frames for Aspire's Java and Rust clients.
//
// They have no reader of their own: whichever call is waiting reads the socket, runs the callbacks that it meets and
// drops every reply but its own, and Rust loses whatever follows a frame in one read. So the conversation is kept a
// stack, like theirs. A frame is written only when the client is waiting, and a reply only to its innermost request.

import { AsyncLocalStorage } from "node:async_hooks";
import type { Json } from "../../protocol/json.js";
import type { Quirks } from "./sdks.js";

/** A request from inside a callback that is open for this long may be waiting for a callback that is held back. */
const STALL_MILLISECONDS = 1000;

const CANNOT_NEST = "Aspire's Rust SDK cannot run a callback inside another. Make the call outside the callback.";

interface OpenRequest {
  kind: "request";
  /** Writes the reply. Present once there is one. */
  reply?: () => void;
  isStalled?: boolean;
}

interface Callback {
  kind: "callback";
  /** The request whose work led to it, if that was made inside a callback. */
  cause: OpenRequest | undefined;
  start(): void;
  fail(error: Error): void;
}

export class Turns {
  /** What the client is in the middle of, innermost last. */
  readonly #stack: (OpenRequest | Callback)[] = [];
  readonly #held = new Set<Callback>();
  readonly #cause = new AsyncLocalStorage<OpenRequest>();
  #isOff = false;

  constructor(private readonly blocking: () => Quirks["blocking"]) {}

  /** Serves a request at once, and gives the reply when it is the reply's turn. */
  request(serve: () => Json | Promise<Json>): Json | Promise<Json> {
    // A client that sends while it waits does not block after all, whatever it looked like.
    if (this.#stack.at(-1)?.kind === "request") this.close();
    if (!this.#isPacing) return serve();

    const request: OpenRequest = { kind: "request" };
    const isNested = this.#stack.length > 0;
    this.#stack.push(request);
    // AsyncLocalStorage slows every promise in the process, so it is used only where it is needed.
    const result = new Promise<Json>((resolve) => resolve(isNested ? this.#cause.run(request, serve) : serve()));
    const timer = isNested ? setTimeout(() => this.#stall(request), STALL_MILLISECONDS).unref() : undefined;
    this.#advance();
    return new Promise((resolve) => {
      const finish = () => {
        clearTimeout(timer);
        request.reply = () => resolve(result);
        if (this.#isOff) request.reply();
        else this.#advance();
      };
      result.then(finish, finish);
    });
  }

  /** Sends a callback when it is the callback's turn, unless `signal` has fired by then. */
  callback<T>(send: () => Promise<T>, signal: AbortSignal): Promise<T> {
    if (!this.#isPacing) return send();
    return new Promise((resolve, reject) => {
      const start = () => {
        const answer = send().finally(() => this.#end(callback));
        answer.then(resolve, reject);
      };
      const callback: Callback = { kind: "callback", cause: this.#cause.getStore(), start, fail: reject };
      signal.addEventListener("abort", () => this.#held.delete(callback));
      this.#held.add(callback);
      this.#advance();
    });
  }

  /** Lets go of everything that is held back, and paces no more. */
  close(): void {
    this.#isOff = true;
    this.#cause.disable();
    for (const open of this.#stack.splice(0)) if (open.kind === "request") open.reply?.();
    for (const callback of this.#held) callback.start();
    this.#held.clear();
  }

  get #isPacing(): boolean {
    return !this.#isOff && this.blocking() !== undefined;
  }

  /** Writes one frame, if the client is waiting. Callbacks go first, or a client that polls would never get one. */
  #advance(): void {
    const request = this.#stack.at(-1);
    if (request?.kind !== "request") return;
    if (request.isStalled && !request.reply && this.blocking() === "flat") this.#failCallbacksOf(request);
    for (const callback of this.#held) {
      if (!this.#mayRunIn(request, callback)) continue;
      this.#held.delete(callback);
      this.#stack.push(callback);
      callback.start();
      return;
    }
    if (!request.reply) return;
    this.#stack.pop();
    request.reply();
  }

  /** One chain of callbacks at a time, since an outer one cannot end before an inner one has. */
  #mayRunIn(request: OpenRequest, callback: Callback): boolean {
    if (this.#stack.length === 1) return true;
    if (this.blocking() === "flat") return false;
    return callback.cause === request || (request.isStalled === true && !request.reply);
  }

  #stall(request: OpenRequest): void {
    request.isStalled = true;
    this.#advance();
  }

  /** Rust would wait for ever on a request that needs a callback of its own. */
  #failCallbacksOf(request: OpenRequest): void {
    for (const callback of this.#held) {
      if (callback.cause !== request) continue;
      this.#held.delete(callback);
      callback.fail(new Error(CANNOT_NEST));
    }
  }

  #end(callback: Callback): void {
    const index = this.#stack.lastIndexOf(callback);
    if (index < 0) return;
    this.#stack.splice(index, 1);
    this.#advance();
  }
}
