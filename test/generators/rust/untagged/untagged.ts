// A library with no tags, for what the conformance suite leaves out. `program.rs` calls it.

export function echo(value: unknown): unknown {
  return value;
}

export function compare(a: bigint, b: bigint): number {
  return Math.sign(Number(a - b));
}

type Scalar = number | bigint | Uint8Array | RegExp | Refusal | [string, boolean] | Set<string> | string;

export function echoMember(value: Scalar): Scalar {
  return value;
}

export function keysInOrder(map: ReadonlyMap<string, boolean>): Set<string> {
  return new Set([[...map.keys()].join("")]);
}

export function describeRest(first: string, second?: string, ...others: number[]): string {
  return JSON.stringify([first, second, others]);
}

/** Each of these has the name of something that the SDK needs too. */
export interface Stream {
  size: number;
}

export interface HashSet {
  stream: Stream;
  names: Set<string>;
}

export enum ErrorKind {
  Mild,
}

/** `next` is boxed only in `Link`, and `twin` only in `NamedLink`. */
export interface Link {
  next?: Link | null;
  pair?: [Link, number];
}

export interface Twinned {
  twin?: NamedLink;
}

export interface NamedLink extends Link, Twinned {
  name: string;
}

let reads = 0;

export const SETTINGS = {
  get reads() {
    return ++reads;
  },
};

export class Unprintable {
  toString(): string {
    throw new Error("No words.");
  }

  [Symbol.iterator](): Iterator<string> {
    throw new Error("No items.");
  }
}

export function* letters(): Generator<string> {
  yield* "abcd";
}

export function joinNow(parts: Iterable<string>): string {
  return [...parts].join("");
}

export async function firstThree(parts: AsyncIterable<string>): Promise<string> {
  let text = "";
  for await (const part of parts) if ((text += part).length === 3) break;
  return text;
}

export class Refusal extends Error {
  code?: string;
}

export class Forbidden extends Refusal {
  user = "";
}

export async function describeFailure(action: () => Promise<void>): Promise<string> {
  try {
    await action();
    return "none";
  } catch (error) {
    return describeRefusal(error as Refusal);
  }
}

export function describeRefusal(error: Refusal): string {
  const user = error instanceof Forbidden ? error.user : undefined;
  return [error.message, error.code, user, (error.cause as Error | undefined)?.message].join("|");
}

export function failPlainly(): void {
  throw Object.assign(new TypeError("Not a file.", { cause: 7 }), { code: "EISDIR" });
}
