// How the app's names become those of Kubernetes and Helm, and the rules for names that an apphost gives.

import { createHash } from "node:crypto";
import { ArgumentError, UsageError } from "polyhost/ats";
import type { ParameterResource } from "polyhost/hosting";

const LABEL_LENGTH = 63;
export const RELEASE_LENGTH = 53;

/** A name that is too long is cut, and ends in a digest of the whole, so that it stays apart from others. */
function shortened(name: string, limit: number): string {
  if (name.length <= limit) return name;
  const digest = createHash("sha256").update(name).digest("hex").slice(0, 6);
  return `${name.slice(0, limit - digest.length - 1).replace(/-+$/, "")}-${digest}`;
}

export function objectName(name: string, suffix = "", limit = LABEL_LENGTH): string {
  const valid = name
    .toLowerCase()
    .replace(/[^a-z\d-]/g, "-")
    .replace(/^-+|-+$/g, "");
  return shortened(valid, limit - suffix.length) + suffix;
}

/** The name of a workload's Service, which is also its host name. */
export function serviceName(workload: string): string {
  return objectName(workload, "-service");
}

export function labelValue(resourceName: string): string {
  return shortened(resourceName, LABEL_LENGTH);
}

/** A key that a template can name after a dot. */
export function helmKey(name: string): string {
  return name.replace(/\W/g, "_").replace(/^(?=\d)/, "_");
}

export interface Rule {
  pattern: RegExp;
  /** What a valid value is. An error message puts this after "… is not". */
  expected: string;
}

export const RULES = {
  namespace: {
    pattern: /^[a-z\d]([a-z\d-]{0,61}[a-z\d])?$/,
    expected: "a namespace: up to 63 lower-case letters, digits and inner hyphens",
  },
  release: {
    pattern: /^[a-z\d]([a-z\d-]{0,51}[a-z\d])?$/,
    expected: "a release's name: up to 53 lower-case letters, digits and inner hyphens",
  },
  object: {
    pattern: /^[a-z\d]([a-z\d.-]{0,251}[a-z\d])?$/,
    expected: "an object's name: lower-case letters, digits, and inner hyphens and dots",
  },
  label: {
    pattern: /^[A-Za-z\d]([\w.-]{0,61}[A-Za-z\d])?$/,
    expected: "up to 63 letters and digits, with -, _ or . between them",
  },
  key: {
    pattern: /^([a-z\d]([a-z\d.-]*[a-z\d])?\/)?[A-Za-z\d]([\w.-]{0,61}[A-Za-z\d])?$/,
    expected: "the key of a label or an annotation, such as example.com/team",
  },
  host: {
    pattern: /^(\*\.)?[a-z\d]([a-z\d-]*[a-z\d])?(\.[a-z\d]([a-z\d-]*[a-z\d])?)*$/,
    expected: "a host name in lower case, such as shop.example.com",
  },
  path: { pattern: /^\//, expected: "a path that starts with /" },
  version: { pattern: /^v?\d+(\.\d+){0,2}(-[\dA-Za-z.-]+)?(\+[\dA-Za-z.-]+)?$/, expected: "a version, such as 1.2.3" },
  quantity: { pattern: /^\d+(\.\d+)?([KMGTPE]i|[kMGTPE]|[eE]\d+)?$/, expected: "a size, such as 10Gi" },
  text: { pattern: /^/, expected: "text" },
} satisfies Record<string, Rule>;

export function checked(parameter: string, text: string, { pattern, expected }: Rule): string {
  if (pattern.test(text)) return text;
  throw new ArgumentError(parameter, `'${text}' is not ${expected}.`);
}

export type Setting = string | { parameter: ParameterResource; rule: Rule };

/** A text is checked now, and a parameter once it has a value. */
export function settingOf(argument: string, value: string | ParameterResource, rule: Rule): Setting {
  if (typeof value === "string") return checked(argument, value, rule);
  if (!value.isSecret) return { parameter: value, rule };
  throw new ArgumentError(argument, `'${value.name}' is secret, and this would be readable outside a Secret.`);
}

export async function readSetting(setting: Setting): Promise<string> {
  if (typeof setting === "string") return setting;
  const { parameter, rule } = setting;
  const text = await parameter.read();
  if (rule.pattern.test(text)) return text;
  throw new UsageError(`The parameter '${parameter.name}' is '${text}', which is not ${rule.expected}.`);
}
