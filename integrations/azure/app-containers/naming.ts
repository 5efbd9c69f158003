// The schemes by which Aspire and azd name an environment's parts. Whoever keeps the names keeps the data.

import { UsageError } from "polyhost/ats";
import {
  interpolate,
  UNIQUE_TO_GROUP,
  WORKSPACE_NAME,
  type AzureResourceInfrastructure,
  type BicepCode,
} from "polyhost/azure";
import { isPublished } from "polyhost/hosting/publish";
import type { AzureContainerAppEnvironmentResource as Environment } from "./environment.js";

export type NamingScheme = "azd" | "compact" | "unique";

export function environmentNameOf(environment: Environment, template: AzureResourceInfrastructure): string | BicepCode {
  const { builder, naming } = environment;
  const prefix = prefixOf(environment);
  const others = builder.resources.filter(
    (one): one is Environment => one !== environment && one.constructor === environment.constructor,
  );
  const twin = others.find((other) => isPublished(other) && prefixOf(other) === prefix);
  if (twin) {
    const remedy = naming.has("azd")
      ? "Call withAzdResourceNaming on only one."
      : "Call withUniqueResourceNaming, or rename one.";
    throw new UsageError(`'${environment.name}' and '${twin.name}' would have the same name in Azure. ${remedy}`);
  }
  if (naming.has("azd")) return interpolate(prefix, UNIQUE_TO_GROUP);
  return naming.has("unique")
    ? template.uniqueName(prefix.slice(0, -1), { maxLength: 60, separator: "-" })
    : template.uniqueName(prefix, { maxLength: 24 });
}

function prefixOf({ name, naming }: Environment): string {
  if (naming.has("azd")) return "cae-";
  return naming.has("unique") ? `${lettersAndDigitsOf(name)}-` : lettersAndDigitsOf(name).replace(/\d/g, "");
}

export function workspaceNameOf(
  { name, naming }: Environment,
  template: AzureResourceInfrastructure,
): string | BicepCode {
  return naming.has("azd") ? interpolate("law-", UNIQUE_TO_GROUP) : template.uniqueName(`${name}law`, WORKSPACE_NAME);
}

export function accountNameOf(
  { name, naming }: Environment,
  template: AzureResourceInfrastructure,
): string | BicepCode {
  if (naming.has("azd")) return interpolate("vol", UNIQUE_TO_GROUP);
  const own = lettersAndDigitsOf(name);
  return template.uniqueName(naming.has("compact") ? `${own.slice(0, 9)}sv` : `${own}storagevolume`, { maxLength: 24 });
}

/** A volume's share is named after the first workload that mounts it, and that mount's index. */
export interface FirstMount {
  volume: string;
  workload: string;
  index: number;
}

export function shareNameOf(
  { naming }: Environment,
  template: AzureResourceInfrastructure,
  { volume, workload, index }: FirstMount,
): string | BicepCode {
  if (naming.has("azd") || naming.has("compact")) return `${workload}-${lettersAndDigitsOf(volume)}`.slice(0, 60);
  return template.uniqueName(`sharesvolumes${workload}${index}`, { maxLength: 63, invalid: /_/g, separator: "-" });
}

function lettersAndDigitsOf(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, "");
}
