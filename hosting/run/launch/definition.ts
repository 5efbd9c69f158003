// What a process or a container is started from, in named parts, so that a change can be told and named.

import { createHash } from "node:crypto";

export type Definition = [part: string, value: unknown][];
export type Fingerprint = Map<string, string>;

export function variableParts(variables: Iterable<[string, string | undefined]>): Definition {
  return [...variables].map(([name, value]) => [`variable ${name}`, value]);
}

export function fingerprintOf(definition: Definition): Fingerprint {
  const hash = (value: unknown) =>
    createHash("sha256")
      .update(JSON.stringify(value ?? null))
      .digest("hex")
      .slice(0, 16);
  return new Map(definition.map(([part, value]) => [part, hash(value)]));
}

export function changesBetween(before: Fingerprint, now: Fingerprint): string[] {
  return [...new Set([...before.keys(), ...now.keys()])].filter((part) => before.get(part) !== now.get(part));
}
