// The parameter lists under which one method can be called.

import type { HandlePlan, MethodPlan, ParameterPlan } from "../../codegen/plan/model.js";
import type { TypeOf, TypeRef } from "../../protocol/schema.js";
import { typeId, withoutNull } from "../../protocol/types.js";
import type { JavaFile } from "./file.js";
import { literal, type Link } from "./syntax.js";
import { boxedType, builtIn, codecOf, javaType, parameterType } from "./types.js";
import { alternatives } from "./unions.js";

export interface Argument {
  name: string;
  type: string;
  description?: string;
  /** The link in the call's chain that passes it. */
  link: Link;
}

/** One Java method. `method` is the library's method, or the overload of it that this one comes from. */
export interface Signature {
  method: MethodPlan;
  parameters: Argument[];
}

/** Past this many combinations, a method's further unions are taken only as a whole. */
const MOST_OVERLOADS = 64;

/** Of overloads that Java cannot tell apart the first counts, and the method's own signature stands in for the rest. */
export function signaturesOf(file: JavaFile, method: MethodPlan): Signature[] {
  const expand = (one: MethodPlan) => listsOf(file, one, method).map((parameters) => ({ method: one, parameters }));
  const candidates = method.overloads.length === 0 ? expand(method) : method.overloads.flatMap(expand);
  const byErasure = new Map<string, Signature>();
  let isAnyLost = false;
  for (const signature of candidates) {
    const earlier = byErasure.get(erasureOf(signature));
    if (!earlier) byErasure.set(erasureOf(signature), signature);
    else if (typesOf(earlier) !== typesOf(signature)) isAnyLost = true;
    else if (javaType(file, earlier.method.returns) !== javaType(file, signature.method.returns)) {
      earlier.method = { ...earlier.method, returns: method.returns };
    }
  }
  for (const signature of isAnyLost ? expand(method) : []) {
    if (!byErasure.has(erasureOf(signature))) byErasure.set(erasureOf(signature), signature);
  }
  return [...byErasure.values()];
}

export function typesOf({ parameters }: Signature): string {
  return parameters.map(({ type }) => type).join(", ");
}

export function erasureOf({ parameters }: Signature): string {
  return parameters.map(({ type }) => erased(type)).join(", ");
}

function erased(type: string): string {
  return type.replace(/<.*>/, "").replace(/\.\.\.$/, "[]");
}

/** @param whole The method that `method` is an overload of, or the same one. */
function listsOf(file: JavaFile, method: MethodPlan, whole: MethodPlan): Argument[][] {
  const { required, optional, rest } = method;
  const choices = new Map(
    method.parameters.map((one) => [one, (one === rest ? restChoices : choicesFor)(file, one, whole)]),
  );
  const listed = (parameters: ParameterPlan[]) => combinations(parameters.map((one) => choices.get(one) ?? []));
  const shortest = listed(required);
  // The server lets any token be left out, and an interrupt then does its job.
  const needed = required.filter(({ type }) => type.kind !== "cancellationToken" || method.sets);
  const withoutTokens = needed.length < required.length ? listed(needed) : [];
  if (method.options) {
    const name = method.optionsName;
    const options: Argument = { name, type: file.own(method.options.name), link: ["options", name] };
    return [...withoutTokens, ...shortest, ...shortest.map((list) => [...list, options])];
  }

  const taking = (count: number) =>
    method.parameters.filter((one) => one !== rest && !optional.slice(count).includes(one));
  const shorter = optional.flatMap((_parameter, count) => listed(taking(count)));
  // A call with no items would fit each of several varargs.
  const withoutRest = rest && choices.get(rest)?.length !== 1 ? listed(taking(optional.length)) : [];
  return [...withoutTokens, ...shorter, ...withoutRest, ...listed(method.parameters)];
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
function choicesFor(file: JavaFile, parameter: ParameterPlan, whole: MethodPlan): Argument[] {
  const { wireName, type, optional, description, carrier } = parameter;
  const { isAspire, runtimeNames } = file.sdk;
  const name = nameOf(file, parameter);
  const isItem = carrier !== undefined && carrier === whole.rest;
  const codec = carriedCodec(file, type, carrier && (isItem ? elementOf(carrier) : carrier.type));
  const passing = (shown: string, value: string): Argument => ({
    name,
    type: shown,
    description,
    link: [isItem ? "append" : "arg", literal(wireName), value, codec],
  });
  const union = withoutNull(type);
  if (union.kind !== "union") return [passing((optional && isAspire ? boxedType : parameterType)(file, type), name)];
  const members = memberChoices(file, union).map(({ shown, wrap }) => passing(shown, wrap(name)));
  return [...members, passing(isAspire ? file.own(runtimeNames.AnyUnion) : boxedType(file, union), name)];
}

/** Varargs of a union take any one of its members too. */
function restChoices(file: JavaFile, parameter: ParameterPlan, whole: MethodPlan): Argument[] {
  const { wireName, description, carrier } = parameter;
  const name = nameOf(file, parameter);
  const element = elementOf(parameter);
  const union = withoutNull(element);
  const members = union.kind === "union" ? memberChoices(file, union).map(({ type }) => type) : [];
  return [...members, element].map((type) => {
    const codec = carriedCodec(file, type, elementOf(whole.rest ?? parameter));
    const link: Link = [carrier ? "appendAll" : "arg", literal(wireName), name, builtIn(file, `list(${codec})`)];
    return { name, type: `${parameterType(file, type)}...`, description, link };
  });
}

function elementOf({ type }: ParameterPlan): TypeRef {
  const array = withoutNull(type);
  return array.kind === "array" ? array.element : array;
}

/** A variable named like the SDK's package would hide it from a name that is spelt in full. */
function nameOf({ sdk }: JavaFile, { name }: ParameterPlan): string {
  return name === sdk.plan.name && sdk.plan.namespaces.length > 0 ? `${name}$` : name;
}

/** The codec of a value that travels as a wider type, which covers all of a method's overloads. */
function carriedCodec(file: JavaFile, type: TypeRef, carrier: TypeRef | undefined): string {
  const wider = withoutNull(carrier ?? type);
  if (wider.kind === "any" && !["callback", "stream"].includes(withoutNull(type).kind)) return codecOf(file, wider);
  const isMember = wider.kind === "union" && wider.members.some((member) => typeId(member) === typeId(type));
  const codec = codecOf(file, type);
  return isMember ? builtIn(file, `marked(${literal(typeId(type))}, ${codec})`) : codec;
}

export interface MemberChoice {
  type: TypeRef;
  shown: string;
  /** Makes the union from an expression of the type `shown`. */
  wrap: (value: string) => string;
}

/** The members that overloads can tell apart. */
export function memberChoices(file: JavaFile, union: TypeOf<"union">): MemberChoice[] {
  const { plan, isAspire, runtimeNames } = file.sdk;
  const members = alternatives(file.sdk, plan.union(union)).map(({ type, record }): MemberChoice => {
    const held = (value: string) =>
      type.kind === "stream" ? `${file.own(runtimeNames.ItemStream)}.of(${value})` : value;
    const wrap = (value: string) => `new ${boxedType(file, union)}.${record}(${held(value)})`;
    return { type, shown: parameterType(file, type), wrap };
  });
  const distinct = members
    .filter(({ shown }) => members.filter((other) => erased(other.shown) === erased(shown)).length === 1)
    // A lambda without parameters would fit the overload that takes any union, too.
    .filter(({ type }) => !(isAspire && type.kind === "callback" && type.parameters.length === 0));

  const byHandle = new Map<HandlePlan, MemberChoice>();
  for (const member of distinct) if (member.type.kind === "handle") byHandle.set(plan.handle(member.type.id), member);
  const further = tieBreakers(plan.handles, byHandle).map(([handle, { wrap }]): MemberChoice => {
    return { type: { kind: "handle", id: handle.id }, shown: file.own(handle), wrap };
  });
  return [...distinct, ...further];
}

/** A type that fits two unrelated members needs an overload of its own, or javac could not choose. */
function tieBreakers<Member>(handles: HandlePlan[], members: ReadonlyMap<HandlePlan, Member>): [HandlePlan, Member][] {
  if (members.size < 2) return [];
  const taken = new Map(members);
  for (const handle of handles) {
    const fitting = [...taken].filter(([type]) => handle.ancestors.includes(type));
    const isNearest = ([type]: [HandlePlan, Member]) =>
      fitting.every(([other]) => other === type || type.ancestors.includes(other));
    const [first] = fitting;
    if (first && !taken.has(handle) && !fitting.some(isNearest)) taken.set(handle, first[1]);
  }
  return [...taken].filter(([handle]) => !members.has(handle));
}
