// Turns TypeScript types into schema types.

import { ts } from "ts-morph";
import type { TypeRef } from "../../protocol/schema.js";
import { problems } from "../diagnostics.js";
import { annotated, typeArgument, typed, unsupported, withWrittenArgument, type Typed } from "./annotations.js";
import { builtInRef } from "./built-ins.js";
import { callbackRef, isPlainFunction } from "./callbacks.js";
import type { Scan } from "./context.js";
import { dtoRef } from "./dtos.js";
import { enumRef, literalEnumRef, stringLiteralsOf } from "./enums.js";
import { errorRef } from "./errors.js";
import { handleRef, isHandleSymbol, literalHandleRef } from "./handle-types.js";
import { declaredIdentity, objectIdentity } from "./identities.js";
import { Unsupported, within, type Place } from "./places.js";
import { isBuiltIn } from "./program.js";
import {
  brandOf,
  builtInName,
  extendsBuiltIn,
  hasMethods,
  isClass,
  isConstructor,
  isFunction,
  isPublic,
  isSymbolKeyed,
} from "./shapes.js";
import { tupleRef } from "./tuples.js";
import { inferredMembers, unionOf } from "./unions.js";

const ANY: TypeRef = { kind: "any" };
/** How many collections, functions and aliases may enclose a type before it is taken for `unknown`. */
const MAX_OPEN = 24;
/** The same for handle types without a name, each reached through a member of the last. */
const MAX_DISTANCE = 3;

export function toTypeRef(scan: Scan, value: Typed, place: Place): TypeRef {
  const { type, node } = value;
  if (node && ts.isParenthesizedTypeNode(node)) return toTypeRef(scan, { type, node: node.type }, place);
  if (node && ts.isUnionTypeNode(node)) {
    const members = node.types.map((member) => typed(scan, member));
    return unionOf(scan, value, members, place, toTypeRef);
  }
  const alias = aliasOf(scan, value);
  return alias ? aliasRef(scan, alias, type, place) : structureRef(scan, value, place);
}

/** A plain type alias that a library wrote, such as `type Port = number`. */
function aliasOf(scan: Scan, { type, node }: Typed): ts.Symbol | undefined {
  const name =
    node &&
    (ts.isTypeReferenceNode(node) ? node.typeName : ts.isImportTypeNode(node) && scan.exportsAll && node.qualifier);
  const written = name ? scan.checker.getSymbolAtLocation(name) : undefined;
  const symbol = written ? scan.resolveAlias(written) : node ? undefined : type.aliasSymbol;
  const declaration = symbol?.declarations?.find(ts.isTypeAliasDeclaration);
  return declaration && !declaration.typeParameters && !isBuiltIn(declaration.getSourceFile()) ? symbol : undefined;
}

function aliasRef(scan: Scan, alias: ts.Symbol, type: ts.Type, place: Place): TypeRef {
  const declaration = alias.declarations?.find(ts.isTypeAliasDeclaration);
  if (!declaration) throw new Error(`${alias.name} is not a type alias.`);
  const isRenaming = aliasOf(scan, { type, node: declaration.type }) !== undefined;
  const identity = declaredIdentity(scan, alias, declaration);
  if (!isRenaming && stringLiteralsOf(type)) return literalEnumRef(scan, identity, { type, node: declaration.type });
  const namesShape = !isRenaming && !isPlainInterface(type) && brandOf(scan, type) === undefined;
  if (namesShape && isData(scan, type)) return dtoRef(scan, identity, type, toTypeRef);

  const [name = alias.name] = identity.candidates();
  const inner = { ...place, name, namespace: identity.namespace, isShared: false };
  const ref = expanding(scan, alias, () => toTypeRef(scan, { type, node: declaration.type }, inner));
  if (ref.kind === "union" && !isRenaming) ref.name = scan.tags.describe(declaration, name).name;
  return ref;
}

/** Where a type without a name of its own refers to itself, it is `unknown`: the values still cross. */
function expanding(scan: Scan, subject: ts.Symbol | ts.Type, expand: () => TypeRef): TypeRef {
  const { open } = scan.expansion;
  if (open.has(subject) || open.size >= MAX_OPEN) return ANY;
  open.add(subject);
  try {
    return expand();
  } finally {
    open.delete(subject);
  }
}

function structureRef(scan: Scan, value: Typed, place: Place): TypeRef {
  const { type } = value;
  const { flags } = type;
  if (flags & ts.TypeFlags.Any && !isMeantAsAny(scan, value)) {
    throw new Unsupported(problems.unresolvedType(value.node?.getText() ?? type.aliasSymbol?.name ?? "any"));
  }
  if (flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive)) return ANY;
  if (flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void)) return ANY;
  if (flags & ts.TypeFlags.EnumLike) return enumRef(scan, type);
  if (flags & ts.TypeFlags.BooleanLike) return { kind: "boolean" };
  if (flags & ts.TypeFlags.BigIntLike) return { kind: "bigint" };
  if (flags & ts.TypeFlags.Number) return { kind: "number" };
  if (type.isUnion()) return unionOf(scan, value, inferredMembers(type), place, toTypeRef);
  if (flags & (ts.TypeFlags.StringLiteral | ts.TypeFlags.NumberLiteral))
    return unionOf(scan, value, [{ type }], place, toTypeRef);
  if (flags & (ts.TypeFlags.StringLike | ts.TypeFlags.Index)) return { kind: "string" };
  if (flags & ts.TypeFlags.Instantiable) return constraintRef(scan, type, place);
  if (type.isIntersection()) return intersectionRef(scan, value, type, place);
  if (flags & ts.TypeFlags.Object) return objectRef(scan, value, place);
  throw unsupported(scan, type);
}

/** The checker also gives `any` for a name that it cannot find, and for a parameter without an annotation. */
function isMeantAsAny(scan: Scan, { type, node }: Typed): boolean {
  if (type !== scan.checker.getAnyType()) return false;
  return node !== undefined || scan.exportsAll || scan.expansion.nesting.length > 0;
}

/** A type parameter, or a type that waits for one, stands for its constraint. */
function constraintRef(scan: Scan, type: ts.Type, place: Place): TypeRef {
  const constraint = scan.checker.getBaseConstraintOfType(type);
  if (!constraint || constraint === type || constraint.flags & ts.TypeFlags.Never) return ANY;
  if (constraint === scan.checker.getAnyType()) return ANY;
  const declaration = type.isTypeParameter()
    ? type.symbol.declarations?.find(ts.isTypeParameterDeclaration)
    : undefined;
  const written = declaration?.constraint && typed(scan, declaration.constraint);
  return expanding(scan, type, () =>
    toTypeRef(scan, written?.type === constraint ? written : { type: constraint }, place),
  );
}

function intersectionRef(scan: Scan, value: Typed, type: ts.IntersectionType, place: Place): TypeRef {
  const brand = brandOf(scan, type);
  if (brand === "int" || brand === "duration") return { kind: brand };
  if (brand === "list") {
    const element = withWrittenArgument(scan, type.getNumberIndexType() ?? type, value.node, 0);
    return { kind: "list", element: toTypeRef(scan, element, within(place, "Item")) };
  }
  if (type.types.some(({ flags }) => flags & ts.TypeFlags.Instantiable)) return constraintRef(scan, type, place);

  // A brand on a primitive, an array or an object of some class does not change what it is.
  const isWhole = (part: ts.Type) =>
    !(part.flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive)) ||
    isClass(part) ||
    builtInName(part) !== undefined ||
    scan.checker.isArrayLikeType(part) ||
    (!scan.exportsAll && isHandleSymbol(scan, part.getSymbol()));
  const whole = type.types.find(isWhole);
  return whole ? toTypeRef(scan, { type: whole }, place) : literalRef(scan, value, place);
}

function objectRef(scan: Scan, value: Typed, place: Place): TypeRef {
  const { checker } = scan;
  const { type } = value;
  // The commonest cases come first: the tests below make the checker resolve all of a type's members.
  if (isInstance(type) && isHandleSymbol(scan, type.symbol)) return handleRef(scan, type.symbol);
  const dto = scan.dtos.get(type.aliasSymbol ?? type.symbol);
  if (dto && isPlainInterface(type)) return { kind: "dto", id: dto.id };
  if (checker.isArrayType(type)) return arrayRef(scan, type, typeArgument(scan, value, 0), place);
  if (isConstructor(type) && (isClass(type) || !isFunction(type)))
    throw new Unsupported(problems.classAsValue(checker.typeToString(type)));
  if (checker.isTupleType(type)) return expanding(scan, type, () => tupleRef(scan, value, place, toTypeRef));
  if (extendsBuiltIn(scan, type, "Error")) return errorRef(scan, type, toTypeRef);

  const builtIn = builtInName(type);
  const element = checker.isArrayLikeType(type) && !isClass(type) ? type.getNumberIndexType() : undefined;
  if (element) return arrayRef(scan, type, { type: element }, place);
  if (builtIn !== undefined) return expanding(scan, type, () => builtInRef(scan, builtIn, value, place, toTypeRef));
  if (isClass(type)) throw new Unsupported(problems.untaggedType(checker.typeToString(type)));
  return literalRef(scan, value, place);
}

/** `typeof Cart` has the class's symbol too. */
function isInstance(type: ts.Type): boolean {
  return ((type as ts.ObjectType).objectFlags & (ts.ObjectFlags.ClassOrInterface | ts.ObjectFlags.Reference)) !== 0;
}

function arrayRef(scan: Scan, type: ts.Type, element: Typed, place: Place): TypeRef {
  if (element.type.flags & ts.TypeFlags.Never) return { kind: "array", element: ANY };
  return expanding(scan, type, () => ({ kind: "array", element: toTypeRef(scan, element, within(place, "Item")) }));
}

/** An object type that is known only by its members. */
function literalRef(scan: Scan, value: Typed, place: Place): TypeRef {
  const { type } = value;
  if (isData(scan, type)) return dtoRef(scan, objectIdentity(scan, type, place), type, toTypeRef);
  const viewed = viewedHandleOf(scan, type);
  if (viewed) return handleRef(scan, viewed);

  const wantsHandle = isFunction(type) ? place.isOutgoing && !isPlainFunction(type) : hasMethods(scan, type);
  if (scan.exportsAll && wantsHandle) return scan.distance < MAX_DISTANCE ? literalHandleRef(scan, type, place) : ANY;
  if (isFunction(type)) return expanding(scan, type, () => callbackRef(scan, type, place, toTypeRef));
  if (isConstructor(type)) throw new Unsupported(problems.classAsValue(scan.checker.typeToString(type)));

  const indexed = type.getStringIndexType() ?? scan.checker.getIndexInfosOfType(type)[0]?.type;
  if (!indexed) return ANY;
  // A DTO would lose the keys that it does not declare.
  if (type.getProperties().length > 0 || indexed.flags & ts.TypeFlags.Never) return { kind: "record", value: ANY };
  const values = recordValue(scan, value, indexed);
  return expanding(scan, type, () => ({ kind: "record", value: toTypeRef(scan, values, within(place, "Value")) }));
}

/** `Readonly<Cart>` and `Omit<Cart, "add">` are still carts. */
function viewedHandleOf(scan: Scan, type: ts.Type): ts.Symbol | undefined {
  const symbol = type.aliasTypeArguments?.[0]?.getSymbol();
  const isView = /^(Readonly|Required|Omit|Pick)$/.test(type.aliasSymbol?.name ?? "");
  return isView && isHandleSymbol(scan, symbol) && hasMethods(scan, type) ? symbol : undefined;
}

function isPlainInterface(type: ts.Type): boolean {
  return type.isClassOrInterface() && !type.typeParameters?.length;
}

/** An object type that is nothing but named fields. */
function isData(scan: Scan, type: ts.Type): boolean {
  const { checker } = scan;
  const isPlain = (part: ts.Type) =>
    (part.flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive)) !== 0 &&
    !isClass(part) &&
    !checker.isArrayLikeType(part) &&
    builtInName(part) === undefined &&
    !extendsBuiltIn(scan, part, "Error") &&
    !isHandleSymbol(scan, part.getSymbol());
  if (!(type.isIntersection() ? type.types : [type]).every(isPlain)) return false;
  if (isFunction(type) || isConstructor(type) || checker.getIndexInfosOfType(type).length > 0) return false;

  // `{}` takes any value. A tagged library may still mean a DTO that has no fields yet.
  const hasFields = type.getProperties().some((field) => isPublic(field) && !isSymbolKeyed(field));
  if (scan.exportsAll) return hasFields && !hasMethods(scan, type);
  const isNamed = isPlainInterface(type) || (type.aliasSymbol !== undefined && !type.aliasTypeArguments);
  return isNamed || (hasFields && !viewedHandleOf(scan, type));
}

function recordValue(scan: Scan, { type, node }: Typed, indexed: ts.Type): Typed {
  const signature = scan.checker.getIndexInfoOfType(type, ts.IndexKind.String)?.declaration;
  return signature ? annotated(scan, indexed, signature.type) : withWrittenArgument(scan, indexed, node, 1);
}
