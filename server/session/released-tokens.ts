// Tokens that their client has released. They have to fire when the connection closes, yet a program may release
// millions, so each is kept only while something could notice: while it has a listener, or the library holds it.
// `AbortSignal.any` is meant to do this, but on Node 20 it never lets go of a signal that had a listener.

import { getEventListeners } from "node:events";

const FIRST_SWEEP = 1000;

export class ReleasedTokens {
  readonly #held = new Set<AbortController>();
  readonly #weaklyHeld = new Set<WeakRef<AbortController>>();
  readonly #collected = new FinalizationRegistry<WeakRef<AbortController>>((weak) => this.#weaklyHeld.delete(weak));
  readonly #weakened = new WeakSet<AbortController>();
  #sweepAt = FIRST_SWEEP;

  add(controller: AbortController): void {
    this.#held.add(controller);
    if (this.#held.size >= this.#sweepAt) this.#sweep();
  }

  abort(): void {
    for (const controller of this.#held) controller.abort();
    for (const weak of this.#weaklyHeld) weak.deref()?.abort();
    this.#held.clear();
    this.#weaklyHeld.clear();
  }

  #sweep(): void {
    for (const controller of this.#held) {
      if (getEventListeners(controller.signal, "abort").length > 0) continue;
      this.#held.delete(controller);
      if (!this.#weakened.has(controller)) this.#weaken(controller);
    }
    this.#sweepAt = Math.max(FIRST_SWEEP, 2 * this.#held.size);
  }

  /**
   * A new listener has to make the controller held again, and Node has no event for that. So this one signal, which
   * the server made, gets its own `addEventListener`. That closure also keeps the controller alive with the signal.
   */
  #weaken(controller: AbortController): void {
    const { signal } = controller;
    const addEventListener: AbortSignal["addEventListener"] = (
      ...args: Parameters<EventTarget["addEventListener"]>
    ) => {
      this.#held.add(controller);
      EventTarget.prototype.addEventListener.apply(signal, args);
    };
    Object.defineProperty(signal, "addEventListener", { value: addEventListener });
    const weak = new WeakRef(controller);
    this.#weakened.add(controller);
    this.#weaklyHeld.add(weak);
    this.#collected.register(controller, weak);
  }
}
