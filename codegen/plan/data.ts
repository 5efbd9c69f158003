// Plans what is passed by value: DTOs, enums and constants.

import type { Constant } from "../../protocol/schema.js";
import { escaped, styled, type NameScope } from "../names.js";
import { withUnit } from "./members.js";
import type { ConstantGroupPlan, DtoPlan, EnumPlan, SdkPlan } from "./model.js";
import { asShown, claimantOf, type Planner } from "./planner.js";

export function planDtos(planner: Planner): Map<string, DtoPlan> {
  const { styles } = planner.profile;
  const plans = new Map<string, DtoPlan>();
  for (const schema of planner.schemas) {
    const conventions = planner.conventionsOf(schema);
    for (const dto of schema.dtos.filter(({ id }) => !plans.has(id))) {
      const named = planner.named(dto, styles.type);
      planner.topLevel.claim(named.name, claimantOf(dto));
      const scope = planner.newScope();
      const fields = dto.fields.map((field) => {
        const { name, docs } = planner.named(field, styles.field);
        scope.claim(name, claimantOf(field, dto.name));
        const { key: wireName, type, optional, readonly } = field;
        const summary = withUnit(docs.summary, type);
        return { name, docs: { ...docs, summary }, wireName, type: asShown(type, conventions), optional, readonly };
      });
      plans.set(dto.id, { id: dto.id, ...named, fields, conventions });
    }
  }
  return plans;
}

export function planEnums(planner: Planner): Map<string, EnumPlan> {
  const { styles, prefixesEnumMembers } = planner.profile;
  const plans = new Map<string, EnumPlan>();
  for (const type of planner.schemas.flatMap((schema) => schema.enums)) {
    if (plans.has(type.id)) continue;
    const named = planner.named(type, styles.type);
    planner.topLevel.claim(named.name, claimantOf(type));
    const scope = prefixesEnumMembers ? planner.topLevel : planner.newScope();
    const members = type.members.map((member) => {
      const own = planner.named(member, styles.enumMember);
      const name = prefixesEnumMembers ? escaped(styles.type, named.name + own.name) : own.name;
      scope.claim(name, claimantOf(member, type.name));
      return { ...own, name, wireName: member.name };
    });
    const isText = type.members.every(({ value }) => typeof value === "string");
    plans.set(type.id, { id: type.id, ...named, members, isText });
  }
  return plans;
}

interface OpenGroup {
  members: ConstantGroupPlan["members"];
  scope: NameScope;
  /** Differs from `scope` at the top, where a group may be a type although a constant is a member. */
  groupScope: NameScope;
  groups: Map<string, OpenGroup>;
}

export function planConstants(planner: Planner): SdkPlan["constants"] {
  const root: OpenGroup = {
    members: [],
    scope: planner.newOuterScope(),
    groupScope: planner.topLevel,
    groups: new Map(),
  };
  for (const schema of planner.schemas) {
    for (const constant of schema.constants) {
      const group = constant.groups.reduce((outer, name) => openGroup(planner, outer, name, constant), root);
      const { name, docs } = planner.named(constant, planner.profile.styles.constant);
      group.scope.claim(name, claimantOf(constant, constant.groups.join(".") || undefined));
      const type = asShown(constant.type, planner.conventionsOf(schema));
      const summary = withUnit(docs.summary, type);
      group.members.push({ kind: "constant", name, docs: { ...docs, summary }, type, value: constant.value });
    }
  }
  return root.members;
}

function openGroup(planner: Planner, outer: OpenGroup, declaredName: string, { location }: Constant): OpenGroup {
  let group = outer.groups.get(declaredName);
  if (!group) {
    const name = styled(planner.profile.styles.constantGroup, declaredName);
    const scope = planner.newScope();
    group = { members: [], scope, groupScope: scope, groups: new Map() };
    outer.groupScope.claim(name, { label: `'${declaredName}'`, location });
    outer.groups.set(declaredName, group);
    outer.members.push({ kind: "group", name, members: group.members });
  }
  return group;
}
