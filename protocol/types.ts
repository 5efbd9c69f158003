// Questions about schema types that the scanner, the plan and the server all ask.

import type { HandleType, Kind, TypeOf, TypeRef } from "./schema.js";

/** Live collections have Aspire's ids whichever library they come from, because its clients call them by those. */
export const COLLECTION_PREFIX = "Aspire.Hosting";

interface KindRules<Type> {
  /** By default, the name of the kind. */
  id?(type: Type): string;
  /** Copies the type, with each of its parts replaced. Left out for a kind that has no parts. */
  mapParts?(type: Type, map: (part: TypeRef) => TypeRef): Type;
}

const KINDS: { [K in Kind]: KindRules<TypeOf<K>> } = {
  string: {},
  boolean: {},
  number: {},
  int: { id: () => "number" },
  duration: { id: () => "timespan" },
  datetime: {},
  uri: {},
  any: {},
  void: {},
  cancellationToken: {},
  bigint: {},
  regexp: {},
  bytes: {},
  error: { id: ({ id }) => id ?? "error" },
  handle: { id: ({ id }) => id },
  dto: { id: ({ id }) => id },
  enum: { id: ({ id }) => id },
  array: {
    id: ({ element }) => (element.kind === "union" ? `(${typeId(element)})[]` : `${typeId(element)}[]`),
    mapParts: (type, map) => ({ ...type, element: map(type.element) }),
  },
  list: {
    id: ({ element }) => `${COLLECTION_PREFIX}/List<${typeId(element)}>`,
    mapParts: (type, map) => ({ ...type, element: map(type.element) }),
  },
  record: {
    id: ({ value }) => `${COLLECTION_PREFIX}/Dict<string,${typeId(value)}>`,
    mapParts: (type, map) => ({ ...type, value: map(type.value) }),
  },
  dict: {
    id: ({ key, value }) => `${COLLECTION_PREFIX}/Dict<${typeId(key)},${typeId(value)}>`,
    mapParts: (type, map) => ({ ...type, key: map(type.key), value: map(type.value) }),
  },
  tuple: {
    id: ({ elements }) => `[${elements.map(({ type }) => typeId(type)).join(",")}]`,
    mapParts: (type, map) => ({ ...type, elements: type.elements.map((one) => ({ ...one, type: map(one.type) })) }),
  },
  set: {
    id: ({ element }) => `Set<${typeId(element)}>`,
    mapParts: (type, map) => ({ ...type, element: map(type.element) }),
  },
  map: {
    id: ({ key, value }) => `Map<${typeId(key)},${typeId(value)}>`,
    mapParts: (type, map) => ({ ...type, key: map(type.key), value: map(type.value) }),
  },
  stream: {
    id: ({ element }) => `Stream<${typeId(element)}>`,
    mapParts: (type, map) => ({ ...type, element: map(type.element) }),
  },
  union: {
    id: ({ members }) => members.map(typeId).join("|"),
    mapParts: (type, map) => ({ ...type, members: type.members.map((member) => map(member)) }),
  },
  nullable: {
    id: ({ inner }) => typeId(inner),
    mapParts: (type, map) => ({ ...type, inner: map(type.inner) }),
  },
  callback: {
    mapParts(type, map) {
      const parameters = type.parameters.map((parameter) => ({ ...parameter, type: map(parameter.type) }));
      return { ...type, parameters, returns: map(type.returns) };
    },
  },
};

/** The id that dumps and messages show for a type, and that marks a union's member on the wire. */
export function typeId(type: TypeRef): string {
  const rules: KindRules<TypeRef> = KINDS[type.kind];
  return rules.id?.(type) ?? type.kind;
}

/** The one walk over the types that a type is written with. A DTO's fields are not among those. */
export function mapChildTypes(type: TypeRef, map: (child: TypeRef) => TypeRef): TypeRef {
  const rules: KindRules<TypeRef> = KINDS[type.kind];
  return rules.mapParts?.(type, map) ?? type;
}

export function childTypes(type: TypeRef): TypeRef[] {
  const children: TypeRef[] = [];
  mapChildTypes(type, (child) => {
    children.push(child);
    return child;
  });
  return children;
}

/** A text that two types share exactly when clients cannot tell them apart. Unlike `typeId`, it loses nothing. */
export function typeSignature(type: TypeRef): string {
  if ("id" in type && type.id !== undefined) return type.id;
  const kind = type.kind === "stream" && type.isAsync ? "asyncStream" : type.kind;
  const parts = childTypes(type).map(typeSignature);
  return parts.length === 0 ? kind : `${kind}<${parts.join(",")}>`;
}

export function withoutNull(type: TypeRef): TypeRef {
  return type.kind === "nullable" ? type.inner : type;
}

/** The last part of a type's id: `Counter` for `shop/Shop.Model.Counter`. */
export function shortName(id: string): string {
  return id.slice(Math.max(id.lastIndexOf("."), id.lastIndexOf("/"), id.lastIndexOf(":")) + 1);
}

/** The ids of all that a handle type extends or implements, nearest first. */
export function ancestorsOf(handle: HandleType, handles: ReadonlyMap<string, HandleType>): string[] {
  const found = new Set(parentsOf(handle));
  for (const id of found) {
    const ancestor = handles.get(id);
    for (const parent of ancestor ? parentsOf(ancestor) : []) found.add(parent);
  }
  return [...found];
}

export function parentsOf(handle: HandleType): string[] {
  return handle.base === undefined ? handle.interfaces : [handle.base, ...handle.interfaces];
}
