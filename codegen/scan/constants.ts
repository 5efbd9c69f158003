// Scans exported constants. A scan never runs the library, so values are read from the source or from literal types.

import { ts } from "ts-morph";
import { getOwn, isJsonObject, type Json } from "../../protocol/json.js";
import type { Constant, Declaration, TypeRef } from "../../protocol/schema.js";
import { typeOfSymbol, type Typed } from "./annotations.js";
import type { Scan } from "./context.js";
import { placeOf, type Value } from "./functions.js";
import { attempt, within, type Place } from "./places.js";
import { isReadonly, isVariable } from "./shapes.js";
import { toTypeRef } from "./types.js";

/** Says whether the value could be read. One that could not is fetched from the running library instead. */
export function readConstants(scan: Scan, exported: Value): boolean {
  const { symbol, node, name, namespace } = exported;
  if (!isVariable(node) || !isReadonly(symbol)) return false;
  const value =
    ts.isVariableDeclaration(node) && node.initializer
      ? evaluate(scan, node.initializer)
      : literalOf(scan, scan.checker.getTypeOfSymbol(symbol));
  if (value === undefined) return false;
  const declaration = { ...scan.tags.describe(node, name), namespace };
  const constants = constantsIn(scan, { symbol, declaration, groups: [], place: placeOf(exported) }, value);
  if (!constants || constants.length === 0) return false;
  scan.constants.push(...constants);
  scan.settle(node, undefined, []);
  return true;
}

interface Slot {
  symbol: ts.Symbol;
  declaration: Declaration;
  groups: string[];
  place: Place;
}

/** An object without a named type is a group: each of its fields is a constant. */
function constantsIn(scan: Scan, { symbol, declaration, groups, place }: Slot, value: Json): Constant[] | undefined {
  const typed = typeOfSymbol(scan, symbol);
  if (!isJsonObject(value) || !isGroup(typed.type)) {
    const type = attempt(place, [], () => constantType(scan, typed, place));
    const wireValue = type && toWire(scan, type, value);
    return type && wireValue !== undefined ? [{ ...declaration, groups, type, value: wireValue }] : undefined;
  }
  const visible = typed.type.getProperties().filter((field) => !scan.exportsAll || !scan.tags.hides(field));
  const fields = visible.map((field) => {
    const described = scan.tags.describe(field.declarations?.[0] ?? place.node, field.name);
    const slot = { symbol: field, groups: [...groups, declaration.name], place: within(place, field.name) };
    const fieldValue = getOwn(value, field.name) ?? null;
    return constantsIn(scan, { ...slot, declaration: { ...described, namespace: declaration.namespace } }, fieldValue);
  });
  return fields.every((constants) => constants !== undefined) ? fields.flat() : undefined;
}

function isGroup(type: ts.Type): boolean {
  const isAnonymous = (type.getSymbol()?.flags ?? 0) & (ts.SymbolFlags.ObjectLiteral | ts.SymbolFlags.TypeLiteral);
  return isAnonymous !== 0 && !type.aliasSymbol && !type.getStringIndexType();
}

/** `as const` makes a tuple of an array, and a declaration file gives each value a type of its own. */
function constantType(scan: Scan, typed: Typed, place: Place): TypeRef {
  const { checker } = scan;
  const widened = (type: ts.Type) => toTypeRef(scan, { type: checker.getBaseTypeOfLiteralType(type) }, place);
  const element = checker.isTupleType(typed.type) ? typed.type.getNumberIndexType() : undefined;
  if (element) return { kind: "array", element: widened(element) };
  return typed.node && ts.isLiteralTypeNode(typed.node) ? widened(typed.type) : toTypeRef(scan, typed, place);
}

function evaluate(scan: Scan, node: ts.Expression, depth = 0): Json | undefined {
  if (depth > 64) return undefined;
  const next = (child: ts.Expression) => evaluate(scan, child, depth + 1);
  if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node) || ts.isParenthesizedExpression(node)) {
    return next(node.expression);
  }
  if (ts.isArrayLiteralExpression(node)) return allDefined(node.elements.map(next));
  if (ts.isObjectLiteralExpression(node)) {
    const entries = node.properties.map((property): [string, Json | undefined] => {
      const name = property.name && scan.checker.getSymbolAtLocation(property.name)?.name;
      return [
        name ?? "",
        name !== undefined && ts.isPropertyAssignment(property) ? next(property.initializer) : undefined,
      ];
    });
    return definedEntries(entries);
  }
  if (ts.isBinaryExpression(node)) return calculate(node.operatorToken.kind, next(node.left), next(node.right));
  const initializer = ts.isIdentifier(node) ? constantInitializerOf(scan, node) : undefined;
  return initializer ? next(initializer) : literalOf(scan, scan.checker.getTypeAtLocation(node));
}

function constantInitializerOf(scan: Scan, name: ts.Identifier): ts.Expression | undefined {
  const symbol = scan.checker.getSymbolAtLocation(name);
  const declaration = symbol && scan.resolveAlias(symbol).valueDeclaration;
  const isConstant = declaration && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  return isConstant && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
}

/** Sums and products, as in `5 * 60 * 1000`. */
function calculate(operator: ts.SyntaxKind, left: Json | undefined, right: Json | undefined): Json | undefined {
  const isSum = operator === ts.SyntaxKind.PlusToken;
  if (typeof left === "string" && typeof right === "string") return isSum ? left + right : undefined;
  if (typeof left !== "number" || typeof right !== "number") return undefined;
  if (isSum) return left + right;
  return operator === ts.SyntaxKind.AsteriskToken ? left * right : undefined;
}

/** The one value that a type admits. In a declaration file that is all there is to go by. */
function literalOf(scan: Scan, type: ts.Type, depth = 0): Json | undefined {
  const { checker } = scan;
  if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
  if (type.flags & ts.TypeFlags.BooleanLiteral) return checker.typeToString(type) === "true";
  if (type.flags & ts.TypeFlags.Null) return null;
  if (depth > 64) return undefined;
  if (checker.isTupleType(type)) {
    return allDefined(
      checker.getTypeArguments(type as ts.TypeReference).map((item) => literalOf(scan, item, depth + 1)),
    );
  }
  if (!isGroup(type) || type.getCallSignatures().length > 0) return undefined;
  const fields = type.getProperties();
  return definedEntries(
    fields.map((field) => [field.name, literalOf(scan, checker.getTypeOfSymbol(field), depth + 1)]),
  );
}

/** The value as it would travel: enum members by name. Gives nothing for a type that a constant cannot have. */
function toWire(scan: Scan, type: TypeRef, value: Json): Json | undefined {
  switch (type.kind) {
    case "string":
    case "boolean":
      return value;
    case "int":
      return Number.isSafeInteger(value) ? value : undefined;
    case "number":
    case "duration":
      return Number.isFinite(value) ? value : undefined;
    case "nullable":
      return value === null ? null : toWire(scan, type.inner, value);
    case "enum": {
      const members = [...scan.enums.values()].find(({ id }) => id === type.id)?.members;
      return members?.find((member) => member.value === value)?.name;
    }
    case "array":
      return Array.isArray(value) ? allDefined(value.map((item) => toWire(scan, type.element, item))) : undefined;
    case "record":
      return mapFields(scan, value, () => type.value);
    case "dto": {
      const fields = [...scan.dtos.values()].find(({ id }) => id === type.id)?.fields;
      return mapFields(scan, value, (key) => fields?.find((field) => field.key === key)?.type);
    }
    default:
      return undefined;
  }
}

function mapFields(scan: Scan, value: Json, typeOf: (key: string) => TypeRef | undefined): Json | undefined {
  if (!isJsonObject(value)) return undefined;
  return definedEntries(
    Object.entries(value).map(([key, item = null]) => {
      const type = typeOf(key);
      return [key, type && toWire(scan, type, item)];
    }),
  );
}

function allDefined(items: (Json | undefined)[]): Json[] | undefined {
  return items.every((item) => item !== undefined) ? items : undefined;
}

function definedEntries(entries: [string, Json | undefined][]): Json | undefined {
  return entries.every(([, value]) => value !== undefined) ? Object.fromEntries(entries) : undefined;
}
