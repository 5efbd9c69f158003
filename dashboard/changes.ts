// Streams an app's state to one client: all of it, and then what changes.

import { setTimeout as sleep } from "node:timers/promises";
import { replicaName, replicasOf, type Resource } from "../hosting/core/resource.js";
import { infoFor, resourceOf } from "./access.js";
import { openInteractions } from "./answers.js";
import type { Change } from "./api.js";
import { flag, type Request } from "./http.js";
import type { AppMonitor } from "./monitor.js";
import { viewsOf, visibleResources } from "./resources.js";

/** Changes that come this close together are sent as one. */
const GATHER_MILLISECONDS = 25;

export async function* changesOf(monitor: AppMonitor, { audience, query, signal }: Request): AsyncIterable<Change> {
  /** The resources to describe again, since to describe one may take a call to the apphost. */
  let stale: Set<Resource | undefined> | "all" = "all";
  let isDue = true;
  const unsubscribe = monitor.subscribe((notice) => {
    isDue ||= notice.kind !== "log";
    if (notice.kind !== "resource" || stale === "all") return;
    stale = notice.name === undefined ? "all" : stale.add(resourceOf(monitor.builder, notice.name));
  });
  const attendants = flag(query, "attend") ? 1 : 0;
  monitor.interactions.attendants += attendants;
  const sent = new Map<string, string>();

  async function nextChange(): Promise<Change> {
    const all = visibleResources(monitor, audience);
    const due = all.filter((resource) => stale === "all" || stale.has(resource));
    [stale, isDue] = [new Set(), false];
    const views = (await Promise.all(due.map((resource) => viewsOf(monitor, resource, audience)))).flat();
    const resources = views.filter((view) => sent.get(view.name) !== JSON.stringify(view));
    const names = all.flatMap((resource) => replicasOf(resource).map((replica) => replicaName(resource, replica)));
    for (const name of sent.keys()) if (!names.includes(name)) sent.delete(name);
    for (const view of resources) sent.set(view.name, JSON.stringify(view));
    return {
      app: infoFor(audience, monitor),
      names,
      resources,
      interactions: audience === "agent" ? [] : openInteractions(monitor),
    };
  }

  try {
    while (!signal.aborted) {
      const isLast = monitor.closed.aborted;
      yield await nextChange();
      if (isLast) return;
      await monitor.until(() => isDue, signal);
      if (!monitor.closed.aborted) await sleep(GATHER_MILLISECONDS);
    }
  } finally {
    monitor.interactions.attendants -= attendants;
    unsubscribe();
  }
}
