// A library with no tags, whose names clash and whose values are hard to put into Python.

export function echo(value: unknown): unknown {
  return value;
}

export function kindOf(value: unknown): string {
  return typeof value === "object" && value ? value.constructor.name : typeof value;
}

export function half(number: number): number {
  return number / 2;
}

/** Hides Python's `int`. */
export function int(number: number): number {
  return Math.trunc(number);
}

export function vast(): unknown {
  return 1e20;
}

export function pattern(source: string, flags: string): RegExp {
  return new RegExp(source, flags);
}

export function show(expression: RegExp): string {
  return String(expression);
}

export function corners(): Set<{ x: number }> {
  return new Set([{ x: 1 }, { x: 1 }]);
}

export function mixed(): Set<unknown> {
  return new Set([1, true]);
}

export function either(items: string[] | Set<string>): string {
  return items.constructor.name;
}

// Imports of these have to be in ruff's order.
export type Shade0f = "green";
export type Shade00b = "blue";
export type Shade000 = "black";

export let level = 1;
let computations = 0;

export function report(): string {
  return `${level} ${computations}`;
}

export function raise(): void {
  level++;
  computations++;
}

export class Tool {
  static readonly KINDS = ["saw"].map((kind) => kind.toUpperCase());

  constructor(readonly weight: number) {}

  static double(weight: number): number {
    return weight * 2;
  }

  double(): Tool {
    return new Tool(this.weight * 2);
  }

  polish<Self extends { weight: number }>(this: Self): Self {
    return this;
  }

  toText(): string {
    return "camel";
  }

  to_text(): string {
    return "snake";
  }

  close(): string {
    return "the library's";
  }

  [Symbol.dispose](): void {
    level = 0;
  }
}

export class Saw extends Tool {
  private constructor() {
    super(1);
  }

  static make(): Saw {
    return new Saw();
  }

  override double(times = 2): Saw {
    return times > 0 ? this : new Saw();
  }
}

export function visit(): string {
  return "visited";
}

export namespace Visit {
  export const SKIP = "skip";
}

export function cut(length: number): string;
export function cut(material: string, width?: number, depth?: number): string;
export function cut(...args: unknown[]): string {
  return JSON.stringify(args);
}

export function stack(base: string, glue?: string, ...layers: number[]): string {
  return JSON.stringify([base, glue, layers]);
}

export function label(prefix: string | undefined, size: number | bigint): string {
  return `${prefix} ${size}`;
}

export function weigh(load: number | { weight: number }, extra: number | Record<string, unknown> = 0): number {
  return (typeof load === "number" ? load : load.weight) + Number(typeof extra === "number" ? extra : extra.weight);
}

export class Jam extends Error {
  constructor(
    readonly code: number,
    readonly partName: string,
  ) {
    super("It is stuck.");
  }
}

export function jam(): void {
  throw new Jam(7, "blade");
}

export function breakDown(): void {
  throw Object.assign(new RangeError("Too hot.", { cause: { degrees: 90 } }), { code: "E_HOT" });
}

export async function inspect(action: () => Promise<void>): Promise<string> {
  try {
    await action();
    return "fine";
  } catch (error) {
    return error instanceof Jam ? `${error.partName} ${error.code} ${(error.cause as Error).message}` : "another";
  }
}

export async function take(count: number, items: AsyncIterable<number>): Promise<number[]> {
  const taken: number[] = [];
  for await (const item of items) if (taken.push(item) === count) break;
  return taken;
}

export function* upTo(end: number): Generator<number> {
  for (let next = 0; next < end; next++) yield next;
}
