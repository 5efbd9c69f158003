// Decides what an exported value is to clients: a class, a function, a namespace of functions, a constant or a variable.

import { ts } from "ts-morph";
import type { HandleType } from "../../protocol/schema.js";
import { upperFirst } from "../names.js";
import { readConstants } from "./constants.js";
import type { Scan } from "./context.js";
import type { Export } from "./exports.js";
import { placeOf, scanConstructor, scanFunction, scanVariable, type Value } from "./functions.js";
import { isHandleSymbol, registerHandle } from "./handle-types.js";
import { attempt } from "./places.js";
import {
  extendsBuiltIn,
  hasMethods,
  isConstructor,
  isFunction,
  isOptional,
  isPublic,
  isSymbolKeyed,
} from "./shapes.js";

/** How deep the properties of exported objects are followed. */
const MAX_PATH = 4;

export function scanValue(scan: Scan, value: Value): void {
  const type = scan.checker.getTypeOfSymbol(value.symbol);
  const callable = isOptional(value.symbol) ? scan.checker.getNonNullableType(type) : type;
  const isClass = scan.exportsAll && isConstructor(type) && scanClassValue(scan, value, type);
  if (isFunction(callable)) {
    if (!isClass || !/^[A-Z]/.test(value.name)) scanFunction(scan, value);
    if (scan.exportsAll && !isClass && scan.exported.get(value.symbol)?.key === value.key)
      scanProperties(scan, value, type);
  } else if (isClass) return;
  else if (scan.exportsAll && isNamespaceObject(scan, value, type)) scanProperties(scan, value, type);
  else if (value.owner || !readConstants(scan, value)) scanVariable(scan, value);
}

/** An object literal of functions, or the one object that a module is. */
function isNamespaceObject(scan: Scan, value: Value, type: ts.Type): boolean {
  if (
    value.owner ||
    (value.path?.length ?? 0) >= MAX_PATH ||
    !(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))
  )
    return false;
  const literal = ts.SymbolFlags.ObjectLiteral | ts.SymbolFlags.TypeLiteral | ts.SymbolFlags.ValueModule;
  const isLiteral = !type.aliasSymbol && ((type.getSymbol()?.flags ?? 0) & literal) !== 0;
  return (isLiteral || isDefault(value)) && !scan.checker.isArrayLikeType(type) && hasMethods(scan, type);
}

function isDefault({ key, path }: Export): boolean {
  return key === "default" && !path;
}

/**
 * The default export's properties stand beside the named exports, which they often repeat. Those of another function
 * take its name as a prefix, since few languages let a function be a namespace too.
 */
function scanProperties(scan: Scan, holder: Value, type: ts.Type): void {
  const path = [...(holder.path ?? []), holder.key];
  const isPrefixed = isFunction(type) && !isDefault(holder);
  const namespace = isPrefixed || isDefault(holder) ? holder.namespace : [...(holder.namespace ?? []), holder.name];
  const taken = new Set(
    scan.exports
      .filter(
        (one) =>
          one.namespace === namespace &&
          one.symbol.flags & ts.SymbolFlags.Value &&
          (!one.path || one.path.join() !== path.join()),
      )
      .map(({ name }) => name),
  );
  for (const symbol of visibleProperties(scan, type)) {
    const key = symbol.name;
    const name = isPrefixed ? holder.name + upperFirst(key) : key;
    const resolved = scan.resolveAlias(symbol);
    // Classes and enums in a merged namespace are exports in their own right.
    if (taken.has(name) || key === "default" || isExportedType(scan, resolved)) continue;
    scanValue(scan, { symbol: resolved, node: resolved.declarations?.[0] ?? holder.node, name, namespace, key, path });
  }
}

function isExportedType(scan: Scan, symbol: ts.Symbol): boolean {
  return (symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Enum)) !== 0 && scan.exported.has(symbol);
}

function visibleProperties(scan: Scan, type: ts.Type): ts.Symbol[] {
  return type.getProperties().filter((one) => isPublic(one) && !isSymbolKeyed(one) && !scan.tags.hides(one));
}

/** A class that is declared as a variable with `new` signatures. Says whether the value has been dealt with. */
function scanClassValue(scan: Scan, value: Value, type: ts.Type): boolean {
  const instance = type.getConstructSignatures()[0]?.getReturnType();
  const symbol = instance?.getSymbol();
  if (instance && extendsBuiltIn(scan, instance, "Error") && symbol && scan.exported.has(symbol)) return true;
  if (!isHandleSymbol(scan, symbol)) return false;
  // A further name for a class that is exported anyway.
  if (symbol.flags & ts.SymbolFlags.Class && scan.exported.get(symbol)?.isTypeOnly === false) return true;
  const found = attempt(placeOf(value), [], () => registerHandle(scan, symbol));
  if (!found) return false;
  const { handle } = found;
  if (handle.export === undefined) Object.assign(handle, { export: value.key, path: value.path });
  if (handle.export !== value.key || handle.path !== value.path) return !isFunction(type);
  scan.roots.add(handle.id);
  scanClassSide(scan, value, handle, value.node);
  return true;
}

/** Scans the constructor and the static members of an exported class. */
export function scanClassSide(scan: Scan, value: Export, handle: HandleType, declaration: ts.Declaration): void {
  const { tags, exportsAll } = scan;
  const exposed = tags.wordsOf(declaration, "atsExpose");
  if (tags.peek(declaration, "atsIgnore")) return;
  const type = scan.checker.getTypeOfSymbol(value.symbol);
  const isTagged = (node: ts.Node | undefined) => node !== undefined && tags.has(node, "ats");

  const signatures = constructorsOf(scan, type, declaration);
  const ownNodes =
    ts.isClassLike(declaration) && signatures.length > 0 ? declaration.members.filter(ts.isConstructorDeclaration) : [];
  if (
    signatures.length > 0 &&
    (ownNodes.filter(isTagged).length > 0 || exportsAll || exposed.includes("constructors"))
  ) {
    const written = signatures[0]?.declaration;
    scanConstructor(scan, value, handle, signatures, written && !scan.isForeign(written) ? written : declaration);
  }

  const path = [...(value.path ?? []), value.key];
  for (const property of type.getProperties()) {
    const symbol = scan.resolveAlias(property);
    const nodes = symbol.declarations ?? [];
    const [first] = nodes;
    if (!first || !isPublic(symbol) || isSymbolKeyed(symbol) || isExportedType(scan, symbol)) continue;
    if (nodes.some((node) => tags.has(node, "atsIgnore")) || isInherited(scan, first, declaration)) continue;
    // `static default = Decimal` only serves other ways of importing the class.
    if (scan.checker.getNonNullableType(scan.checker.getTypeOfSymbol(symbol)) === type) continue;
    const [tagged] = nodes.filter(isTagged);
    if (exportsAll ? tags.hides(symbol) : !tagged && !exposed.includes("statics")) continue;
    const key = property.name;
    scanValue(scan, { symbol, node: tagged ?? first, name: key, key, path, owner: handle });
  }
}

function constructorsOf(scan: Scan, type: ts.Type, declaration: ts.Declaration): ts.Signature[] {
  const hidden = ts.ModifierFlags.NonPublicAccessibilityModifier | ts.ModifierFlags.Abstract;
  const isOpen = (node: ts.Declaration | undefined) =>
    !node || (!(ts.getCombinedModifierFlags(node) & hidden) && !scan.tags.has(node, "atsIgnore"));
  return isOpen(declaration) ? type.getConstructSignatures().filter((one) => isOpen(one.declaration)) : [];
}

/** A static member is offered by the class that declares it, unless clients cannot reach that class. */
function isInherited(scan: Scan, member: ts.Declaration, declaration: ts.Declaration): boolean {
  const { parent } = member;
  if (parent === declaration || !ts.isClassLike(declaration)) return false;
  if (scan.isForeign(member)) return true;
  const base = ts.isClassLike(parent) && parent.name ? scan.checker.getSymbolAtLocation(parent.name) : undefined;
  return base !== undefined && scan.exported.has(base) && isHandleSymbol(scan, base);
}
