import { isJsonObject, type Json } from "../../protocol/json.js";
import type { Declaration, LibrarySchema } from "../../protocol/schema.js";
import { declaredIn, toMetadata, type Subject } from "./metadata.js";

/** Aspire's JSON dump. Its shape cannot hold all that breaks a caller, so the schemas follow under `Schemas`. */
export function dumpJson(subject: Subject): string {
  const packages = subject.schemas.map(({ name, version }) => ({ Name: name, Version: version ?? null }));
  const aspire = withoutNulls({ Packages: packages, ...toMetadata(subject) }) as object;
  return `${JSON.stringify({ ...aspire, Schemas: ownSchemas(subject) }, null, 2)}\n`;
}

/** The subject's schemas, less the DTOs and enums that they only borrow from the libraries that they build on. */
export function ownSchemas(subject: Subject): LibrarySchema[] {
  return subject.schemas.map((schema) => {
    const alone = { ...subject, schemas: [schema] };
    return withoutLocations({
      ...schema,
      dtos: declaredIn(alone, ({ dtos }) => dtos),
      enums: declaredIn(alone, ({ enums }) => enums),
      errors: schema.errors && declaredIn(alone, ({ errors = [] }) => errors),
    });
  });
}

function withoutNulls(value: Json): Json {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (!isJsonObject(value)) return value;
  const entries = Object.entries(value).flatMap(([key, item = null]): [string, Json][] => {
    // A constant's own nulls are data.
    if (key === "Value") return [[key, item]];
    return item === null ? [] : [[key, withoutNulls(item)]];
  });
  return Object.fromEntries(entries);
}

/** Locations name files on one machine, and change with every edit. */
export function withoutLocations(schema: LibrarySchema): LibrarySchema {
  const strip = <T extends Declaration>(declaration: T): T => ({ ...declaration, location: undefined });
  return {
    ...schema,
    handles: schema.handles.map(strip),
    dtos: schema.dtos.map((dto) => ({ ...strip(dto), fields: dto.fields.map(strip) })),
    enums: schema.enums.map((type) => ({ ...strip(type), members: type.members.map(strip) })),
    errors: schema.errors?.map((error) => ({ ...strip(error), fields: error.fields.map(strip) })),
    constants: schema.constants.map(strip),
    capabilities: schema.capabilities.map(strip),
  };
}
