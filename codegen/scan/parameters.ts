// Reads a signature's parameters as callers see them, with a rest parameter of a tuple type spread out.

import { ts } from "ts-morph";
import { typeArgument, typeOfSymbol, type Typed } from "./annotations.js";
import type { Scan } from "./context.js";
import { elementsOf } from "./tuples.js";

export interface DeclaredParameter {
  name: string;
  /** For a rest parameter, the type of one item. */
  value: Typed;
  node?: ts.ParameterDeclaration;
  isOptional: boolean;
  isRest: boolean;
  isDestructured?: boolean;
}

export function declaredParameters(scan: Scan, signature: ts.Signature): DeclaredParameter[] {
  const parameters = signature.parameters.flatMap((symbol) => readParameter(scan, symbol));
  const taken = new Set(parameters.filter((one) => !one.isDestructured).map(({ name }) => name));
  for (const parameter of parameters.filter((one) => one.isDestructured)) {
    while (taken.has(parameter.name)) parameter.name += "_";
    taken.add(parameter.name);
  }
  return parameters;
}

function readParameter(scan: Scan, symbol: ts.Symbol): DeclaredParameter[] {
  const declaration = symbol.valueDeclaration;
  const node = declaration && ts.isParameter(declaration) ? declaration : undefined;
  const value = typeOfSymbol(scan, symbol);
  const isDestructured = node !== undefined && !ts.isIdentifier(node.name);
  const name = !isDestructured ? symbol.name : ts.isObjectBindingPattern(node.name) ? "options" : "items";
  if (!node?.dotDotDotToken) {
    const isOptional = node?.questionToken !== undefined || node?.initializer !== undefined;
    return [{ name, value, node, isOptional, isRest: false, isDestructured }];
  }
  if (scan.checker.isTupleType(value.type)) {
    const elements = elementsOf(scan, value);
    if (!elements.slice(0, -1).some(({ isRest }) => isRest)) {
      return elements.map(({ label, ...element }, index) => ({ ...element, name: label ?? `arg${index}`, node }));
    }
  }
  return [{ name, value: itemOf(scan, value), node, isOptional: true, isRest: true, isDestructured }];
}

function itemOf(scan: Scan, array: Typed): Typed {
  const { checker } = scan;
  if (checker.isArrayType(array.type)) return typeArgument(scan, array, 0);
  const constraint = checker.getBaseConstraintOfType(array.type) ?? array.type;
  return { type: constraint.getNumberIndexType() ?? checker.getUnknownType() };
}
