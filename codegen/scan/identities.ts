// Says which type a use is, and what it is called: after its declaration, its type arguments or its place.

import { basename, dirname } from "node:path";
import { ts } from "ts-morph";
import type { Declaration } from "../../protocol/schema.js";
import { problems } from "../diagnostics.js";
import { pascalCase } from "../names.js";
import type { Scan } from "./context.js";
import { declaredName } from "./exports.js";
import { Unsupported, type Place } from "./places.js";
import { isBuiltIn } from "./program.js";
import { SOURCE_EXTENSION } from "./source.js";
import { locationOf } from "./tags.js";
import type { TypeKey } from "./type-names.js";

export interface Identity {
  key: TypeKey;
  /** Its declaration, or else where it is written. The library that has this node owns the type. */
  node: ts.Node;
  /** The declaration is the type's own, so its tags apply and its name is the author's. */
  isDeclared: boolean;
  /** Best first. Asked for only when the type is new. */
  candidates(): string[];
  namespace?: string[];
}

export function declaredIdentity(scan: Scan, symbol: ts.Symbol, declaration?: ts.Node): Identity {
  const node = declaration ?? symbol.declarations?.find(isTypeDeclaration) ?? symbol.declarations?.[0];
  if (!node) throw new Error(`${symbol.name} has no declaration.`);
  const name = declaredName(symbol, "Default");
  if (!scan.exportsAll) return { key: symbol, node, isDeclared: true, candidates: () => [name] };

  if (scan.tags.isInternal(node)) throw new Unsupported(problems.internalType(name));
  const exported = scan.exported.get(symbol);
  const preferred = exported?.name ?? name;
  const candidates = () => [preferred, ...qualifiersOf(node).map((word) => pascalCase(word) + pascalCase(preferred))];
  return { key: symbol, node, isDeclared: true, candidates, namespace: exported?.namespace };
}

function isTypeDeclaration(node: ts.Node): boolean {
  return (
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEnumDeclaration(node)
  );
}

/** What sets a declaration apart from another of its name: its namespace, its file or its folder. */
function qualifiersOf(node: ts.Node): string[] {
  const { fileName } = node.getSourceFile();
  const namespace = ts.findAncestor(node, ts.isModuleDeclaration)?.name.text;
  const words = [namespace, basename(fileName).replace(SOURCE_EXTENSION, ""), basename(dirname(fileName))];
  return words.filter((word) => word !== undefined).filter((word) => !/^(index|types?|dist|lib|src)$/.test(word));
}

/** @param details Words that set it apart from other types in the same place. */
export function placedIdentity(key: TypeKey, place: Place, details: () => string[]): Identity {
  const candidates = () => {
    const name = pascalCase(place.name);
    const detailed = details().map((detail) => name + pascalCase(detail));
    return place.isShared && detailed.length > 0 ? detailed : [name, ...detailed];
  };
  return { key, node: place.node, isDeclared: false, candidates, namespace: place.namespace };
}

/** The identity of an object type. */
export function objectIdentity(scan: Scan, type: ts.Type, place: Place): Identity {
  const generic = genericOf(scan, type);
  const symbol = type.aliasSymbol ?? (type.isClassOrInterface() ? type.symbol : undefined);
  if (!generic && symbol) return declaredIdentity(scan, symbol);
  const placed = placedIdentity(type, place, () => detailsOf(scan, type));
  return generic ? appliedIdentity(scan, generic, placed) : placed;
}

interface Applied {
  symbol: ts.Symbol;
  typeArguments: readonly ts.Type[];
}

function genericOf(scan: Scan, type: ts.Type): Applied | undefined {
  if (type.aliasSymbol)
    return type.aliasTypeArguments && { symbol: type.aliasSymbol, typeArguments: type.aliasTypeArguments };
  const { target } = type as Partial<ts.TypeReference>;
  const count = target?.isClassOrInterface() ? (target.typeParameters?.length ?? 0) : 0;
  if (count === 0) return undefined;
  return {
    symbol: type.symbol,
    typeArguments: scan.checker.getTypeArguments(type as ts.TypeReference).slice(0, count),
  };
}

/** `Partial<Item>` is `PartialItem`, `Page<Item>` is `PageOfItem`, and `Page<T>` is `Page`. */
function appliedIdentity(scan: Scan, { symbol, typeArguments }: Applied, placed: Identity): Identity {
  const generic = declaredIdentity(scan, symbol);
  const erased = typeArguments.map((argument) => erase(scan, argument));
  const own = genericOf(scan, scan.checker.getDeclaredTypeOfSymbol(symbol))?.typeArguments ?? [];
  const isLanguages = isBuiltIn(generic.node.getSourceFile());
  const isUnapplied = erased.every((argument, index) => own[index] && argument === erase(scan, own[index]));
  if (isUnapplied && !isLanguages) return generic;

  const key = [symbol, ...erased].map((part) => scan.names.serialOf(part)).join();
  const labels = erased.map((argument) => labelOf(scan, argument));
  if (labels.includes(undefined)) return { ...placed, key };
  // Two libraries that apply a type alike must agree on who owns the result.
  const declarations = erased.flatMap((argument) => (argument.aliasSymbol ?? argument.getSymbol())?.declarations ?? []);
  const node = [...declarations, generic.node].find((one) => !isBuiltIn(one.getSourceFile())) ?? placed.node;
  const candidates = () => [
    `${generic.candidates()[0]}${isLanguages ? "" : "Of"}${labels.join("And")}`,
    ...placed.candidates(),
  ];
  return { key, node, isDeclared: false, candidates, namespace: generic.namespace };
}

/** A type parameter stands for its constraint. */
function erase(scan: Scan, type: ts.Type): ts.Type {
  const erased = type.isTypeParameter() ? scan.checker.getBaseConstraintOfType(type) : type;
  return !erased || erased.flags & ts.TypeFlags.Any ? scan.checker.getUnknownType() : erased;
}

/** A type argument as a word, if it has a name. */
function labelOf(scan: Scan, type: ts.Type): string | undefined {
  const { checker } = scan;
  const primitives = ts.TypeFlags.String | ts.TypeFlags.Number | ts.TypeFlags.Boolean | ts.TypeFlags.BigInt;
  if (type.flags & (primitives | ts.TypeFlags.Unknown)) return pascalCase(checker.typeToString(type));
  return genericOf(scan, type) ? undefined : nameOf(scan, type);
}

function nameOf(scan: Scan, type: ts.Type): string | undefined {
  const named = ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.Enum | ts.SymbolFlags.TypeAlias;
  const symbol = type.aliasSymbol ?? type.getSymbol();
  if (!symbol || !(symbol.flags & named)) return undefined;
  return pascalCase(scan.exported.get(symbol)?.name ?? declaredName(symbol, "Default"));
}

/** `{ kind: "circle" }` is told by `Circle`, an intersection by its parts, and any other by its fields: `WithRadius`. */
export function detailsOf(scan: Scan, type: ts.Type): string[] {
  const fieldsOf = (one: ts.Type) => one.getProperties().filter(({ name }) => !name.startsWith("__@"));
  const withFirstField = (one: ts.Type) =>
    fieldsOf(one)
      .slice(0, 1)
      .map(({ name }) => `With${pascalCase(name)}`)
      .join("");
  const types = fieldsOf(type).map((field) => scan.checker.getTypeOfSymbol(field));
  const tags = types.filter((one) => one.isStringLiteral()).map(({ value }) => value);

  const parts = type.isIntersection() ? type.types.map((part) => nameOf(scan, part) ?? withFirstField(part)) : [];
  const byParts = parts
    .slice(1)
    .map((part, index) => (part.startsWith("With") ? "" : "With") + parts.slice(1, index + 2).join(""));
  const first = withFirstField(type);
  const byFields = [
    first,
    ...fieldsOf(type)
      .slice(1)
      .map(({ name }) => `${first}And${pascalCase(name)}`),
  ];
  return [...tags, ...byParts, ...(parts.length > 0 ? [parts.join("")] : []), ...byFields].filter(
    (detail) => detail !== "",
  );
}

/** Names a new type. A tagged library's own names stay as they are, and two that are alike are its author's to part. */
export function describeType(scan: Scan, identity: Identity): Declaration & { id: string } {
  const { key, node, isDeclared, namespace } = identity;
  const candidates = identity.candidates();
  const isFixed = isDeclared && !scan.exportsAll && !(scan.isForeign(node) && ts.isClassLike(node));
  const name = isFixed ? (candidates[0] ?? "") : scan.names.claim(key, candidates, namespace);
  if (isFixed) scan.names.reserve(name, namespace);
  const declaration = isDeclared ? scan.tags.describe(node, name) : { name, location: locationOf(node) };
  return { id: typeIdOf(scan, identity, name), ...declaration, namespace };
}

/** The id of a handle type, a DTO or an error type. */
export function typeIdOf(scan: Scan, { node, isDeclared, namespace = [] }: Identity, name: string): string {
  const [pinned = [...namespace, name].join(".")] = isDeclared ? scan.tags.wordsOf(node, "atsId") : [];
  return pinned.includes("/") ? pinned : `${scan.ownerOf(node.getSourceFile()).name}/${pinned}`;
}
