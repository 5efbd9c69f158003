// Prints data as a Helm template, in which nothing runs but the expressions that the data holds.

import { randomUUID } from "node:crypto";
import { yamlText } from "polyhost/hosting/publish";

/** Text that Helm works out. */
export class HelmExpression {
  /** @param code A pipeline of Go's template language that gives a string. */
  constructor(readonly code: string) {}

  pipe(filter: string): HelmExpression {
    return new HelmExpression(`${this.code} | ${filter}`);
  }
}

export type Text = string | HelmExpression;

/** The text as an argument of a template function. JSON's escapes are also Go's. */
export function operand(text: Text): string {
  return typeof text === "string" ? JSON.stringify(Buffer.from(text).toString()) : `(${text.code})`;
}

export function concat(parts: readonly Text[]): HelmExpression {
  const [only] = parts;
  if (parts.length === 1 && only instanceof HelmExpression) return only;
  return new HelmExpression(["print", ...parts.map(operand)].join(" "));
}

export function valueAt(path: readonly string[]): HelmExpression {
  return new HelmExpression(`include "polyhost.text" .Values.${path.join(".")}`);
}

export const HELPERS = String.raw`{{/* A value as text. Helm would print the number 2000000 as 2e+06. */}}
{{- define "polyhost.text" -}}
{{- if kindIs "string" . }}{{ . }}{{ else if not (kindIs "invalid" .) }}{{ toJson . }}{{ end -}}
{{- end -}}

{{/* Text as a YAML string. Helm would delete the words that this escapes. */}}
{{- define "polyhost.quote" -}}
{{- quote . | replace "<no value>" "\\u003cno value>" -}}
{{- end -}}
`;

/** `undefined`, an empty array and an empty `Map` are left out. */
export async function templateText(data: unknown): Promise<string> {
  // No text of the user's can hold this mark, and none of it is left in the result.
  const mark = randomUUID();
  const expressions: HelmExpression[] = [];
  const yaml = await yamlText(marked(data, (expression) => `${mark}:${expressions.push(expression) - 1}`));
  const action = (_: string, index: string) => `{{ ${expressions[Number(index)]?.code} | include "polyhost.quote" }}`;
  // These occur only within double quotes, where YAML reads an escape that Helm passes over.
  return yaml
    .replace(/\{(?=\{)/g, "\\u007b")
    .replaceAll("<no value>", "\\u003cno value>")
    .replace(new RegExp(`"${mark}:(\\d+)"`, "g"), action);
}

function marked(data: unknown, mark: (expression: HelmExpression) => string): unknown {
  if (data instanceof HelmExpression) return mark(data);
  if (Array.isArray(data)) return data.map((item) => marked(item, mark));
  if (typeof data !== "object" || data === null) return data;
  const entries = data instanceof Map ? [...(data as Map<string, unknown>)] : Object.entries(data);
  return new Map(entries.filter(([, value]) => !isAbsent(value)).map(([key, value]) => [key, marked(value, mark)]));
}

function isAbsent(value: unknown): boolean {
  return value === undefined || (Array.isArray(value) && value.length === 0) || (value instanceof Map && !value.size);
}
