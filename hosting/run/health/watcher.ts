// What follows from a change of state, whether polyhost or the apphost made it: health checks, links, the ready and
// stopped events, and the states of children.

import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { healthChecksOf } from "../../core/health.js";
import { explain, logOf } from "../../core/logger.js";
import { childrenOf, type Resource } from "../../core/resource.js";
import { resourceState } from "../../core/slots.js";
import { hasEnded, HealthStatus, type Status } from "../../core/status.js";
import { Workload } from "../../core/workload.js";
import { isHidden } from "../../features/display/display.js";
import { announceUrls } from "../../features/display/urls.js";
import { monitorHealth, type HealthMonitor, type HealthReport } from "./health-monitor.js";

interface ServiceRecord {
  wasHealthy: boolean;
  /** The ports on which the replica has accepted a connection. */
  ports: Set<number>;
}

interface Watch {
  /** One for each replica that is running. */
  monitors: Map<number, HealthMonitor & { end: AbortController }>;
  /** For each replica that is running, what it has been seen to do since it started. */
  records: Map<number, ServiceRecord>;
  hasAnnounced: boolean;
  /** The ready handlers that were run since it last started. */
  readying?: Promise<unknown>;
  /** The stopped handlers that were run since it last ended. */
  stopping?: Promise<unknown>;
}

const watchOf = resourceState((): Watch => ({ monitors: new Map(), records: new Map(), hasAnnounced: false }));

export function watchResources({ live }: DistributedApplicationBuilder): void {
  live.recheckHealth = recheckHealth;
  live.board.onChange((resource, replica, status) => {
    followRecord(resource, replica, status);
    followHealth(resource, replica, status);
    const summary = live.board.get(resource);
    followReadiness(resource, summary);
    followEnd(resource, summary);
    for (const child of childrenOf(resource).filter((one) => !(one instanceof Workload))) {
      const { state, exitCode, isAttended } = summary;
      if (live.board.get(child).state !== state) live.board.set(child, { state, exitCode, isAttended });
    }
  });
}

/** Settles once the handlers of the resource's latest end have. */
export async function stoppedHandlersOf(resource: Resource): Promise<void> {
  await watchOf(resource).stopping;
}

/** A replica that is not running has none. */
export function healthReportsOf(resource: Resource, replica: number): readonly HealthReport[] {
  return watchOf(resource).monitors.get(replica)?.reports ?? [];
}

async function recheckHealth(resource: Resource): Promise<void> {
  await Promise.all([...watchOf(resource).monitors.values()].map((monitor) => monitor.recheck()));
}

export function noteConnection(resource: Resource, replica: number, port: number): void {
  watchOf(resource).records.get(replica)?.ports.add(port);
}

/** Whether a replica that refuses connections on a port has gone down, and is not merely yet to listen. */
export function hasGoneDown(resource: Resource, replica: number, port: number): boolean {
  const record = watchOf(resource).records.get(replica);
  const isHealthy = resource.builder.live.board.all(resource)[replica]?.health === HealthStatus.Healthy;
  return record !== undefined && (record.ports.has(port) || (record.wasHealthy && !isHealthy));
}

export function logFailure(resource: Resource, error: unknown): void {
  if (!resource.builder.live.stopping.aborted) logOf(resource)(`error: ${explain(resource.builder, error)}`);
}

function followRecord(resource: Resource, replica: number, { state, health }: Status): void {
  const { records } = watchOf(resource);
  if (state !== "Running") return void records.delete(replica);
  const record = records.get(replica) ?? { wasHealthy: false, ports: new Set() };
  record.wasHealthy ||= health === HealthStatus.Healthy;
  records.set(replica, record);
}

function followHealth(resource: Resource, replica: number, status: Status): void {
  const { live } = resource.builder;
  const watch = watchOf(resource);
  if (status.state !== "Running") {
    watch.monitors.get(replica)?.end.abort();
    watch.monitors.delete(replica);
    watch.readying = undefined;
    return;
  }
  if (!watch.hasAnnounced) {
    watch.hasAnnounced = true;
    live
      .hold(announceUrls(resource, isHidden(resource, status)))
      .catch((error: unknown) => logFailure(resource, error));
  }
  if (watch.monitors.has(replica) || healthChecksOf(resource).length === 0) return;
  const end = new AbortController();
  const report = (health: HealthStatus, detail: string | undefined) =>
    live.board.set(resource, { state: "Running", style: status.style, health, detail }, replica);
  const monitor = monitorHealth(
    healthChecksOf(resource),
    replica,
    report,
    AbortSignal.any([end.signal, live.stopping]),
  );
  watch.monitors.set(replica, { ...monitor, end });
}

function followReadiness(resource: Resource, summary: Status): void {
  const { live, eventing } = resource.builder;
  const watch = watchOf(resource);
  if (summary.health !== HealthStatus.Healthy || watch.readying) return;
  const settle = (readiness: true | Error) => {
    if (readiness !== true) logFailure(resource, readiness);
    if (watch.readying === readying) live.board.setReadiness(resource, readiness);
  };
  const readying = live.hold(eventing.publish("ready", resource)).then(() => settle(true), settle);
  watch.readying = readying;
}

function followEnd(resource: Resource, summary: Status): void {
  const { live, eventing } = resource.builder;
  const watch = watchOf(resource);
  if (!hasEnded(summary)) {
    watch.stopping = undefined;
    return;
  }
  const report = (error: Error) => logOf(resource)(`error: ${error.message}`);
  watch.stopping ??= live.hold(eventing.publish("stopped", resource)).catch(report);
}
