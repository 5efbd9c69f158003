// What an apphost sets either to a text or to a parameter.

import { ArgumentError, UsageError } from "polyhost/ats";
import type { ParameterResource } from "polyhost/hosting";
import { checked, type Rule } from "./names.js";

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
