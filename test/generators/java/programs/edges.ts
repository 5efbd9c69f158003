// An untagged library with what Java finds awkward.

export interface Named {
  name: string;
}

export interface Aged {
  age: number;
}

export interface Person extends Named, Aged {
  city: string;
}

export function ageOf(aged: Aged): number {
  return aged.age;
}

export function first(items: string[]): string;
export function first(items: number[]): number;
export function first(items: string[] | number[]): string | number {
  return items[0]!;
}

export function list(first: string, second: string): string;
export function list(...items: number[]): string;
export function list(...items: (string | number)[]): string {
  return JSON.stringify(items);
}

export function count(...rows: string[][]): number {
  return rows.length;
}

export function kinds(...items: (string | number)[]): string {
  return items.map((item) => typeof item).join();
}

export class Base {
  static make(): string {
    return "base";
  }
}

// @ts-expect-error JavaScript lets a static member hide another with any type.
export class Derived extends Base {
  static override make(): number {
    return 1;
  }
}

export class Bag {
  *[Symbol.iterator](): Iterator<string> {
    yield "a";
  }

  async forEach(visit: (item: string) => Promise<void>): Promise<void> {
    await visit("own");
  }
}

export namespace internal {
  export class List {
    constructor(readonly edges: Named[]) {}
  }

  export interface Named {
    alias: string;
  }
}

export function aliasOf(named: internal.Named, edges: Named): Named {
  return { name: named.alias + edges.name };
}

export class Refused extends Error {
  constructor(readonly code: number) {
    super("Refused.", { cause: "policy" });
  }
}

export function refuse(): void {
  throw new Refused(403);
}

export async function caught(action: () => Promise<void>): Promise<string> {
  try {
    await action();
    return "nothing";
  } catch (error) {
    return error instanceof Refused ? `${error.code} ${(error.cause as Error).message}` : "another";
  }
}

export function pattern(source: string, flags: string): RegExp {
  return new RegExp(source, flags);
}

export function show(value: unknown): string {
  return value instanceof RegExp ? String(value) : Object.prototype.toString.call(value);
}

export function echo(value: unknown): unknown {
  return value;
}

export async function firstOf(items: AsyncIterable<number>): Promise<number> {
  for await (const item of items) return item;
  return -1;
}

export function total(items: Iterable<number>): number {
  return [...items].length;
}
