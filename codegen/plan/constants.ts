// Plans the constants whose values the scan has read, in their groups.

import type { Constant, LanguageConventions } from "../../protocol/schema.js";
import { styled, type NameScope } from "../names.js";
import { claimNames } from "./clashes.js";
import { withUnit } from "./members.js";
import type { Contents } from "./model.js";
import type { Homes } from "./namespaces.js";
import { asShown, claimantOf, cleanDocs, type Planner } from "./planner.js";

type Declared = Constant & { conventions: LanguageConventions };

export function planConstants(planner: Planner, homes: Homes): void {
  const { styles, isFlat } = planner.profile;
  const declared = planner.schemas.flatMap((schema) =>
    schema.constants.map((constant) => ({ ...constant, conventions: planner.conventionsOf(schema) })),
  );
  for (const [home, constants] of homes.group(declared, (constant) => constant)) {
    const members = planGroup(planner, constants, 0, planner.newOuterScope(home.scope), home.scope);
    for (const member of isFlat && home.plan ? members : []) {
      member.localName = member.name;
      member.name = homes.flatName(home, member.name, styles.constant);
    }
    home.contents.constants = members;
  }
}

/** @param groupScope Differs from `scope` at the top, where a group may be a type although a constant is a member. */
function planGroup(
  planner: Planner,
  constants: Declared[],
  depth: number,
  scope: NameScope,
  groupScope = scope,
): Contents["constants"] {
  const { styles } = planner.profile;
  const groups = new Map<string, { name: string; location: Constant["location"]; constants: Declared[] }>();
  for (const constant of constants) {
    const name = constant.groups[depth];
    if (name === undefined) continue;
    const group = groups.get(name) ?? { name, location: constant.location, constants: [] };
    group.constants.push(constant);
    groups.set(name, group);
  }
  const suffix = () => "value";
  const groupName = claimNames(planner, groupScope, [...groups.values()], {
    style: () => styles.constantGroup,
    wanted: ({ name }) => styled(styles.constantGroup, name),
    suffix,
  });
  const own = constants.filter((constant) => constant.groups.length === depth);
  const nameOf = claimNames(planner, scope, own, {
    style: () => styles.constant,
    suffix,
    claimant: (constant) => claimantOf(constant, constant.groups.join(".") || undefined),
  });

  return constants.flatMap((constant): Contents["constants"] => {
    const group = constant.groups.length > depth ? groups.get(constant.groups[depth] ?? "") : undefined;
    if (group) {
      if (group.constants[0] !== constant) return [];
      const members = planGroup(planner, group.constants, depth + 1, planner.newScope());
      return [{ kind: "group", name: groupName(group), members }];
    }
    const docs = cleanDocs(constant.docs);
    const type = asShown(constant.type, constant.conventions);
    const summary = withUnit(docs.summary, type);
    return [{ kind: "constant", name: nameOf(constant), docs: { ...docs, summary }, type, value: constant.value }];
  });
}
