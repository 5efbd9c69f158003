// The dump for people: each type with its members under it, in short names.

import type {
  Capability,
  Declaration,
  Docs,
  DtoType,
  ErrorType,
  HandleType,
  Kind,
  Parameter,
  TypeRef,
} from "../../protocol/schema.js";
import { childTypes, parentsOf, shortName } from "../../protocol/types.js";
import { constantPath, oneLine, sortedBy } from "./ci.js";
import { declaredIn, type Subject } from "./metadata.js";

export function dumpPretty(subject: Subject): string {
  const { schemas, all } = subject;
  const types = all.flatMap((schema) => [...schema.handles, ...schema.dtos, ...schema.enums, ...(schema.errors ?? [])]);
  const names = new Map(types.map((type) => [type.id, fullName(type)]));
  const nameOf = (id: string) => names.get(id) ?? shortName(id);
  const show = (type: TypeRef) => showType(type, nameOf);
  const byName = <T extends Declaration>(items: T[]) => sortedBy(items, fullName);

  const capabilities = byName(schemas.flatMap((schema) => schema.capabilities));
  const membersOf = new Map<string | undefined, Capability[]>();
  for (const one of capabilities) {
    const owner = one.staticOf ?? one.target?.type;
    if (!membersOf.get(owner)?.push(one)) membersOf.set(owner, [one]);
  }
  const own = new Set(schemas.flatMap((schema) => schema.handles));
  const handles = all.flatMap((schema) => schema.handles).filter((one) => own.has(one) || membersOf.has(one.id));
  const dtos = declaredIn(subject, (schema) => schema.dtos);
  const enums = declaredIn(subject, (schema) => schema.enums);
  const constants = schemas.flatMap((schema) => schema.constants);

  const sections: Record<string, string[]> = {
    Summary: [
      `Libraries:       ${schemas.map(({ name }) => name).join(", ")}`,
      `Handle Types:    ${own.size}`,
      `DTO Types:       ${dtos.length}`,
      `Enum Types:      ${enums.length}`,
      `Exported Values: ${constants.length}`,
      `Capabilities:    ${capabilities.length}`,
    ],
    Functions: memberLines(membersOf.get(undefined) ?? [], show),
    "Handle Types (passed by reference)": byName(handles).flatMap((handle) => [
      handleHeading(handle, nameOf),
      ...indent(memberLines(membersOf.get(handle.id) ?? [], show)),
    ]),
    "DTO Types (copied)": byName(dtos).flatMap((dto) => fieldLines(dto, (dto.extends ?? []).map(nameOf), show)),
    "Error Types": byName(declaredIn(subject, (schema) => schema.errors ?? [])).flatMap((error) =>
      fieldLines(error, error.base === undefined ? [] : [nameOf(error.base)], show),
    ),
    "Enum Types": byName(enums).map((type) => `${fullName(type)} = ${type.members.map((one) => one.name).join(" | ")}`),
    "Exported Values": constants.map((one) => `${constantPath(one)} = ${JSON.stringify(one.value)}${note(one.docs)}`),
  };
  const shown = Object.entries(sections).filter(([, lines]) => lines.length > 0);
  return `${shown.map(([title, lines]) => [title, ...indent(lines)].join("\n")).join("\n\n")}\n`;
}

function handleHeading(handle: HandleType, nameOf: (id: string) => string): string {
  const parents = parentsOf(handle).map(nameOf).join(", ");
  return `${handle.isInterface ? "interface" : "class"} ${fullName(handle)}${parents && `: ${parents}`}${note(handle.docs)}`;
}

function fullName({ namespace = [], name }: Declaration): string {
  return [...namespace, name].join(".");
}

function fieldLines(type: DtoType | ErrorType, bases: string[], show: (type: TypeRef) => string): string[] {
  const fields = type.fields.map(
    (field) => `${field.key}${field.optional ? "?" : ""}: ${show(field.type)}${note(field.docs)}`,
  );
  return [`${fullName(type)}${bases.length > 0 ? `: ${bases.join(", ")}` : ""}${note(type.docs)}`, ...indent(fields)];
}

function memberLines(capabilities: Capability[], show: (type: TypeRef) => string): string[] {
  const writable = new Set(capabilities.filter(({ kind }) => kind === "setter").map(memberName));
  return capabilities.flatMap((capability) => {
    const { kind, isFluent, overloads = [capability] } = capability;
    const name = memberName(capability);
    if (kind === "setter") return [];
    if (kind === "getter") {
      return `${writable.has(name) ? "" : "readonly "}${name}: ${show(capability.returns)}${note(capability.docs)}`;
    }
    return overloads.map(({ parameters, returns, docs }) => {
      const list = parameters.map((one) => `${parameterName(one)}: ${show(one.type)}`).join(", ");
      return `${name}(${list}): ${isFluent ? "this" : show(returns)}${note(docs)}`;
    });
  });
}

function memberName(capability: Capability): string {
  const { kind, role, staticOf } = capability;
  if (role === "call") return "";
  if (role !== undefined && role !== "toString") return `[Symbol.${role}]`;
  return (staticOf === undefined || kind === "constructor" ? "" : "static ") + fullName(capability);
}

function parameterName({ name, optional, isRest }: Parameter): string {
  return isRest ? `...${name}` : `${name}${optional ? "?" : ""}`;
}

/** The kinds that are not shown as `kind` or `kind<parts>`. */
const NOTATIONS: Partial<Record<Kind, (parts: string[]) => string>> = {
  array: ([element = ""]) => (element.includes(" ") ? `(${element})[]` : `${element}[]`),
  list: ([element]) => `List<${element}>`,
  record: ([value]) => `Record<string, ${value}>`,
  dict: ([key, value]) => `Map<${key}, ${value}>`,
  map: ([key, value]) => `ReadonlyMap<${key}, ${value}>`,
  set: ([element]) => `Set<${element}>`,
  tuple: (elements) => `[${elements.join(", ")}]`,
  union: (members) => members.join(" | "),
  nullable: ([inner]) => `${inner} | null`,
  callback: (parts) => `(${parts.slice(0, -1).join(", ")}) => ${parts.at(-1)}`,
};

function showType(type: TypeRef, nameOf: (id: string) => string): string {
  if ("id" in type && type.id !== undefined) return nameOf(type.id);
  const parts = childTypes(type).map((child) => showType(child, nameOf));
  if (type.kind === "stream") return `${type.isAsync ? "Async" : ""}Iterable<${parts[0]}>`;
  return NOTATIONS[type.kind]?.(parts) ?? (parts.length === 0 ? type.kind : `${type.kind}<${parts.join(", ")}>`);
}

function indent(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function note(docs: Docs | undefined): string {
  return docs?.summary ? `  # ${oneLine(docs.summary)}` : "";
}
