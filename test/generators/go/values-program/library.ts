// An untagged library with what only Go has a choice about. It is scanned with --all.

import { inspect } from "node:util";

export function show(value: unknown): string {
  return inspect(value, { depth: 5, breakLength: Infinity });
}

export function echo(value: unknown): unknown {
  return value;
}

export function showMember(value: number | bigint | Uint8Array | RegExp | Set<number> | [string, number]): string {
  return show(value);
}

export function showAll(first?: string | number, size?: number, ...rest: (string | Date)[]): string {
  return show([first, size, rest]);
}

export interface Point {
  x: number;
}

export function byPoint(names: ReadonlyMap<Point, string>): ReadonlyMap<Point, string> {
  return new Map([...names].map(([{ x }, name]) => [{ x: x + 1 }, name]));
}

export function pattern(source: string, flags: string): RegExp {
  return new RegExp(source, flags);
}

export function test(expression: RegExp, text: string): boolean {
  return expression.test(text);
}

export async function firstTwo(source: { items: AsyncIterable<string | number> }): Promise<string> {
  const taken = [];
  for await (const item of source.items) if (taken.push(item) === 2) break;
  return show(taken);
}

export function lengths(chunks: Iterable<Uint8Array>): number[] {
  return Array.from(chunks, (chunk) => (chunk[0] ?? 0) * chunk.length);
}

export function refuse(): Iterable<number> {
  throw Object.assign(new TypeError("No stream today."), { code: "E_NONE" });
}

/** Has the name of one of the runtime's types. */
export class LibraryError extends Error {
  status = 500;
}

export class Missing extends LibraryError {
  constructor(readonly key: string) {
    super(`No ${key}.`);
  }
}

export function problem(): LibraryError {
  return new Missing("tea");
}

export function classify(error: LibraryError): string {
  return error instanceof Missing ? `missing ${error.key} ${error.status}` : `other ${error.status}`;
}

export function lookUp(key: string): void {
  throw new Missing(key);
}

export async function caught(action: () => Promise<void>): Promise<string> {
  try {
    await action();
    return "nothing";
  } catch (error) {
    const { message, cause } = error as Error;
    return error instanceof LibraryError ? classify(error) : `${message}, from ${classify(cause as LibraryError)}`;
  }
}

export namespace aux {
  export enum Mode {
    Fast,
  }

  export function fail(mode?: Mode): void {
    throw new Error(`Mode ${mode}.`);
  }
}
