// What Azure's network resources have in common.

import { ArgumentError } from "polyhost/ats";
import type { Resource } from "polyhost/hosting";

export function networkType(path: string): string {
  return `Microsoft.Network/${path}@2025-05-01`;
}

export function tagsOf({ name }: Resource): Record<string, string> {
  return { "aspire-resource-name": name };
}

/** Checks the name of a subnet, a delegation or a rule. */
export function checkedName(owner: string, argument: string, name: string): string {
  if (/^[A-Za-z\d]([\w.-]{0,78}\w)?$/.test(name)) return name;
  const rule = "up to 80 letters, digits and _.-, with a letter or a digit first, and no . or - last";
  throw new ArgumentError(argument, `Azure would refuse the name '${name}' in '${owner}'. It takes ${rule}.`);
}

/** Azure takes names that differ only in case for one. */
export function isSameName(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}
