// What a supervisor starts resources through. `local-runtime.ts` has the launcher for this machine.

import type { Resource } from "../../core/resource.js";
import { Workload } from "../../core/workload.js";
import type { Definition } from "./definition.js";

export interface Instance {
  /** Settles once nothing of it is left, with its exit code if that is known, or with why it has none. Fails if track of it is lost. */
  ended: Promise<number | { detail: string }>;
  stop(): void;
  /** On one that outlives the app: stops watching it, and so settles `ended`. */
  leave?(this: void): void;
}

export interface Launcher {
  /** Gives nothing for a resource that is only a value. Starts nothing once `signal` has fired. */
  launch(resource: Resource, replica: number, signal: AbortSignal): Promise<Instance | undefined>;
}

export interface MovableInstance extends Instance {
  /** Makes it that of the same resource in a later run of the apphost. */
  moveTo(resource: Workload): void;
}

/** All that is needed to start a process or a container. */
export interface Plan {
  definition(): Definition;
  start(): Promise<MovableInstance>;
}
