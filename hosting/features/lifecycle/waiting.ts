// When a wait is met, and when it never will be. `waits.ts` has the capabilities that declare one.

import { OperationError } from "../../../protocol/ats.js";
import { waitsOf, type Resource } from "../../core/resource.js";
import { resourceState } from "../../core/slots.js";
import { HealthStatus, isFinal, type Status } from "../../core/status.js";
import { unlessAborted } from "../../core/values.js";
import { WaitBehavior, type Wait } from "../../core/workload.js";

const GOALS = { healthy: "be healthy", started: "start", completed: "finish" };

/** To wait for a child is to wait for its parent too. */
export function waitsWithParents(resource: Resource): Wait[] {
  const withParents = (wait: Wait): Wait[] => {
    const { parent } = wait.dependency;
    return parent && wait.until !== "completed" ? [wait, ...withParents({ ...wait, dependency: parent })] : [wait];
  };
  return waitsOf(resource).map(withDefaultBehavior).flatMap(withParents);
}

function withDefaultBehavior(wait: Wait): Wait {
  if (wait.until === "completed" || !wait.dependency.builder.live.isAttended) return wait;
  return { ...wait, behavior: wait.behavior ?? WaitBehavior.WaitOnResourceUnavailable };
}

const waitingOf = resourceState(() => ({ open: new Set<Wait>() }));

/** The waits that hold the resource up now. */
export function openWaitsOf(resource: Resource): Wait[] {
  return resource.builder.live.board.get(resource).state === "Waiting" ? [...waitingOf(resource).open] : [];
}

/** Shows the resource as waiting for all its dependencies. Returns false, and shows nothing, if it has none. */
export function showWaiting(resource: Resource): boolean {
  waitingOf(resource).open = new Set(waitsWithParents(resource));
  showOpenWaits(resource);
  return waitingOf(resource).open.size > 0;
}

function showOpenWaits(resource: Resource): void {
  const goals = [...waitingOf(resource).open].map(({ dependency, until }) => `${dependency.name} to ${GOALS[until]}`);
  if (goals.length === 0) return;
  resource.builder.live.board.set(resource, { state: "Waiting", detail: `for ${[...new Set(goals)].join(", ")}` });
}

/** Shows what is still waited for, and fails as soon as any wait cannot be met. */
export async function awaitDependencies(resource: Resource, signal: AbortSignal): Promise<void> {
  const open = (waitingOf(resource).open = new Set(waitsWithParents(resource)));
  if (!signal.aborted) showOpenWaits(resource);
  await Promise.all(
    [...open].map(async (wait) => {
      await awaitWait(wait, signal);
      open.delete(wait);
      if (!signal.aborted) showOpenWaits(resource);
    }),
  ).finally(() => open.clear());
}

export async function awaitWait(wait: Wait, signal: AbortSignal): Promise<void> {
  const { dependency } = wait;
  const { board } = dependency.builder.live;
  const fail = (outcome: string) => new OperationError(`It waits for '${dependency.name}', which ${outcome}.`);
  const check = () => {
    const statuses = board.all(dependency);
    const lost = statuses.find((status) => !isMet(wait, status) && isHopeless(wait, status));
    if (lost) throw fail(outcomeOf(lost));
    if (!statuses.every((status) => isMet(wait, status))) return undefined;
    const readiness = wait.until === "healthy" ? board.readiness(dependency) : true;
    if (readiness instanceof Error) throw fail(`could not be made ready (${readiness.message})`);
    return readiness;
  };
  if (wait.until === "healthy" && board.get(dependency).health === HealthStatus.Healthy) {
    await unlessAborted(dependency.builder.live.recheckHealth(dependency), signal);
  }
  await board.until(dependency, check, signal);
}

function isMet(wait: Wait, { state, health, exitCode }: Status): boolean {
  if (wait.until === "completed") return exitCode === wait.exitCode;
  return state === "Running" && (wait.until === "started" || health === HealthStatus.Healthy);
}

/** Unattended, a waiter gives up on a resource that ended by itself, but not on one that was stopped on request. */
function isHopeless(wait: Wait, status: Status): boolean {
  const behavior = wait.until === "completed" ? undefined : wait.behavior;
  if (behavior === undefined) return isFinal(status) && !status.isAttended;
  return isFinal(status) && behavior === WaitBehavior.StopOnResourceUnavailable;
}

export function outcomeOf({ state, exitCode }: Status): string {
  if (exitCode !== undefined) return `ended with exit code ${exitCode}`;
  if (state === "ValueMissing") return "has no value";
  if (state === "RuntimeUnhealthy") return "has no container engine to run on";
  return state === "FailedToStart" ? "failed to start" : "has stopped";
}
