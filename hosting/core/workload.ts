// Resources that polyhost starts and stops, and the capabilities that say when.

import { ArgumentError, type Duration, type Int } from "../../protocol/ats.js";
import type { ArgumentsStep } from "../features/environment/arguments.js";
import { ALL_FAMILIES } from "../features/environment/references.js";
import type { EnvironmentStep } from "../features/environment/variables.js";
import type { Wait } from "../features/lifecycle/waits.js";
import type { Endpoint } from "./endpoint.js";
import {
  BaseResource,
  edit,
  editApp,
  type Resource,
  type ResourceWithArgs,
  type ResourceWithEndpoints,
  type ResourceWithEnvironment,
  type ResourceWithWaitSupport,
} from "./resource.js";

const MOST_REPLICAS = 1000;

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

/**
 * Leaves the resource `NotStarted` until its `start` command is run.
 * @ats
 */
export function withExplicitStart<T extends Resource>(builder: T): T {
  if (!(builder instanceof Workload)) throw new Error("Only a process or a container is started.");
  return editApp(builder, () => (builder.startsExplicitly = true));
}

/**
 * Runs several copies of the resource. Its proxied endpoints share connections among them.
 * @ats
 */
export function withReplicas<T extends ComputeResource>(builder: T, replicas: Int): T {
  if (replicas < 1 || replicas > MOST_REPLICAS) throw new ArgumentError("replicas", `Use 1 to ${MOST_REPLICAS}.`);
  return editApp(builder, () => (builder.replicas = replicas));
}

/**
 * Starts the resource again when it ends by itself. The delay doubles each time; it and the count of restarts begin
 * afresh once the resource has run for 10 seconds.
 * @param maxRestarts How many restarts in a row to try. By default there is no limit.
 * @param initialDelay The delay before the first restart.
 * @param maxDelay The longest delay.
 * @ats
 */
export function withRestartPolicy<T extends ComputeResource>(
  builder: T,
  policy: RestartPolicy,
  maxRestarts?: Int,
  initialDelay: Duration = 1000,
  maxDelay: Duration = 30_000,
): T {
  for (const [name, value = 0] of Object.entries({ maxRestarts, initialDelay, maxDelay })) {
    if (value < 0 || value >= 2 ** 31) throw new ArgumentError(name, `'${name}' must be from 0 to ${2 ** 31 - 1}.`);
  }
  return edit(builder, () => (builder.restarts = { policy, limit: maxRestarts ?? Infinity, initialDelay, maxDelay }));
}
