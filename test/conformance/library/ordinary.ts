// A library that was not written for polyhost: it has no tags, and is scanned with --all.
// It has one of everything that ordinary TypeScript has, and some things that must stay out of reach.

// Constructors, statics and inheritance

export interface Item {
  name: string;
  price: number;
}

export interface Gift extends Item {
  to: string;
}

/** Holds items until they are paid for. */
export class Cart {
  static readonly LIMIT = 3;
  static made = 0;
  note = "";
  private readonly items: Item[] = [];

  constructor(
    readonly owner: string,
    readonly currency: "eur" | "usd" = "eur",
  ) {
    Cart.made++;
  }

  /** Reads `owner:item,item`. */
  static parse(text: string): Cart {
    const [owner = "", names = ""] = text.split(":");
    return new Cart(owner).add(...names.split(",").map((name) => ({ name, price: 1 })));
  }

  get total(): number {
    return this.items.reduce((sum, { price }) => sum + price, 0);
  }

  add(...items: Item[]): this {
    if (this.items.length + items.length > Cart.LIMIT) throw new CartFull(Cart.LIMIT);
    this.items.push(...items);
    return this;
  }

  find(name: string): Item {
    const item = this.items.find((one) => one.name === name);
    if (!item) throw new NotFound(name);
    return item;
  }

  /** Its callback is synchronous, so it is left out. */
  filter(keep: (item: Item) => boolean): Item[] {
    return this.items.filter(keep);
  }

  /** Only its optional parameter is left out. */
  names(compare?: (a: string, b: string) => number): string[] {
    return this.items.map(({ name }) => name).toSorted(compare);
  }

  toString(): string {
    return `${this.owner}'s cart of ${this.items.length}`;
  }

  *[Symbol.iterator](): Iterator<Item> {
    yield* this.items;
  }

  /** @internal */
  audit(): string {
    return this.secret();
  }

  protected secret(): string {
    return "secret";
  }
}

export class GiftCart extends Cart {
  constructor(
    owner: string,
    readonly recipient: string,
  ) {
    super(owner);
  }
}

export abstract class Figure {
  abstract area(): number;

  describe(): string {
    return `area ${this.area()}`;
  }
}

/** Its constructor is private. */
export class Square extends Figure {
  private constructor(readonly side: number) {
    super();
  }

  static of(side: number): Square {
    return new Square(side);
  }

  area(): number {
    return this.side ** 2;
  }
}

/** Reachable only as a result. */
class Receipt {
  constructor(readonly amount: number) {}

  print(): string {
    return `paid ${this.amount}`;
  }
}

/** Takes a handle first, and stays a function. */
export function pay(cart: Cart): Receipt {
  return new Receipt(cart.total);
}

export function labelOf(item: Item): string {
  return `${item.name} at ${item.price}`;
}

export function wrap(item: Item, to: string): Gift {
  return { ...item, to };
}

export default function greet(name: string): string {
  return `Hello, ${name}`;
}

// Namespaces

export namespace geometry {
  export const SIDES = 4;

  export interface Point {
    x: number;
    y: number;
  }

  export class Path {
    constructor(readonly points: Point[]) {}

    count(): number {
      return this.points.length;
    }
  }

  export function distance(from: Point, to: Point): number {
    return Math.hypot(to.x - from.x, to.y - from.y);
  }

  export namespace units {
    export function toInches(centimetres: number): number {
      return centimetres / 2.54;
    }
  }
}

// Rest parameters and overloads

export function sum(...numbers: number[]): number {
  return numbers.reduce((total, one) => total + one, 0);
}

export function joinAll(separator: string, ...parts: string[]): string {
  return parts.join(separator);
}

/** Repeats a text. */
export function double(text: string): string;
/** Multiplies a number. */
export function double(amount: number, times?: number): number;
export function double(value: string | number, times = 2): string | number {
  return typeof value === "string" ? value.repeat(times) : value * times;
}

export class Span {
  readonly start: number;
  readonly end: number;

  constructor(text: string);
  constructor(start: number, end: number);
  constructor(first: string | number, end = 0) {
    [this.start = 0, this.end = 0] = typeof first === "string" ? first.split("-").map(Number) : [first, end];
  }
}

// Types written in place, generics and recursion

export function measure(box: { width: number; height: number }, unit: "cm" | "in"): { area: number; unit: string } {
  return { area: box.width * box.height, unit };
}

export type Outline = { kind: "circle"; radius: number } | { kind: "rectangle"; width: number; height: number };

export function grow(outline: Outline): Outline {
  return outline.kind === "circle"
    ? { ...outline, radius: outline.radius * 2 }
    : { ...outline, width: outline.width * 2 };
}

export function swap(pair: [name: string, count: number]): [number, string] {
  return [pair[1], pair[0]];
}

export interface Page<T> {
  entries: T[];
  hasMore: boolean;
}

export function firstPage(cart: Cart): Page<Item> {
  const [first, second] = cart;
  return { entries: first ? [first] : [], hasMore: second !== undefined };
}

export function withDefaults(item: Partial<Item>): Item {
  return { name: "thing", price: 0, ...item };
}

export function identity<T>(value: T): T {
  return value;
}

export class Box<T> {
  constructor(public content: T) {}
}

export type Nested = number | Nested[];

export function depthOf(nested: Nested): number {
  return Array.isArray(nested) ? 1 + Math.max(0, ...nested.map(depthOf)) : 0;
}

export function keysOf(value: object): string[] {
  return Object.keys(value);
}

// Constants

export const VERSION = "1.0";
export const PRIMES = [2, 3, 4, 5].filter((number) => number !== 4);
export const UNIT_SQUARE = Square.of(1);

// Values

export function square(number: bigint): bigint {
  return number * number;
}

export function divide(dividend: number, divisor: number): number {
  return dividend / divisor;
}

export function reverseBytes(bytes: Uint8Array): Uint8Array {
  return bytes.toReversed();
}

export function toHex(buffer: Buffer): string {
  return buffer.toString("hex");
}

export function firstHalf(buffer: ArrayBuffer): ArrayBuffer {
  return buffer.slice(0, buffer.byteLength / 2);
}

export function common(left: Set<string>, right: ReadonlySet<string>): Set<string> {
  return new Set([...left].filter((one) => right.has(one)));
}

export function invert(map: ReadonlyMap<string, number>): ReadonlyMap<number, string> {
  return new Map([...map].map(([key, value]) => [value, key]));
}

export function matches(pattern: RegExp, text: string): boolean {
  return pattern.test(text);
}

export function wordPattern(word: string): RegExp {
  return new RegExp(`^${word}$`, "i");
}

// Streams

let open = 0;

/** How many generators have started, and have not run their `finally`. */
export function openStreams(): number {
  return open;
}

/** Never ends, unless it is given an end. */
export function* countUp(end = Infinity): Generator<number> {
  open++;
  try {
    for (let next = 0; next < end; next++) yield next;
  } finally {
    open--;
  }
}

export async function* ticks(count: number, milliseconds = 0): AsyncGenerator<string> {
  open++;
  try {
    for (let next = 0; next < count; next++) {
      await new Promise((resolve) => setTimeout(resolve, milliseconds));
      yield `tick ${next}`;
    }
  } finally {
    open--;
  }
}

export function* failAfter(count: number): Iterable<number> {
  yield* countUp(count);
  throw new NotFound("more");
}

export function totalOf(numbers: Iterable<number>): number {
  return sum(...numbers);
}

export async function concatenate(parts: AsyncIterable<string>): Promise<string> {
  let text = "";
  for await (const part of parts) text += part;
  return text;
}

// Errors

export class ShopError extends Error {
  readonly isRetryable: boolean = false;
}

export class NotFound extends ShopError {
  override readonly name = "NotFound";

  constructor(readonly key: string) {
    super(`There is no ${key}.`);
  }
}

export class CartFull extends ShopError {
  constructor(readonly limit: number) {
    super(`A cart holds ${limit} items.`);
  }
}

export function failWithCause(): void {
  throw new ShopError("The order failed.", { cause: new NotFound("stock") });
}

export function failTwice(): void {
  throw new AggregateError([new NotFound("tea"), new RangeError("Too much milk.")]);
}

export function problemsOf(keys: string[]): NotFound[] {
  return keys.map((key) => new NotFound(key));
}

export function messageOf(error: Error): string {
  return error.message;
}

/** Lets what the callback throws through. */
export async function attempt(action: () => Promise<string>): Promise<string> {
  return action();
}

// Closing

export class Lock {
  isHeld = true;

  [Symbol.dispose](): void {
    this.isHeld = false;
  }
}

export class Feed {
  isOpen = true;

  async *[Symbol.asyncIterator](): AsyncIterator<string> {
    yield* ticks(2);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.resolve();
    this.isOpen = false;
  }
}

// Plain objects with methods, and functions as results

export interface Tally {
  readonly count: number;
  bump(): number;
}

export function createTally(): Tally {
  let count = 0;
  return {
    get count() {
      return count;
    },
    bump: () => ++count,
  };
}

export function bumpTwice(tally: Tally): number {
  tally.bump();
  return tally.bump();
}

export function adder(amount: number): (value: number) => number {
  return (value) => value + amount;
}

export interface Formatter {
  (text: string): string;
  readonly prefix: string;
}

export function formatter(prefix: string): Formatter {
  return Object.assign((text: string) => prefix + text, { prefix });
}

/** @internal */
export function backDoor(): string {
  return "secret";
}
