// Chooses the member of a union that a value belongs to.
//
// The choice looks only a few levels into the value, and is then final. Trying each member in full would take
// exponential time on a recursive type.

import { getOwn, type Json, type JsonObject } from "../../protocol/json.js";
import type { DtoType, TypeOf, TypeRef } from "../../protocol/schema.js";
import { isWireExpression, isWireHandle, isWireTagged, readData } from "../../protocol/wire.js";
import type { Session } from "../session/session.js";
import { describeEntry, describeJson, describeValue, wrongType } from "./mismatch.js";
import { fieldOf, isDateText, isLive, isPlainObject, isUnset, takesNull, unknownField } from "./shapes.js";

const LOOKAHEAD = 4;

/** These travel as text too, but a client that has such a type marks it. */
const MARKED_KINDS: readonly TypeRef["kind"][] = ["datetime", "uri", "callback", "cancellationToken"];

/** The first member that fits all of a client's value. */
export function memberForJson(union: TypeOf<"union">, value: Json, session: Session): TypeRef {
  const member = union.members.find((candidate) => accepts(candidate, value, session, LOOKAHEAD));
  if (member && typeof value === "string" && MARKED_KINDS.includes(member.kind)) {
    return union.members.find(({ kind }) => kind === "string") ?? member;
  }
  if (member) return member;
  // A member of the right shape can say better what is wrong, such as which field is misspelt.
  const nearest = union.members.filter((candidate) => accepts(candidate, value, session, 0));
  const closest = nearest.toSorted((a, b) => unknownFields(a, value, session) - unknownFields(b, value, session))[0];
  if (closest) return closest;
  throw wrongType(union, isWireHandle(value) ? describeEntry(session.handles.get(value.$handle)) : describeJson(value));
}

/** The type of a DTO that has more fields than the declared one, which TypeScript's and Python's checkers allow. */
export function widerDtoFor(dto: DtoType, data: JsonObject, session: Session): DtoType | undefined {
  return session.catalog.widerDtos(dto).find(({ id }) => accepts({ kind: "dto", id }, data, session, 1));
}

function unknownFields(type: TypeRef, value: Json, session: Session): number {
  const fields = type.kind === "dto" ? session.catalog.dto(type.id).fields : [];
  return Object.keys(readData(value) ?? {}).filter((key) => !fields.some((field) => field.key === key)).length;
}

function accepts(type: TypeRef, value: Json, session: Session, levels: number): boolean {
  if (isWireTagged(value)) return accepts(type, value.value, session, levels);
  const inside = (child: TypeRef, item: Json = null) => levels === 0 || accepts(child, item, session, levels - 1);
  const data = readData(value);
  switch (type.kind) {
    case "string":
    case "boolean":
      return typeof value === type.kind;
    case "number":
    case "duration":
      return typeof value === "number";
    case "int":
      return Number.isSafeInteger(value);
    case "datetime":
      return isDateText(value);
    case "uri":
      return typeof value === "string" && URL.canParse(value);
    case "cancellationToken":
      return typeof value === "string";
    case "any":
    case "void":
      return true;
    case "nullable":
      return value === null || accepts(type.inner, value, session, levels);
    case "union":
      return type.members.some((member) => accepts(member, value, session, levels));
    case "enum":
      return session.catalog.enum(type.id).members.some((member) => member.name === value);
    case "handle":
      if (isWireHandle(value)) return session.isA(session.handles.get(value.$handle), type.id);
      return isWireExpression(value) && session.catalog.isA(session.catalog.expression?.id ?? "", type.id);
    case "dto": {
      const dto = session.catalog.dto(type.id);
      if (!data || levels === 0) return data !== undefined;
      if (unknownField(dto, data) !== undefined) return false;
      return dto.fields.every((field) => {
        const item = getOwn(data, field.key);
        return isUnset(field, item) ? field.optional || takesNull(field.type) : inside(field.type, item);
      });
    }
    case "array":
    case "list":
    case "record":
    case "dict":
    case "callback":
      if (isWireHandle(value)) return isLive(session.handles.get(value.$handle), type);
      if (type.kind === "callback") return typeof value === "string";
      if ("element" in type) return Array.isArray(value) && value.every((item) => inside(type.element, item));
      return data !== undefined && Object.values(data).every((item) => inside(type.value, item));
  }
}

/** The member that a library's value belongs to. */
export function memberForValue(union: TypeOf<"union">, value: unknown, session: Session): TypeRef {
  const members = union.members.filter((member) => fits(member, value, session, LOOKAHEAD));
  const [first] = members.toSorted((a, b) => looseness(a, value, session) - looseness(b, value, session));
  if (!first) throw wrongType(union, describeValue(value));
  return first;
}

/** How much of a value a member would lose or leave unsaid. The member with the least is the value's own. */
function looseness(type: TypeRef, value: unknown, session: Session): number {
  if (type.kind === "string") return 1;
  if (typeof value !== "object" || value === null) return 0;
  if (type.kind === "handle") return isKnownAs(type, value, session) ? -1 : 0.5;
  if (type.kind !== "dto") return 0;
  const { fields } = session.catalog.dto(type.id);
  return Object.keys(value).filter((key) => !fields.some((field) => field.key === key)).length;
}

function isKnownAs(type: TypeOf<"handle">, value: object, session: Session): boolean {
  const entry = session.handles.find(value);
  return entry ? session.isA(entry, type.id) : session.catalog.isA(session.catalog.classOf(value) ?? "", type.id);
}

function fits(type: TypeRef, value: unknown, session: Session, levels: number): boolean {
  const inside = (child: TypeRef, item: unknown) => levels === 0 || fits(child, item, session, levels - 1);
  switch (type.kind) {
    case "string":
    case "boolean":
      return typeof value === type.kind;
    case "number":
    case "duration":
    case "int":
      return typeof value === "number";
    case "datetime":
      return value instanceof Date;
    case "uri":
      return value instanceof URL;
    case "cancellationToken":
      return value instanceof AbortSignal;
    case "callback":
      return typeof value === "function";
    case "any":
    case "void":
      return true;
    case "nullable":
      return value === null || value === undefined || fits(type.inner, value, session, levels);
    case "union":
      return type.members.some((member) => fits(member, value, session, levels));
    case "enum":
      return session.catalog.enum(type.id).members.some((member) => member.value === value);
    case "handle":
      return isRecordLike(value) && (isKnownAs(type, value, session) || fitsInterface(type, value, session));
    case "dto":
      return isRecordLike(value) && fitsDto(session.catalog.dto(type.id), value, inside);
    case "array":
    case "list":
      return Array.isArray(value) && value.every((item) => inside(type.element, item));
    case "record":
      return isPlainObject(value) && Object.values(value).every((item) => inside(type.value, item));
    case "dict":
      return value instanceof Map && [...value.values()].every((item) => inside(type.value, item));
  }
}

/** An object of no tagged class is taken for an interface if it has all of the interface's methods. */
function fitsInterface(type: TypeOf<"handle">, value: object, { catalog }: Session): boolean {
  if (!catalog.handle(type.id).isInterface) return false;
  return catalog.capabilities.values().every(({ capability: { kind, target, member } }) => {
    if (kind === "function" || !target || !catalog.isA(type.id, target.type)) return true;
    return kind === "method" ? typeof fieldOf(value, member) === "function" : member in value;
  });
}

function fitsDto(dto: DtoType, value: object, inside: (type: TypeRef, item: unknown) => boolean): boolean {
  return dto.fields.every(({ key, type, optional }) => {
    const item = fieldOf(value, key);
    return (optional && item === undefined) || inside(type, item);
  });
}

function isRecordLike(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  return ![Array, Map, Date, URL, AbortSignal].some((builtIn) => value instanceof builtIn);
}
