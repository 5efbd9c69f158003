// `withReference`: the variables that tell one resource how to reach another.

import { ArgumentError, UsageError } from "../../../protocol/ats.js";
import { EndpointReference } from "../../core/endpoint.js";
import { checkVariableName, portable } from "../../core/names.js";
import {
  checkSameApp,
  edit,
  hasConnectionString,
  hasEndpoints,
  type Resource,
  type ResourceWithConnectionString,
  type ResourceWithEnvironment,
} from "../../core/resource.js";
import { termOf, type Term } from "../../core/values.js";
import type { ReferenceEnvironmentInjectionOptions, Variables } from "../../core/workload.js";
import { ExternalServiceResource, parseServiceUrl } from "../connections/external-service.js";
import { noteReferences } from "../display/display.js";
import { isOnlyConnectionString } from "../publishing/publish-options.js";

type Family = keyof ReferenceEnvironmentInjectionOptions;
type Injected = [family: Family, name: string, term: Term, isOptional?: boolean];

interface ReferenceOptions {
  connectionName: string | undefined;
  optional: boolean;
  name: string | undefined;
}

/**
 * Chooses the families of variables that later calls of `withReference` set.
 * @ats @atsTarget builder
 */
export function withReferenceEnvironment<T extends ResourceWithEnvironment>(
  resource: T,
  options: ReferenceEnvironmentInjectionOptions,
): T {
  return edit(resource, () => (resource.injection = options));
}

/**
 * Sets the variables that tell this resource how to reach another. It does not wait for it: see `waitFor`.
 * @param source A resource with a connection string or endpoints, an external service, one endpoint, or a URL.
 * @param connectionName The name to use for a connection string, in place of the resource's.
 * @param optional Whether to start without a connection string that has no value.
 * @param name The name to use for endpoints, in place of the resource's. A URL needs one.
 * @ats @atsTarget builder
 */
export function withReference<T extends ResourceWithEnvironment>(
  resource: T,
  source: Resource | EndpointReference | string | URL,
  connectionName?: string,
  optional = false,
  name?: string,
): T {
  if (name !== undefined) checkVariableName("name", name);
  if (connectionName) checkVariableName("connectionName", connectionName);
  const injected = injectedBy(resource, source, { connectionName, optional, name });
  if (source instanceof EndpointReference) noteReferences(resource, source.resource);
  else if (typeof source !== "string" && !(source instanceof URL)) noteReferences(resource, source);
  const { injection } = resource;
  const step = async (variables: Variables) => {
    for (const [family, variable, term, isOptional] of await injected()) {
      if (injection[family]) variables.set(variable, { term, isOptional });
    }
  };
  return edit(resource, () => resource.environmentSteps.push(step));
}

/** Checks the reference now, but lists its variables later: the source may still get endpoints and properties. */
function injectedBy(
  consumer: Resource,
  source: Resource | EndpointReference | string | URL,
  options: ReferenceOptions,
): () => Injected[] | Promise<Injected[]> {
  const { connectionName, optional, name } = options;
  const isUrl = typeof source === "string" || source instanceof URL;
  if (isUrl || source instanceof EndpointReference) {
    if (connectionName !== undefined || optional) {
      throw new ArgumentError("connectionName", "connectionName and optional are only for connection strings.");
    }
    if (isUrl) {
      const variables = urlVariables(source, name);
      return () => variables;
    }
    checkSameApp(consumer, source.resource, "source");
    return () => endpointVariables(source, name);
  }

  checkSameApp(consumer, source, "source");
  if (source instanceof ExternalServiceResource) return () => externalVariables(source, name ?? connectionName);
  if (!hasConnectionString(source) && !hasEndpoints(source)) {
    throw new ArgumentError("source", `'${source.name}' has no connection string or endpoints. Use withEnvironment.`);
  }
  if (optional && !hasConnectionString(source))
    throw new ArgumentError("optional", "Only a connection string can be optional.");
  if (name !== undefined && !hasEndpoints(source))
    throw new ArgumentError("name", "Use connectionName to rename a connection string.");
  return () => [
    ...(hasConnectionString(source) ? connectionVariables(source, options) : []),
    ...serviceVariables(source, options),
  ];
}

function serviceVariables(source: Resource, { name, connectionName }: ReferenceOptions): Injected[] {
  if (!hasEndpoints(source) || isOnlyConnectionString(source)) return [];
  const isOnlyService = !hasConnectionString(source);
  if (isOnlyService && source.endpoints.length === 0) {
    throw new UsageError(
      `It refers to '${source.name}', which has no endpoint. Declare one, as with withHttpEndpoint.`,
    );
  }
  const serviceName = name ?? (isOnlyService ? connectionName : undefined);
  return source.endpoints
    .filter((endpoint) => !endpoint.isExcludedFromReferences)
    .flatMap((endpoint) => endpointVariables(new EndpointReference(source, endpoint.name), serviceName));
}

function endpointVariables(reference: EndpointReference, name: string | undefined): Injected[] {
  const { resource, endpoint, term } = reference;
  const keyOf = (one: typeof endpoint) => (/^https?$/i.test(one.name) ? one.scheme : one.name);
  const index = resource.endpoints.filter((other) => keyOf(other) === keyOf(endpoint)).indexOf(endpoint);
  const prefix = name === undefined ? portable(resource.name).toUpperCase() : portable(name);
  return [
    ["endpoints", `${prefix}_${portable(endpoint.name).toUpperCase()}`, term],
    ["serviceDiscovery", `services__${name ?? resource.name}__${keyOf(endpoint)}__${index}`, term],
  ];
}

function connectionVariables(
  source: ResourceWithConnectionString,
  { connectionName, optional }: ReferenceOptions,
): Injected[] {
  const name = connectionName || source.name;
  // A shell script between us and the program may drop a variable with a hyphen, so it has a portable twin.
  const usual = new Set([`ConnectionStrings__${name}`, portable(`ConnectionStrings__${name}`)]);
  const variables = source.connectionVariable === undefined ? [...usual] : [source.connectionVariable];
  const { connectionProperties = [], otherConnectionStrings = {} } = isOnlyConnectionString(source) ? {} : source;
  const prefix = connectionName === "" ? "" : `${name}_`;
  return [
    ...variables.map((variable): Injected => ["connectionString", variable, source.term, optional]),
    ...Object.entries(otherConnectionStrings).flatMap(([key, { term }]) =>
      variables.map((variable): Injected => ["connectionString", `${variable}_${key}`, term, optional]),
    ),
    ...[...connectionProperties].map(([key, term]): Injected => [
      "connectionProperties",
      portable(prefix + key).toUpperCase(),
      term,
      optional,
    ]),
  ];
}

async function externalVariables(service: ExternalServiceResource, name: string | undefined): Promise<Injected[]> {
  const isLeftOpen = service.builder.executionContext.isPublishMode && !(service.source instanceof URL);
  const scheme = isLeftOpen ? "default" : (await service.url()).protocol.slice(0, -1);
  const prefix = name === undefined ? portable(service.name).toUpperCase() : portable(name);
  const suffix = service.source instanceof URL || isLeftOpen ? "" : `_${portable(scheme).toUpperCase()}`;
  return [
    ["endpoints", prefix + suffix, service.term],
    ["serviceDiscovery", `services__${name ?? service.name}__${scheme}__0`, service.term],
  ];
}

function urlVariables(source: string | URL, name: string | undefined): Injected[] {
  if (name === undefined) throw new ArgumentError("name", "A reference to a URL needs a name.");
  const url = parseServiceUrl("source", source);
  return [
    ["serviceDiscovery", `services__${name}__default__0`, termOf(url.href)],
    ["endpoints", portable(name), termOf(url.href)],
  ];
}
