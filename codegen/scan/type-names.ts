// Gives each type of a library a name of its own, without numbering any.

import type { ts } from "ts-morph";
import { pascalCase } from "../names.js";

/** What makes two uses the same type: a declaration, the checker's type, an annotation, or an applied type's parts. */
export type TypeKey = ts.Symbol | ts.Type | ts.Node | string;

export class TypeNames {
  readonly #taken = new Set<string>();
  readonly #given = new Map<TypeKey, string>();
  readonly #serials = new Map<object, number>();

  /** Notes a name that has to stay as it is. */
  reserve(name: string, namespace?: string[]): void {
    this.#taken.add(spelling(name, namespace));
  }

  /** Takes the first candidate that is free. If none is, the last gets longer. */
  claim(key: TypeKey, candidates: readonly string[], namespace?: string[]): string {
    let name = this.#given.get(key);
    if (name !== undefined) return name;
    const isFree = (candidate: string) => !this.#taken.has(spelling(candidate, namespace));
    name = candidates.find(isFree) ?? candidates.at(-1) ?? "";
    while (!isFree(name)) name = `Other${name}`;
    this.reserve(name, namespace);
    this.#given.set(key, name);
    return name;
  }

  /** Stands for an object in a key that has several parts. */
  serialOf(part: object): number {
    let serial = this.#serials.get(part);
    if (serial === undefined) this.#serials.set(part, (serial = this.#serials.size));
    return serial;
  }
}

/** Languages differ in casing, and some file systems ignore it. */
function spelling(name: string, namespace: string[] = []): string {
  return [...namespace, pascalCase(name).toLowerCase()].join(".");
}
