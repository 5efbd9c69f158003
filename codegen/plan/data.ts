// Plans the types that are passed by value: DTOs, errors, tuples and enums.

import type { DtoField, LanguageConventions, TypeOf, TypeRef } from "../../protocol/schema.js";
import { childTypes, typeSignature } from "../../protocol/types.js";
import { escaped, styled, words, type NameStyle } from "../names.js";
import { claimNames } from "./clashes.js";
import { withUnit } from "./members.js";
import type { DtoPlan, EnumPlan, ErrorPlan, FieldPlan, TuplePlan } from "./model.js";
import { distinctTypes, type Homes } from "./namespaces.js";
import { asShown, claimantOf, cleanDocs, type Planner } from "./planner.js";

export function planDtos(planner: Planner, homes: Homes): Map<string, DtoPlan> {
  const declared = planner.schemas.flatMap((schema) =>
    schema.dtos.map((dto) => ({ ...dto, parents: dto.extends ?? [], conventions: planner.conventionsOf(schema) })),
  );
  return planAfterParents(declared, (dto, parents: DtoPlan[], ancestors) => ({
    ...homes.named(dto.id),
    fields: planFields(planner, dto, parents, planner.profile.styles.field),
    bases: parents.filter((parent) => !parents.some((other) => other.ancestors.includes(parent))),
    ancestors,
    conventions: dto.conventions,
  }));
}

export function planErrors(planner: Planner, homes: Homes): Map<string, ErrorPlan> {
  const { styles } = planner.profile;
  const declared = planner.schemas.flatMap((schema) =>
    (schema.errors ?? []).map((error) => {
      const parents = error.base === undefined ? [] : [error.base];
      return { ...error, parents, conventions: planner.conventionsOf(schema) };
    }),
  );
  return planAfterParents(declared, (error, parents: ErrorPlan[], ancestors) => ({
    ...homes.named(error.id),
    base: parents[0],
    ancestors,
    fields: planFields(planner, error, parents, styles.errorField ?? styles.field),
  }));
}

function planAfterParents<Type extends { id: string; parents: string[] }, Plan extends { ancestors: Plan[] }>(
  types: Type[],
  plan: (type: Type, parents: Plan[], ancestors: Plan[]) => Plan,
): Map<string, Plan> {
  const waiting = new Map(distinctTypes(types).map((type) => [type.id, type]));
  const plans = new Map<string, Plan>();
  function visit(id: string): void {
    const type = waiting.get(id);
    if (!type) return;
    waiting.delete(id);
    type.parents.forEach(visit);
    const parents = type.parents.flatMap((parent) => plans.get(parent) ?? []);
    plans.set(id, plan(type, parents, [...new Set([...parents, ...parents.flatMap(({ ancestors }) => ancestors)])]));
  }
  for (const { id } of types) visit(id);
  return plans;
}

/** An inherited field keeps the name that it has in its base. */
function planFields(
  planner: Planner,
  owner: { name: string; fields: DtoField[]; conventions: LanguageConventions },
  parents: { fields: FieldPlan[] }[],
  style: NameStyle,
): FieldPlan[] {
  const scope = planner.newScope();
  const inherited = new Map<string, string>();
  for (const { wireName, name } of parents.flatMap(({ fields }) => fields)) {
    if (!inherited.has(wireName) && !scope.has(name)) inherited.set(wireName, scope.derive(name));
  }
  const own = owner.fields.filter(({ key }) => !inherited.has(key));
  const claimant = (field: DtoField) => claimantOf(field, owner.name);
  const nameOf = claimNames(planner, scope, own, { style: () => style, claimant });
  return owner.fields.map((field) => {
    const { key: wireName, type, optional, readonly } = field;
    const docs = cleanDocs(field.docs);
    return {
      name: inherited.get(wireName) ?? nameOf(field),
      docs: { ...docs, summary: withUnit(docs.summary, type) },
      wireName,
      type: asShown(type, owner.conventions),
      optional,
      readonly,
      isInherited: inherited.has(wireName),
    };
  });
}

export function planEnums(planner: Planner, homes: Homes): Map<string, EnumPlan> {
  const { styles, prefixesEnumMembers } = planner.profile;
  const plans = new Map<string, EnumPlan>();
  for (const type of distinctTypes(planner.schemas.flatMap((schema) => schema.enums))) {
    const named = homes.named(type.id);
    const namesUnder = (prefix: string | undefined, scope = planner.newScope()) =>
      claimNames(planner, scope, type.members, {
        style: () => (prefix === undefined ? styles.enumMember : styles.type),
        wanted(member) {
          const { name } = planner.named(member, styles.enumMember);
          return prefix === undefined ? name : escaped(styles.type, prefix + name);
        },
        claimant: (member) => claimantOf(member, type.name),
      });
    const nameOf = prefixesEnumMembers ? namesUnder(named.name, planner.topLevel) : namesUnder(undefined);
    const localOf =
      prefixesEnumMembers && named.namespace ? namesUnder(named.localName, named.namespace.scope) : undefined;
    const members = type.members.map((member) => {
      return {
        name: nameOf(member),
        localName: localOf?.(member),
        docs: cleanDocs(member.docs),
        wireName: member.name,
      };
    });
    const isText = type.members.every(({ value }) => typeof value === "string");
    plans.set(type.id, { ...named, members, isText });
  }
  return plans;
}

const ORDINALS = words("first second third fourth fifth sixth seventh eighth ninth tenth");

export function tupleKey(tuple: TypeOf<"tuple">): string {
  return `${tuple.name} ${typeSignature(tuple)}`;
}

export function planTuples(planner: Planner, roots: TypeRef[]): Map<string, TuplePlan> {
  const { styles } = planner.profile;
  const plans = new Map<string, TuplePlan>();
  function collect(tuple: TypeRef): void {
    childTypes(tuple).forEach(collect);
    if (tuple.kind !== "tuple" || plans.has(tupleKey(tuple))) return;
    const scope = planner.newScope();
    const fields = tuple.elements.map(({ name: label, type }, index) => {
      const name = scope.derive(styled(styles.field, label ?? ORDINALS[index] ?? `item ${index + 1}`), styles.field);
      return { name, docs: {}, wireName: String(index), type, optional: false, readonly: false };
    });
    plans.set(tupleKey(tuple), { name: planner.topLevel.derive(styled(styles.type, tuple.name), styles.type), fields });
  }
  roots.forEach(collect);
  return plans;
}
