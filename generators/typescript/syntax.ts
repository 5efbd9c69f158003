// Comments, keys and literals as TypeScript spells them.

import type { ParameterPlan } from "../../codegen/plan/model.js";
import { external, type CodeWriter, type External } from "../../codegen/writer.js";
import { isJsonObject, type Json } from "../../protocol/json.js";
import type { Docs } from "../../protocol/schema.js";
import { isIdentifier } from "./profile.js";

/** A type that the runtime declares. */
export function runtimeType(name: string): External {
  return external("./runtime/handle.mjs", name);
}

export function key(name: string): string {
  return isIdentifier(name) && name !== "new" ? name : JSON.stringify(name);
}

/** A key in an object literal, where a plain `__proto__` would set the prototype. */
export function ownKey(name: string): string {
  return name === "__proto__" ? '["__proto__"]' : key(name);
}

export function literal(value: Json | undefined): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (!isJsonObject(value)) return JSON.stringify(value);
  const fields = Object.entries(value).filter(([, item]) => item !== undefined);
  return fields.length === 0
    ? "{}"
    : `{ ${fields.map(([name, item]) => `${ownKey(name)}: ${literal(item)}`).join(", ")} }`;
}

export function writeDocs(file: CodeWriter, docs: Docs, parameters: readonly ParameterPlan[] = []): void {
  const tags = [
    ...parameters
      .filter(({ description }) => description)
      .map(({ name, description }) => `@param ${name} ${description}`),
    docs.returns === undefined ? undefined : `@returns ${docs.returns}`,
    docs.deprecated === undefined ? undefined : `@deprecated ${docs.deprecated}`.trimEnd(),
  ];
  const text = [docs.summary, docs.remarks, tags.filter(Boolean).join("\n")].filter(Boolean).join("\n\n");
  // The compiler would obey a directive such as `@ts-expect-error` even here.
  const lines = text.replaceAll("*/", "*\\/").replaceAll("@ts-", "\\@ts-").split("\n");
  if (text === "") return;
  if (lines.length === 1) file.line(`/** ${lines[0]} */`);
  else file.lines(["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"]);
}
