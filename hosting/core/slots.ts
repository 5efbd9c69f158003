// Where a feature keeps its data, so that neither resources nor apps have a field for every feature.
//
// A setting is part of the description: the apphost's calls change it, and a run or a publish only reads it.
// State belongs to the run or the publish in progress.

import type { DistributedApplicationBuilder } from "./builder.js";
import type { Resource } from "./resource.js";

/** Gives its owner's data, which is made on first use. */
type Slot<Owner, T> = (owner: Owner) => T;

function slot<Owner, T>(holderOf: (owner: Owner) => object, initial: (owner: Owner) => T): Slot<Owner, T> {
  const key = Symbol();
  return (owner) => ((holderOf(owner) as Record<symbol, T | undefined>)[key] ??= initial(owner));
}

/** Declares a setting that every resource carries, whatever its class. */
export function resourceSetting<T extends object>(initial: (resource: Resource) => T): Slot<Resource, T> {
  return slot((resource) => resource, initial);
}

/** Declares a setting of the whole app. */
export function appSetting<T extends object>(
  initial: (builder: DistributedApplicationBuilder) => T,
): Slot<DistributedApplicationBuilder, T> {
  return slot((builder) => builder, initial);
}

/** Declares state that a run or a publish keeps for the whole app. */
export function appState<T extends object>(
  initial: (builder: DistributedApplicationBuilder) => T,
): Slot<DistributedApplicationBuilder, T> {
  return slot((builder) => builder.live, initial);
}

/** Declares state that a run or a publish keeps for each resource. */
export function resourceState<T extends object, R extends Resource = Resource>(
  initial: (resource: R) => T,
): Slot<R, T> {
  const statesOf = appState(() => new Map<R, T>());
  return (resource) => {
    const states = statesOf(resource.builder);
    const state = states.get(resource) ?? initial(resource);
    states.set(resource, state);
    return state;
  };
}
