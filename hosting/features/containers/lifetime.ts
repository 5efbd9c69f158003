// Whether a container goes with the app or outlives it.

import { isRunning } from "../../../platform/processes.js";
import { ArgumentError, UsageError, type Int } from "../../../protocol/ats.js";
import { checkSameApp, editApp, type Resource } from "../../core/resource.js";
import { resourceSetting } from "../../core/slots.js";
import { ContainerResource } from "./container.js";

/**
 * How long a container lives.
 * @atsId Aspire.Hosting.ApplicationModel.ContainerLifetime
 */
export enum ContainerLifetime {
  /** It is removed when the app stops. */
  Session = "session",
  /** It goes on running, and the next run uses it again unless its description has changed. */
  Persistent = "persistent",
}

export interface Lifetime {
  isPersistent: boolean;
  /** The process whose end is the container's. */
  untilProcess?: number;
}

const settingOf = resourceSetting((): { given: Lifetime | { of: Resource } } => ({ given: { isPersistent: false } }));

export function lifetimeOf(resource: Resource): Lifetime {
  const { given } = settingOf(resource);
  return "of" in given ? lifetimeOf(given.of) : given;
}

function setLifetime<T extends Resource>(resource: T, given: Lifetime | { of: Resource }): T {
  if (!(resource instanceof ContainerResource) && ("of" in given || given.isPersistent)) {
    throw new UsageError("Only a container can outlive the app.");
  }
  return editApp(resource, () => (settingOf(resource).given = given));
}

/**
 * Says whether the container goes with the app, as it does by default, or outlives it.
 * @ats @atsTarget builder
 */
export function withLifetime<T extends ContainerResource>(resource: T, lifetime: ContainerLifetime): T {
  return setLifetime(resource, { isPersistent: lifetime === ContainerLifetime.Persistent });
}

/**
 * Has the resource go with the app, as it does by default.
 * @ats @atsTarget builder
 */
export function withSessionLifetime<T extends Resource>(resource: T): T {
  return setLifetime(resource, { isPersistent: false });
}

/**
 * Has a container outlive the app. The next run uses it again, unless its description has changed.
 * @ats @atsTarget builder
 */
export function withPersistentLifetime<T extends Resource>(resource: T): T {
  return setLifetime(resource, { isPersistent: true });
}

/**
 * Has a container outlive the app, but be removed when the given process ends.
 * @ats @atsTarget builder
 */
export function withParentProcessLifetime<T extends Resource>(resource: T, parentProcessId: Int): T {
  if (parentProcessId <= 0 || !isRunning(parentProcessId)) {
    throw new ArgumentError("parentProcessId", `There is no process ${parentProcessId}.`);
  }
  return setLifetime(resource, { isPersistent: true, untilProcess: parentProcessId });
}

/**
 * Gives a container whichever lifetime another resource has when the app starts.
 * @ats @atsTarget builder
 */
export function withLifetimeOf<T extends Resource>(resource: T, sourceBuilder: Resource): T {
  checkSameApp(resource, sourceBuilder, "sourceBuilder");
  for (let next: Lifetime | { of: Resource } = { of: sourceBuilder }; "of" in next; next = settingOf(next.of).given) {
    if (next.of === resource)
      throw new ArgumentError("sourceBuilder", "A resource cannot take its lifetime from itself.");
  }
  return setLifetime(resource, { of: sourceBuilder });
}
