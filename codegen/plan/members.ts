// Plans methods and properties: their names, their accessors and the shape of each call.

import type { Capability, LanguageConventions, Parameter, TypeRef } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import { escaped, NameScope, styled, type NameStyle } from "../names.js";
import type { AliasPlan, MemberPlan, MethodPlan, Named, ParameterPlan, PropertyPlan } from "./model.js";
import { asShown, cleanDocs, cleanText, type Planner } from "./planner.js";

/** A function, a method or a property, as its library declares it. */
export interface Source {
  /** A property's getter. */
  capability: Capability;
  setter?: Capability;
  conventions: LanguageConventions;
  library: string;
}

export function sourcesOf(planner: Planner): Source[] {
  const keyOf = ({ target, staticOf, namespace, path, member }: Capability) =>
    target ? `${target.type} ${member}` : JSON.stringify([staticOf, namespace, path, member]);
  return planner.schemas.flatMap((schema) => {
    const conventions = planner.conventionsOf(schema);
    const setters = new Map(
      schema.capabilities.filter(({ kind }) => kind === "setter").map((one) => [keyOf(one), one]),
    );
    return schema.capabilities
      .filter(({ kind }) => kind !== "setter")
      .map((capability) => {
        const setter = capability.kind === "getter" ? setters.get(keyOf(capability)) : undefined;
        return { capability, setter, conventions, library: schema.name };
      });
  });
}

export function styleOf({ profile }: Planner, { kind, target, staticOf }: Capability): NameStyle {
  const { styles } = profile;
  if (target) return kind === "getter" ? styles.property : styles.method;
  if (staticOf === undefined || profile.isFlat) return (kind === "getter" && styles.variable) || styles.function;
  return kind === "getter" ? (styles.staticProperty ?? styles.property) : (styles.staticMethod ?? styles.method);
}

export function planMember(planner: Planner, source: Source, name: string): MemberPlan {
  return source.capability.kind === "getter" ? planProperty(planner, source, name) : planMethod(planner, source, name);
}

function planMethod(planner: Planner, { capability, conventions }: Source, name: string): MethodPlan {
  const { target, isEntry = false } = capability;
  const style = styleOf(planner, capability);
  const signature = planSignature(planner, capability, conventions);
  const { optional, rest } = signature;
  const flattened = isEntry ? optional[0] : rest ? undefined : flattenedOf(optional);
  const flattenedTypes = flattened?.type.kind === "union" ? flattened.type.members : [flattened?.type];
  const method: MethodPlan = {
    kind: "method",
    id: capability.id,
    name,
    aliases: withShortNames(name, planner.aliasesOf(capability, style), style, conventions),
    target: target && { wireName: target.name, type: target.type },
    staticOf: capability.staticOf,
    role: capability.role,
    ...signature,
    overloads: [],
    flattened,
    flattenedDto: flattenedTypes.find((type) => type?.kind === "dto"),
    isFluent: target !== undefined && capability.isFluent === true,
    isEntry,
    isCheckpoint: capability.isCheckpoint ?? false,
    conventions,
  };
  const overloads = (capability.overloads ?? []).map((overload) => {
    const own = planSignature(planner, { ...capability, ...overload }, conventions);
    own.parameters.forEach((parameter, index) => {
      parameter.carrier = method.parameters[index] ?? method.rest;
      parameter.wireName = parameter.carrier?.wireName ?? parameter.wireName;
    });
    return { ...method, ...own, flattened: undefined, flattenedDto: undefined };
  });
  method.overloads = overloads;
  return method;
}

/** The part of a method that differs between its overloads. */
function planSignature(planner: Planner, capability: Capability, conventions: LanguageConventions) {
  const docs = cleanDocs(capability.docs);
  const parameters = planParameters(planner, capability, conventions);
  const rest = capability.parameters.at(-1)?.isRest ? parameters.at(-1) : undefined;
  const required = parameters.filter((parameter) => !parameter.optional && parameter !== rest);
  return {
    docs: { ...docs, returns: withUnit(docs.returns, capability.returns) },
    parameters,
    required,
    optional: parameters.filter((parameter) => parameter.optional && parameter !== rest),
    rest,
    optionsName: required.some(({ name }) => name === "options") ? freeOptionsName(required) : "options",
    token: parameters.find(isToken),
    returns: asShown(capability.returns, conventions),
  };
}

function freeOptionsName(required: ParameterPlan[]): string {
  return new NameScope().derive("options", { reserved: new Set(required.map(({ name }) => name)) });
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
    const wanted = styled(style, parameter.name);
    const name = planner.settlesClashes ? scope.free(wanted, style) : wanted;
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
    if (!conventions.abbreviations) break;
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
const ACCESSOR = {
  kind: "method" as const,
  optional: [],
  overloads: [],
  optionsName: "options",
  isEntry: false,
  isCheckpoint: false,
};

function planProperty(planner: Planner, source: Source, name: string): PropertyPlan {
  const { capability: read, setter: write, conventions } = source;
  const style = styleOf(planner, read);
  const { name: ownName, docs } = planner.named(read, style);
  const type = asShown(read.returns, conventions);
  const shared = {
    id: read.id,
    name,
    docs: { ...docs, summary: withUnit(docs.summary, read.returns) },
    aliases: withShortNames(name, planner.aliasesOf(read, style), style, conventions),
    target: read.target && { wireName: read.target.name, type: read.target.type },
    staticOf: read.staticOf,
    conventions,
  };
  const getter = { ...ACCESSOR, ...shared, parameters: [], required: [], returns: type, isFluent: false };
  const declaredName = name === ownName ? (read.names?.[planner.profile.language] ?? read.name) : name;
  const setter = write && planSetter(planner, write.id, declaredName, getter);
  return { kind: "property", ...shared, isConstant: read.isConstant ?? false, type, getter, setter };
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
    isFluent: getter.target !== undefined && (profile.chainsSetters?.(getter.conventions) ?? false),
  };
}

/** Renames a setter that has a name of its own, if a method has that too: `setSize` becomes `setSizeProperty`. */
export function settleSetter({ profile }: Planner, member: MemberPlan, scope: NameScope): void {
  const style = profile.styles.setter;
  const setter = member.kind === "property" ? member.setter : undefined;
  if (style && setter && scope.has(setter.name))
    setter.name = scope.free(styled(style, `${setter.name} property`), style);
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
