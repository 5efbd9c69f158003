// The library for the measures of bytes and streams. It has no tags.

let kept = new Uint8Array();

export function give(length: number): Uint8Array {
  if (kept.length !== length) kept = new Uint8Array(length).fill(1);
  return kept;
}

export function take(bytes: Uint8Array): number {
  return bytes.length;
}

export function one(): number {
  return 1;
}

export function* ones(count: number): Generator<number> {
  for (let made = 0; made < count; made++) yield 1;
}

export async function* onesLater(count: number): AsyncGenerator<number> {
  for (let made = 0; made < count; made++) yield 1;
}
