// After a reload every resource goes through its states again. This keeps that from being printed for those that stay.

import type { AppEvent, Status } from "../../hosting/core/status.js";

/** A test that each event has to be put to, in order. */
export type IsNews = (event: AppEvent) => boolean;

export function newsFilter(): IsNews {
  const shown = new Map<string, Status>();
  const urls = new Set<string>();
  /** Those that may turn out to have been kept. */
  let unsettled = new Set<string>();

  function isNews(name: string, status: Status): boolean {
    if (unsettled.has(name) && isOnTheWay(status, shown.get(name))) return false;
    const isSame = unsettled.delete(name) && JSON.stringify(status) === JSON.stringify(shown.get(name));
    shown.set(name, status);
    return !isSame;
  }

  return (event) => {
    if (event.kind === "starting") {
      unsettled = new Set(event.resources.map(({ name }) => name).filter((name) => hasDoneWell(shown.get(name))));
    }
    if (event.kind === "status") return isNews(event.resource, event.status);
    if (event.kind !== "url") return true;
    const key = `${event.resource} ${event.url}`;
    return !urls.has(key) && Boolean(urls.add(key));
  };
}

function hasDoneWell(status: Status | undefined): boolean {
  return status?.state === "Running" || status?.state === "NotStarted" || status?.exitCode === 0;
}

function isOnTheWay({ state, health, detail }: Status, goal: Status | undefined): boolean {
  if (state === "Running") return goal?.exitCode === 0 || (health === "Unhealthy" && detail === undefined);
  return state === "Waiting" || state === "Starting" || state === "Building";
}
