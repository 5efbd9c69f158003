// Disposes of each object once, when the last connection that was handed it closes.
// Releasing a handle does not dispose of its object, since the library may still be using it.

type MaybeDisposable = Partial<Disposable & AsyncDisposable>;

export class Disposal {
  readonly #holders = new Map<MaybeDisposable, number>();
  readonly #disposed = new WeakSet<object>();

  constructor(
    private readonly onError: (error: unknown) => void,
    private readonly milliseconds: number,
  ) {}

  /** Adds an object to a connection's set, if it is disposable. */
  hold(held: Set<object>, object: MaybeDisposable): void {
    if (!(Symbol.asyncDispose in object || Symbol.dispose in object) || held.has(object)) return;
    if (this.#disposed.has(object)) return;
    held.add(object);
    this.#holders.set(object, (this.#holders.get(object) ?? 0) + 1);
  }

  /** Newest first, as with nested `using` declarations. */
  async release(held: Set<object>): Promise<void> {
    const objects = [...held].toReversed();
    held.clear();
    for (const object of objects) {
      const holders = (this.#holders.get(object) ?? 1) - 1;
      if (holders > 0) this.#holders.set(object, holders);
      else await this.watch(this.#dispose(object));
    }
  }

  /** Disposes of an object for all who hold it. A failure is the caller's to report. */
  disposeNow(held: Set<object>, object: MaybeDisposable, method: keyof MaybeDisposable): unknown {
    held.delete(object);
    this.#holders.delete(object);
    if (this.#disposed.has(object)) return undefined;
    const dispose = object[method] ?? object[Symbol.asyncDispose] ?? object[Symbol.dispose];
    if (!dispose) throw new Error("The object has no method to dispose of it at run time.");
    this.#disposed.add(object);
    return dispose.call(object);
  }

  /** Waits for cleaning up that no call is waiting for, and reports its failure. */
  watch(cleaning: Promise<void>): Promise<void> {
    return this.#inTime(cleaning).catch(this.onError);
  }

  /** A disposal that never ends must not hold up the others, or keep the server from stopping. */
  #inTime(disposing: Promise<void>): Promise<void> {
    return new Promise((resolve, reject) => {
      const giveUp = () => reject(new Error(`An object's disposal did not end in ${this.milliseconds / 1000} s.`));
      const timer = setTimeout(giveUp, this.milliseconds);
      void disposing.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }

  async #dispose(object: MaybeDisposable): Promise<void> {
    this.#holders.delete(object);
    if (this.#disposed.has(object)) return;
    this.#disposed.add(object);
    if (object[Symbol.asyncDispose]) await object[Symbol.asyncDispose]?.();
    else object[Symbol.dispose]?.();
  }
}
