// The capabilities that say who starts a resource, how many copies of it, and when again.

import { ArgumentError, UsageError, type Duration, type Int } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { BaseResource, edit, editApp, type Resource, type ResourceWithWaitSupport } from "../../core/resource.js";
import { RestartPolicy, Workload, type ComputeResource, type Wait } from "../../core/workload.js";

/**
 * A resource that the apphost drives itself.
 * @ats
 */
export class CustomResource extends BaseResource implements ResourceWithWaitSupport {
  readonly waits: Wait[] = [];
}

/**
 * Adds a resource for which polyhost starts nothing. Drive it from `onInitializeResource`: `waitForDependencies`
 * waits for what it was told to, and `publishResourceUpdate` sets its state. The app runs until it has ended.
 * @ats
 */
export function addCustomResource(builder: DistributedApplicationBuilder, name: string): CustomResource {
  return builder.add(new CustomResource(builder, name));
}

const MOST_REPLICAS = 1000;

/**
 * Leaves the resource `NotStarted` until its `start` command is run.
 * @ats @atsTarget builder
 */
export function withExplicitStart<T extends Resource>(resource: T): T {
  if (!(resource instanceof Workload)) throw new UsageError("Only a process or a container is started.");
  return editApp(resource, () => (resource.startsExplicitly = true));
}

/**
 * Runs several copies of the resource. Its proxied endpoints share connections among them.
 * @ats @atsTarget builder
 */
export function withReplicas<T extends ComputeResource>(resource: T, replicas: Int): T {
  if (replicas < 1 || replicas > MOST_REPLICAS) throw new ArgumentError("replicas", `Use 1 to ${MOST_REPLICAS}.`);
  return editApp(resource, () => (resource.replicas = replicas));
}

/**
 * Starts the resource again when it ends by itself. The delay doubles each time; it and the count of restarts begin
 * afresh once the resource has run for 10 seconds.
 * @param maxRestarts How many restarts in a row to try. By default there is no limit.
 * @param initialDelay The delay before the first restart.
 * @param maxDelay The longest delay.
 * @ats @atsTarget builder
 */
export function withRestartPolicy<T extends ComputeResource>(
  resource: T,
  policy: RestartPolicy,
  maxRestarts?: Int,
  initialDelay: Duration = 1000,
  maxDelay: Duration = 30_000,
): T {
  for (const [name, value = 0] of Object.entries({ maxRestarts, initialDelay, maxDelay })) {
    if (value < 0 || value >= 2 ** 31) throw new ArgumentError(name, `'${name}' must be from 0 to ${2 ** 31 - 1}.`);
  }
  return edit(resource, () => (resource.restarts = { policy, limit: maxRestarts ?? Infinity, initialDelay, maxDelay }));
}
