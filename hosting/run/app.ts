// One run of an app, from its first event to the last process gone.

import type { DistributedApplicationBuilder } from "../core/builder.js";
import type { Host } from "../core/host.js";
import { explain } from "../core/logger.js";
import { hasEndpoints, type Resource } from "../core/resource.js";
import { isFinal } from "../core/status.js";
import { unlessAborted } from "../core/values.js";
import { outline } from "../features/display/display.js";
import { checkNoWaitCycle } from "../features/lifecycle/waits.js";
import { sweepKilledRuns } from "./containers/engine-records.js";
import { logFailure, watchResources } from "./health/watcher.js";
import { hostResolver } from "./launch/inputs.js";
import type { Launcher } from "./launch/launcher.js";
import { startsExplicitly } from "./launch/overrides.js";
import { newLocalRuntime, type LocalRuntime } from "./local-runtime.js";
import { isSupervised, Scheduler } from "./scheduler.js";

export interface RunHost extends Host {
  /** Where apps run. By default each has its own. */
  runtime?: LocalRuntime;
}

/**
 * Runs until `builder.live.stop()`, or until nothing is left that could run.
 * @param prepare The last step that may change the app's description.
 */
export async function runApp(builder: DistributedApplicationBuilder, prepare?: () => Promise<void>): Promise<void> {
  const { live, eventing } = builder;
  const host: RunHost = builder.host;
  const runtime = host.runtime ?? newLocalRuntime();
  try {
    runtime.expect?.(builder);
    if (!builder.dashboardOptions.isDisabled) live.dashboard = await host.openDashboard?.(builder);
    await unlessAborted(eventing.publish("subscribe"), live.stopping);
    await unlessAborted(eventing.publish("beforeStart"), live.stopping);
    await prepare?.();
    builder.markStarted();
    checkNoWaitCycle(builder.resources);
    await sweepKilledRuns(builder);
    await runResources(builder, await runtime.open(builder));
  } catch (error) {
    if (error === live.stopping.reason) return;
    // A handler's message may quote a value that it has read.
    if (error instanceof Error && live.secrets.mask(error.message) !== error.message) {
      error.message = live.secrets.mask(error.message);
    }
    throw error;
  } finally {
    live.stop();
    await runtime.close(builder);
    await live.finished();
  }
}

async function runResources(builder: DistributedApplicationBuilder, launcher: Launcher): Promise<void> {
  const { live, eventing, resources } = builder;
  const scheduler = new Scheduler(builder, launcher);
  live.emit({ kind: "starting", resources: outline(resources) });
  watchResources(builder);
  for (const resource of resources) {
    if (startsExplicitly(resource)) live.board.set(resource, { state: "NotStarted" });
    eventing.publish("initialize", resource).catch((error: unknown) => failToInitialize(resource, error));
  }
  live.markRunning({
    resolver: hostResolver(),
    start: (resource) => scheduler.start(resource),
    stop: (resource) => scheduler.stop(resource),
  });
  const allocated = resources.filter(hasEndpoints).map((resource) => eventing.publish("endpointsAllocated", resource));
  await scheduler.run(Promise.all(allocated));
}

/** Nothing else would move a resource that the handler was to drive, and its waiters would wait for ever. */
function failToInitialize(resource: Resource, error: unknown): void {
  const { board, stopping } = resource.builder.live;
  const status = board.get(resource);
  const isStranded = !isSupervised(resource) && !resource.parent && status.state !== "Running" && !isFinal(status);
  if (isStranded && !stopping.aborted)
    board.set(resource, { state: "FailedToStart", detail: explain(resource.builder, error) });
  else logFailure(resource, error);
}
