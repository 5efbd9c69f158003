// Chooses the member of a union that an untranslated value is meant as. Aspire's clients mark none.

import { isJsonObject, type Json } from "../../protocol/json.js";
import type { TypeOf, TypeRef } from "../../protocol/schema.js";
import type { Session } from "../session/session.js";
import { codecOf } from "../values/codecs.js";
import { fieldNamed, valuesOf } from "./keys.js";
import { emptyOf, enumName, isZero, parseDuration } from "./scalars.js";

/** How far the choice looks into a value. Looking at all of it would take exponential time on a recursive type. */
const LOOKAHEAD = 3;

/** The first member that the value converts to; failing that, the first of its shape, which can say what is wrong. */
export function memberFor({ members }: TypeOf<"union">, value: Json, session: Session): TypeRef | undefined {
  // A number is an enum's member only where it cannot be a number.
  const ordered = typeof value === "number" ? members.toSorted((a, b) => isEnum(a) - isEnum(b)) : members;
  return (
    ordered.find((member) => converts(member, value, session, LOOKAHEAD)) ??
    ordered.find((member) => converts(member, value, session, 0))
  );
}

function isEnum(type: TypeRef): number {
  return Number(type.kind === "enum");
}

/** Lists the kinds that Aspire's clients spell in their own way. The rest are as the server's codecs take them. */
function converts(type: TypeRef, value: Json, session: Session, levels: number): boolean {
  const inside = (child: TypeRef, item: Json = null) => levels === 0 || converts(child, item, session, levels - 1);
  switch (type.kind) {
    case "duration":
      return typeof value === "number" || (typeof value === "string" && parseDuration(value) !== undefined);
    case "callback":
      return typeof value === "string";
    case "enum":
      return enumName(session.catalog.enum(type.id), value) !== undefined;
    case "handle":
      return isJsonObject(value) && ["$handle", "$expr", "is_conditional"].some((key) => key in value);
    case "nullable":
      return value === null || converts(type.inner, value, session, levels);
    case "union":
      return type.members.some((member) => converts(member, value, session, levels));
    case "array":
    case "list":
      return Array.isArray(value) && value.every((item) => inside(type.element, item));
    case "record":
    case "dict":
      return isJsonObject(value) && Object.values(value).every((item) => inside(type.value, item));
    case "dto": {
      if (!isJsonObject(value) || levels === 0) return isJsonObject(value);
      const dto = session.catalog.dto(type.id);
      const isKnown = ([key, item = null]: [string, Json | undefined]) => fieldNamed(dto, key) || isZero(item);
      return (
        Object.entries(value).every(isKnown) &&
        dto.fields.every((field) => {
          const [item = null] = valuesOf(field, dto, value);
          return (field.optional && isZero(item)) || inside(field.type, item ?? emptyOf(field.type));
        })
      );
    }
    default:
      return codecOf(type).accepts(type, value, session, levels);
  }
}
