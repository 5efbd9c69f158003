import type { LibrarySchema, TypeRef } from "../../protocol/schema.js";
import { sortDiagnostics, type Diagnostic } from "../diagnostics.js";
import { escaped, styled } from "../names.js";
import { planConstants, planDtos, planEnums } from "./data.js";
import { planHandles } from "./handles.js";
import { callsOf, namesOf, planMethod } from "./members.js";
import type { DtoPlan, LanguageProfile, MemberPlan, MethodPlan, SdkPlan, UnionPlan } from "./model.js";
import { planOptions } from "./options.js";
import { claimAll, claimantOf, Planner } from "./planner.js";
import { planUnions, unionKey } from "./unions.js";

export interface SdkSettings {
  /** The name of the module or package. By default, that of the first library that was asked for. */
  name?: string;
  /** The names of the libraries that were asked for, as opposed to those that they build on. By default, all. */
  requested?: readonly string[];
  /** What to pass to `polyhost serve` to serve the libraries. */
  launch: string[];
}

/** @param schemas In dependency order. */
export function planSdk(
  schemas: readonly LibrarySchema[],
  profile: LanguageProfile,
  settings: SdkSettings,
): { plan: SdkPlan; diagnostics: Diagnostic[] } {
  const planner = new Planner(schemas, profile);
  // Libraries' own names are claimed first, so that the ones made up afterwards give way to them.
  const enums = planEnums(planner);
  const dtos = planDtos(planner);
  const handles = planHandles(planner);
  const functions = planFunctions(planner);
  const constants = planConstants(planner);
  const aliasClasses = planAliasClasses(planner, [
    ...handles.values(),
    ...constants.filter(({ kind }) => kind === "group"),
  ]);

  const members = [...new Set([...handles.values()].flatMap((handle) => handle.members)), ...functions];
  const options = planOptions(planner, inLibraryOrder(members, schemas), handles);
  const nameOf = (id: string) => (handles.get(id) ?? dtos.get(id) ?? enums.get(id))?.name ?? id;
  const unions = profile.namesUnions
    ? planUnions(planner, typesUsedBy(members, [...dtos.values()]), nameOf)
    : new Map<string, UnionPlan>();

  const naming =
    schemas.find((schema) => planner.conventionsOf(schema).sdkName !== undefined) ??
    schemas.find(({ name }) => settings.requested?.includes(name)) ??
    schemas[0];
  const conventions = naming ? planner.conventionsOf(naming) : {};
  const expression = schemas.flatMap((schema) => schema.handles).find((handle) => handle.isExpression);
  const plan: SdkPlan = {
    name: styled(profile.styles.module, settings.name ?? conventions.sdkName ?? naming?.name ?? "sdk"),
    libraries: schemas.map((schema) => schema.name),
    launch: settings.launch,
    conventions,
    handles: [...handles.values()],
    dtos: [...dtos.values()],
    enums: [...enums.values()],
    unions: [...unions.values()],
    options,
    functions,
    constants,
    aliasClasses,
    expression: expression && handles.get(expression.id),
    topLevel: planner.topLevel,
    handle: (id) => planned(handles, id),
    dto: (id) => planned(dtos, id),
    enum: (id) => planned(enums, id),
    union: (type) => planned(unions, unionKey(type)),
  };
  return { plan, diagnostics: sortDiagnostics(planner.diagnostics) };
}

function planFunctions(planner: Planner): MethodPlan[] {
  const scope = planner.newOuterScope();
  return planner.schemas.flatMap((schema) =>
    schema.capabilities
      .filter((capability) => !capability.target)
      .map((capability) => {
        const method = planMethod(planner, capability, planner.conventionsOf(schema));
        claimAll(scope, namesOf(method), claimantOf(capability));
        return method;
      }),
  );
}

/** Claims the class in each alias such as `Shop.Open`, unless it is one of those that can take a static method. */
function planAliasClasses(planner: Planner, existing: { name: string }[]): string[] {
  const style = planner.profile.styles.type;
  const classes: string[] = [];
  for (const capability of planner.schemas.flatMap((schema) => schema.capabilities).filter(({ target }) => !target)) {
    for (const alias of planner.aliasesOf(capability, planner.profile.styles.function)) {
      const [owner = "", method] = alias.name.split(".");
      const name = escaped(style, owner);
      if (method === undefined || classes.includes(name) || existing.some((type) => type.name === name)) continue;
      planner.topLevel.claim(name, { label: `the class in the alias '${alias.name}'`, location: capability.location });
      classes.push(name);
    }
  }
  return classes;
}

/** Earlier libraries come first, so that one keeps its options types' names when another is added on top. */
function inLibraryOrder(members: MemberPlan[], schemas: readonly LibrarySchema[]): MethodPlan[] {
  const byId = new Map(members.map((member) => [member.id, member]));
  const ordered = schemas.flatMap((schema) => schema.capabilities).map(({ id }) => byId.get(id));
  return ordered.filter((member) => member?.kind === "method");
}

function typesUsedBy(members: MemberPlan[], dtos: DtoPlan[]): TypeRef[] {
  const typesOf = ({ parameters, returns }: MethodPlan) => [...parameters.map(({ type }) => type), returns];
  return [...dtos.flatMap((dto) => dto.fields.map(({ type }) => type)), ...members.flatMap(callsOf).flatMap(typesOf)];
}

function planned<T>(plans: ReadonlyMap<string, T>, key: string): T {
  const plan = plans.get(key);
  if (!plan) throw new Error(`The SDK plan has no type ${key}.`);
  return plan;
}
