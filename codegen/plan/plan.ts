import type { LibrarySchema, TypeRef } from "../../protocol/schema.js";
import { sortDiagnostics, type Diagnostic } from "../diagnostics.js";
import { escaped, pascalCase, styled } from "../names.js";
import { planConstants } from "./constants.js";
import { planDtos, planEnums, planErrors, planTuples, tupleKey } from "./data.js";
import { planFunctions, planStatics, staticsOf } from "./functions.js";
import { planHandles } from "./handles.js";
import { callsOf, sourcesOf } from "./members.js";
import type {
  FieldPlan,
  HandlePlan,
  LanguageProfile,
  MemberPlan,
  MethodPlan,
  NamespacePlan,
  SdkPlan,
} from "./model.js";
import { Homes } from "./namespaces.js";
import { planOptions } from "./options.js";
import { Planner } from "./planner.js";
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
  const homes = new Homes(planner);
  const sources = sourcesOf(planner);
  const enums = planEnums(planner, homes);
  const dtos = planDtos(planner, homes);
  const errors = planErrors(planner, homes);
  const handles = planHandles(planner, homes, sources);
  planFunctions(planner, homes, sources);
  planConstants(planner, homes);
  planStatics(planner, homes, sources, [...handles.values()]);
  const namespaces = homes.finish();
  for (const types of [handles, dtos, errors, enums])
    for (const type of types.values()) type.namespace?.types.push(type);
  const { contents } = homes.top;
  const aliasClasses = planAliasClasses(planner, [
    ...handles.values(),
    ...contents.constants.filter(({ kind }) => kind === "group"),
  ]);

  const members = [
    ...new Set([...handles.values()].flatMap((handle) => [...handle.members, ...staticsOf(handle)])),
    ...[contents, ...namespaces].flatMap(({ functions, variables }) => [...functions, ...variables]),
  ];
  const options = planOptions(planner, inLibraryOrder(members, schemas), optionsStems(profile, handles, namespaces));
  const used = typesUsedBy(profile, members, [...dtos.values(), ...errors.values()]);
  const tuples = planTuples(planner, profile.namesTuples ? used : []);
  const unions = planUnions(planner, profile.namesUnions ? used : [], (id) => homes.named(id).name);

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
    exportsAll: planner.settlesClashes,
    conventions,
    handles: [...handles.values()],
    dtos: [...dtos.values()],
    errors: [...errors.values()],
    enums: [...enums.values()],
    unions: [...unions.values()],
    options,
    tuples: [...tuples.values()],
    namespaces,
    ...contents,
    aliasClasses,
    expression: expression && handles.get(expression.id),
    topLevel: planner.topLevel,
    handle: (id) => planned(handles, id),
    dto: (id) => planned(dtos, id),
    enum: (id) => planned(enums, id),
    error: (id) => planned(errors, id),
    tuple: (type) => planned(tuples, tupleKey(type)),
    union: (type) => planned(unions, unionKey(type)),
  };
  return { plan, diagnostics: sortDiagnostics(planner.diagnostics) };
}

/** Gives the start of the name of a method's options type: `CartAdd`, `NewCart` or `GeometryArea`. */
function optionsStems(
  { isFlat }: LanguageProfile,
  handles: ReadonlyMap<string, HandlePlan>,
  namespaces: NamespacePlan[],
): (method: MethodPlan) => string {
  const paths = new Map(namespaces.flatMap(({ functions, path }) => functions.map((method) => [method, path])));
  return (method) => {
    if (isFlat && !method.target) return pascalCase(method.name);
    const owner = handles.get(method.target?.type ?? method.staticOf ?? "");
    if (owner?.construct === method) return `New${pascalCase(owner.name)}`;
    return [...(owner ? [owner.name] : (paths.get(method) ?? [])), method.name].map(pascalCase).join("");
  };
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

function typesUsedBy(
  { hasOverloads }: LanguageProfile,
  members: MemberPlan[],
  data: { fields: FieldPlan[] }[],
): TypeRef[] {
  const typesOf = ({ parameters, returns }: MethodPlan) => [...parameters.map(({ type }) => type), returns];
  const calls = members.flatMap(callsOf).flatMap((call) => (hasOverloads ? [call, ...call.overloads] : [call]));
  return [...data.flatMap(({ fields }) => fields.map(({ type }) => type)), ...calls.flatMap(typesOf)];
}

function planned<T>(plans: ReadonlyMap<string, T>, key: string): T {
  const plan = plans.get(key);
  if (!plan) throw new Error(`The SDK plan has no type ${key}.`);
  return plan;
}
