// Reads a library's iterable in batches, and only when a client asks. So it never holds more than one batch.

import { CallError } from "../../protocol/errors.js";
import type { Json } from "../../protocol/json.js";
import type { WireBatch } from "../../protocol/wire.js";
import type { Limits } from "./limits.js";

const GROWTH = 4;
/** A batch that has taken this long is sent as it is, so that a slow generator's items are not held back. */
const BATCH_MILLISECONDS = 5;
/** How long closing waits for a generator that is itself waiting for its next item. */
const CLOSE_MILLISECONDS = 500;

export type AnyIterator = Iterator<unknown> | AsyncIterator<unknown>;

export interface Source {
  /** What the library gave. */
  value: unknown;
  isAsync: boolean;
  open(): AnyIterator;
}

export interface ItemCodec {
  encode(item: unknown): Json;
  /** Roughly how many bytes an encoded item takes. */
  sizeOf(encoded: Json): number;
  /** Hears of encoded items that the client will never get. */
  takeBack(items: Json[]): void;
}

/** A `next` that has not been answered yet. */
interface Read {
  size: number;
  started: number;
  /** The event loop has turned since it started, so the generator is waiting for something. */
  hasWaited: boolean;
}

export class StreamReader {
  #iterator: AnyIterator | undefined;
  #hasEnded = false;
  #failure: { error: unknown } | undefined;
  #items: Json[] = [];
  #bytes = 0;
  /** Reading ahead runs the generator's effects early, so a batch starts at one item and grows while they come at once. */
  #size = 1;
  /** Set while the generator works on an item. */
  #step: Promise<void> | undefined;
  #open: (Read & { end(): void }) | undefined;

  constructor(
    readonly source: Source,
    private readonly codec: ItemCodec,
    private readonly limits: Limits,
  ) {}

  get isUnread(): boolean {
    return !this.#iterator && !this.#hasEnded;
  }

  /** Leaves the source to library code, to which a client has passed the stream back. */
  surrender(): void {
    this.#hasEnded = true;
  }

  next(count = Infinity): WireBatch | Promise<WireBatch> {
    if (this.#open) throw new CallError("USAGE_ERROR", "the stream is already being read.");
    const read = { size: Math.min(count, this.#size), started: performance.now(), hasWaited: false };
    if (this.source.isAsync) return this.#wait(read).then(() => this.#take(read));
    try {
      while (!this.#isFull(read)) this.#add(this.#started().next() as IteratorResult<unknown>);
    } catch (error) {
      this.#fail(error);
    }
    return this.#take(read);
  }

  /** Runs the generator's `finally`. */
  async close(): Promise<void> {
    const wasOpen = !this.#hasEnded;
    this.#hasEnded = true;
    this.#failure = undefined;
    this.codec.takeBack(this.#items.splice(0));
    this.#open?.end();
    // An iterable that is not its own iterator has nothing to close until it has been started.
    const iterator = this.#iterator ?? (this.source.value as Partial<AnyIterator>);
    if (!wasOpen || !iterator.next) return;
    const closing = Promise.resolve(iterator.return?.());
    await (this.#step ? Promise.race([closing, pause(CLOSE_MILLISECONDS)]) : closing);
  }

  /** The client has let go. A source that it never read is left alone, since the library may still have a use for it. */
  abandon(): Promise<void> {
    if (this.isUnread) this.surrender();
    return this.close();
  }

  #started(): AnyIterator {
    return (this.#iterator ??= this.source.open());
  }

  #isFull({ size, started, hasWaited }: Read): boolean {
    const { length } = this.#items;
    if (this.#hasEnded || length >= size || this.#bytes >= this.limits.batchBytes) return true;
    return length > 0 && (hasWaited || performance.now() - started > BATCH_MILLISECONDS);
  }

  #add({ done, value }: IteratorResult<unknown>): void {
    if (done || this.#hasEnded) {
      this.#hasEnded = true;
      return;
    }
    try {
      const item = this.codec.encode(value);
      this.#items.push(item);
      this.#bytes += this.codec.sizeOf(item);
    } catch (error) {
      // As in a `for` loop whose body throws, this error wins over any from the generator's `finally`.
      void (async () => this.#iterator?.return?.())().catch(() => {});
      throw error;
    }
  }

  #fail(error: unknown): void {
    if (!this.#hasEnded) this.#failure = { error };
    this.#hasEnded = true;
  }

  /** Settles once there is a batch to send. The item that the generator is then working on goes in the next one. */
  #wait(read: Read): Promise<void> {
    return new Promise((resolve) => {
      const turn = setImmediate(() => {
        read.hasWaited = true;
        if (this.#isFull(read)) open.end();
      });
      const open = Object.assign(read, {
        end: () => {
          clearImmediate(turn);
          this.#open = undefined;
          resolve();
        },
      });
      this.#open = open;
      if (this.#isFull(read)) open.end();
      else this.#step ??= this.#pull().finally(() => this.#endPull());
    });
  }

  async #pull(): Promise<void> {
    try {
      while (this.#open && !this.#isFull(this.#open)) this.#add(await this.#started().next());
    } catch (error) {
      this.#fail(error);
    }
  }

  #endPull(): void {
    this.#step = undefined;
    if (!this.#open) return;
    if (this.#isFull(this.#open)) this.#open.end();
    else this.#step = this.#pull().finally(() => this.#endPull());
  }

  /** A failure waits until the items before it have been delivered. */
  #take({ size, hasWaited }: Read): WireBatch {
    const items = this.#items;
    const failure = this.#failure;
    this.#items = [];
    this.#bytes = 0;
    if (failure && items.length === 0) {
      this.#failure = undefined;
      throw failure.error;
    }
    const grown = items.length < size ? items.length : size * GROWTH;
    this.#size = hasWaited ? 1 : Math.max(1, Math.min(grown, this.limits.batchItems));
    return { items, done: this.#hasEnded && !failure };
  }
}

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds).unref());
}
