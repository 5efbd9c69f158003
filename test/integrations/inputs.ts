// What a container would be started with, for images that cannot be had in tests.

import { addressAt } from "../../hosting/core/endpoint.js";
import type { ResourceWithEnvironment } from "../../hosting/core/resource.js";
import type { Resolver } from "../../hosting/core/values.js";
import { evaluateEnvironment, gatherEnvironment } from "../../hosting/features/environment/variables.js";

/** Each resource is reached by its name, at its target port. */
const byName: Resolver = {
  parameter: (parameter) => parameter.read(),
  endpoint: (reference, property) =>
    addressAt(reference, property, reference.resource.name, () => reference.targetPort),
};

/** The variables that start with `prefix`, without it. */
export async function variablesOf(resource: ResourceWithEnvironment, prefix = ""): Promise<Record<string, string>> {
  const all = [...(await evaluateEnvironment(await gatherEnvironment(resource), byName))];
  const chosen = all.filter(([name]) => name.startsWith(prefix));
  return Object.fromEntries(chosen.map(([name, { text }]) => [name.slice(prefix.length), text]));
}
