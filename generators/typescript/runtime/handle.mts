// The types that generated declarations are built from.

/** A value, or a promise of it. */
export type Awaitable<T> = T | PromiseLike<T>;

export type WireReference = { $handle: string; $type: string } | { $expr: Record<string, unknown> };

// Symbols keep the SDK's own members clear of any name that a library might choose.
export const TYPE = Symbol("type");
export const REFERENCE = Symbol("reference");
declare const KINDS: unique symbol;

/** An object that lives in the server. `Kinds` names its type and all above it, so that unrelated ones do not mix. */
export class Handle<Kinds extends string = never> {
  declare readonly [KINDS]: Record<Kinds, true>;
  readonly [TYPE]: string;
  readonly [REFERENCE]: WireReference;

  constructor(type: string, reference: WireReference) {
    this[TYPE] = type;
    this[REFERENCE] = reference;
  }

  toJSON(): WireReference {
    return Object.assign({ printed: printed(this) }, this[REFERENCE]);
  }
}

/** The server refuses text that holds this, since a program that formats a handle means the handle's value. */
export function markedText(what: string): string {
  return `<${what} polyhost-typescript-handle>`;
}

function printed({ [TYPE]: type, [REFERENCE]: reference }: Handle): string {
  return markedText(`${type.replace(/.*[./]/, "")} ${"$handle" in reference ? reference.$handle : "expression"}`);
}

/** Apart from the class, whose type has to leave room for a library's own `toString`. */
export function printWith<T>(prototype: T, print: (object: T) => string): void {
  const descriptor = {
    value(this: T) {
      return print(this);
    },
  };
  Object.defineProperties(prototype, { toString: descriptor, [Symbol.toPrimitive]: descriptor });
}

printWith(Handle.prototype, printed);

/** Read it by calling it, or with `get`. */
export interface ReadonlyProperty<Result> {
  (): Result;
  get(): Result;
}

export interface Property<Result, Input> extends ReadonlyProperty<Result> {
  set(value: Input): Promise<void>;
}

/** A list that lives in the server. Changes are seen by the library at once. */
export interface LiveList<T, Input = T> {
  count(): Promise<number>;
  /** Gives `null` outside the list. */
  get(index: number): Promise<T | null>;
  set(index: number, value: Input): Promise<void>;
  add(item: Input): Promise<void>;
  insert(index: number, item: Input): Promise<void>;
  /** Whether there was an item to remove. */
  removeAt(index: number): Promise<boolean>;
  indexOf(item: Input): Promise<number>;
  clear(): Promise<void>;
  toArray(): Promise<T[]>;
}

/** A dictionary that lives in the server. Changes are seen by the library at once. */
export interface LiveDict<K, V, Input = V> {
  count(): Promise<number>;
  /** Gives `null` for a key that is not there. As with indexing an object, the type does not say so. */
  get(key: K): Promise<V>;
  set(key: K, value: Input): Promise<void>;
  containsKey(key: K): Promise<boolean>;
  /** Whether the key was there. */
  remove(key: K): Promise<boolean>;
  clear(): Promise<void>;
  keys(): Promise<K[]>;
  values(): Promise<V[]>;
  toObject(): Promise<Record<string, V>>;
}

/** A collection that is on its way. Await it, or use it at once. */
export type Chainable<Collection> = Collection & Promise<Collection>;

/** A writable property that holds a live collection is that collection, with a way to put another in its place. */
export type CollectionProperty<Collection, Input> = Chainable<Collection> & { replace(value: Input): Promise<void> };

/** Cancellation is an `AbortSignal`, in both directions. */
export type CancellationToken = AbortSignal;
export const CancellationToken = {
  from: (signal: AbortSignal = new AbortController().signal): CancellationToken => signal,
};

export interface EntryOptions {
  /** Set to `false` to get only a warning when a call that nothing awaited fails. */
  throwOnPendingRejections?: boolean | undefined;
}
