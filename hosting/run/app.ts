// One run of an app, from its first event to the last process gone.

import type { DistributedApplicationBuilder } from "../core/builder.js";
import { currentHost } from "../core/host.js";
import { hasEndpoints, type Resource } from "../core/resource.js";
import { isFinal } from "../core/status.js";
import { unlessAborted } from "../core/values.js";
import { outline } from "../features/display/display.js";
import { checkNoWaitCycle } from "../features/lifecycle/waits.js";
import { sweepKilledRuns } from "./containers/engine-records.js";
import { logFailure, watchResources } from "./health/watcher.js";
import { hostResolver, newSite } from "./local-runtime.js";
import { isSupervised, Scheduler } from "./scheduler.js";
import type { Launcher } from "./supervisor.js";

/** Runs until `builder.live.stop()`, or until nothing is left that could run. */
export async function runApp(builder: DistributedApplicationBuilder, launcher?: Launcher): Promise<void> {
  const { live, eventing } = builder;
  const site = currentHost().site ?? newSite();
  try {
    site.expect?.(builder);
    if (!builder.dashboardOptions.isDisabled) live.dashboard = await currentHost().openDashboard?.(builder);
    await unlessAborted(eventing.publish("subscribe"), live.stopping);
    await unlessAborted(eventing.publish("beforeStart"), live.stopping);
    if (builder.pipeline.hasStepsBeforeStart) await (await import("../publish/app.js")).runStepsBeforeStart(builder);
    if (currentHost().isIsolated) (await import("./launch/isolation.js")).isolate(builder);
    builder.markStarted();
    checkNoWaitCycle(builder.resources);
    await sweepKilledRuns(builder);
    const local = await site.open(builder);
    await runResources(builder, launcher ?? local);
  } catch (error) {
    if (error === live.stopping.reason) return;
    // A handler's message may quote a value that it has read.
    if (error instanceof Error && live.secrets.mask(error.message) !== error.message) {
      error.message = live.secrets.mask(error.message);
    }
    throw error;
  } finally {
    live.stop();
    await site.close(builder);
    await live.finished();
  }
}

async function runResources(builder: DistributedApplicationBuilder, launcher: Launcher): Promise<void> {
  const { live, eventing, resources } = builder;
  const scheduler = new Scheduler(builder, launcher);
  live.emit({ kind: "starting", resources: outline(resources) });
  watchResources(builder);
  for (const resource of resources) {
    if ("startsExplicitly" in resource && resource.startsExplicitly) live.board.set(resource, { state: "NotStarted" });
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
    board.set(resource, { state: "FailedToStart", detail: (error as Error).message });
  else logFailure(resource, error);
}
