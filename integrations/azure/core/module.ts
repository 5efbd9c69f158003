// A module: a template with the values of its parameters, as it is published or deployed.

import { UsageError } from "polyhost/ats";
import type { PublishedValue } from "polyhost/hosting/publish";
import type { Declarations } from "./template.js";

/** Where it is deployed, if not to the app's own resource group. */
export interface ModuleScope {
  resourceGroup?: PublishedValue;
  subscription?: PublishedValue;
}

export type Argument = { value: PublishedValue } | { list: string[] };

export interface BicepModule extends Declarations {
  name: string;
  text: string;
  /** The user's file, if it is one. */
  file?: string;
  scope: ModuleScope;
  /** `location` is not among them, unless the apphost has set it. */
  arguments: Map<string, Argument>;
}

export function valuesOf({ arguments: given, scope }: BicepModule): PublishedValue[] {
  const values = [...given.values()].flatMap((argument) => ("value" in argument ? [argument.value] : []));
  return [...values, scope.resourceGroup ?? [], scope.subscription ?? []];
}

export function checkArguments({ parameters, arguments: given }: BicepModule): void {
  const unknown = [...given.keys()].find((name) => !parameters.has(name));
  const known = [...parameters.keys()].join(", ") || "none";
  if (unknown !== undefined) throw new UsageError(`Its template has no parameter '${unknown}' (it has ${known}).`);
  for (const [name, { isRequired }] of parameters) {
    if (isRequired && name !== "location" && !given.has(name)) {
      throw new UsageError(`Its template's parameter '${name}' has no value. Call withParameter.`);
    }
  }
}
