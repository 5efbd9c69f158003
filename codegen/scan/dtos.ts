import { ts } from "ts-morph";
import type { DtoField, DtoType, TypeRef } from "../../protocol/schema.js";
import { typeSignature } from "../../protocol/types.js";
import { MARKERS } from "../../protocol/wire.js";
import { problems, type Diagnostic } from "../diagnostics.js";
import { upperFirst } from "../names.js";
import { typeOfSymbol, type Convert } from "./annotations.js";
import type { Scan } from "./context.js";
import { parentsOf } from "./handle-types.js";
import { describeType, type Identity } from "./identities.js";
import { attempt, Unsupported, type Place } from "./places.js";
import { baseTypesOf, isOptional, isPublic, isSymbolKeyed } from "./shapes.js";
import { locationOf } from "./tags.js";
import { withoutUndefined } from "./unions.js";

/** Applied types can grow without end. Past these limits the rest is `unknown`, so that its values still cross. */
const LIMITS = { nesting: 8, repeats: 3, count: 200 };

/** Registers an object type of data alone, and all that its fields reach. */
export function dtoRef(scan: Scan, identity: Identity, type: ts.Type, convert: Convert): TypeRef {
  const known = scan.dtos.get(identity.key);
  if (known) return { kind: "dto", id: known.id };
  const refusal = scan.refusedDtos.get(identity.key);
  if (refusal) throw new Unsupported(refusal);
  if (!scan.exportsAll && type.isClassOrInterface() && parentsOf(scan, type.symbol).length > 0) {
    throw new Unsupported(problems.untaggedType(type.symbol.name));
  }

  const outer = scan.expansion;
  const nesting = identity.isDeclared ? [] : [...outer.nesting, type.getSymbol()];
  const count = outer.nesting.length === 0 ? 0 : outer.count + 1;
  const repeats = nesting.filter((symbol) => symbol && symbol === type.getSymbol()).length;
  if (nesting.length > LIMITS.nesting || repeats > LIMITS.repeats || (nesting.length > 0 && count > LIMITS.count)) {
    return { kind: "any" };
  }
  // A DTO may refer to itself through an alias that is being expanded; its name ends the recursion.
  scan.expansion = { open: new Set(), nesting, count };
  try {
    return { kind: "dto", id: register(scan, identity, type, convert).id };
  } finally {
    if (!identity.isDeclared) outer.count = scan.expansion.count;
    scan.expansion = outer;
  }
}

function register(scan: Scan, identity: Identity, type: ts.Type, convert: Convert): DtoType {
  const dto: DtoType = { ...describeType(scan, identity), fields: [] };
  const position = scan.dtos.size;
  scan.dtos.set(identity.key, dto);

  const faults: Diagnostic[] = [];
  const { fields, omitted } = scanFields(scan, dto, identity.node, type.getProperties(), faults, convert);
  dto.fields = fields;
  // With none of its fields, such as a visitor without its functions, it would be of no use.
  const [fault] = fields.length === 0 && scan.exportsAll ? [...faults, ...omitted] : faults;
  if (!fault || !scan.exportsAll) {
    scan.diagnostics.push(...faults);
    return dto;
  }
  // Those that were registered since may refer to this one. They are scanned again where they are next used.
  for (const key of [...scan.dtos.keys()].slice(position)) scan.dtos.delete(key);
  const problem = { code: fault.code, message: fault.message, remedy: fault.remedy };
  scan.refusedDtos.set(identity.key, problem);
  throw new Unsupported(problem);
}

/** An optional field that cannot cross is left out. A required one is added to `faults`. */
export function scanFields(
  scan: Scan,
  owner: Pick<DtoType, "id" | "name" | "namespace">,
  declaration: ts.Node,
  properties: ts.Symbol[],
  faults: Diagnostic[],
  convert: Convert,
): { fields: DtoField[]; omitted: Diagnostic[] } {
  const omitted: Diagnostic[] = [];
  const fields = properties.flatMap((property): DtoField | [] => {
    const [ownNode] = property.declarations ?? [];
    if (!isField(scan, property)) return [];
    const node = ownNode ?? declaration;
    const key = property.name;
    if (MARKERS.includes(key)) {
      const fault = { ...problems.reservedField(key), location: locationOf(node) };
      if (isOptional(property) && scan.exportsAll) scan.omit(node, owner.id, [fault]);
      else faults.push(fault);
      return [];
    }
    const described = ownNode ? scan.tags.describe(node, key) : { name: key, location: locationOf(node) };
    const name = (declarerOf(scan, property) ?? owner.name) + upperFirst(key);
    const place: Place = { name, namespace: owner.namespace, subject: `${owner.name}.${key}`, node, omitted: [] };
    const type = attempt(place, isOptional(property) ? place.omitted : faults, () =>
      convert(scan, typeOfSymbol(scan, property), place),
    );
    scan.omit(node, owner.id, place.omitted);
    omitted.push(...place.omitted);
    if (!type) return [];

    const present = withoutUndefined(type);
    const readonly = ownNode !== undefined && (ts.getCombinedModifierFlags(ownNode) & ts.ModifierFlags.Readonly) !== 0;
    return { ...described, key, type: present, optional: present !== type || isOptional(property), readonly };
  });
  return { fields, omitted };
}

/** A field such as `radius?: never` only sets its type apart from others in a union. */
function isField(scan: Scan, property: ts.Symbol): boolean {
  const [node] = property.declarations ?? [];
  // The tag is redundant here.
  if (node) scan.tags.has(node, "ats");
  if ((node && scan.tags.has(node, "atsIgnore")) || isSymbolKeyed(property)) return false;
  if (scan.exportsAll && (!isPublic(property) || scan.tags.hides(property))) return false;
  return !(scan.checker.getTypeOfSymbol(property).flags & (ts.TypeFlags.Never | ts.TypeFlags.Undefined));
}

/** A type that is written in a field is named after the interface that declares it, not one that inherits it. */
function declarerOf(scan: Scan, property: ts.Symbol): string | undefined {
  const parent = property.declarations?.[0]?.parent;
  if (!parent || !ts.isInterfaceDeclaration(parent) || parent.typeParameters) return undefined;
  const symbol = scan.checker.getSymbolAtLocation(parent.name);
  return (symbol && scan.exportsAll ? scan.exported.get(symbol)?.name : undefined) ?? parent.name.text;
}

/** Notes which DTOs extend which, once all are known. One that narrows a field cannot stand in for its base. */
export function linkDtos(scan: Scan, isReached: (id: string) => boolean): void {
  const basesOf = (type: ts.Type, dto: DtoType): string[] =>
    baseTypesOf(scan, type).flatMap((base) => {
      const known = scan.dtos.get(base.aliasSymbol ?? base.symbol ?? base);
      return known && known !== dto && isReached(known.id) && hasFieldsOf(dto, known) ? known.id : basesOf(base, dto);
    });
  for (const [key, dto] of scan.dtos) {
    if (typeof key === "string" || !("escapedName" in key)) continue;
    const bases = new Set(basesOf(scan.checker.getDeclaredTypeOfSymbol(key), dto));
    if (bases.size > 0) dto.extends = [...bases];
  }
}

function hasFieldsOf(dto: DtoType, base: DtoType): boolean {
  const fields = new Map(dto.fields.map((field) => [field.key, field]));
  return base.fields.every(({ key, type, optional }) => {
    const field = fields.get(key);
    return field?.optional === optional && typeSignature(field.type) === typeSignature(type);
  });
}
