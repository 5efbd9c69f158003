// The parameter lists under which one method can be called.

import type { HandlePlan, MethodPlan, ParameterPlan } from "../../codegen/plan/model.js";
import type { TypeOf } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import type { JavaFile } from "./file.js";
import { literal, type Link } from "./syntax.js";
import { boxedType, codecOf, javaType } from "./types.js";
import { alternatives } from "./unions.js";

export interface Argument {
  name: string;
  type: string;
  description?: string;
  /** The link in the call's chain that passes it. */
  link: Link;
}

/** Past this many combinations, a method's further unions are taken only as a whole. */
const MOST_OVERLOADS = 64;

export function overloadsOf(file: JavaFile, method: MethodPlan): Argument[][] {
  const choices = new Map(method.parameters.map((parameter) => [parameter, choicesFor(file, parameter)]));
  const listed = (parameters: ParameterPlan[]) => combinations(parameters.map((one) => choices.get(one) ?? []));
  const shortest = listed(method.required);
  // The server lets any token be left out, and an interrupt then does its job.
  const needed = method.required.filter(({ type }) => type.kind !== "cancellationToken" || method.sets);
  const withoutOptional = needed.length < method.required.length ? [...listed(needed), ...shortest] : shortest;
  if (method.optional.length === 0) return withoutOptional;
  if (!method.options) return [...withoutOptional, ...listed(method.parameters)];

  const name = method.optionsName;
  const options: Argument = { name, type: file.own(method.options.name), link: ["options", name] };
  return [...withoutOptional, ...shortest.map((required) => [...required, options])];
}

function combinations(choices: Argument[][]): Argument[][] {
  return choices.reduce<Argument[][]>(
    (lists, next) => {
      const allowed = lists.length * next.length > MOST_OVERLOADS ? next.slice(-1) : next;
      return lists.flatMap((list) => allowed.map((argument) => [...list, argument]));
    },
    [[]],
  );
}

/** The ways to pass one parameter. The last takes any of its values. */
function choicesFor(file: JavaFile, { name, wireName, type, optional, description }: ParameterPlan): Argument[] {
  const { isAspire, runtimeNames } = file.sdk;
  const passing = (shown: string, value: string): Argument => ({
    name,
    type: shown,
    description,
    link: ["arg", literal(wireName), value, codecOf(file, type)],
  });
  const union = withoutNull(type);
  if (union.kind !== "union") return [passing((optional && isAspire ? boxedType : javaType)(file, type), name)];
  const members = memberChoices(file, union).map(({ shown, holder }) => passing(shown, `new ${holder}(${name})`));
  return [...members, passing(isAspire ? file.own(runtimeNames.AnyUnion) : boxedType(file, union), name)];
}

/** The members that overloads can tell apart, each with the record that wraps it. */
export function memberChoices(file: JavaFile, union: TypeOf<"union">): { shown: string; holder: string }[] {
  const { plan, isAspire } = file.sdk;
  const members = alternatives(plan, plan.union(union)).map(({ type, record }) => ({
    type,
    shown: javaType(file, type),
    holder: `${boxedType(file, union)}.${record}`,
  }));
  const erased = (shown: string) => shown.replace(/<.*>/, "");
  const distinct = members
    .filter(({ shown }) => members.filter((other) => erased(other.shown) === erased(shown)).length === 1)
    // A lambda without parameters would fit the overload that takes any union, too.
    .filter(({ type }) => !(isAspire && type.kind === "callback" && type.parameters.length === 0));

  const holders = new Map<HandlePlan, string>();
  for (const { type, holder } of distinct) if (type.kind === "handle") holders.set(plan.handle(type.id), holder);
  const further = tieBreakers(plan.handles, holders).map(([handle, holder]) => ({ shown: file.own(handle), holder }));
  return [...distinct, ...further];
}

/** A type that fits two unrelated members needs an overload of its own, or javac could not choose. */
function tieBreakers(handles: HandlePlan[], members: ReadonlyMap<HandlePlan, string>): [HandlePlan, string][] {
  if (members.size < 2) return [];
  const taken = new Map(members);
  for (const handle of handles) {
    const fitting = [...taken].filter(([type]) => handle.ancestors.includes(type));
    const isNearest = ([type]: [HandlePlan, string]) =>
      fitting.every(([other]) => other === type || type.ancestors.includes(other));
    const [first] = fitting;
    if (first && !taken.has(handle) && !fitting.some(isNearest)) taken.set(handle, first[1]);
  }
  return [...taken].filter(([handle]) => !members.has(handle));
}
