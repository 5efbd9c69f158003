// Lists what a library's entry exports, through its namespaces, with the way to each at run time.

import { ts } from "ts-morph";
import { upperFirst } from "../names.js";
import type { Tags } from "./tags.js";

export interface Export {
  symbol: ts.Symbol;
  /** Its name in SDKs. */
  name: string;
  namespace?: string[];
  /** At run time it is `key` in the object that `path` leads to. */
  key: string;
  path?: string[];
  /** Exported with `export type`, so there is nothing at run time. */
  isTypeOnly?: boolean;
}

interface Container {
  symbol: ts.Symbol;
  namespace?: string[];
  path?: string[];
  /** The class or function that a namespace is merged with. It gives its name to the namespace's types. */
  prefix?: string;
  /** Values are the merged class's or function's properties, and are scanned with it. */
  hasTypesOnly?: boolean;
  isTypeOnly?: boolean;
}

/** The compiler has no public way to ask whether a name went through `export type`. */
type Checker = ts.TypeChecker & { getTypeOnlyAliasDeclaration?(symbol: ts.Symbol): ts.Node | undefined };

const HAS_VALUE_OF_ITS_OWN =
  ts.SymbolFlags.Class | ts.SymbolFlags.Function | ts.SymbolFlags.Variable | ts.SymbolFlags.Enum;

export function resolveAlias(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** Outer namespaces come first. A symbol may be listed under several names. */
export function listExports(checker: Checker, tags: Tags, module: ts.Symbol, libraryName: string): Export[] {
  const exports: Export[] = [];
  const listed = new Set<ts.Symbol>();
  const containers: Container[] = [];

  function add(written: ts.Symbol, key: string, container: Container): void {
    const symbol = resolveAlias(checker, written);
    if (!symbol.declarations || symbol.flags & ts.SymbolFlags.Prototype) return;
    if (container.hasTypesOnly && !(symbol.flags & (ts.SymbolFlags.Type | ts.SymbolFlags.NamespaceModule))) return;
    const { namespace, path, prefix } = container;
    const ownName = key === "default" ? declaredName(symbol, libraryName) : key;
    const name = prefix === undefined ? ownName : upperFirst(prefix) + upperFirst(ownName);
    const isTypeOnly = container.isTypeOnly || checker.getTypeOnlyAliasDeclaration?.(written) !== undefined;
    exports.push({ symbol, name, namespace, key, path, isTypeOnly });
    const isNew = !listed.has(symbol);
    listed.add(symbol);
    if (!isNew || !(symbol.flags & ts.SymbolFlags.Module) || tags.hides(symbol)) return;

    const inner = { symbol, path: [...(path ?? []), key], isTypeOnly };
    const hasTypesOnly = (symbol.flags & HAS_VALUE_OF_ITS_OWN) !== 0;
    if (key === "default" && !path) containers.push({ ...inner, hasTypesOnly, prefix: classPrefix(symbol, name) });
    else if (hasTypesOnly || symbol.flags & ts.SymbolFlags.Type) {
      containers.push({ ...inner, hasTypesOnly, namespace, prefix: name });
    } else containers.push({ ...inner, namespace: [...(namespace ?? []), name] });
  }

  const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  if (whole) add(whole, "default", { symbol: module });
  else containers.push({ symbol: module });

  for (const container of containers) {
    const members = membersOf(checker, container.symbol);
    // A package often exports itself once more, as `export * as z` or as its default.
    if (
      members.every((member) => listed.has(resolveAlias(checker, member)) || member.name === "default") &&
      container.symbol !== module
    )
      continue;
    for (const member of members) add(member, member.name, container);
  }
  return exports;
}

/** A class's statics and an enum's members are in the same table as the exports of its namespace. */
function membersOf(checker: ts.TypeChecker, container: ts.Symbol): ts.Symbol[] {
  const others = ts.SymbolFlags.ClassMember | ts.SymbolFlags.EnumMember;
  const isMerged = container.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Enum);
  return checker.getExportsOfModule(container).filter(({ flags }) => !isMerged || !(flags & others));
}

/** The types of a default class are `DecimalConfig` and the like. Those of a default function stand alone. */
function classPrefix(symbol: ts.Symbol, name: string): string | undefined {
  return symbol.flags & ts.SymbolFlags.Class ? name : undefined;
}

/** One that has no name to speak of, such as `_default`, takes the library's. */
export function declaredName(symbol: ts.Symbol, libraryName: string): string {
  const identifier = symbol.declarations?.map(ts.getNameOfDeclaration).find((name) => name && ts.isIdentifier(name));
  // Bundlers number the declarations that share a name.
  const name = identifier?.getText().replace(/(?<=.)\$\d+$/, "") ?? "";
  return /^[_$]*(default|exports)?$/.test(name) ? libraryName : name;
}
