// Names unions and their members, for languages that need a type for each.

import type { Kind, TypeOf, TypeRef } from "../../protocol/schema.js";
import { childTypes, typeId, typeSignature } from "../../protocol/types.js";
import { pascalCase, styled } from "../names.js";
import type { UnionPlan } from "./model.js";
import type { Planner } from "./planner.js";

type Union = TypeOf<"union">;

const KIND_WORDS: Partial<Record<Kind, string>> = { datetime: "DateTime", bigint: "BigInt", regexp: "RegExp" };

export function unionKey(union: Union): string {
  return `${union.name ?? ""} ${typeSignature(union)}`;
}

/** @param nameOf Gives the SDK's name for the id of a handle type, DTO or enum. */
export function planUnions(planner: Planner, roots: TypeRef[], nameOf: (id: string) => string): Map<string, UnionPlan> {
  const unions = new Map<string, Union>();
  function collect(type: TypeRef): void {
    childTypes(type).forEach(collect);
    if (type.kind === "union") unions.set(unionKey(type), type);
  }
  roots.forEach(collect);

  const style = planner.profile.styles.type;
  const namedFirst = [...unions].toSorted(
    ([, a], [, b]) => Number(a.name === undefined) - Number(b.name === undefined),
  );
  return new Map(
    namedFirst.map(([key, union]) => {
      const scope = planner.newScope();
      const members = union.members.map((type) => ({
        name: scope.derive(label(type, nameOf), { escape: style.escape }),
        tag: typeId(type),
        type,
      }));
      return [key, { name: planner.topLevel.derive(styled(style, label(union, nameOf)), style), members }];
    }),
  );
}

/** A type's name as a word: its parts' and then its kind's, as in `StringArray`, but for the exceptions here. */
function label(type: TypeRef, nameOf: (id: string) => string): string {
  if ("id" in type && type.id !== undefined) return pascalCase(nameOf(type.id));
  const parts = childTypes(type).map((child) => label(child, nameOf));
  if (type.kind === "union") return type.name === undefined ? parts.join("Or") : pascalCase(type.name);
  if (type.kind === "nullable") return `Optional${parts.join("")}`;
  if (type.kind === "callback") return "Callback";
  if (type.kind === "tuple") return pascalCase(type.name);
  if ("value" in type) return label(type.value, nameOf) + (type.kind === "record" ? "Map" : pascalCase(type.kind));
  return parts.join("") + (KIND_WORDS[type.kind] ?? pascalCase(type.kind));
}
