// A library with no tags whose values stray from its declarations, as real ones' do. It also shows what its streams do.

import { EventEmitter } from "node:events";

export function count(first?: string, second?: string): number {
  return Math.min(arguments.length, [first, second].length);
}

export function countRest(...items: number[]): number {
  return items.length;
}

export function echo(value: unknown): unknown {
  return value;
}

export function takeNumber(value: number): number {
  return value;
}

export function takeBytes(value: Uint8Array): number {
  return value.length;
}

export function takeText(value: string): string {
  return value;
}

/** The size of the memory behind the bytes. */
export function backing(bytes: Uint8Array): number {
  return bytes.buffer.byteLength;
}

export function power(digits: number): bigint {
  return 10n ** BigInt(digits - 1);
}

export class Animal {
  name = "animal";
}

class Hidden extends Animal {}

class Secret {
  password = "hunter2";
}

const secret = new Secret();

export function hiddenAnimal(): Animal {
  return new Hidden();
}

export function isTheSecret(value: unknown): boolean {
  return value === secret;
}

export function emitter(): EventEmitter {
  return new EventEmitter();
}

export interface Speaker {
  speak(): string;
}

export class Parrot {
  speak(): string {
    return "hello";
  }
}

export function listenTo(speaker: Speaker): string {
  return speaker.speak();
}

export interface Settings {
  name: string;
  retries?: number;
}

export function settings(): Settings {
  const loose = {
    get name() {
      return "from a getter";
    },
    retries: null,
    extra: secret,
  };
  return loose as never;
}

export function nameOf(given: Settings): string {
  return given.name;
}

export function odd(which: string): unknown {
  const cycle: Record<string, unknown> = {};
  cycle.self = cycle;
  const bare = Object.assign(Object.create(Object.create(null)), { key: "value" });
  const values = { secret, cycle, bare, gaps: { a: undefined, b: [undefined] }, words: Uint16Array.of(1, 2) };
  return { ...values, numbered: new Map([[1, "a"]]), nan: NaN, zero: -0, big: 1n, set: new Set() }[which];
}

export function lyingRecord(): Record<string, number> {
  return new Map([["a", 1]]) as never;
}

export function lyingText(): string {
  return undefined as never;
}

export class Refused extends Error {
  constructor(readonly status: number) {
    super("Refused.");
  }
}

export function fail(how: string): void {
  if (how === "plain") throw Object.assign(new TypeError("No."), { code: "E_NO", _hidden: 1, request: secret });
  if (how === "wrong field") throw new Refused("teapot" as never);
  const first = new Error("0");
  let last = first;
  for (let link = 1; link < (how === "chain" ? 100 : 2); link++) last = new Error(String(link), { cause: last });
  first.cause = last;
  throw last;
}

/** Says what the callback's exception looks like from here. */
export async function inspect(action: () => Promise<void>): Promise<unknown[]> {
  const error: any = await action().catch((thrown: unknown) => thrown);
  return [error instanceof Refused, error.name, error.message, error.status, error.cause];
}

export async function wrap(action: () => Promise<void>): Promise<void> {
  await action().catch((cause: unknown) => Promise.reject(new Error("Wrapped.", { cause })));
}

export const seen = { made: 0, open: 0, disposed: 0, resume: () => {} };

export class Lock {
  [Symbol.dispose](): void {
    seen.disposed++;
  }
}

export function* endless(size = 0): Generator<string> {
  seen.open++;
  try {
    for (;;) yield "x".repeat(size) + seen.made++;
  } finally {
    seen.open--;
  }
}

export async function* endlessLater(): AsyncGenerator<string> {
  yield* endless();
}

/** Gives so many items at once, and then waits for the test before each further one. */
export async function* burst(size: number): AsyncGenerator<number> {
  seen.open++;
  try {
    for (;;) {
      if (seen.made >= size) await new Promise<void>((resolve) => (seen.resume = resolve));
      yield seen.made++;
    }
  } finally {
    seen.open--;
  }
}

export function* reusing(): Generator<Uint8Array> {
  const buffer = new Uint8Array(1);
  for (let byte = 0; byte < 4; byte++) yield buffer.fill(byte);
}

export function* lyingItems(): Generator<number> {
  seen.open++;
  try {
    yield* [1, 2, "three" as never];
  } finally {
    seen.open--;
  }
}

export function sumTwice(numbers: Iterable<number>): number {
  return [...numbers, ...numbers].reduce((sum, one) => sum + one, 0);
}

export async function firstOf(items: AsyncIterable<string>): Promise<string> {
  for await (const item of items) return item;
  return "none";
}

/** Declared by hand, with a method that its class does not have. */
export interface Complex {
  readonly im: number;
  conjugate(): Complex;
}

export function root(of: number): number | Complex {
  const made = new (class Complex {
    im = Math.sqrt(-of);
  })();
  return of < 0 ? (made as never) : Math.sqrt(of);
}
