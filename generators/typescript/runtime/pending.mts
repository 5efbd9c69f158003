// The result of a call, and the rules that make calls safe to leave un-awaited.

import { describeError } from "./errors.mjs";
import { markedText, printWith, TYPE } from "./handle.mjs";

export const OUTCOME = Symbol("outcome");
export const WAITS_FOR = Symbol("waitsFor");

/**
 * The least orderly thing that a call waits for. One that waits only for other calls keeps its place in their order.
 * One that waits for a promise of the program's cannot, since that may need a later call; and one that waits for
 * a checkpoint must not hold the checkpoint up either.
 */
export type WaitsFor = "calls" | "promise" | "checkpoint";

/** Failures that no `await` or `catch` has seen yet. */
export class Failures {
  readonly #unseen = new Set<unknown>();
  readonly #seen = new WeakSet<object>();
  /** Whether they are thrown, or only printed. */
  throws = true;
  /** Set once a checkpoint has passed, since no later one may come to report them. */
  reportsAtOnce = false;

  constructor() {
    process.on("beforeExit", () => this.report());
  }

  add(error: unknown): void {
    if (error instanceof Object && this.#seen.has(error)) return;
    this.#unseen.add(error);
    if (this.reportsAtOnce) setImmediate(() => this.report());
  }

  see(error: unknown): void {
    this.#unseen.delete(error);
    if (error instanceof Object) this.#seen.add(error);
  }

  report(): void {
    const errors = [...this.#unseen];
    if (errors.length === 0) return;
    for (const error of errors) this.see(error);
    // A new error, so that it counts as unseen in turn if nothing awaits the checkpoint either.
    const error = new AggregateError(
      errors,
      `Calls that nothing awaited failed:\n${errors.map(describeError).join("\n")}`,
    );
    if (this.throws) throw error;
    console.warn(describeError(error));
  }
}

export const failures = new Failures();

/** A promise that knows whether anyone has looked at its failure. Subclasses add the methods of what it will hold. */
export class Pending<T = unknown> implements Promise<T> {
  readonly [TYPE]: string;
  /** For the SDK's own use: waiting on this does not count as seeing a failure. */
  readonly [OUTCOME]: Promise<T>;
  [WAITS_FOR]: WaitsFor = "calls";

  constructor(type: string, outcome: Promise<T>) {
    this[TYPE] = type;
    this[OUTCOME] = outcome;
    outcome.catch((error: unknown) => failures.add(error));
  }

  get [Symbol.toStringTag](): string {
    return "Promise";
  }

  // oxlint-disable-next-line unicorn/no-thenable -- being awaited is what this class is for
  then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    return this[OUTCOME].then(onValue, (error: unknown) => {
      failures.see(error);
      if (!onError) throw error;
      return onError(error);
    });
  }

  catch<B = never>(onError?: ((error: unknown) => B | PromiseLike<B>) | null): Promise<T | B> {
    return this.then(undefined, onError);
  }

  finally(onEnd?: (() => void) | null): Promise<T> {
    return this.then().finally(onEnd);
  }
}

printWith(Pending.prototype, () => markedText("Promise"));
