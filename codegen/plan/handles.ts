// Plans handle types: their place in the hierarchy, and the members that each ends up with.

import type { Capability, HandleType } from "../../protocol/schema.js";
import { ancestorsOf, parentsOf, typeSignature } from "../../protocol/types.js";
import type { Claimant } from "../names.js";
import { callsOf, namesOf, planMethod, planProperty } from "./members.js";
import type { HandlePlan, MemberPlan } from "./model.js";
import { claimAll, claimantOf, type Planner } from "./planner.js";

interface Member {
  plan: MemberPlan;
  capability: Capability;
  claimant: Claimant;
}

/** Each type comes after its ancestors. */
export function planHandles(planner: Planner): Map<string, HandlePlan> {
  const types = new Map(planner.schemas.flatMap((schema) => schema.handles).map((type) => [type.id, type]));
  const members = planMembers(planner, types);
  const plans = new Map<string, HandlePlan>();
  const started = new Set<string>();

  function visit(id: string): void {
    const type = types.get(id);
    if (!type || started.has(id)) return;
    started.add(id);
    parentsOf(type).forEach(visit);
    const ancestors = ancestorsOf(type, types).flatMap((ancestor) => plans.get(ancestor) ?? []);
    plans.set(id, planHandle(planner, type, ancestors, members));
  }

  for (const id of types.keys()) visit(id);
  return plans;
}

function planHandle(
  planner: Planner,
  type: HandleType,
  ancestors: HandlePlan[],
  members: Map<string, Member[]>,
): HandlePlan {
  const style = planner.profile.styles.type;
  const named = planner.named(type, style);
  const aliases = planner.aliasesOf(type, style);
  claimAll(planner.topLevel, [named, ...aliases], claimantOf(type));

  const isImplied = (candidate: HandlePlan) => ancestors.some((other) => other.ancestors.includes(candidate));
  const base = ancestors.find(({ id }) => id === type.base);
  const interfaces = ancestors.filter((ancestor) => type.interfaces.includes(ancestor.id) && !isImplied(ancestor));
  const own = members.get(type.id) ?? [];
  const inherited = ancestors.flatMap(({ id }) => members.get(id) ?? []);
  const { all, repeated } = resolveMembers(planner, own, inherited);
  const parents = base ? [base, ...interfaces] : interfaces;
  const disputed = [...repeated].filter(({ name }) => {
    const offered = parents.flatMap((parent) => parent.allMembers.filter((member) => member.name === name));
    return new Set(offered).size > 1 && !own.some(({ plan }) => plan.name === name);
  });

  const { id, isInterface } = type;
  const declared = [...own.map(({ plan }) => plan), ...disputed];
  return { id, ...named, aliases, isInterface, base, interfaces, ancestors, members: declared, allMembers: all };
}

/** Two interfaces may both declare what is one member of the object. Any other pair with one name is a clash. */
function resolveMembers(
  planner: Planner,
  own: Member[],
  inherited: Member[],
): { all: MemberPlan[]; repeated: Set<MemberPlan> } {
  const scope = planner.newScope();
  const byName = new Map<string, Member>();
  const repeated = new Set<MemberPlan>();
  for (const member of [...own, ...inherited]) {
    const { plan, claimant } = member;
    const earlier = byName.get(plan.name);
    if (earlier && isSameMember(earlier, member)) {
      repeated.add(earlier.plan);
      continue;
    }
    if (!earlier) byName.set(plan.name, member);
    claimAll(scope, callsOf(plan).flatMap(namesOf), claimant);
  }
  return { all: [...byName.values()].map(({ plan }) => plan), repeated };
}

function isSameMember(a: Member, b: Member): boolean {
  const shape = ({ capability, plan }: Member) =>
    JSON.stringify([
      capability.kind,
      capability.member,
      capability.parameters.map(({ name, type, optional }) => [name, typeSignature(type), optional]),
      capability.isFluent ?? typeSignature(capability.returns),
      plan.kind === "property" && plan.setter !== undefined,
    ]);
  return a.capability.kind !== "function" && a.plan.target?.type !== b.plan.target?.type && shape(a) === shape(b);
}

/** The members that each type declares itself, from whichever library. */
function planMembers(planner: Planner, types: ReadonlyMap<string, HandleType>): Map<string, Member[]> {
  const members = new Map<string, Member[]>();
  for (const schema of planner.schemas) {
    const conventions = planner.conventionsOf(schema);
    const keyOf = ({ target, member }: Capability) => `${target?.type} ${member}`;
    const setters = new Map(
      schema.capabilities.filter(({ kind }) => kind === "setter").map((one) => [keyOf(one), one]),
    );
    for (const capability of schema.capabilities) {
      const { kind, target } = capability;
      if (!target || kind === "setter") continue;
      const plan =
        kind === "getter"
          ? planProperty(planner, { ...capability, target }, setters.get(keyOf(capability)), conventions)
          : planMethod(planner, capability, conventions);
      const { label, location } = claimantOf(capability, types.get(target.type)?.name);
      const claimant = { label: kind === "function" ? `${label} from ${schema.name}` : label, location };
      const siblings = members.get(target.type) ?? [];
      siblings.push({ plan, capability, claimant });
      members.set(target.type, siblings);
    }
  }
  return members;
}
