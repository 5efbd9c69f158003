// Plans the calls that have no receiver: functions, variables, constructors and static members.

import type { Capability } from "../../protocol/schema.js";
import { pascalCase, styled, type NameScope } from "../names.js";
import { claimNames, type Naming } from "./clashes.js";
import { callsOf, namesOf, planMember, settleSetter, styleOf, type Source } from "./members.js";
import type { HandlePlan, MemberPlan } from "./model.js";
import type { Homes } from "./namespaces.js";
import { claimAll, claimantOf, type Planner } from "./planner.js";

export function planFunctions(planner: Planner, homes: Homes, sources: Source[]): void {
  const free = sources.filter(({ capability }) => !capability.target && capability.staticOf === undefined);
  for (const [home, own] of homes.group(free, ({ capability }) => capability)) {
    const suffix = ({ kind }: Capability) => (kind === "getter" ? "value" : "func");
    const members = planInScope(planner, planner.newOuterScope(home.scope), own, { suffix });
    for (const member of members) {
      if (planner.profile.isFlat && home.plan) {
        flatten(member, (name) => homes.flatName(home, name, planner.profile.styles.function));
      }
      if (member.kind === "method") home.contents.functions.push(member);
      else home.contents.variables.push(member);
    }
  }
}

export function planStatics(planner: Planner, homes: Homes, sources: Source[], handles: HandlePlan[]): void {
  const byOwner = new Map<string | undefined, Source[]>(handles.map(({ id }) => [id, []]));
  for (const source of sources) byOwner.get(source.capability.staticOf)?.push(source);
  for (const handle of handles) {
    const own = byOwner.get(handle.id) ?? [];
    if (own.length === 0) continue;
    const members = planner.profile.isFlat
      ? planAsFunctions(planner, homes, handle, own)
      : planAsMembers(planner, handles, handle, own);
    const construct = members[own.findIndex(({ capability }) => capability.kind === "constructor")];
    handle.construct = construct?.kind === "method" ? construct : undefined;
    handle.statics = members.filter((member) => member !== construct);
    const inherited = handle.ancestors.flatMap(({ statics }) => statics);
    for (const member of handle.statics) {
      const hidden = inherited.filter(({ name }) => name === member.name);
      if (hidden.length > 0) handle.hidden.set(member, hidden);
    }
  }
}

/** A type's constructor and static members. */
export function staticsOf({ construct, statics }: HandlePlan): MemberPlan[] {
  return construct ? [construct, ...statics] : statics;
}

/** `NewCart` and `CartParse`. */
function planAsFunctions(planner: Planner, homes: Homes, handle: HandlePlan, sources: Source[]): MemberPlan[] {
  const home = homes.ofType(handle.id);
  const style = planner.profile.styles.function;
  const owner = handle.localName ?? handle.name;
  const members = planInScope(planner, home.scope, sources, {
    wanted: (capability) =>
      styled(
        style,
        capability.kind === "constructor" ? `new ${owner}` : owner + pascalCase(planner.named(capability, style).name),
      ),
    suffix: ({ kind }) => (kind === "constructor" ? "instance" : "static"),
    alwaysSettles: true,
    setterName: ({ name }) => styled(style, `${owner}Set${pascalCase(name)}`),
  });
  for (const member of home.plan ? members : []) flatten(member, (name) => homes.flatName(home, name, style));
  return members;
}

/** A static member gives way to the instance members of its type, and of the subtypes that would inherit it. */
function planAsMembers(planner: Planner, handles: HandlePlan[], handle: HandlePlan, sources: Source[]): MemberPlan[] {
  const { separatesStatics, constructorName = handle.localName ?? handle.name } = planner.profile;
  const scope = planner.newScope();
  const family = separatesStatics
    ? []
    : handles.filter((other) => other === handle || other.ancestors.includes(handle));
  const calls = family.flatMap(({ allMembers }) => allMembers.flatMap(callsOf));
  for (const name of new Set(calls.flatMap(namesOf).map((named) => named.name))) scope.derive(name);

  const construct = sources.find(({ capability }) => capability.kind === "constructor");
  const name = construct && scope.derive(constructorName);
  const statics = sources.filter((source) => source !== construct);
  const members = planInScope(planner, scope, statics, { suffix: () => "static", alwaysSettles: true });
  if (construct && name) members.splice(sources.indexOf(construct), 0, planMember(planner, construct, name));
  return members;
}

type Rules = Omit<Naming<Capability>, "style"> & { setterName?: (getter: Capability) => string };

function planInScope(planner: Planner, scope: NameScope, sources: Source[], rules: Rules): MemberPlan[] {
  const capabilities = sources.map(({ capability }) => capability);
  const nameOf = claimNames(planner, scope, capabilities, { style: (one) => styleOf(planner, one), ...rules });
  return sources.map((source) => {
    const { capability } = source;
    const member = planMember(planner, source, nameOf(capability));
    if (member.kind === "property" && member.setter && rules.setterName)
      member.setter.name = rules.setterName(capability);
    settleSetter(planner, member, scope);
    const further = callsOf(member).flatMap(namesOf);
    claimAll(
      scope,
      further.filter(({ name }) => name !== member.name),
      claimantOf(capability),
    );
    return member;
  });
}

/** Makes a member's names its local ones, and gives it others at the top level. */
function flatten(member: MemberPlan, flatName: (localName: string) => string): void {
  const calls = callsOf(member);
  for (const call of calls) {
    call.localName = call.name;
    call.name = flatName(call.name);
  }
  if (member.kind === "method") return;
  member.localName = member.getter.localName;
  member.name = member.getter.name;
  if (member.setter) member.setter.sets = member.name;
}
