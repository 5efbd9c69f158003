// Schemas in the shape of Aspire's `getCapabilities`, which is also the shape of its JSON dump.

import type { Json, JsonObject } from "../../protocol/json.js";
import type { Capability, Docs, HandleType, LibrarySchema, Parameter, TypeRef } from "../../protocol/schema.js";
import { ancestorsOf, shortName, typeId, withoutNull } from "../../protocol/types.js";
import { formatLocation, type Diagnostic } from "../diagnostics.js";
import { upperFirst } from "../names.js";

/** What to describe: some schemas, among all those that they need. */
export interface Subject {
  schemas: readonly LibrarySchema[];
  all: readonly LibrarySchema[];
  diagnostics: readonly Diagnostic[];
}

type Handles = ReadonlyMap<string, HandleType>;

const KINDS = {
  function: "Method",
  method: "InstanceMethod",
  getter: "PropertyGetter",
  setter: "PropertySetter",
  constructor: "Constructor",
};

const CATEGORIES: Partial<Record<TypeRef["kind"], string>> = {
  enum: "Enum",
  handle: "Handle",
  dto: "Dto",
  callback: "Callback",
  array: "Array",
  list: "List",
  record: "Dict",
  dict: "Dict",
  union: "Union",
  tuple: "Tuple",
  set: "Set",
  map: "Map",
  stream: "Stream",
  error: "Error",
};

/** The DTOs or enums of the subject. One that another library owns is that library's to describe. */
export function declaredIn<T extends { id: string }>(subject: Subject, typesOf: (schema: LibrarySchema) => T[]): T[] {
  const owners = new Map<string, { schema: LibrarySchema; type: T }>();
  for (const schema of subject.all) {
    for (const type of typesOf(schema)) if (!owners.has(type.id)) owners.set(type.id, { schema, type });
  }
  return [...owners.values()].filter(({ schema }) => subject.schemas.includes(schema)).map(({ type }) => type);
}

/** Aspire lists the receiver among the parameters, except for a function's. */
export function listedParameters({ kind, target, parameters }: Capability): Parameter[] {
  if (kind === "function" || !target) return parameters;
  return [{ name: target.name, type: { kind: "handle", id: target.type }, optional: false }, ...parameters];
}

export function toMetadata(subject: Subject): JsonObject {
  const { schemas, all, diagnostics } = subject;
  const handles = new Map(all.flatMap((schema) => schema.handles).map((handle) => [handle.id, handle]));
  const descendants = descendantsOf(handles);
  return {
    Capabilities: schemas.flatMap((schema) => schema.capabilities).map((one) => capability(one, handles, descendants)),
    HandleTypes: schemas.flatMap((schema) => schema.handles).map((handle) => handleType(handle, handles)),
    DtoTypes: declaredIn(subject, (schema) => schema.dtos).map((dto) => ({
      TypeId: dto.id,
      Name: dto.name,
      ...described(dto.docs),
      Properties: dto.fields.map((field) => ({
        Name: upperFirst(field.key),
        Type: typeRef(field.type, handles),
        IsOptional: field.optional,
        ...described(field.docs),
      })),
    })),
    EnumTypes: declaredIn(subject, (schema) => schema.enums).map(({ id, name, members, docs }) => ({
      TypeId: id,
      Name: name,
      Values: members.map((member) => member.name),
      ValueInfos: members.map((member) => ({ Name: member.name, Documentation: documentation(member.docs) })),
      Documentation: documentation(docs),
    })),
    ExportedValues: schemas
      .flatMap((schema) => schema.constants)
      .map(({ namespace = [], groups, name, type, value, docs }) => ({
        PathSegments: [...namespace, ...groups, name],
        Type: typeRef(type, handles),
        Value: value,
        ...described(docs),
      })),
    Diagnostics: diagnostics.map(({ code, message, location }) => ({
      Severity: "Error",
      Message: `${code}: ${message}`,
      Location: location ? formatLocation(location) : null,
    })),
  };
}

/** The classes at or under each type. */
function descendantsOf(handles: Handles): Map<string, string[]> {
  const descendants = new Map<string, string[]>();
  for (const handle of [...handles.values()].filter(({ isInterface }) => !isInterface)) {
    for (const id of [handle.id, ...ancestorsOf(handle, handles)]) {
      descendants.set(id, [...(descendants.get(id) ?? []), handle.id]);
    }
  }
  return descendants;
}

function capability(one: Capability, handles: Handles, descendants: Map<string, string[]>): JsonObject {
  const { id, kind, target, docs } = one;
  const name = kind === "setter" ? `set${upperFirst(one.name)}` : one.name;
  const ownerId = one.staticOf ?? (kind === "function" ? undefined : target?.type);
  const owner = ownerId === undefined ? null : shortName(ownerId);
  const handleRef = (type: string) => typeRef({ kind: "handle", id: type }, handles);
  return {
    CapabilityId: id,
    MethodName: name,
    OwningTypeName: owner,
    QualifiedMethodName: owner === null ? name : `${owner}.${name}`,
    Description: docs?.summary ?? null,
    Documentation: documentation(docs, one.parameters),
    CapabilityKind: KINDS[kind],
    TargetTypeId: target?.type ?? null,
    TargetParameterName: target?.name ?? null,
    ReturnsBuilder: one.isFluent ?? false,
    Parameters: listedParameters(one).map((listed) => parameter(listed, handles)),
    ReturnType: typeRef(one.returns, handles),
    TargetType: target ? handleRef(target.type) : null,
    ExpandedTargetTypes: target ? (descendants.get(target.type) ?? []).map(handleRef) : [],
  };
}

function parameter({ name, type, optional, description, default: byDefault }: Parameter, handles: Handles): JsonObject {
  const inner = withoutNull(type);
  const callback = inner.kind === "callback" ? inner : undefined;
  return {
    Name: name,
    Type: typeRef(type, handles),
    IsOptional: optional,
    IsNullable: inner !== type,
    IsCallback: callback !== undefined,
    CallbackParameters:
      callback?.parameters.map((one) => ({ Name: one.name, Type: typeRef(one.type, handles), Documentation: null })) ??
      null,
    CallbackReturnType: callback ? typeRef(callback.returns, handles) : null,
    DefaultValue: byDefault ?? null,
    Documentation: description === undefined ? null : documentation({ summary: description }),
  };
}

function handleType(handle: HandleType, handles: Handles): JsonObject {
  const ancestors = ancestorsOf(handle, handles);
  const refs = (isInterface: boolean) =>
    ancestors
      .filter((id) => handles.get(id)?.isInterface === isInterface)
      .map((id) => typeRef({ kind: "handle", id }, handles));
  return {
    AtsTypeId: handle.id,
    IsInterface: handle.isInterface,
    ExposeProperties: handle.exposesProperties,
    ExposeMethods: handle.exposesMethods,
    Documentation: documentation(handle.docs),
    ImplementedInterfaces: refs(true),
    BaseTypeHierarchy: refs(false),
  };
}

function typeRef(declared: TypeRef, handles: Handles): JsonObject {
  const type = withoutNull(declared);
  const key: TypeRef | undefined = type.kind === "record" ? { kind: "string" } : "key" in type ? type.key : undefined;
  return {
    TypeId: typeId(type),
    Category: CATEGORIES[type.kind] ?? "Primitive",
    IsInterface: type.kind === "handle" && (handles.get(type.id)?.isInterface ?? false),
    IsReadOnly: type.kind === "record" || type.kind === "map",
    ElementType: "element" in type ? typeRef(type.element, handles) : null,
    KeyType: key ? typeRef(key, handles) : null,
    ValueType: "value" in type ? typeRef(type.value, handles) : null,
    UnionTypes: type.kind === "union" ? type.members.map((member) => typeRef(member, handles)) : null,
  };
}

function described(docs: Docs | undefined): JsonObject {
  return { Description: docs?.summary ?? null, Documentation: documentation(docs) };
}

function documentation(docs: Docs | undefined, parameters: Parameter[] = []): Json {
  const documented = parameters.filter(({ description }) => description !== undefined);
  if (!docs && documented.length === 0) return null;
  return {
    Summary: docs?.summary ?? null,
    Remarks: docs?.remarks ?? null,
    Returns: docs?.returns ?? null,
    Parameters: documented.map(({ name, description }) => ({ Name: name, Description: description })),
  };
}
