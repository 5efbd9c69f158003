import { ArgumentError, UsageError, type Int } from "../../../protocol/ats.js";
import { checkSameApp, editApp, waitsOf, type Resource, type ResourceWithWaitSupport } from "../../core/resource.js";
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
