// Questions about the checker's types: is it the language's own, a promise, data alone, something with methods?

import { ts } from "ts-morph";
import type { Scan } from "./context.js";
import { isBuiltIn, isNodes } from "./program.js";

const NODES_VALUES = new Set(["URL", "AbortSignal", "Buffer"]);
const builtInSymbols = new WeakMap<ts.Symbol, boolean>();

/** The name of a class or interface of the language's, or of one of Node's that crosses as a value. */
export function builtInName(type: ts.Type): string | undefined {
  const symbol = type.getSymbol();
  if (!symbol || !(symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class))) return undefined;
  let isOne = builtInSymbols.get(symbol);
  if (isOne === undefined) {
    const declares = (file: ts.SourceFile) => isBuiltIn(file) || (NODES_VALUES.has(symbol.name) && isNodes(file));
    isOne = symbol.declarations?.some((declaration) => declares(declaration.getSourceFile())) ?? false;
    builtInSymbols.set(symbol, isOne);
  }
  return isOne ? symbol.name : undefined;
}

export function isClass(type: ts.Type): boolean {
  return ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) !== 0;
}

/** What a class or interface extends. A mixin's base is an intersection, and counts as its parts. */
export function baseTypesOf(scan: Scan, type: ts.Type): ts.Type[] {
  if (type.isIntersection()) return type.types;
  const declared = (type as Partial<ts.TypeReference>).target ?? type;
  const bases = declared.isClassOrInterface() ? scan.checker.getBaseTypes(declared) : [];
  return bases.flatMap((base) => (base.isIntersection() ? base.types : [base]));
}

/** Whether a type is one of the language's, or extends it. */
export function extendsBuiltIn(scan: Scan, type: ts.Type, name: string): boolean {
  return builtInName(type) === name || baseTypesOf(scan, type).some((base) => extendsBuiltIn(scan, base, name));
}

export function isFunction(type: ts.Type): boolean {
  return type.getCallSignatures().length > 0;
}

export function isConstructor(type: ts.Type): boolean {
  return type.getConstructSignatures().length > 0;
}

export function isOptional(symbol: ts.Symbol): boolean {
  return (symbol.flags & ts.SymbolFlags.Optional) !== 0;
}

export function isSymbolKeyed(member: ts.Symbol): boolean {
  return (member.escapedName as string).startsWith("__@");
}

/** Whether anyone may use a member. What every object or function inherits is not the library's to offer. */
export function isPublic(member: ts.Symbol): boolean {
  const [node] = member.declarations ?? [];
  if (/^(constructor|prototype|__proto__)$/.test(member.name)) return false;
  if (!node) return true;
  const name = ts.getNameOfDeclaration(node);
  if (name && ts.isPrivateIdentifier(name)) return false;
  if (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) return false;
  const { parent } = node;
  const isUniversal = ts.isInterfaceDeclaration(parent) && /^(Object|\w*Function)$/.test(parent.name.text);
  return !(isUniversal && isBuiltIn(node.getSourceFile()));
}

export function isVariable(node: ts.Node): node is ts.VariableDeclaration | ts.BindingElement {
  return ts.isVariableDeclaration(node) || ts.isBindingElement(node);
}

export function isReadonly(member: ts.Symbol): boolean {
  if (member.flags & ts.SymbolFlags.Accessor) return !(member.flags & ts.SymbolFlags.SetAccessor);
  const [node] = member.declarations ?? [];
  if (node && isVariable(node)) return (ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) !== 0;
  return node !== undefined && (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Readonly) !== 0;
}

/**
 * Whether an object type is something to call rather than data. Options often have optional functions, and an
 * asynchronous one in a property is a callback that a client can give, so neither counts.
 */
export function hasMethods(scan: Scan, type: ts.Type): boolean {
  const isMethod = (member: ts.Symbol) => {
    if (isOptional(member)) return false;
    if (member.flags & ts.SymbolFlags.Method) return true;
    const signatures = scan.checker.getTypeOfSymbol(member).getCallSignatures();
    return signatures.some((signature) => !mayBePromise(scan, signature.getReturnType()));
  };
  return type.getProperties().some(isMethod) || baseTypesOf(scan, type).some(isClass);
}

export function isPromise(type: ts.Type): boolean {
  const name = builtInName(type);
  return name === "Promise" || name === "PromiseLike";
}

export function mayBePromise(scan: Scan, type: ts.Type): boolean {
  if (type.isUnion()) return type.types.some((member) => mayBePromise(scan, member));
  return isPromise(type) || extendsBuiltIn(scan, type, "Promise");
}

/** The brand of `Int`, `Duration` or `List`. */
export function brandOf(scan: Scan, type: ts.Type): string | undefined {
  const property = type.isIntersection() ? type.getProperty("__ats") : undefined;
  const brand = property && scan.checker.getNonNullableType(scan.checker.getTypeOfSymbol(property));
  return brand?.isStringLiteral() ? brand.value : undefined;
}
