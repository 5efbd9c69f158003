// What a supervisor starts resources through. `local-runtime.ts` has the launcher for this machine.

import { createHash } from "node:crypto";
import type { Resource } from "../../core/resource.js";
import { Workload } from "../../core/workload.js";

export interface Instance {
  /** Settles once nothing of it is left, with its exit code if that is known, or with why it has none. Fails if track of it is lost. */
  ended: Promise<number | { detail: string }>;
  stop(): void;
  /** Only for an instance that outlives the app: stops watching it, and so settles `ended`. */
  leave?(this: void): void;
}

export interface Launcher {
  /** Gives nothing for a resource that is only a value. Starts nothing once `signal` has fired. */
  launch(resource: Resource, replica: number, signal: AbortSignal): Promise<Instance | undefined>;
}

export interface MovableInstance extends Instance {
  /** Hands the instance to the same resource in a later run of the apphost. */
  moveTo(resource: Workload): void;
}

/** All that is needed to start a process or a container. */
export interface Plan {
  definition(): Definition;
  start(): Promise<MovableInstance>;
}

export type Definition = [part: string, value: unknown][];
export type Fingerprint = Map<string, string>;

export function variableParts(variables: Iterable<[string, string | undefined]>): Definition {
  return [...variables].map(([name, value]) => [`variable ${name}`, value]);
}

export function fingerprintOf(definition: Definition): Fingerprint {
  const hash = (value: unknown) =>
    createHash("sha256")
      .update(JSON.stringify(value ?? null))
      .digest("hex")
      .slice(0, 16);
  return new Map(definition.map(([part, value]) => [part, hash(value)]));
}

export function changesBetween(before: Fingerprint, now: Fingerprint): string[] {
  return [...new Set([...before.keys(), ...now.keys()])].filter((part) => before.get(part) !== now.get(part));
}
