// What callers can depend on, in a form that both a schema and a dump can be reduced to.

import {
  LANGUAGES,
  type Capability,
  type Constant,
  type Declaration,
  type DtoType,
  type EnumType,
  type ErrorType,
  type LibrarySchema,
  type Overload,
  type Parameter,
  type TypeRef,
} from "../../../protocol/schema.js";
import { ancestorsOf, childTypes, parentsOf, shortName } from "../../../protocol/types.js";
import { ownConventions } from "../../conventions.js";
import { holdsDto } from "../../plan/recursion.js";
import { constantPath, sortedBy } from "../ci.js";

/** A parameter or a field. */
export interface Slot {
  name: string;
  type: string;
  optional: boolean;
  /** Fields only. */
  names?: string[];
  readonly?: boolean;
  /** The field is required, so a constructor takes it. */
  isPositional?: boolean;
  /** The field holds its own DTO, directly or through others. */
  isRecursive?: boolean;
}

/** A library, a type, a constant or a capability. What a dump's format cannot tell is left out. */
export interface Item {
  /** `library`, `class`, `interface`, `DTO`, `error`, `enum`, `constant` or `capability`. */
  kind: string;
  /** Every name that it has in an SDK, each with its language. */
  names?: string[];
  /** The item's names, each prefixed with the name of its type or group. */
  claims?: string[];
  /** The names that SDKs derive from it, in the same form. */
  madeUp?: string[];
  conventions?: string;
  ancestors?: string[];
  hasSubtypes?: boolean;
  hasFluentMethods?: boolean;
  isExpression?: boolean;
  members?: string[];
  fields?: Slot[];
  parameters?: Slot[];
  overloads?: string[];
  /** A constant's type or a capability's result. */
  type?: string;
  value?: string;
  /** What a capability is called on, and how. */
  receiver?: string;
  isDeprecated?: boolean;
}

/** By id, or a constant's path. A capability's key ends in `()` and a library's in `/`, to keep them apart. */
export type Surface = Map<string, Item>;

export function surfaceOf(schemas: readonly LibrarySchema[]): Surface {
  return new Map([
    ...schemas.map(libraryEntry),
    ...handleEntries(schemas),
    ...dtoEntries(schemas.flatMap(({ dtos }) => dtos)),
    ...errorEntries(schemas.flatMap(({ errors = [] }) => errors)),
    ...schemas.flatMap(({ enums }) => enums).map(enumEntry),
    ...schemas.flatMap(({ constants }) => constants).map(constantEntry),
    ...capabilityEntries(schemas),
  ]);
}

type Entry = [key: string, item: Item];

/** @param scope The type or group that it is a member of. */
function entry(key: string, declaration: Declaration, item: Item, scope?: string): Entry {
  const { name, aliases = [], docs } = declaration;
  const claims = [name, ...aliases.map((alias) => alias.name)].map((one) => (scope ? `${scope}.${one}` : one));
  return [key, { ...item, names: namesOf(declaration), claims, isDeprecated: docs?.deprecated !== undefined }];
}

function libraryEntry(schema: LibrarySchema): Entry {
  const { name, capabilities, constants } = schema;
  const settings = LANGUAGES.map((language) =>
    sortedBy(Object.entries(ownConventions(schema, language)), ([key]) => key),
  );
  // Java's functions and constants are in a class that is named after the library.
  const hasClass = capabilities.some(({ target }) => !target) || constants.some(({ groups }) => groups.length === 0);
  const madeUp = hasClass ? [name.replaceAll(".", "")] : [];
  return [`${name}/`, { kind: "library", conventions: JSON.stringify(settings), madeUp }];
}

function handleEntries(schemas: readonly LibrarySchema[]): Entry[] {
  const handles = new Map(schemas.flatMap((schema) => schema.handles).map((handle) => [handle.id, handle]));
  const parents = new Set([...handles.values()].flatMap(parentsOf));
  const fluent = schemas.flatMap(({ capabilities }) => capabilities).filter(({ isFluent }) => isFluent);
  const withFluentMethods = new Set(fluent.map(({ target }) => target?.type));
  return [...handles.values()].map((handle) => {
    const { id, name, isInterface, isExpression } = handle;
    const ancestors = ancestorsOf(handle, handles);
    const hasSubtypes = parents.has(id);
    const hasFluentMethods = [id, ...ancestors].some((type) => withFluentMethods.has(type));
    const madeUp = [
      ...(isInterface || hasSubtypes ? [`${name}Ext`] : []),
      ...(hasSubtypes && hasFluentMethods ? [isInterface ? `Full${name}` : `${name}Like`] : []),
    ];
    const kind = isInterface ? "interface" : "class";
    return entry(id, handle, { kind, ancestors, hasSubtypes, hasFluentMethods, isExpression, madeUp });
  });
}

function dtoEntries(dtos: DtoType[]): Entry[] {
  const fieldsById = new Map(dtos.map(({ id, fields }) => [id, fields]));
  const basesById = new Map(dtos.map((dto) => [dto.id, dto.extends]));
  return dtos.map((dto) => {
    const fields = dto.fields.map((field) => ({
      ...slot({ ...field, name: field.key }),
      names: namesOf(field),
      readonly: field.readonly,
      isPositional: !field.optional && field.type.kind !== "nullable",
      isRecursive: holdsDto(field.type, dto.id, (id) => fieldsById.get(id) ?? []),
    }));
    return entry(dto.id, dto, { kind: "DTO", fields, ancestors: [...allAbove(dto.id, (id) => basesById.get(id))] });
  });
}

function errorEntries(errors: ErrorType[]): Entry[] {
  const basesById = new Map(errors.map(({ id, base }) => [id, base === undefined ? [] : [base]]));
  return errors.map((error) => {
    const fields = error.fields.map((field) => ({ ...slot({ ...field, name: field.key }), names: namesOf(field) }));
    return entry(error.id, error, {
      kind: "error",
      fields,
      ancestors: [...allAbove(error.id, (id) => basesById.get(id))],
    });
  });
}

function allAbove(id: string, basesOf: (id: string) => string[] | undefined): Set<string> {
  const found = new Set(basesOf(id));
  for (const base of found) for (const further of basesOf(base) ?? []) found.add(further);
  return found;
}

function enumEntry(type: EnumType): Entry {
  return entry(type.id, type, { kind: "enum", members: type.members.map(memberName) });
}

function constantEntry(constant: Constant): Entry {
  const item = { kind: "constant", type: show(constant.type), value: JSON.stringify(constant.value) };
  return entry(constantPath(constant), constant, item, constant.groups.join("."));
}

function capabilityEntries(schemas: readonly LibrarySchema[]): Entry[] {
  const typeNames = new Map(schemas.flatMap(({ handles }) => handles).map(({ id, name }) => [id, name]));
  return schemas
    .flatMap(({ capabilities }) => capabilities)
    .map((capability) => {
      const { id, target, staticOf, isFluent, parameters, returns } = capability;
      const ownerId = target?.type ?? staticOf;
      const owner = ownerId && (typeNames.get(ownerId) ?? shortName(ownerId));
      const item = {
        kind: "capability",
        receiver: receiverOf(capability),
        parameters: parameters.map(slot),
        overloads: capability.overloads?.map(showOverload),
        type: isFluent ? "this" : show(returns),
        madeUp: namesForOptions(capability, owner),
      };
      return entry(`${id}()`, capability, item, owner);
    });
}

function receiverOf({ kind, role, target, staticOf, isEntry, isConstant }: Capability): string {
  const access = isConstant ? "constant" : kind === "getter" || kind === "setter" ? "property" : "call";
  // A `toString` is an ordinary method too, so its role takes nothing away.
  const how = isEntry ? "entry" : kind === "constructor" ? kind : role && role !== "toString" ? role : access;
  if (target) return `${how} on ${target.name}: ${target.type}`;
  return staticOf === undefined ? how : `static ${how} of ${staticOf}`;
}

function showOverload({ parameters, returns }: Overload): string {
  const list = parameters.map(slot).map(({ name, optional, type }) => `${name}${optional ? "?" : ""}: ${type}`);
  return `(${list.join(", ")}) -> ${show(returns)}`;
}

/** Rust's form that takes the optional parameters, and the type that holds them unless they are one DTO. */
function namesForOptions({ name, parameters }: Capability, owner: string | undefined): string[] {
  const [first, second] = parameters.filter(({ optional }) => optional);
  if (!first) return [];
  const withForm = `${owner === undefined ? "" : `${owner}.`}${name}With`;
  const isOneDto = !second && first.name === "options" && first.type.kind === "dto";
  return isOneDto ? [withForm] : [withForm, `${owner ?? ""}${name}Options`];
}

function slot({ name, type, optional, isRest }: Pick<Parameter, "name" | "type" | "optional" | "isRest">): Slot {
  return { name, type: (isRest ? "..." : "") + show(type), optional };
}

function memberName({ name, names }: Declaration): string {
  return names ? `${name} ${JSON.stringify(names)}` : name;
}

function namesOf({ name, names, aliases = [], namespace = [] }: Declaration): string[] {
  return LANGUAGES.flatMap((language) => {
    const further = aliases.filter((alias) => (alias.language ?? language) === language).map((alias) => alias.name);
    return [names?.[language] ?? name, ...further].map((one) => `${[...namespace, one].join(".")} ${language}`);
  });
}

/** A union's or a tuple's name is part of its type: some SDKs declare one by that name. */
function show(type: TypeRef): string {
  if ("id" in type && type.id !== undefined) return shortName(type.id);
  const parts = childTypes(type).map(show);
  if (type.kind === "union") return type.name ? `${type.name}<${parts.toSorted().join(" | ")}>` : parts.join(" | ");
  if (type.kind === "tuple") {
    return `${type.name}[${type.elements.map(({ name }, index) => (name ? `${name}: ` : "") + parts[index]).join(", ")}]`;
  }
  if (type.kind === "stream" && type.isAsync) return `async stream<${parts[0]}>`;
  return parts.length === 0 ? type.kind : `${type.kind}<${parts.join(", ")}>`;
}
