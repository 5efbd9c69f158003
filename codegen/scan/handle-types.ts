// Recognises handle types, in this library or in one that it builds on.

import { ts } from "ts-morph";
import type { HandleType, RuntimeClass, Shape, TypeOf } from "../../protocol/schema.js";
import { problems } from "../diagnostics.js";
import { unsupported } from "./annotations.js";
import type { FoundHandle, Scan } from "./context.js";
import { declaredName, type Export } from "./exports.js";
import { declaredIdentity, describeType, detailsOf, placedIdentity, typeIdOf, type Identity } from "./identities.js";
import { Unsupported, type Place } from "./places.js";
import { isBuiltIn } from "./program.js";
import {
  baseTypesOf,
  builtInName,
  extendsBuiltIn,
  hasMethods,
  isClass,
  isConstructor,
  isFunction,
  isOptional,
  isPublic,
  isSymbolKeyed,
} from "./shapes.js";

export type HandleDeclaration = ts.ClassDeclaration | ts.InterfaceDeclaration;

/** Enough to tell one type from another, without making the schema large. */
const SHAPE_METHODS = 8;

function isClassOrInterface(node: ts.Node): node is HandleDeclaration {
  return ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node);
}

export function taggedDeclarationOf(scan: Scan, symbol: ts.Symbol | undefined): HandleDeclaration | undefined {
  return symbol?.declarations?.filter(isClassOrInterface).find((node) => scan.tags.peek(node, "ats"));
}

/** Whether a class or interface crosses by reference. */
export function isHandleSymbol(scan: Scan, symbol: ts.Symbol | undefined): symbol is ts.Symbol {
  const [node] = symbol?.declarations ?? [];
  if (!symbol || !node || !(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) return false;
  const type = scan.checker.getDeclaredTypeOfSymbol(symbol);
  if (taggedDeclarationOf(scan, symbol)) return !extendsBuiltIn(scan, type, "Error") || isErrorHandle(scan, symbol);
  if (builtInName(type) !== undefined || extendsBuiltIn(scan, type, "Error")) return false;
  if (!scan.exportsAll) return isClass(type) && scan.isForeign(node) && scan.owns(node);
  if (isClass(type)) return true;
  if (scan.checker.isArrayLikeType(type) || isConstructor(type)) return false;
  return isFunction(type) ? type.getProperties().some(isPublic) : hasMethods(scan, type);
}

/** An error class is a handle type if it, or one in its family, is used as one. See `errors.ts`. */
function isErrorHandle(scan: Scan, symbol: ts.Symbol): boolean {
  return scan.errorHandles.has(taggedRootOf(scan, symbol));
}

/** The farthest tagged class that a class extends, or the class itself. */
export function taggedRootOf(scan: Scan, symbol: ts.Symbol): ts.Symbol {
  let root = symbol;
  let type: ts.Type | undefined = scan.checker.getDeclaredTypeOfSymbol(symbol);
  while ((type = baseTypesOf(scan, type)[0])) if (taggedDeclarationOf(scan, type.getSymbol())) root = type.symbol;
  return root;
}

/** An interface that only narrows a class's members has the same objects as the class, so it is that handle type. */
export function narrowedClassOf(scan: Scan, symbol: ts.Symbol): ts.Symbol | undefined {
  if (!scan.exportsAll || symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Variable)) return undefined;
  const type = scan.checker.getDeclaredTypeOfSymbol(symbol);
  const base = baseTypesOf(scan, type).find(isClass);
  const addsNothing = base?.getProperties().length === type.getProperties().length;
  return addsNothing && isHandleSymbol(scan, base.symbol) ? base.symbol : undefined;
}

/** Refers to a handle type by its declaration. A tagged one that another library owns makes that a dependency. */
export function handleRef(scan: Scan, symbol: ts.Symbol): TypeOf<"handle"> {
  const tagged = taggedDeclarationOf(scan, symbol);
  if (tagged && !(scan.exportsAll && scan.owns(tagged))) {
    const name = tagged.name?.text ?? "Default";
    const owner = scan.ownerOf(tagged.getSourceFile());
    if (owner.path !== scan.source.path) scan.dependencies.set(owner.path, owner);
    else if (!scan.exported.has(symbol)) throw new Unsupported(problems.notExported(name));
    return { kind: "handle", id: typeIdOf(scan, { ...declaredIdentity(scan, symbol, tagged), namespace: [] }, name) };
  }
  return { kind: "handle", id: registerHandle(scan, narrowedClassOf(scan, symbol) ?? symbol).handle.id };
}

/** Adds a class or interface to the handle types. Its type parameters stand for their constraints. */
export function registerHandle(scan: Scan, symbol: ts.Symbol): FoundHandle {
  const identity = declaredIdentity(scan, symbol, taggedDeclarationOf(scan, symbol));
  const distance = scan.isForeign(identity.node) ? scan.distance + 1 : 0;
  return register(scan, identity, scan.checker.getDeclaredTypeOfSymbol(symbol), distance);
}

/** Refers to an object type with methods, or a function with more than one signature, that is no class or interface. */
export function literalHandleRef(scan: Scan, type: ts.Type, place: Place): TypeOf<"handle"> {
  const [written] = type.getSymbol()?.declarations ?? [];
  const isLiteral = written && (ts.isTypeLiteralNode(written) || ts.isFunctionTypeNode(written));
  // As with a generic class, all applications of one declaration are one handle type.
  const general = isLiteral ? scan.checker.getTypeFromTypeNode(written) : type;
  const alias = general.aliasSymbol;
  const isDeclared = alias?.declarations?.some(
    (node) =>
      !isBuiltIn(node.getSourceFile()) && (isLiteral || !general.aliasTypeArguments || general.isIntersection()),
  );
  if (alias && isDeclared) {
    const identity = declaredIdentity(scan, alias);
    const distance = scan.isForeign(identity.node) ? scan.distance + 1 : 0;
    return {
      kind: "handle",
      id: register(scan, identity, scan.checker.getDeclaredTypeOfSymbol(alias), distance).handle.id,
    };
  }
  if (scan.isForeign(place.node)) throw unsupported(scan, type);
  const details = () => [...(isFunction(type) ? ["Function"] : []), ...detailsOf(scan, type)];
  const { handle } = register(scan, placedIdentity(general, place, details), general, scan.distance + 1);
  return { kind: "handle", id: handle.id };
}

function register(scan: Scan, identity: Identity, type: ts.Type, distance: number): FoundHandle {
  const known = scan.handles.get(identity.key);
  if (known) {
    known.distance = Math.min(known.distance, distance);
    return known;
  }
  const { tags, exportsAll } = scan;
  const { node, isDeclared } = identity;
  const exposed = isDeclared ? tags.wordsOf(node, "atsExpose") : [];
  const exported = isDeclared ? scan.exported.get(type.symbol) : undefined;
  const { id, namespace, ...declaration } = describeType(scan, identity);
  const handle: HandleType = {
    id,
    ...declaration,
    aliases: isDeclared ? tags.aliasesOf(node) : undefined,
    namespace: namespace ?? exported?.namespace,
    isInterface: !isClass(type),
    exposesProperties: exportsAll || exposed.includes("properties"),
    exposesMethods: exportsAll || exposed.includes("methods"),
    interfaces: [],
    ...runtimeClassOf(scan, type, exported),
  };
  const found = { handle, type, declaration: node, distance };
  scan.handles.set(identity.key, found);
  if (scan.isForeign(node)) scan.foreignHandles.add(id);
  return found;
}

export function runtimeClassOf(scan: Scan, type: ts.Type, exported: Export | undefined): RuntimeClass {
  if (!scan.exportsAll && exported) return isClass(type) ? { export: exported.key, path: exported.path } : {};
  const hasValue = exported && !exported.isTypeOnly && isConstructor(scan.checker.getTypeOfSymbol(exported.symbol));
  return { ...(hasValue && { export: exported.key, path: exported.path }), shape: shapeOf(scan, type) };
}

function shapeOf(scan: Scan, type: ts.Type): Shape {
  const methods = type
    .getProperties()
    .filter((member) => member.flags & ts.SymbolFlags.Method && !isOptional(member) && !isSymbolKeyed(member))
    .filter((member) => isPublic(member) && !scan.tags.hides(member));
  return {
    className: isClass(type) ? declaredName(type.symbol, "default") : undefined,
    methods: methods.slice(0, SHAPE_METHODS).map(({ name }) => name),
  };
}

/** The nearest handle types that a class or interface extends or implements, looking through all others. */
export function parentsOf(scan: Scan, symbol: ts.Symbol, seen = new Set([symbol])): ts.Symbol[] {
  const clauses = symbol.declarations?.filter(isClassOrInterface).flatMap((node) => [...(node.heritageClauses ?? [])]);
  const parents: ts.Symbol[] = [];
  for (const clause of clauses ?? []) {
    for (const written of clause.types) {
      const type = scan.checker.getTypeAtLocation(written);
      for (const parent of (scan.exportsAll && type.isIntersection() ? type.types : [type]).map((one) =>
        one.getSymbol(),
      )) {
        if (!parent || seen.has(parent)) continue;
        seen.add(parent);
        parents.push(...(canBeParent(scan, parent, clause) ? [parent] : parentsOf(scan, parent, seen)));
      }
    }
  }
  return parents;
}

function canBeParent(scan: Scan, parent: ts.Symbol, clause: ts.HeritageClause): boolean {
  if (!scan.exportsAll) return taggedDeclarationOf(scan, parent) !== undefined && isHandleSymbol(scan, parent);
  // No other language can use a class as an interface, and a mixin's class has no name.
  const isExtended = ts.isClassDeclaration(clause.parent) && clause.token === ts.SyntaxKind.ExtendsKeyword;
  const isUsable = !(parent.flags & ts.SymbolFlags.Class) || (isExtended && !parent.name.startsWith("__"));
  return isUsable && isHandleSymbol(scan, parent) && !narrowedClassOf(scan, parent) && !scan.tags.hides(parent);
}

/** Every handle type above a class or interface, nearest first. */
export function ancestorsOf(scan: Scan, symbol: ts.Symbol): ts.Symbol[] {
  const ancestors = new Set(parentsOf(scan, symbol));
  for (const ancestor of ancestors) {
    for (const parent of parentsOf(scan, ancestor)) ancestors.add(parent);
  }
  ancestors.delete(symbol);
  return [...ancestors];
}
