// The kinds of resource, by what can be done with them. Each capability is a function that takes one of these.

import { ArgumentError, UsageError } from "../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "./builder.js";
import type { Endpoint } from "./endpoint.js";
import type { HealthCheck } from "./health.js";
import type { ExpressionValue, Term } from "./values.js";
import type { ArgumentsStep, EnvironmentStep, ReferenceEnvironmentInjectionOptions, Wait } from "./workload.js";

/**
 * A part of an app: a process, a parameter, a connection string.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.IResource
 * @atsName java IResource
 * @atsAlias python AbstractResource
 */
export interface Resource {
  readonly name: string;
  readonly builder: DistributedApplicationBuilder;
  readonly healthChecks: HealthCheck[];
  /** The resource that this one lives in, as a database does in its server. */
  readonly parent?: Resource;
}

/**
 * A resource that takes environment variables.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.IResourceWithEnvironment
 * @atsName java IResourceWithEnvironment
 * @atsAlias python AbstractResourceWithEnvironment
 */
export interface ResourceWithEnvironment extends Resource {
  readonly environmentSteps: EnvironmentStep[];
  injection: ReferenceEnvironmentInjectionOptions;
}

/**
 * A resource that takes command-line arguments.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.IResourceWithArgs
 * @atsName java IResourceWithArgs
 * @atsAlias python AbstractResourceWithArgs
 */
export interface ResourceWithArgs extends Resource {
  readonly argumentSteps: ArgumentsStep[];
}

/**
 * A resource that listens on the network.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.IResourceWithEndpoints
 * @atsName java IResourceWithEndpoints
 * @atsAlias python AbstractResourceWithEndpoints
 */
export interface ResourceWithEndpoints extends Resource {
  readonly endpoints: Endpoint[];
  supportsProxy: boolean;
}

/**
 * A resource that can wait for others before it starts.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.IResourceWithWaitSupport
 * @atsName java IResourceWithWaitSupport
 * @atsAlias python AbstractResourceWithWaitSupport
 */
export interface ResourceWithWaitSupport extends Resource {
  readonly waits: Wait[];
}

/**
 * A resource that others reach through a connection string, which is also its value.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.IResourceWithConnectionString
 * @atsName java IResourceWithConnectionString
 * @atsAlias python AbstractResourceWithConnectionString
 */
export interface ResourceWithConnectionString extends Resource, ExpressionValue {
  readonly connectionProperties: Map<string, Term>;
  /** The variable that consumers get it in, if not the usual one. */
  readonly connectionVariable?: string;
  /** Further ones, which consumers get in that variable with `_<key>` added. */
  readonly otherConnectionStrings?: Readonly<Record<string, ExpressionValue>>;
}

export abstract class BaseResource implements Resource {
  readonly healthChecks: HealthCheck[] = [];

  constructor(
    readonly builder: DistributedApplicationBuilder,
    readonly name: string,
  ) {}

  /** How the message of a failed call refers to it. */
  toString(): string {
    return `resource '${this.name}'`;
  }
}

/** An integration's resource may have a field `endpoints` with a meaning of its own. */
export function hasEndpoints(resource: Resource): resource is ResourceWithEndpoints {
  return "endpoints" in resource && "supportsProxy" in resource;
}

export function hasConnectionString(resource: Resource): resource is ResourceWithConnectionString {
  return "connectionProperties" in resource;
}

export function waitsOf(resource: Resource): readonly Wait[] {
  return "waits" in resource ? (resource as ResourceWithWaitSupport).waits : [];
}

export function childrenOf(resource: Resource): Resource[] {
  return resource.builder.resources.filter(({ parent }) => parent === resource);
}

/** The numbers of its replicas, from 0. */
export function replicasOf(resource: Resource): number[] {
  return "replicas" in resource ? [...Array(resource.replicas).keys()] : [0];
}

/** What a replica is shown as. No resource can have such a name. */
export function replicaName(resource: Resource, replica: number | undefined): string {
  return replica === undefined || replicasOf(resource).length === 1 ? resource.name : `${resource.name}#${replica + 1}`;
}

/** A resource is sealed from its launch until it is about to start again. */
export function seal(resource: Resource, isOn: boolean): void {
  const { sealed } = resource.builder.live;
  if (isOn) sealed.add(originalOf(resource));
  else sealed.delete(originalOf(resource));
}

/** A child that has no process of its own, such as a database, is sealed with its parent. */
export function isSealed(resource: Resource): boolean {
  const { parent } = resource;
  return (
    resource.builder.live.sealed.has(originalOf(resource)) ||
    (parent !== undefined && !("replicas" in resource) && isSealed(parent))
  );
}

/** For integrations: fails if it is too late to change the resource, since it has started or been published. */
export function checkEditable(resource: Resource): void {
  resource.builder.checkNotDescribed();
  if (isSealed(resource))
    throw new UsageError("It has already started. Make this call before run(), or before it starts.");
}

/** For integrations: has each assignment to these properties pass `checkEditable`. Call it once they have values. */
export function guardProperties<T extends Resource>(resource: T, names: readonly (keyof T)[]): void {
  for (const name of names) {
    let value = resource[name];
    Object.defineProperty(resource, name, {
      get: () => value,
      set(next: typeof value) {
        edit(resource, () => (value = next));
      },
    });
  }
}

/** Makes a change that counts from the resource's next start, and gives the resource back for the next change. */
export function edit<T extends Resource>(resource: T, change: () => unknown): T {
  checkEditable(resource);
  change();
  return resource;
}

/** Like `edit`, for a change that has to be known before anything starts. */
export function editApp<T extends Resource>(resource: T, change: () => unknown): T {
  resource.builder.checkEditable();
  change();
  return resource;
}

export function checkSameApp(resource: Resource, other: Resource, parameter: string): void {
  if (other.builder !== resource.builder) throw new ArgumentError(parameter, `'${other.name}' belongs to another app.`);
}

/**
 * The resource's name.
 * @ats
 */
export function getResourceName(resource: Resource): string {
  return resource.name;
}

/** The app's own object for a resource. `publishAsDockerFile` hands out a view of a process as a container. */
export function originalOf(resource: Resource): Resource {
  return resource.builder.find(resource.name) ?? resource;
}
