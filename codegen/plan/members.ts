// Plans methods and properties: their names, their accessors and the shape of each call.

import type { Capability, LanguageConventions, Parameter, TypeRef } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import { escaped, NameScope, styled, type NameStyle } from "../names.js";
import type { AliasPlan, MemberPlan, MethodPlan, Named, ParameterPlan, PropertyPlan } from "./model.js";
import { asShown, cleanText, type Planner } from "./planner.js";

export function planMethod(planner: Planner, capability: Capability, conventions: LanguageConventions): MethodPlan {
  const { target, isEntry = false } = capability;
  const style = planner.profile.styles[target ? "method" : "function"];
  const named = planner.named(capability, style);
  const parameters = planParameters(planner, capability, conventions);
  const required = parameters.filter((parameter) => !parameter.optional);
  const optional = parameters.filter((parameter) => parameter.optional);
  const flattened = isEntry ? optional[0] : flattenedOf(optional);
  const flattenedTypes = flattened?.type.kind === "union" ? flattened.type.members : [flattened?.type];
  return {
    kind: "method",
    id: capability.id,
    ...named,
    docs: { ...named.docs, returns: withUnit(named.docs.returns, capability.returns) },
    aliases: withShortNames(named.name, planner.aliasesOf(capability, style), style, conventions),
    target: target && { wireName: target.name, type: target.type },
    parameters,
    required,
    optional,
    flattened,
    flattenedDto: flattenedTypes.find((type) => type?.kind === "dto"),
    optionsName: new NameScope().derive("options", { reserved: new Set(required.map(({ name }) => name)) }),
    token: parameters.find(isToken),
    returns: asShown(capability.returns, conventions),
    isFluent: target !== undefined && capability.isFluent === true,
    isEntry,
    isCheckpoint: capability.isCheckpoint ?? false,
    conventions,
  };
}

export function isToken({ type }: ParameterPlan): boolean {
  return withoutNull(type).kind === "cancellationToken";
}

function flattenedOf(optional: ParameterPlan[]): ParameterPlan | undefined {
  const [only, other] = optional.filter((parameter) => !isToken(parameter));
  return only?.wireName === "options" && only.type.kind === "dto" && !other ? only : undefined;
}

function planParameters(planner: Planner, capability: Capability, conventions: LanguageConventions): ParameterPlan[] {
  const style = planner.profile.styles.parameter;
  const scope = planner.newScope();
  const parameters = capability.parameters.map((parameter): ParameterPlan => {
    const name = styled(style, parameter.name);
    scope.claim(name, {
      label: `parameter '${parameter.name}' of '${capability.name}'`,
      location: capability.location,
    });
    const { type } = parameter;
    const optional = parameter.optional || (type.kind === "nullable" && conventions.nullableIsOptional === true);
    return {
      name,
      wireName: parameter.name,
      type: asShown(type, conventions),
      optional,
      description: describe(parameter),
    };
  });
  for (const parameter of parameters) {
    const shortName = escaped(style, abbreviate(parameter.name, conventions));
    if (!scope.has(shortName)) parameter.shortName = scope.derive(shortName);
  }
  return parameters;
}

function describe(parameter: Parameter): string | undefined {
  const byDefault = parameter.default === undefined ? undefined : `Default: \`${parameter.default}\`.`;
  const text = [withUnit(parameter.description, parameter.type), byDefault].filter(Boolean).join(" ");
  return text === "" ? undefined : cleanText(text);
}

/** A duration is a bare number in most SDKs, so its docs have to give the unit. */
export function withUnit(text: string | undefined, type: TypeRef): string | undefined {
  if (withoutNull(type).kind !== "duration" || text?.includes("millisecond")) return text;
  return text === undefined ? "In milliseconds." : `${text} In milliseconds.`;
}

/** What all accessors have in common. */
const ACCESSOR = { kind: "method" as const, optional: [], optionsName: "options", isEntry: false, isCheckpoint: false };

export function planProperty(
  planner: Planner,
  read: Capability & Required<Pick<Capability, "target">>,
  write: Capability | undefined,
  conventions: LanguageConventions,
): PropertyPlan {
  const style = planner.profile.styles.property;
  const { name, docs } = planner.named(read, style);
  const type = asShown(read.returns, conventions);
  const shared = {
    id: read.id,
    name,
    docs: { ...docs, summary: withUnit(docs.summary, read.returns) },
    aliases: withShortNames(name, planner.aliasesOf(read, style), style, conventions),
    target: { wireName: read.target.name, type: read.target.type },
    conventions,
  };
  const getter = { ...ACCESSOR, ...shared, parameters: [], required: [], returns: type, isFluent: false };
  const setter = write && planSetter(planner, write.id, read.names?.[planner.profile.language] ?? read.name, getter);
  return { kind: "property", ...shared, type, getter, setter };
}

function planSetter({ profile }: Planner, id: string, declaredName: string, getter: MethodPlan): MethodPlan {
  const style = profile.styles.setter;
  const setterName = (name: string) => style && styled(style, `set ${name}`);
  const value = { name: "value", wireName: "value", type: getter.returns, optional: false };
  return {
    ...getter,
    id,
    name: setterName(declaredName) ?? getter.name,
    docs: { ...getter.docs, returns: undefined },
    aliases: getter.aliases.map((alias) => ({ ...alias, name: setterName(alias.name) ?? alias.name })),
    sets: getter.name,
    parameters: [value],
    required: [value],
    returns: { kind: "void" },
    isFluent: profile.chainsSetters?.(getter.conventions) ?? false,
  };
}

/** The calls that a member stands for: a method itself, or a property's accessors. */
export function callsOf(member: MemberPlan): MethodPlan[] {
  if (member.kind === "method") return [member];
  return member.setter ? [member.getter, member.setter] : [member.getter];
}

type Aliased = Named & { aliases: AliasPlan[] };

/** Each alias of a declaration with its docs. A deprecated one only says what to use. */
export function aliasesOf({ name, docs, aliases }: Aliased): (AliasPlan & Named)[] {
  return aliases.map((alias) => ({ ...alias, docs: alias.isDeprecated ? { deprecated: `Use \`${name}\`.` } : docs }));
}

/** A declaration's own name, and then its aliases. */
export function namesOf(declaration: Aliased): (AliasPlan & Named)[] {
  return [{ name: declaration.name, docs: declaration.docs, isDeprecated: false }, ...aliasesOf(declaration)];
}

function abbreviate(name: string, { abbreviations = {} }: LanguageConventions): string {
  return Object.entries(abbreviations).reduce((text, [long, short]) => text.replaceAll(long, short), name);
}

/** Adds the short form of a name and of each of its aliases. */
function withShortNames(
  name: string,
  aliases: AliasPlan[],
  style: NameStyle,
  conventions: LanguageConventions,
): AliasPlan[] {
  const { abbreviations, droppedSuffix } = conventions;
  const all = [{ name, isDeprecated: false }, ...aliases];
  const shorten = (long: string) => {
    const hasSuffix = droppedSuffix !== undefined && long.endsWith(droppedSuffix) && long !== droppedSuffix;
    return escaped(style, abbreviate(hasSuffix ? long.slice(0, -droppedSuffix.length) : long, conventions));
  };
  const short = abbreviations || droppedSuffix ? all.map((alias) => ({ ...alias, name: shorten(alias.name) })) : [];
  return [...all, ...short]
    .filter((alias, index, list) => list.findIndex((other) => other.name === alias.name) === index)
    .slice(1);
}
