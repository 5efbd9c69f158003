// Turns TypeScript types into schema types.

import { ts } from "ts-morph";
import type { TypeRef } from "../../protocol/schema.js";
import { problems } from "../diagnostics.js";
import { annotated, returnTypeOf, show, typed, typeOfSymbol, withWrittenArgument, type Typed } from "./annotations.js";
import { Unsupported, type Scan } from "./context.js";
import { dtoRef } from "./dtos.js";
import { enumRef, literalEnumRef, stringLiteralsOf } from "./enums.js";
import { handleDeclarationOf, handleRef } from "./handle-types.js";
import { isBuiltIn } from "./program.js";
import { orUndefined, unionOf } from "./unions.js";

/** The `T` of `Promise<T>` or of `T | Promise<T>`. Nothing for any other type. */
export function promised(scan: Scan, value: Typed): Typed | undefined {
  const { type, node } = value;
  if (!type.isUnion()) return isPromise(type) ? typeArgument(scan, value, 0) : undefined;
  const promise = type.types.find(isPromise);
  if (!promise) return undefined;

  // An alias such as `MaybePromise<T>` has no member to read, but has the same argument.
  const written = node && ts.isUnionTypeNode(node) ? node.types.map((member) => typed(scan, member)) : [];
  const result = typeArgument(scan, written.find((member) => member.type === promise) ?? { type: promise, node }, 0);
  const isCovered = (member: ts.Type) => member === promise || scan.checker.isTypeAssignableTo(member, result.type);
  return type.types.every(isCovered) ? result : undefined;
}

function isPromise(type: ts.Type): boolean {
  const name = builtInName(type);
  return name === "Promise" || name === "PromiseLike";
}

export function toTypeRef(scan: Scan, value: Typed): TypeRef {
  const { type, node } = value;
  if (node && ts.isParenthesizedTypeNode(node)) return toTypeRef(scan, { type, node: node.type });
  if (node && ts.isUnionTypeNode(node)) {
    const members = node.types.map((member) => typed(scan, member));
    return unionOf(scan, type, members, toTypeRef);
  }
  const alias = aliasOf(scan, value);
  return alias ? aliasRef(scan, alias, type) : structureRef(scan, value);
}

/** A plain type alias that a library wrote, such as `type Port = number`. */
function aliasOf(scan: Scan, { type, node }: Typed): ts.Symbol | undefined {
  const written = node && ts.isTypeReferenceNode(node) ? scan.checker.getSymbolAtLocation(node.typeName) : undefined;
  const symbol = written ? scan.resolveAlias(written) : node ? undefined : type.aliasSymbol;
  const declaration = symbol?.declarations?.find(ts.isTypeAliasDeclaration);
  return declaration && !declaration.typeParameters && !isBuiltIn(declaration.getSourceFile()) ? symbol : undefined;
}

function aliasRef(scan: Scan, alias: ts.Symbol, type: ts.Type): TypeRef {
  const declaration = alias.declarations?.find(ts.isTypeAliasDeclaration);
  if (!declaration) throw new Error(`${alias.name} is not a type alias.`);
  const isRenaming = aliasOf(scan, { type, node: declaration.type }) !== undefined;
  if (!isRenaming && stringLiteralsOf(type)) return literalEnumRef(scan, alias, declaration, type);
  const namesShape = !isRenaming && !isPlainInterface(type) && brandOf(scan, type) === undefined;
  if (namesShape && isDataShape(scan, type)) return dtoRef(scan, alias, type, toTypeRef);

  if (scan.openAliases.has(alias)) throw unsupported(scan, type, "It refers to itself. Use an interface, or unknown.");
  scan.openAliases.add(alias);
  try {
    const ref = toTypeRef(scan, { type, node: declaration.type });
    if (ref.kind === "union" && !isRenaming) ref.name = scan.tags.describe(declaration, alias.name).name;
    return ref;
  } finally {
    scan.openAliases.delete(alias);
  }
}

function structureRef(scan: Scan, value: Typed): TypeRef {
  const { type } = value;
  const { flags } = type;
  if (flags & ts.TypeFlags.Any && !isWrittenAny(value)) {
    throw new Unsupported(problems.unresolvedType(value.node?.getText() ?? "any"));
  }
  if (flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return { kind: "any" };
  if (flags & ts.TypeFlags.EnumLike) return enumRef(scan, type);
  if (flags & ts.TypeFlags.String) return { kind: "string" };
  if (flags & ts.TypeFlags.Number) return { kind: "number" };
  if (flags & ts.TypeFlags.Boolean) return { kind: "boolean" };
  if (flags & ts.TypeFlags.StringLiteral) throw new Unsupported(problems.unnamedType(show(scan, type)));
  if (type.isUnion()) return unionOf(scan, type, inferredMembers(type), toTypeRef);
  if (type.isTypeParameter()) return constraintRef(scan, type);

  const brand = brandOf(scan, type);
  if (brand === "int" || brand === "duration") return { kind: brand };
  if (brand === "list") return { kind: "list", element: toTypeRef(scan, listElement(scan, value)) };
  if (flags & ts.TypeFlags.Object || isDataShape(scan, type)) return objectRef(scan, value);
  throw unsupported(scan, type);
}

function isWrittenAny({ node }: Typed): boolean {
  return node?.kind === ts.SyntaxKind.AnyKeyword;
}

/** The checker flattens `Mode | undefined`, but remembers what it was made from. */
function inferredMembers(union: ts.UnionType): Typed[] {
  const origin = (union as { origin?: ts.Type }).origin;
  return (origin?.isUnion() ? origin : union).types.map((type) => ({ type }));
}

/** `this`, and the `T` of a fluent function, stand for their handle type. */
function constraintRef(scan: Scan, type: ts.TypeParameter): TypeRef {
  const constraint = scan.checker.getBaseConstraintOfType(type);
  if (constraint && handleDeclarationOf(scan, constraint.symbol)) return toTypeRef(scan, { type: constraint });
  throw unsupported(scan, type, "A type parameter must extend one handle type.");
}

function objectRef(scan: Scan, value: Typed): TypeRef {
  const { checker } = scan;
  const { type } = value;
  const handle = handleRef(scan, type.symbol);
  if (handle) return handle;
  if (checker.isArrayType(type)) return { kind: "array", element: toTypeRef(scan, typeArgument(scan, value, 0)) };
  if (checker.isTupleType(type)) throw unsupported(scan, type, "Use an interface with named fields, or an array.");

  const builtIn = builtInName(type);
  if (builtIn !== undefined) return builtInRef(scan, builtIn, value);
  if (type.getCallSignatures().length > 0) return callbackRef(scan, type);
  const indexed = type.getStringIndexType();
  if (indexed && type.getProperties().length === 0) {
    return { kind: "record", value: toTypeRef(scan, recordValue(scan, value, indexed)) };
  }
  if (type.symbol && type.symbol.flags & ts.SymbolFlags.Class) {
    throw new Unsupported(problems.untaggedType(show(scan, type)));
  }
  if (!isDataShape(scan, type)) throw unsupported(scan, type);
  if (isPlainInterface(type)) return dtoRef(scan, type.symbol, type, toTypeRef);
  throw new Unsupported(problems.unnamedType(show(scan, type)));
}

function isPlainInterface(type: ts.Type): boolean {
  return type.isClassOrInterface() && !type.typeParameters?.length;
}

function builtInRef(scan: Scan, name: string, value: Typed): TypeRef {
  if (name === "Date") return { kind: "datetime" };
  if (name === "URL") return { kind: "uri" };
  if (name === "AbortSignal") return { kind: "cancellationToken" };
  if (name === "Promise") throw unsupported(scan, value.type, "Only a function's whole result can be a promise.");
  if (name !== "Map") throw unsupported(scan, value.type);

  const key = toTypeRef(scan, typeArgument(scan, value, 0));
  if (!["string", "int", "enum"].includes(key.kind)) {
    throw unsupported(scan, value.type, "The keys of a Map must be strings, Ints or members of an enum.");
  }
  return { kind: "dict", key, value: toTypeRef(scan, typeArgument(scan, value, 1)) };
}

function callbackRef(scan: Scan, type: ts.Type): TypeRef {
  const [signature, overload] = type.getCallSignatures();
  if (!signature || overload || ts.hasRestParameter(signature.getDeclaration())) {
    throw unsupported(scan, type, "A callback needs one signature, without a rest parameter.");
  }
  const result = promised(scan, returnTypeOf(scan, signature));
  if (!result) throw new Unsupported(problems.syncCallback(show(scan, type)));
  const parameters = signature.parameters.map((symbol, index) => {
    const declaration = symbol.valueDeclaration as ts.ParameterDeclaration;
    const ref = toTypeRef(scan, typeOfSymbol(scan, symbol));
    const name = ts.isIdentifier(declaration.name) ? symbol.name : `arg${index}`;
    return { name, type: declaration.questionToken ? orUndefined(ref) : ref };
  });
  return { kind: "callback", parameters, returns: toResultRef(scan, result) };
}

/** Like `toTypeRef`, where having no value is allowed too. */
export function toResultRef(scan: Scan, value: Typed): TypeRef {
  const isVoid = value.type.flags & (ts.TypeFlags.Void | ts.TypeFlags.Undefined | ts.TypeFlags.Never);
  return isVoid ? { kind: "void" } : toTypeRef(scan, value);
}

/** An object type that is nothing but named fields. */
function isDataShape(scan: Scan, type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.every((part) => isDataShape(scan, part));
  return (
    (type.flags & ts.TypeFlags.Object) !== 0 &&
    !(type.symbol && type.symbol.flags & ts.SymbolFlags.Class) &&
    !scan.checker.isArrayLikeType(type) &&
    builtInName(type) === undefined &&
    !handleDeclarationOf(scan, type.symbol) &&
    type.getCallSignatures().length + type.getConstructSignatures().length === 0 &&
    scan.checker.getIndexInfosOfType(type).length === 0
  );
}

function builtInName(type: ts.Type): string | undefined {
  const symbol = type.getSymbol();
  if (!symbol || !(symbol.flags & ts.SymbolFlags.Interface)) return undefined;
  return symbol.declarations?.some((declaration) => isBuiltIn(declaration.getSourceFile())) ? symbol.name : undefined;
}

function brandOf(scan: Scan, type: ts.Type): string | undefined {
  const property = type.isIntersection() ? type.getProperty("__ats") : undefined;
  const brand = property && scan.checker.getNonNullableType(scan.checker.getTypeOfSymbol(property));
  return brand?.isStringLiteral() ? brand.value : undefined;
}

function typeArgument(scan: Scan, { type, node }: Typed, index: number): Typed {
  const argument = scan.checker.getTypeArguments(type as ts.TypeReference)[index];
  if (!argument) throw unsupported(scan, type);
  return withWrittenArgument(scan, argument, node, index);
}

function listElement(scan: Scan, { type, node }: Typed): Typed {
  return withWrittenArgument(scan, type.getNumberIndexType() ?? type, node, 0);
}

function recordValue(scan: Scan, { type, node }: Typed, indexed: ts.Type): Typed {
  const signature = scan.checker.getIndexInfoOfType(type, ts.IndexKind.String)?.declaration;
  return signature ? annotated(scan, indexed, signature.type) : withWrittenArgument(scan, indexed, node, 1);
}

function unsupported(
  scan: Scan,
  type: ts.Type,
  remedy = "Use one of the types in docs/reference/tags-and-types.md.",
): Unsupported {
  return new Unsupported(problems.unsupportedType(show(scan, type), remedy));
}
