import { ts } from "ts-morph";
import type { TypeRef } from "../../protocol/schema.js";
import { shortName, typeId, typeSignature, withoutNull } from "../../protocol/types.js";
import { problems, type Problem } from "../diagnostics.js";
import { pascalCase } from "../names.js";
import { show, type Convert, type Typed } from "./annotations.js";
import type { Scan } from "./context.js";
import { literalsRef, stringLiteralsOf } from "./enums.js";
import { declaredIdentity, placedIdentity, type Identity } from "./identities.js";
import { faultAt, Unsupported, type Place } from "./places.js";

const ABSENT = ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void;
/** SDKs name a union after its members, unless that would be longer than this. */
const LONGEST_NAME = 48;

/** The checker flattens `Mode | undefined`, but remembers what it was made from. */
export function inferredMembers(union: ts.UnionType): Typed[] {
  const origin = (union as { origin?: ts.Type }).origin;
  const types = (origin?.isUnion() ? origin : union).types;
  // It also orders literals by when it first met them, which would change with unrelated code.
  const literals = types.filter((type) => type.isStringLiteral()).toSorted((a, b) => (a.value < b.value ? -1 : 1));
  return [...types.filter((type) => !type.isStringLiteral()), ...literals].map((type) => ({ type }));
}

/**
 * A union's members, flattened and each only once, with `null` and `undefined` taken out into a nullable.
 * Its string literals make one enum. A member that cannot cross is left out, if another can.
 */
export function unionOf(scan: Scan, union: Typed, written: Typed[], place: Place, convert: Convert): TypeRef {
  const { type } = union;
  if (type.flags & ts.TypeFlags.Unknown) return { kind: "any" };
  const present = written.filter((member) => !(member.type.flags & (ABSENT | ts.TypeFlags.Never)));
  const inner = combine(scan, type, memberRefs(scan, union, present, place, convert), place);

  const parts = type.isUnion() ? type.types : [type];
  if (inner.kind === "any" || !parts.some((part) => part.flags & ABSENT)) return inner;
  return {
    kind: "nullable",
    inner,
    absent: parts.some((part) => part.flags & ts.TypeFlags.Null) ? "null" : "undefined",
  };
}

function memberRefs(scan: Scan, union: Typed, members: Typed[], place: Place, convert: Convert): TypeRef[] {
  const literals = members.filter(isBareLiteral).flatMap(({ type }) => stringLiteralsOf(type) ?? []);
  const shared = {
    ...place,
    isShared: place.isShared || members.length - literals.length + Math.min(literals.length, 1) > 1,
  };
  const refs: TypeRef[] = [];
  const faults: Problem[] = [];
  let literalsAt: number | undefined;
  for (const member of members) {
    try {
      if (isBareLiteral(member)) literalsAt ??= refs.length;
      else if (isNumberLiteral(member.type)) refs.push(numberRef(members));
      else refs.push(withoutNull(convert(scan, member, shared)));
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      faults.push(error.problem);
    }
  }
  // In `"utf8" | (string & {})` the literals are only hints.
  if (literalsAt !== undefined && !refs.some(({ kind }) => kind === "string")) {
    refs.splice(
      literalsAt,
      0,
      literalsRef(scan, literalsIdentity(scan, union, literals, shared), () => [...new Set(literals)]),
    );
  }
  const [fault] = faults;
  // A name that is not known makes the whole union `any` for the checker, and is a mistake to be put right.
  const mistake = scan.exportsAll
    ? undefined
    : faults.find(({ code }) => /^(unresolved|untagged|not-exported)/.test(code));
  if (fault && (refs.length === 0 || mistake)) throw new Unsupported(mistake ?? fault);
  if (fault) place.omitted.push(faultAt(place, fault));
  return refs;
}

function isBareLiteral({ type, node }: Typed): boolean {
  return type.isStringLiteral() && !(type.flags & ts.TypeFlags.EnumLike) && !(node && ts.isTypeReferenceNode(node));
}

function isNumberLiteral(type: ts.Type): type is ts.NumberLiteralType {
  return type.isNumberLiteral() && !(type.flags & ts.TypeFlags.EnumLike);
}

/** `-1 | 0 | 1` is a whole number. */
function numberRef(members: Typed[]): TypeRef {
  const isWide = ({ type }: Typed) =>
    type.flags & ts.TypeFlags.Number || (isNumberLiteral(type) && !Number.isSafeInteger(type.value));
  return { kind: members.some(isWide) ? "number" : "int" };
}

function literalsIdentity(scan: Scan, { type, node }: Typed, literals: string[], place: Place): Identity {
  if (type.aliasSymbol && !type.aliasTypeArguments && stringLiteralsOf(type))
    return declaredIdentity(scan, type.aliasSymbol);
  const spelt = literals.slice(0, 3).map(pascalCase).join("Or");
  const key =
    node && !ts.isTypeReferenceNode(node)
      ? node
      : `${place.namespace?.join(".")} ${place.name} ${JSON.stringify(literals)}`;
  return placedIdentity(key, place, () => (place.isShared ? ["Keyword", spelt] : [spelt]));
}

function combine(scan: Scan, union: ts.Type, refs: TypeRef[], place: Place): TypeRef {
  const [first, second] = refs;
  if (!second) return first ?? { kind: "any" };
  const { type, hasTwins } = merge(scan, refs, place);
  if (!hasTwins) return type;
  const problem = problems.ambiguousUnion(show(scan, union));
  if (!scan.exportsAll) throw new Unsupported(problem);
  place.omitted.push(faultAt(place, problem));
  return type;
}

/** The union of some types. Of members that could not be told apart, it keeps the first. */
export function merge(scan: Scan, refs: TypeRef[], place: Place): { type: TypeRef; hasTwins: boolean } {
  if (refs.some((ref) => ref.kind === "any")) return { type: { kind: "any" }, hasTwins: false };
  const flattened = refs.flatMap((ref) => (ref.kind === "union" ? ref.members : [ref]));
  const distinct = firstOfEach(flattened, typeSignature);
  const needed = distinct.filter((member) => !distinct.some((other) => covers(other, member, scan.exportsAll)));
  const members = firstOfEach(needed, runtimeShape);
  const hasTwins = members.length < needed.length;
  const [only] = members;
  if (only && members.length === 1) return { type: only, hasTwins };

  const isLong = scan.exportsAll && members.map(labelOf).join("Or").length > LONGEST_NAME;
  return {
    type: isLong ? { kind: "union", members, name: pascalCase(place.name) } : { kind: "union", members },
    hasTwins,
  };
}

function labelOf(type: TypeRef): string {
  return typeId(type).split(/[|,<]/).map(shortName).join("");
}

function firstOfEach(types: TypeRef[], keyOf: (type: TypeRef) => string): TypeRef[] {
  const firsts = new Map<string, TypeRef>();
  for (const type of types) if (!firsts.has(keyOf(type))) firsts.set(keyOf(type), type);
  return [...firsts.values()];
}

/** Whether one member takes all the values of another. `for await` reads either kind of stream. */
function covers(wide: TypeRef, narrow: TypeRef, mergesNumbers: boolean): boolean {
  if (wide.kind === "number") return mergesNumbers && narrow.kind === "int";
  return (
    wide.kind === "stream" &&
    narrow.kind === "stream" &&
    wide.isAsync &&
    !narrow.isAsync &&
    typeId(wide) === typeId(narrow)
  );
}

/** Members that share this would look the same to the server, or carry the same mark on the wire. */
function runtimeShape(type: TypeRef): string {
  if (type.kind === "duration") return "number";
  return typeId(type.kind === "list" ? { kind: "array", element: type.element } : type);
}

export function orUndefined(type: TypeRef): TypeRef {
  return type.kind === "nullable" || type.kind === "any"
    ? type
    : { kind: "nullable", inner: type, absent: "undefined" };
}

/** Something optional can be left out already, so `| undefined` adds nothing to its type. */
export function withoutUndefined(type: TypeRef): TypeRef {
  return type.kind === "nullable" && type.absent === "undefined" ? type.inner : type;
}
