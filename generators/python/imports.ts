// Prints imports in the order that isort and ruff expect.

import { layOut, LINE_LENGTH } from "./syntax.js";

export interface Import {
  /** Starts with a dot if it is the SDK's own. */
  from: string;
  name: string;
  alias?: string;
}

/** Numbers by their value, but digit by digit if they start with a zero. All else goes by code point. */
function natural(a: string, b: string): number {
  const number = (digits: string) => (digits.startsWith("0") ? `${digits} ` : `1${digits.padStart(20, "0")}`);
  const key = (text: string) => text.replace(/\d+/g, number);
  return Number(key(a) > key(b)) - Number(key(a) < key(b));
}

/** Constants, then classes, then the rest. */
function rank(name: string): number {
  if (name.length > 1 && /[A-Z]/.test(name) && !/[a-z]/.test(name)) return 0;
  return /^[A-Z]/.test(name) ? 1 : 2;
}

function compareImported(a: string, b: string): number {
  return rank(a) - rank(b) || natural(a.toLowerCase(), b.toLowerCase()) || natural(a, b);
}

/** The order of `__all__`. */
export function compareExported(a: string, b: string): number {
  return rank(a) - rank(b) || natural(a, b);
}

function compareModules(a: string, b: string): number {
  const dots = (module: string) => module.search(/[^.]|$/);
  return dots(b) - dots(a) || natural(a, b);
}

export function importLines(imports: readonly Import[], width = LINE_LENGTH): string[] {
  const sorted = imports.toSorted(
    (a, b) =>
      compareModules(a.from, b.from) || compareImported(a.name, b.name) || natural(a.alias ?? "", b.alias ?? ""),
  );
  // The names from one module share a statement, except for those that are renamed.
  const statements = new Map<string, { from: string; names: string[] }>();
  for (const { from, name, alias } of sorted) {
    const key = `${from} ${alias ?? ""}`;
    const names = statements.get(key)?.names ?? [];
    names.push(alias === undefined ? name : `${name} as ${alias}`);
    statements.set(key, { from, names });
  }
  const printed = (isOwn: boolean) =>
    [...statements.values()]
      .filter(({ from }) => from.startsWith(".") === isOwn)
      .flatMap(({ from, names }) => {
        const line = `from ${from} import ${names.join(", ")}`;
        return line.length <= width ? [line] : layOut({ open: `from ${from} import (`, items: names, close: ")" }, 0);
      });
  const [standard, own] = [printed(false), printed(true)];
  return standard.length > 0 && own.length > 0 ? [...standard, "", ...own] : [...standard, ...own];
}
