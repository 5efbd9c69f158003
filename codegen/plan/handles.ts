// Plans handle types: their place in the hierarchy, and the members that each ends up with.

import type { Capability, HandleType, MethodRole, Overload } from "../../protocol/schema.js";
import { ancestorsOf, parentsOf, typeSignature } from "../../protocol/types.js";
import { styled, type Claimant, type NameScope } from "../names.js";
import { claimNames } from "./clashes.js";
import { callsOf, namesOf, planMember, settleSetter, styleOf, type Source } from "./members.js";
import type { HandlePlan, MemberPlan, RoleName } from "./model.js";
import type { Homes } from "./namespaces.js";
import { claimAll, claimantOf, type Planner } from "./planner.js";

interface Member extends Source {
  plan: MemberPlan;
  claimant: Claimant;
}

const ROLES = {
  dispose: "dispose",
  asyncDispose: "dispose",
  iterator: "iterator",
  asyncIterator: "iterator",
  call: "call",
  toString: "text",
} as const satisfies Record<MethodRole, RoleName | "text">;

/** Each type comes after its ancestors. */
export function planHandles(planner: Planner, homes: Homes, sources: Source[]): Map<string, HandlePlan> {
  const types = new Map(planner.schemas.flatMap((schema) => schema.handles).map((type) => [type.id, type]));
  const declared = new Map<string | undefined, Source[]>([...types.keys()].map((id) => [id, []]));
  for (const source of sources) declared.get(source.capability.target?.type)?.push(source);
  const roleNames = roleNamesByType(planner, types, sources);
  const members = new Map<string, Member[]>();
  const plans = new Map<string, HandlePlan>();
  const started = new Set<string>();

  function visit(id: string): void {
    const type = types.get(id);
    if (!type || started.has(id)) return;
    started.add(id);
    parentsOf(type).forEach(visit);
    const ancestors = ancestorsOf(type, types).flatMap((ancestor) => plans.get(ancestor) ?? []);
    const inherited = ancestors.flatMap((ancestor) => members.get(ancestor.id) ?? []);
    const own = planMembers(planner, type, declared.get(id) ?? [], inherited, roleNames.get(id) ?? new Set());
    members.set(id, own);
    plans.set(id, planHandle(planner, homes, type, ancestors, own, inherited));
  }

  for (const id of types.keys()) visit(id);
  return plans;
}

function planHandle(
  planner: Planner,
  homes: Homes,
  type: HandleType,
  ancestors: HandlePlan[],
  own: Member[],
  inherited: Member[],
): HandlePlan {
  const aliases = planner.aliasesOf(type, planner.profile.styles.type);
  claimAll(planner.topLevel, aliases, claimantOf(type));

  const isImplied = (candidate: HandlePlan) => ancestors.some((other) => other.ancestors.includes(candidate));
  const base = ancestors.find(({ id }) => id === type.base);
  const interfaces = ancestors.filter((ancestor) => type.interfaces.includes(ancestor.id) && !isImplied(ancestor));
  const { all, repeated, hidden } = resolveMembers(planner, own, inherited);
  const parents = base ? [base, ...interfaces] : interfaces;
  const disputed = [...repeated].filter(({ name }) => {
    const offered = parents.flatMap((parent) => parent.allMembers.filter((member) => member.name === name));
    return new Set(offered).size > 1 && !own.some(({ plan }) => plan.name === name);
  });

  const roles: HandlePlan["roles"] = {};
  for (const member of all) {
    if (member.kind !== "method" || !member.role) continue;
    const role = ROLES[member.role];
    if (role === "text") roles.text ??= member;
    else if (member.name === planner.profile.roleNames[role]) roles[role] = member;
  }
  const members = [...own.map(({ plan }) => plan), ...disputed];
  const hierarchy = { isInterface: type.isInterface, base, interfaces, ancestors };
  return { ...homes.named(type.id), aliases, ...hierarchy, members, allMembers: all, hidden, roles, statics: [] };
}

/** Two interfaces may both declare what is one member of the object. Any other pair with one name is a clash. */
function resolveMembers(planner: Planner, own: Member[], inherited: Member[]) {
  const scope = planner.newScope();
  const byName = new Map<string, Member>();
  const repeated = new Set<MemberPlan>();
  const hidden: HandlePlan["hidden"] = new Map();
  for (const member of [...own, ...inherited]) {
    const { plan, claimant } = member;
    const earlier = byName.get(plan.name);
    if (earlier && canShareName(planner, earlier, member)) {
      repeated.add(earlier.plan);
      if (shapeOf(earlier, true) !== shapeOf(member, true)) {
        hidden.set(earlier.plan, [...(hidden.get(earlier.plan) ?? []), plan]);
      }
      continue;
    }
    if (!earlier) byName.set(plan.name, member);
    claimAll(scope, callsOf(plan).flatMap(namesOf), claimant);
  }
  return { all: [...byName.values()].map(({ plan }) => plan), repeated, hidden };
}

function canShareName({ settlesClashes, profile }: Planner, a: Source, b: Source): boolean {
  if (a.capability.kind === "function" || a.capability.target?.type === b.capability.target?.type) return false;
  if (keyOf(a.capability) !== keyOf(b.capability)) return false;
  if (settlesClashes && profile.redeclaresMembers) return true;
  return shapeOf(a, !settlesClashes) === shapeOf(b, !settlesClashes);
}

/** What a member is in the library's object, whichever type declares it. */
function keyOf({ member, role }: Capability): string {
  return role && role !== "toString" ? ROLES[role] : `.${member}`;
}

function shapeOf({ capability, setter }: Source, countsNames: boolean): string {
  const signature = ({ parameters, returns }: Overload) => [
    parameters.map(({ name, type, optional, isRest }) => [countsNames && name, typeSignature(type), optional, isRest]),
    capability.isFluent ?? typeSignature(returns),
  ];
  return JSON.stringify([capability.kind, [capability, ...(capability.overloads ?? [])].map(signature), !setter]);
}

function roleNameOf({ profile }: Planner, { role }: Capability): string | undefined {
  const name = role && ROLES[role];
  return name === undefined || name === "text" ? undefined : profile.roleNames[name];
}

/** The names that roles take in each type or in a subtype, which would inherit an ordinary member of that name. */
function roleNamesByType(
  planner: Planner,
  types: Map<string, HandleType>,
  sources: Source[],
): Map<string, Set<string>> {
  const names = new Map<string, Set<string>>();
  for (const { capability } of sources) {
    const name = roleNameOf(planner, capability);
    const type = types.get(capability.target?.type ?? "");
    if (name === undefined || !type) continue;
    const { roleNames, iteratorCompanions = [] } = planner.profile;
    const taken = name === roleNames.iterator ? [name, ...iteratorCompanions] : [name];
    for (const id of [type.id, ...ancestorsOf(type, types)])
      names.set(id, new Set([...(names.get(id) ?? []), ...taken]));
  }
  return names;
}

/** The members that a type declares itself, from whichever library. */
function planMembers(
  planner: Planner,
  type: HandleType,
  sources: Source[],
  inherited: Member[],
  roleNames: ReadonlySet<string>,
): Member[] {
  const scope = planner.newScope();
  const nameOf = planner.settlesClashes
    ? settleNames(planner, scope, type, sources, inherited, roleNames)
    : (source: Source) => wantedName(planner, source.capability, roleNames);
  return sources.map((source) => {
    const { capability, library } = source;
    const plan = planMember(planner, source, nameOf(source));
    const same = planner.settlesClashes && inherited.find((other) => other.plan.name === plan.name)?.plan;
    if (!same) settleSetter(planner, plan, scope);
    else if (plan.kind === "property" && plan.setter && same.kind === "property" && same.setter) {
      plan.setter.name = same.setter.name;
    }
    const claimant = claimantOf(capability, type.name);
    if (capability.kind === "function") claimant.label += ` from ${library}`;
    return { ...source, plan, claimant };
  });
}

function wantedName(planner: Planner, capability: Capability, roleNames: ReadonlySet<string>): string {
  const { name } = planner.named(capability, styleOf(planner, capability));
  return roleNameOf(planner, capability) ?? (roleNames.has(name) ? `${name}_` : name);
}

/** An override has the name of what it overrides if the language lets it. Other members give way to inherited ones. */
function settleNames(
  planner: Planner,
  scope: NameScope,
  type: HandleType,
  sources: Source[],
  inherited: Member[],
  roleNames: ReadonlySet<string>,
): (source: Source) => string {
  const byKey = new Map<string, Member[]>();
  for (const member of inherited) {
    byKey.set(keyOf(member.capability), [...(byKey.get(keyOf(member.capability)) ?? []), member]);
    for (const { name } of callsOf(member.plan)) if (!scope.has(name)) scope.derive(name);
  }
  const overrides = new Map<Source, string>();
  for (const source of sources) {
    const same = byKey.get(keyOf(source.capability))?.find((other) => canShareName(planner, source, other));
    if (same) overrides.set(source, same.plan.name);
  }
  const others = sources.filter((source) => !overrides.has(source)).map(({ capability }) => capability);
  const nameOf = claimNames(planner, scope, others, {
    style: (capability) => styleOf(planner, capability),
    wanted(capability) {
      if (!byKey.has(keyOf(capability))) return wantedName(planner, capability, roleNames);
      return styled(styleOf(planner, capability), `${capability.name} for ${type.name}`);
    },
  });
  return (source) => overrides.get(source) ?? nameOf(source.capability);
}
