// Whether a container goes with the app or outlives it.

import { isRunning } from "../../../platform/processes.js";
import { ArgumentError, type Int } from "../../../protocol/ats.js";
import { checkSameApp, editApp, perResource, type Resource } from "../../core/resource.js";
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

const settingOf = perResource((): { given: Lifetime | { of: Resource } } => ({ given: { isPersistent: false } }));

export function lifetimeOf(resource: Resource): Lifetime {
  const { given } = settingOf(resource);
  return "of" in given ? lifetimeOf(given.of) : given;
}

function setLifetime<T extends Resource>(resource: T, given: Lifetime | { of: Resource }): T {
  if (!(resource instanceof ContainerResource) && ("of" in given || given.isPersistent)) {
    throw new Error("Only a container can outlive the app.");
  }
  return editApp(resource, () => (settingOf(resource).given = given));
}

/**
 * Says whether the container goes with the app, as it does by default, or outlives it.
 * @ats
 */
export function withLifetime<T extends ContainerResource>(builder: T, lifetime: ContainerLifetime): T {
  return setLifetime(builder, { isPersistent: lifetime === ContainerLifetime.Persistent });
}

/**
 * Has the resource go with the app, as it does by default.
 * @ats
 */
export function withSessionLifetime<T extends Resource>(builder: T): T {
  return setLifetime(builder, { isPersistent: false });
}

/**
 * Has a container outlive the app. The next run uses it again, unless its description has changed.
 * @ats
 */
export function withPersistentLifetime<T extends Resource>(builder: T): T {
  return setLifetime(builder, { isPersistent: true });
}

/**
 * Has a container outlive the app, but be removed when the given process ends.
 * @ats
 */
export function withParentProcessLifetime<T extends Resource>(builder: T, parentProcessId: Int): T {
  if (parentProcessId <= 0 || !isRunning(parentProcessId)) {
    throw new ArgumentError("parentProcessId", `There is no process ${parentProcessId}.`);
  }
  return setLifetime(builder, { isPersistent: true, untilProcess: parentProcessId });
}

/**
 * Gives a container whichever lifetime another resource has when the app starts.
 * @ats
 */
export function withLifetimeOf<T extends Resource>(builder: T, sourceBuilder: Resource): T {
  checkSameApp(builder, sourceBuilder, "sourceBuilder");
  for (let next: Lifetime | { of: Resource } = { of: sourceBuilder }; "of" in next; next = settingOf(next.of).given) {
    if (next.of === builder)
      throw new ArgumentError("sourceBuilder", "A resource cannot take its lifetime from itself.");
  }
  return setLifetime(builder, { of: sourceBuilder });
}
