// What random libraries are made of: seeded choices, awkward names and awkward doc text.

import fc from "fast-check";

export const words = (text: string) => text.trim().split(/\s+/);

/** Keywords, predeclared names, and names that an SDK's own code is likely to use, in any of the five languages. */
const LOWER_NAMES = words(`
  abstract and any append args as assert async await bool boolean box break builder byte bytes call callback cap case
  catch chan char class client clone close cls connect const context continue copy crate ctx def default defer del dict
  do double drop dyn elif else enum equals err error except extends extern false final finalize finally float fmt fn for
  format from func function getClass global go goto handle hashCode id if impl import in instanceof int interface into
  is iota item json key kwargs lambda len let list long loop main make map match mod move mut name new nil none nonlocal
  not notify null object options or override package panic pass print private property pub raise range record ref
  result return rune select self serde set short static std str string struct super switch synchronized then this throw
  time timeout toJSON toMap toString trait true try type typeof union unsafe use value valueOf values var void wait
  where while with yield _ _private __dunder__ __proto__ constructor $ $dollar a1 x_y größe 名前 withURL`);

export const TYPE_NAMES = words(`
  Any AspireDict AspireList Awaitable Boolean Box Builder Callable Callback CancellationToken CapabilityError Class
  Client Clone Connection Context Debug Default Deprecated Dict Double Enum Err Error Exception From Function Handle
  HashMap Instant Integer Into Iterator Json Literal LiveList Long Main Mapping None Number Ok Option Optional Options
  Override Pending Protocol Ptr Record_ Result Runtime Self Send Sequence Some String System T Thread Time Transport True
  Type URI Union Value Vec Void WireError X lower_case snake_type $Type Größe 型`);

/** Only properties, fields and enum members can have these. */
export const QUOTED_NAMES = [
  "content-type",
  "with space",
  "1st",
  "a.b",
  'quo"te',
  "back\\slash",
  "*",
  "😀",
  "$ref",
  "%d {0}",
];

export const DOC_PIECES = [
  "Plain words.",
  "A glob **\\/x and /* an opener.",
  'Quotes """ and \'\'\' and a last "',
  "Backslashes C:\\users\\new\\u000a \\N{x} \\",
  "<b>Tags</b> & {braces} {@code x ${y} %s",
  "`a tick and [a link] https://example.test/x_y",
  "\n * ```\n * not valid in any language (\n * ```\n *",
  "\n *\n *     an indented block\n *",
  "\n * - a list\n * lazily continued\n * 1. numbered\n * # A heading\n *",
  "\n * @ts-expect-error\n * +build ignore\n * go:generate x\n * type: ignore\n * noqa\n *",
  "Controls \u0007 \u202e \u2028 \ufeff\t and 中文 𝄞.",
  `A long line ${"that goes on ".repeat(15)}.`,
];

export class Dice {
  readonly #rolls: number[];
  #next = 0;

  constructor(seed: number) {
    this.#rolls = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 20_000 });
  }

  below(limit: number): number {
    return (this.#rolls[this.#next++ % this.#rolls.length] ?? 0) % limit;
  }

  oneIn(odds: number): boolean {
    return this.below(odds) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)] as T;
  }

  upTo<T>(most: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.below(most + 1) }, (_item, index) => make(index));
  }
}

/** Hands out names that stay distinct in any casing, since a clash is rightly the author's to resolve. */
export class Names {
  readonly #taken = new Set<string>();

  constructor(private readonly dice: Dice) {}

  isFree(name: string): boolean {
    return !this.#taken.has(keyOf(name));
  }

  next(pool: readonly string[]): string {
    const name = this.dice.pick(pool.filter((candidate) => this.isFree(candidate)));
    this.#taken.add(keyOf(name));
    return name;
  }
}

function keyOf(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d\u0100-\uffff]/g, "") || name;
}

const NOT_A_BINDING = new Set(
  words(`await break case catch class const continue default do else enum extends false finally for function if import in
    instanceof interface let new null package private return static super switch this throw true try typeof var void
    while with yield`),
);
export const BINDINGS = LOWER_NAMES.filter((name) => !NOT_A_BINDING.has(name));
export const MEMBERS = [...LOWER_NAMES.filter((name) => name !== "constructor"), ...QUOTED_NAMES];
