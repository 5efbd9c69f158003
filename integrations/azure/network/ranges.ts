// Ranges of IPv4 addresses, as in 10.0.0.0/16.

import { isIPv4 } from "node:net";

export interface Range {
  text: string;
  first: number;
  last: number;
}

/** Returns the range, or a message that says why the text is not one. */
export function parseRange(text: string): Range | string {
  const [, address = "", length = ""] = /^(.*)\/(\d|[12]\d|3[0-2])$/.exec(text) ?? [];
  if (!isIPv4(address)) return `'${text}' is not a range of IPv4 addresses, such as 10.0.0.0/16.`;
  const size = 2 ** (32 - Number(length));
  const first = address.split(".").reduce((sum, part) => sum * 256 + Number(part), 0);
  if (first % size === 0) return { text, first, last: first + size - 1 };
  return `'${text}' does not start its range. That is ${addressOf(first - (first % size))}/${length}.`;
}

function addressOf(number: number): string {
  return [24, 16, 8, 0].map((shift) => (number >>> shift) & 255).join(".");
}

export function overlaps(one: Range, other: Range): boolean {
  return one.first <= other.last && other.first <= one.last;
}

export function contains(outer: Range, inner: Range): boolean {
  return outer.first <= inner.first && inner.last <= outer.last;
}
