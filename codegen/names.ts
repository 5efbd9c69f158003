// The one namer: casing, reserved words and clashes. Each language is data. Wire ids never pass through here.

import type { SourceLocation } from "../protocol/schema.js";

export interface NameStyle {
  casing(this: void, name: string): string;
  /** Keywords, and names that the SDK's own code takes in the same scope. */
  reserved?: { has(name: string): boolean };
  /** Applied until the name is free. By default, appends `_`. */
  escape?(this: void, name: string): string;
}

/** For writing long lists of reserved words. */
export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

export function styled(style: NameStyle, name: string): string {
  return escaped(style, style.casing(name));
}

export function escaped(style: NameStyle, name: string): string {
  return style.reserved?.has(name) ? escaped(style, style.escape?.(name) ?? `${name}_`) : name;
}

/**
 * The runs of ASCII letters and digits in a name, which every language accepts. Accents are dropped and other
 * letters spelt as their code points. A name that would start with a digit, or be empty, gets an `x`.
 */
function segments(name: string): string[] {
  if (/^[A-Za-z][A-Za-z\d]*$/.test(name)) return [name];
  const codePoint = (character: string) => ` u${character.codePointAt(0)?.toString(16)} `;
  const unaccented = name.normalize("NFKD").replace(/(?<=[A-Za-z])\p{M}+/gu, "");
  const hasLetters = /[\p{L}\p{N}]/u.test(unaccented);
  const spelt = unaccented.replace(hasLetters ? /(?![A-Za-z\d])[\p{L}\p{M}\p{N}]/gu : /[^]/gu, codePoint);
  const [first = "", ...rest] = spelt.match(/[A-Za-z\d]+/g) ?? [];
  return [/^[A-Za-z]/.test(first) ? first : `x${first}`, ...rest];
}

export function upperFirst(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `MAX_SIZE` is two words in capitals, whereas `withURL` keeps its capitals. */
function capitalisedSegments(name: string): string[] {
  const parts = segments(name);
  const isShouting = parts.length > 1 && !/[a-z]/.test(name);
  return parts.map((part) => upperFirst(isShouting ? part.toLowerCase() : part));
}

export function pascalCase(name: string): string {
  return capitalisedSegments(name).join("");
}

export function camelCase(name: string): string {
  return pascalCase(name).replace(/^[A-Z]+?(?=[A-Z][a-z]|[^A-Z]|$)/, (start) => start.toLowerCase());
}

export function snakeCase(name: string): string {
  const joined = segments(name).join("_");
  return joined.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_").toLowerCase();
}

export function constantCase(name: string): string {
  return snakeCase(name).toUpperCase();
}

export interface Claimant {
  /** How a message refers to it, such as `'Counter.add'`. */
  label: string;
  location?: SourceLocation;
  /** The id of the capability that wants the name, if one does. */
  capability?: string;
}

export type OnClash = (name: string, earlier: Claimant, later: Claimant) => void;

/** The names taken in one scope. */
export class NameScope {
  readonly #taken = new Map<string, Claimant>();

  /**
   * @param onClash Not needed where names are only derived.
   * @param keyOf Gives the same key for names that may not stand together, such as file names that differ in case.
   */
  constructor(
    private readonly onClash?: OnClash,
    private readonly keyOf: (name: string) => string = (name) => name,
  ) {}

  has(name: string): boolean {
    return this.#taken.has(this.keyOf(name));
  }

  /** Takes a name that a library chose. A clash is reported: numbering would rename a method when a package is added. */
  claim(name: string, claimant: Claimant): void {
    const earlier = this.#taken.get(this.keyOf(name));
    if (!earlier) this.#taken.set(this.keyOf(name), claimant);
    else if (earlier !== claimant) this.onClash?.(name, earlier, claimant);
  }

  /** Takes a name that the SDK makes up. It gives way to names already taken or reserved, by `escape`. */
  derive(name: string, style: Omit<NameStyle, "casing"> = {}): string {
    const free = this.free(name, style);
    this.claim(free, { label: `the generated '${free}'` });
    return free;
  }

  /** What `derive` would give, without taking it. */
  free(name: string, style: Omit<NameStyle, "casing"> = {}): string {
    const isTaken = this.has(name) || style.reserved?.has(name);
    return isTaken ? this.free(style.escape?.(name) ?? `${name}_`, style) : name;
  }
}
