// Resources that polyhost starts and stops, and what each is started with.

import type { Duration, Int } from "../../protocol/ats.js";
import type { Endpoint } from "./endpoint.js";
import {
  BaseResource,
  type Resource,
  type ResourceWithArgs,
  type ResourceWithEndpoints,
  type ResourceWithEnvironment,
  type ResourceWithWaitSupport,
} from "./resource.js";
import type { Term } from "./values.js";

/**
 * A resource that runs code: a process or a container.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.IComputeResource
 * @atsName java IComputeResource
 * @atsAlias python AbstractComputeResource
 */
export interface ComputeResource extends Resource {
  replicas: number;
  restarts: Restarts | undefined;
}

/** When a resource that has ended by itself is started again. */
export enum RestartPolicy {
  Never = "never",
  /** If its exit code was not 0. */
  OnFailure = "on-failure",
  Always = "always",
}

export interface Restarts {
  policy: RestartPolicy;
  limit: number;
  initialDelay: Duration;
  maxDelay: Duration;
}

export abstract class Workload
  extends BaseResource
  implements ComputeResource, ResourceWithEnvironment, ResourceWithArgs, ResourceWithEndpoints, ResourceWithWaitSupport
{
  readonly environmentSteps: EnvironmentStep[] = [];
  readonly argumentSteps: ArgumentsStep[] = [];
  readonly endpoints: Endpoint[] = [];
  readonly waits: Wait[] = [];
  injection = ALL_FAMILIES;
  supportsProxy = true;
  replicas = 1;
  restarts: Restarts | undefined;
  startsExplicitly = false;
}

/** An optional variable is left out if its value is missing. */
export type Variables = Map<string, { term: Term; isOptional?: boolean }>;

/** Steps run in order each time that the resource starts, and a later one overrides an earlier. */
export type EnvironmentStep = (variables: Variables) => void | Promise<void>;

/** Steps run in order each time that the resource starts. */
export type ArgumentsStep = (args: Term[]) => void | Promise<void>;

/**
 * Which families of variables a reference sets. One that is not named is left out.
 * @atsId Aspire.Hosting.Ats.ReferenceEnvironmentInjectionOptions
 */
export interface ReferenceEnvironmentInjectionOptions {
  /** `ConnectionStrings__<name>`. */
  connectionString?: boolean;
  /** `<NAME>_<PROPERTY>`. */
  connectionProperties?: boolean;
  /** `services__<name>__<endpoint>__<index>`. */
  serviceDiscovery?: boolean;
  /** `<NAME>_<ENDPOINT>`. */
  endpoints?: boolean;
}

export const ALL_FAMILIES: ReferenceEnvironmentInjectionOptions = {
  connectionString: true,
  connectionProperties: true,
  serviceDiscovery: true,
  endpoints: true,
};

/**
 * What a waiting resource does when the one that it waits for has ended or failed.
 * @atsId Aspire.Hosting.ApplicationModel.WaitBehavior
 */
export enum WaitBehavior {
  /** Go on waiting. */
  WaitOnResourceUnavailable = "wait",
  /** Fail to start. */
  StopOnResourceUnavailable = "stop",
}

export type Wait =
  | { until: "healthy" | "started"; dependency: Resource; behavior: WaitBehavior | undefined }
  | { until: "completed"; dependency: Resource; exitCode: Int };
