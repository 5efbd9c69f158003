// Pairs the checker's types with the annotations that they were written as.
//
// The checker forgets what SDKs need: the order of a union's members, and the alias of a lone literal. So a type
// is read from its annotation where it has one, and from the checker where it is inferred or computed.

import { ts } from "ts-morph";
import type { TypeRef } from "../../protocol/schema.js";
import { problems } from "../diagnostics.js";
import type { Scan } from "./context.js";
import { Unsupported, type Place } from "./places.js";

export type Convert = (scan: Scan, value: Typed, place: Place) => TypeRef;

/** A type, with its annotation if that can be trusted to say the same. */
export interface Typed {
  type: ts.Type;
  node?: ts.TypeNode;
}

export function typed(scan: Scan, node: ts.TypeNode): Typed {
  return { type: scan.checker.getTypeFromTypeNode(node), node: bare(node) };
}

function bare(node: ts.TypeNode): ts.TypeNode {
  return ts.isParenthesizedTypeNode(node) ? bare(node.type) : node;
}

/** The type of a property or parameter. */
export function typeOfSymbol(scan: Scan, symbol: ts.Symbol): Typed {
  const declaration = symbol.declarations?.[0];
  const type = scan.checker.getTypeOfSymbol(symbol);
  const node = declaration && !ts.isFunctionLike(declaration) ? (declaration as ts.HasType).type : undefined;
  const getter = symbol.declarations?.find(ts.isGetAccessor);
  return annotated(scan, type, node ?? getter?.type);
}

export function returnTypeOf(scan: Scan, signature: ts.Signature): Typed {
  const node = signature.declaration?.type;
  return annotated(
    scan,
    signature.getReturnType(),
    node && ts.isTypeNode(node) && !ts.isTypePredicateNode(node) ? node : undefined,
  );
}

/** An annotation inherited from a generic or mapped type no longer describes the member. */
export function annotated(scan: Scan, type: ts.Type, node: ts.TypeNode | undefined): Typed {
  const { checker } = scan;
  if (!node) return { type: type.isUnion() ? type : checker.getBaseTypeOfLiteralType(type) };
  const written = checker.getTypeFromTypeNode(node);
  const agrees =
    written === type ||
    isWithUndefined(type, written) ||
    (checker.isTypeAssignableTo(written, type) &&
      checker.isTypeAssignableTo(checker.getNonNullableType(type), written));
  return agrees ? { type: written, node: bare(node) } : { type };
}

/** An optional parameter's or field's type, told without the cost of asking what is assignable. */
function isWithUndefined(type: ts.Type, written: ts.Type): boolean {
  if (!type.isUnion()) return false;
  const parts = written.isUnion() ? written.types : [written];
  const [first, ...others] = type.types;
  return (
    first?.flags === ts.TypeFlags.Undefined &&
    others.length === parts.length &&
    others.every((one, index) => one === parts[index])
  );
}

/** Pairs a type argument with the annotation that it was written as: the `T` in `T[]`, `Map<K, T>` and the like. */
export function withWrittenArgument(
  scan: Scan,
  type: ts.Type,
  container: ts.TypeNode | undefined,
  index: number,
): Typed {
  const node = container && ts.isTypeOperatorNode(container) ? container.type : container;
  if (node && ts.isArrayTypeNode(node)) return annotated(scan, type, node.elementType);
  const written = node && ts.isTypeReferenceNode(node) ? node.typeArguments?.[index] : undefined;
  return written ? annotated(scan, type, written) : { type };
}

export function show(scan: Scan, type: ts.Type): string {
  return scan.checker.typeToString(type);
}

export function typeArgument(scan: Scan, { type, node }: Typed, index: number): Typed {
  const argument = scan.checker.getTypeArguments(type as ts.TypeReference)[index];
  if (!argument) throw unsupported(scan, type);
  return withWrittenArgument(scan, argument, node, index);
}

export function unsupported(
  scan: Scan,
  type: ts.Type,
  remedy = "Use one of the types in docs/reference/tags-and-types.md.",
): Unsupported {
  return new Unsupported(problems.unsupportedType(show(scan, type), remedy));
}
