import { ts } from "ts-morph";
import type { EnumMember, EnumType, TypeRef } from "../../protocol/schema.js";
import { problems, type Diagnostic } from "../diagnostics.js";
import type { Typed } from "./annotations.js";
import type { Scan } from "./context.js";
import { declaredIdentity, describeType, type Identity } from "./identities.js";
import { Unsupported } from "./places.js";
import { locationOf } from "./tags.js";

/** Registers a declared enum, given its type or one member's. */
export function enumRef(scan: Scan, type: ts.Type): TypeRef {
  const declared = type.symbol.declarations?.find((node) => ts.isEnumMember(node) || ts.isEnumDeclaration(node));
  const declaration = declared && ts.isEnumMember(declared) ? declared.parent : (declared as ts.EnumDeclaration);
  const symbol = scan.checker.getSymbolAtLocation(declaration.name) ?? type.symbol;
  return register(scan, declaredIdentity(scan, symbol, declaration), (id) => declaredMembers(scan, declaration, id));
}

/** Registers a union of string literals, which may also have `null` and `undefined`. */
export function literalEnumRef(scan: Scan, identity: Identity, { type, node }: Required<Typed>): TypeRef {
  const ref = literalsRef(scan, identity, () => inWrittenOrder(scan, node, stringLiteralsOf(type) ?? []));
  const parts = type.isUnion() ? type.types : [];
  if (parts.some((part) => part.flags & ts.TypeFlags.Null)) return { kind: "nullable", inner: ref, absent: "null" };
  const isOptional = parts.some((part) => part.flags & ts.TypeFlags.Undefined);
  return isOptional ? { kind: "nullable", inner: ref, absent: "undefined" } : ref;
}

/** Registers an enum in which each literal is its own name. */
export function literalsRef(scan: Scan, identity: Identity, literals: () => string[]): TypeRef {
  return register(scan, identity, () => {
    const location = locationOf(identity.node);
    return literals().map((value) => ({ name: value, value, location }));
  });
}

/** The literals of a type that has nothing else but `null` and `undefined`. */
export function stringLiteralsOf(type: ts.Type): string[] | undefined {
  const parts = (type.isUnion() ? type.types : [type]).filter(
    (part) => !(part.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)),
  );
  const literals = parts
    .filter((part) => part.isStringLiteral())
    .filter(({ flags }) => !(flags & ts.TypeFlags.EnumLike));
  return parts.length > 0 && literals.length === parts.length ? literals.map((literal) => literal.value) : undefined;
}

/** The checker orders literals by when it first met them, which would change with unrelated code. */
function inWrittenOrder(scan: Scan, node: ts.TypeNode, values: string[]): string[] {
  const written = (ts.isUnionTypeNode(node) ? [...node.types] : [node]).flatMap(
    (member) => stringLiteralsOf(scan.checker.getTypeFromTypeNode(member))?.toSorted() ?? [],
  );
  return [...new Set([...written, ...values])];
}

function register(scan: Scan, identity: Identity, membersOf: (id: string) => EnumMember[]): TypeRef {
  let type: EnumType | undefined = scan.enums.get(identity.key);
  if (!type) {
    const { id: path, ...declaration } = describeType(scan, identity);
    const [pinned = path.replace("/", ".")] = identity.isDeclared ? scan.tags.wordsOf(identity.node, "atsId") : [];
    const id = `enum:${pinned}`;
    type = { id, ...declaration, members: membersOf(id) };
    if (type.members.length === 0) {
      throw new Unsupported(problems.unsupportedType(type.name, "Give the enum a member with a constant value."));
    }
    scan.enums.set(identity.key, type);
  }
  return { kind: "enum", id: type.id };
}

function declaredMembers(scan: Scan, declaration: ts.EnumDeclaration, id: string): EnumMember[] {
  const members = new Map<string | number, EnumMember>();
  const faults: Diagnostic[] = [];
  for (const node of declaration.members) {
    if (scan.tags.has(node, "atsIgnore") || (scan.exportsAll && scan.tags.isInternal(node))) continue;
    const member = scan.tags.describe(node, scan.checker.getSymbolAtLocation(node.name)?.name ?? node.name.getText());
    const { name, location } = member;
    const value = scan.checker.getConstantValue(node);
    const earlier = value === undefined ? undefined : members.get(value);
    if (value === undefined) faults.push({ ...problems.notConstant(name), location });
    else if (earlier) faults.push({ ...problems.duplicateEnumValue(earlier.name, name), location });
    else members.set(value, { ...member, value });
  }
  if (scan.exportsAll) scan.omit(declaration, id, faults);
  else scan.diagnostics.push(...faults);
  return [...members.values()];
}
