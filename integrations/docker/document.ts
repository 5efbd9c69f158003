// Makes a Compose file into the plain data that is printed.

import { UsageError } from "polyhost/ats";
import type { ComposeFile } from "./file.js";
import { SecretReference, Service } from "./service.js";

type Fields = Record<string, unknown>;

export function documentOf({ extensions, ...file }: ComposeFile): Fields {
  const stray = [...extensions.keys()].find((key) => !key.startsWith("x-"));
  if (stray !== undefined) throw new UsageError(`The Compose file's extension '${stray}' has to start with x-.`);
  const byName = (members: Map<string, { name: string }>) =>
    new Map([...members.values()].map((one) => [one.name, one]));
  const sections = Object.entries(file).map(([key, value]) => [key, value instanceof Map ? byName(value) : value]);
  return { name: file.name, ...fieldsOf(Object.fromEntries(sections) as Fields), ...Object.fromEntries(extensions) };
}

function plain(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(plain);
  if (value instanceof Map)
    return Object.fromEntries([...(value as Map<string, unknown>)].map(([key, one]) => [key, plain(one)]));
  if (value instanceof Service) return serviceFieldsOf(value);
  if (value instanceof SecretReference)
    return { ...fieldsOf(value), uid: value.uid?.toString(), gid: value.gid?.toString() };
  return typeof value === "object" && value !== null ? fieldsOf(value) : value;
}

/** A member's name is its key, and so no field. */
function fieldsOf(member: object): Fields {
  const isEmpty = (value: unknown) =>
    value instanceof Map ? value.size === 0 : Array.isArray(value) && value.length === 0;
  const given = Object.entries(member).filter(
    ([key, value]) => key !== "name" && value !== undefined && value !== null && !isEmpty(value),
  );
  const keyOf = (name: string) =>
    name === "domainName" ? "domainname" : name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  return Object.fromEntries(given.map(([name, value]) => [keyOf(name), plain(value)]));
}

function serviceFieldsOf({ aliases, ...service }: Service): Fields {
  // Compose refuses a service that has both.
  const networks = service.networkMode ? [] : service.networks;
  const aliased = new Map(networks.map((network) => [network, { aliases }]));
  return fieldsOf({ ...service, networks: aliases.length > 0 ? aliased : networks });
}

/**
 * Escapes each `$` of the document, except in references to variables.
 * A text that the apphost's callbacks have left as it was `before` is taken from `exact`, where literal text and
 * references were never mixed up. In any other, `${NAME}` of a known variable is a reference.
 */
export function escaped(after: unknown, before: unknown, exact: unknown, references: Map<string, string>): unknown {
  if (typeof after === "string") {
    return after === before ? exact : after.replace(/\$\{\w+\}|\$/g, (text) => references.get(text) ?? `$${text}`);
  }
  if (typeof after !== "object" || after === null) return after;
  const at = (key: string | number, value: unknown) =>
    escaped(value, (before as Fields | undefined)?.[key], (exact as Fields | undefined)?.[key], references);
  if (Array.isArray(after)) return after.map((value, index) => at(index, value));
  return Object.fromEntries(Object.entries(after).map(([key, value]) => [key, at(key, value)]));
}
