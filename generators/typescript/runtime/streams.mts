// Streams in both directions: the library's are read in batches, and the program's are callbacks that the server pulls.

import type { Handle } from "./handle.mjs";
import { Pending } from "./pending.mjs";
import type { MethodSpec } from "./tables.mjs";

const NEXT: MethodSpec = { id: "polyhost/Stream.next", target: "stream", isLong: true };
const CLOSE: MethodSpec = { id: "polyhost/Stream.close", target: "stream" };

export const UNREAD = Symbol("unread");

interface Batch<T> {
  items: T[];
  done: boolean;
}

/** Items that the library makes as they are asked for. It can be read once, and leaving a `for await` loop closes it. */
export class Stream<T> implements AsyncIterableIterator<T> {
  /** Its handle, for as long as it can go back to the library whole. */
  [UNREAD]: Handle | undefined;
  readonly #call: (spec: MethodSpec) => PromiseLike<unknown>;
  readonly #items = this.#read();

  constructor(handle: Handle, call: (spec: MethodSpec) => PromiseLike<unknown>) {
    this[UNREAD] = handle;
    this.#call = call;
  }

  next(): Promise<IteratorResult<T, undefined>> {
    this[UNREAD] = undefined;
    return this.#items.next();
  }

  /** Closes the stream, which runs the `finally` of the library's generator. */
  async return(): Promise<IteratorResult<T, undefined>> {
    const wasUnread = this[UNREAD] !== undefined;
    this[UNREAD] = undefined;
    if (wasUnread) await this.#call(CLOSE);
    return this.#items.return(undefined);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async *#read(): AsyncGenerator<T, undefined> {
    for (;;) {
      const { items, done } = (await this.#call(NEXT)) as Batch<T>;
      let isLeftEarly = true;
      try {
        for (const item of items) yield item;
        isLeftEarly = false;
      } finally {
        if (isLeftEarly && !done) await this.#call(CLOSE);
      }
      if (done) return undefined;
    }
  }
}

/** A stream that is on its way, and can be looped over at once. */
export class PendingStream extends Pending<Stream<unknown>> {
  #stream: Stream<unknown> | undefined;

  next(): Promise<IteratorResult<unknown>> {
    return this.#stream?.next() ?? this.then((stream) => (this.#stream = stream).next());
  }

  return(): Promise<IteratorResult<unknown>> {
    return this.then((stream) => stream.return());
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}

/** The callback through which the server reads a program's iterable. It gives each item as it comes. */
export function pullerOf(items: AsyncIterable<unknown>): (count: unknown) => Promise<Batch<unknown>> {
  let iterator: AsyncIterator<unknown> | undefined;
  return async (count) => {
    iterator ??= items[Symbol.asyncIterator]();
    if (count === 0) await iterator.return?.();
    const step = count === 0 ? undefined : await iterator.next();
    return !step || step.done ? { items: [], done: true } : { items: [step.value], done: false };
  };
}
