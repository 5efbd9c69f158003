// Waits on a client's behalf. A script has nobody to step in, so what only a person could put right is a failure.

import type { Resource } from "../hosting/core/resource.js";
import { hasEnded, HealthStatus, isFinal, type Status } from "../hosting/core/status.js";
import { openWaitsOf, outcomeOf } from "../hosting/features/lifecycle/waits.js";
import { findResource, isVisibleTo } from "./access.js";
import type { WaitGoal, WaitResult } from "./api.js";
import type { Request } from "./http.js";
import type { AppMonitor } from "./monitor.js";

export async function waitFor(
  monitor: AppMonitor,
  name: string,
  goal: WaitGoal,
  request: Request,
): Promise<WaitResult> {
  const found = await findResource(monitor, name, request);
  if (goal === "healthy") await found.builder.live.recheckHealth(found);
  const verdict = (): WaitResult | undefined => {
    const resource = monitor.builder?.find(name);
    return resource ? verdictOn(resource, goal) : { isReached: false, reason: `'${name}' has been removed.` };
  };
  let result: WaitResult | undefined;
  await monitor.until(() => (result = verdict()) !== undefined, request.signal);
  result ??= verdict() ?? { isReached: false, reason: "The app has stopped." };
  const culprit = monitor.builder?.find(result.culprit ?? name);
  if (culprit && !isVisibleTo(request.audience, culprit)) {
    return { isReached: false, reason: `'${name}' waits for a resource that has failed.` };
  }
  return { ...result, reason: result.reason && monitor.mask(result.reason) };
}

function verdictOn(resource: Resource, goal: WaitGoal): WaitResult | undefined {
  const { board } = resource.builder.live;
  const statuses = board.all(resource);
  if (goal === "down" && statuses.every(hasEnded)) return { isReached: true };
  if (goal !== "down" && statuses.every(({ state }) => state === "Running")) {
    const readiness = goal === "up" || board.readiness(resource);
    if (readiness instanceof Error) return failure([resource], `could not be made ready: ${readiness.message}`);
    const isHealthy = statuses.every(({ health }) => health === HealthStatus.Healthy);
    return readiness && (goal === "up" || isHealthy) ? { isReached: true } : undefined;
  }
  return obstacleTo([resource], goal === "down");
}

/**
 * What has gone wrong with the last of a chain of resources that each wait for the next, or with what it waits for.
 * @param mayEnd Whether that one is being waited on to end.
 */
function obstacleTo(chain: Resource[], mayEnd: boolean): WaitResult | undefined {
  const resource = chain.at(-1);
  if (!resource) return undefined;
  // A resource that was stopped on request may be in the middle of a restart.
  const isLost = (status: Status) => isFinal(status) && !status.isAttended && !(mayEnd && hasEnded(status));
  const lost = resource.builder.live.board.all(resource).find(isLost);
  if (lost) return failure(chain, outcomeOf(lost) + (lost.detail ? `: ${lost.detail}` : "."));
  for (const { dependency, until } of openWaitsOf(resource)) {
    const obstacle = obstacleTo([...chain, dependency], until === "completed");
    if (obstacle) return obstacle;
  }
  return undefined;
}

function failure(chain: Resource[], outcome: string): WaitResult {
  const [first, ...rest] = chain.map(({ name }) => `'${name}'`);
  const path = rest.map((name) => `waits for ${name}, which `).join("");
  return { isReached: false, reason: `${first} ${path}${outcome}`, culprit: chain.at(-1)?.name };
}
