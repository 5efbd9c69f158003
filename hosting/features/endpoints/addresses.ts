// How something on this machine that is not part of the app, such as a test, reaches a resource.

import { UsageError } from "../../../protocol/ats.js";
import { EndpointReference } from "../../core/endpoint.js";
import { hasConnectionString, hasEndpoints, type Resource } from "../../core/resource.js";
import { evaluateForAppHost } from "../../core/values.js";

export async function endpointUrlOf(resource: Resource, name: string | undefined): Promise<string> {
  return evaluateForAppHost(chosenEndpointOf(resource, name).term, resource.builder.live.stopping);
}

/** @param name By default the HTTPS endpoint, or else the HTTP one, or else the only one that a reference gives. */
export function chosenEndpointOf(resource: Resource, name: string | undefined): EndpointReference {
  if (!hasEndpoints(resource) || resource.endpoints.length === 0)
    throw new UsageError(`'${resource.name}' has no endpoint.`);
  const { endpoints } = resource;
  const offered = endpoints[1] ? endpoints.filter((one) => !one.isExcludedFromReferences) : endpoints;
  const withScheme = (scheme: string) => endpoints.find((endpoint) => endpoint.scheme === scheme)?.name;
  const chosen = name ?? withScheme("https") ?? withScheme("http") ?? (offered[1] ? undefined : offered[0]?.name);
  if (chosen === undefined) {
    throw new UsageError(
      `Name one of the endpoints of '${resource.name}': ${endpoints.map((one) => one.name).join(", ")}.`,
    );
  }
  return new EndpointReference(resource, chosen);
}

export async function connectionStringOf(resource: Resource): Promise<string> {
  if (!hasConnectionString(resource)) throw new UsageError(`'${resource.name}' has no connection string.`);
  return evaluateForAppHost(resource.term, resource.builder.live.stopping);
}
