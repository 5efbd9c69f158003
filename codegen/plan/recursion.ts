import type { TypeRef } from "../../protocol/schema.js";
import { childTypes, withoutNull } from "../../protocol/types.js";

type FieldsOf = (id: string) => readonly { type: TypeRef }[];

/** Whether a value of `type` holds the DTO `id` other than through a collection, and so needs a pointer to it. */
export function holdsDto(type: TypeRef, id: string, fieldsOf: FieldsOf, seen = new Set<string>()): boolean {
  const inner = withoutNull(type);
  if (inner.kind === "union" || inner.kind === "tuple") {
    return childTypes(inner).some((part) => holdsDto(part, id, fieldsOf, seen));
  }
  if (inner.kind !== "dto" || seen.has(inner.id)) return false;
  seen.add(inner.id);
  return inner.id === id || fieldsOf(inner.id).some((field) => holdsDto(field.type, id, fieldsOf, seen));
}
