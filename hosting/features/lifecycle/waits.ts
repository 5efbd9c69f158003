import { ArgumentError, OperationError, UsageError, type Int } from "../../../protocol/ats.js";
import { checkSameApp, editApp, waitsOf, type Resource, type ResourceWithWaitSupport } from "../../core/resource.js";
import { resourceState } from "../../core/slots.js";
import { HealthStatus, isFinal, type Status } from "../../core/status.js";
import { unlessAborted } from "../../core/values.js";
import { WaitBehavior, type Wait } from "../../core/workload.js";

function addWait<T extends ResourceWithWaitSupport>(resource: T, wait: Wait): T {
  if (wait.dependency === resource) throw new ArgumentError("dependency", "A resource cannot wait for itself.");
  if (wait.dependency === resource.parent) throw new ArgumentError("dependency", "A child cannot wait for its parent.");
  checkSameApp(resource, wait.dependency, "dependency");
  return editApp(resource, () => resource.waits.push(wait));
}

/**
 * Starts this resource only once another is running and has passed its health checks.
 * @param waitBehavior What to do if the other ends first. By default this one goes on waiting, unless nobody is there
 * to start the other again.
 * @ats @atsTarget builder
 */
export function waitFor<T extends ResourceWithWaitSupport>(
  resource: T,
  dependency: Resource,
  waitBehavior?: WaitBehavior,
): T {
  return addWait(resource, { until: "healthy", dependency, behavior: waitBehavior });
}

/**
 * Starts this resource only once another is running, whatever its health.
 * @param waitBehavior What to do if the other fails to start. By default, as for `waitFor`.
 * @ats @atsTarget builder
 */
export function waitForStart<T extends ResourceWithWaitSupport>(
  resource: T,
  dependency: Resource,
  waitBehavior?: WaitBehavior,
): T {
  return addWait(resource, { until: "started", dependency, behavior: waitBehavior });
}

/**
 * Starts this resource only once another has ended, and only if that was with the given exit code.
 * @ats @atsTarget builder
 * @atsId waitForResourceCompletion
 */
export function waitForCompletion<T extends ResourceWithWaitSupport>(
  resource: T,
  dependency: Resource,
  exitCode: Int = 0,
): T {
  if ("term" in dependency && !("waits" in dependency) && !dependency.parent) {
    throw new ArgumentError("dependency", `'${dependency.name}' is a value, and never ends. Use waitFor.`);
  }
  return addWait(resource, { until: "completed", dependency, exitCode });
}

export function checkNoWaitCycle(resources: readonly Resource[]): void {
  const cleared = new Set<Resource>();
  const path: Resource[] = [];

  function visit(resource: Resource): void {
    if (cleared.has(resource)) return;
    if (path.includes(resource)) {
      const cycle = [...path.slice(path.indexOf(resource)), resource].map(({ name }) => name);
      throw new UsageError(`These resources wait for each other, so none could start: ${cycle.join(" -> ")}.`);
    }
    path.push(resource);
    for (const { dependency } of waitsOf(resource)) visit(dependency);
    if (resource.parent) visit(resource.parent);
    path.pop();
    cleared.add(resource);
  }

  resources.forEach(visit);
}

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
    const lost = statuses.find((status) => !isMet(wait, status) && cannotBeMet(wait, status));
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
function cannotBeMet(wait: Wait, status: Status): boolean {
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
