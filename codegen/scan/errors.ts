// Scans classes that extend Error.
//
// A tagged one may instead be meant as a handle type, which is what programs written against earlier releases have.
// It stays one if it exports a method, or if a signature uses it.

import { ts } from "ts-morph";
import type { ErrorType, TypeRef } from "../../protocol/schema.js";
import { problems, type Diagnostic } from "../diagnostics.js";
import type { Convert } from "./annotations.js";
import type { Scan } from "./context.js";
import { scanFields } from "./dtos.js";
import { runtimeClassOf, taggedDeclarationOf, taggedRootOf } from "./handle-types.js";
import { declaredIdentity, describeType } from "./identities.js";
import { baseTypesOf, builtInName, isFunction, isPublic, isSymbolKeyed } from "./shapes.js";
import { locationOf } from "./tags.js";

const COMMON_FIELDS = new Set(["name", "message", "stack", "cause"]);

export function errorRef(scan: Scan, type: ts.Type, convert: Convert): TypeRef {
  const symbol = nearestErrorClass(scan, [type]);
  if (!symbol) return { kind: "error" };
  if (!scan.exportsAll) scan.errorHandles.add(taggedRootOf(scan, symbol));
  return { kind: "error", id: registerError(scan, symbol, convert).id };
}

/** The first of some types, or of their bases, that clients know as a class of error. */
function nearestErrorClass(scan: Scan, types: ts.Type[]): ts.Symbol | undefined {
  const [type] = types.filter((one) => builtInName(one) === undefined && one.getProperty("message"));
  if (!type) return undefined;
  const symbol = type.getSymbol();
  const isNamed = symbol !== undefined && !symbol.name.startsWith("__");
  const isKnown = isNamed && (scan.exportsAll ? !scan.tags.hides(symbol) : taggedDeclarationOf(scan, symbol));
  return isKnown ? symbol : nearestErrorClass(scan, baseTypesOf(scan, type));
}

export function registerError(scan: Scan, symbol: ts.Symbol, convert: Convert): ErrorType {
  const known = scan.errors.get(symbol);
  if (known) return known;
  const type = scan.checker.getDeclaredTypeOfSymbol(symbol);
  const identity = declaredIdentity(scan, symbol, taggedDeclarationOf(scan, symbol));
  const exported = scan.exported.get(symbol);
  const described = describeType(scan, identity);
  const namespace = described.namespace ?? exported?.namespace;
  const error: ErrorType = { ...described, namespace, fields: [], ...runtimeClassOf(scan, type, exported) };
  scan.errors.set(symbol, error);
  const base = nearestErrorClass(scan, baseTypesOf(scan, type));
  error.base = base && registerError(scan, base, convert).id;
  // Its fields wait, as they may lead back to a DTO that is still open and may yet be refused.
  scan.deferred.push(() => scanMembers(scan, error, symbol, identity.node, convert));
  return error;
}

function scanMembers(scan: Scan, error: ErrorType, symbol: ts.Symbol, declaration: ts.Node, convert: Convert): void {
  const members = scan.checker
    .getDeclaredTypeOfSymbol(symbol)
    .getProperties()
    .filter((member) => isPublic(member) && isExported(scan, member, declaration));
  const isMethod = (member: ts.Symbol) => isFunction(scan.checker.getTypeOfSymbol(member));
  const methods = members.filter((member) => isMethod(member) && !isSymbolKeyed(member));
  if (methods.length > 0 && !scan.exportsAll) scan.errorHandles.add(taggedRootOf(scan, symbol));
  for (const { name, declarations: [node] = [] } of methods) {
    if (node?.parent !== declaration || name === "toString" || !scan.exportsAll) continue;
    scan.settle(node, error.id, [{ ...problems.errorMethod(`${error.name}.${name}`), location: locationOf(node) }]);
  }

  const faults: Diagnostic[] = [];
  const properties = members.filter((member) => !isMethod(member) && !COMMON_FIELDS.has(member.name));
  const { fields } = scanFields(scan, error, declaration, properties, faults, convert);
  // A subclass may narrow a field, but in an SDK it inherits its base's.
  const inherited = [...scan.errors.values()].find(({ id }) => id === error.base)?.fields ?? [];
  error.fields = [...inherited, ...fields.filter(({ key }) => !inherited.some((field) => field.key === key))];
  if (scan.exportsAll) scan.omit(declaration, error.id, faults);
  else scan.diagnostics.push(...faults);
}

function isExported(scan: Scan, member: ts.Symbol, owner: ts.Node): boolean {
  if (scan.exportsAll) return !scan.tags.hides(member);
  const kind = member.flags & ts.SymbolFlags.Method ? "methods" : "properties";
  const isTagged = member.declarations?.some((node) => scan.tags.has(node, "ats")) ?? false;
  return scan.tags.wordsOf(owner, "atsExpose").includes(kind) || isTagged;
}
