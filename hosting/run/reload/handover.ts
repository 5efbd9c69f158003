// Keeps processes and containers from one run of an apphost to the next, for as long as their definitions stay.

import type { DistributedApplicationBuilder } from "../../core/builder.js";
import type { Resource } from "../../core/resource.js";
import { isFinal } from "../../core/status.js";
import { Workload } from "../../core/workload.js";
import { waitsWithParents } from "../../features/lifecycle/waits.js";
import { latestInputsOf } from "../launch/inputs.js";
import {
  changesBetween,
  fingerprintOf,
  type Fingerprint,
  type Instance,
  type Launcher,
  type MovableInstance,
  type Plan,
} from "../launch/launcher.js";
import { ownFixedPortsOf } from "../network/endpoint-checks.js";

/** The latest start of one replica. */
interface RunningInstance {
  /** The resource of the run that started it, or last took it over. */
  owner: Workload;
  replica: number;
  fingerprint: Fingerprint;
  instance: MovableInstance;
  state: "running" | "stopping" | "succeeded" | "over";
  /** When it was started, as a count of starts. */
  order: number;
}

export class ReloadHandover {
  readonly #instances = new Map<string, RunningInstance>();
  /** The run that instances are kept for. With none, the app is ending. */
  #nextRun: DistributedApplicationBuilder | undefined;
  #starts = 0;

  keepFor(nextRun: DistributedApplicationBuilder | undefined): void {
    this.#nextRun = nextRun;
    // If the new run fails or stops a resource before starting it, stop the old run's instance too.
    nextRun?.live.board.onChange((resource, replica, status) => {
      const running = this.#inherited(resource, replica);
      if (running?.state === "running" && isFinal(status)) void end(running);
    });
  }

  isRunning(resource: Resource): boolean {
    return this.#instancesOf(resource).some(({ state }) => state === "running");
  }

  async endUnwanted(): Promise<void> {
    const unwanted = [...this.#instances].filter(([, running]) => !this.#isWanted(running));
    for (const [key] of unwanted) this.#instances.delete(key);
    await Promise.all(unwanted.map(([, running]) => end(running)));
  }

  async startOrTakeOver(resource: Workload, replica: number, plan: Plan, signal: AbortSignal): Promise<Instance> {
    const fingerprint = fingerprintOf(plan.definition().map(withoutInstanceId));
    const earlier = this.#inherited(resource, replica);
    if (earlier) {
      const changes = changesBetween(earlier.fingerprint, fingerprint);
      if (changes.length === 0 && this.#stillCounts(earlier, resource)) return this.#takeOver(earlier, resource);
      await replace(earlier, resource, changes);
      signal.throwIfAborted();
    }
    const instance = await plan.start();
    const running: RunningInstance = {
      owner: resource,
      replica,
      fingerprint,
      instance,
      state: "running",
      order: ++this.#starts,
    };
    this.#instances.set(keyOf(resource, replica), running);
    const note = (code: unknown) => (running.state = code === 0 && running.state === "running" ? "succeeded" : "over");
    instance.ended.then(note, note);
    return this.#lend(running);
  }

  /** If a resource's new definition cannot be worked out, as when a callback throws, the old one goes on. */
  guard(launcher: Launcher): Launcher {
    return {
      launch: (resource, replica, signal) =>
        launcher.launch(resource, replica, signal).catch((error: unknown) => {
          const earlier = this.#inherited(resource, replica);
          if (signal.aborted || earlier?.state !== "running" || !(resource instanceof Workload)) throw error;
          const lines = `error: ${(error as Error).message}\nIt goes on running as it was.`.split("\n");
          resource.builder.live.log(resource, lines, replica);
          return this.#takeOver(earlier, resource);
        }),
    };
  }

  #inherited(resource: Resource, replica: number): RunningInstance | undefined {
    const running = this.#instances.get(keyOf(resource, replica));
    return running?.owner === resource ? undefined : running;
  }

  #instancesOf({ name }: Resource): RunningInstance[] {
    return [...this.#instances.values()].filter(({ owner }) => owner.name.toLowerCase() === name.toLowerCase());
  }

  /** A job that has succeeded is not run again, unless something that it waits for has been, such as its database. */
  #stillCounts(running: RunningInstance, resource: Workload): boolean {
    if (running.state !== "succeeded") return running.state === "running";
    const needed = waitsWithParents(resource).flatMap(({ dependency }) => this.#instancesOf(dependency));
    return needed.every(({ order }) => order < running.order);
  }

  /** An instance that holds a fixed port which it no longer has must stop first, since something else may need that. */
  #isWanted({ owner, replica }: RunningInstance): boolean {
    const next = this.#nextRun?.find(owner.name);
    if (!(next instanceof Workload) || replica >= next.replicas) return false;
    return ownFixedPortsOf(owner).every((port) => ownFixedPortsOf(next).includes(port));
  }

  #takeOver(running: RunningInstance, resource: Workload): Instance {
    const inputs = latestInputsOf(running.owner).get(running.replica);
    if (inputs) latestInputsOf(resource).set(running.replica, inputs);
    running.owner = resource;
    running.instance.moveTo(resource);
    return this.#lend(running);
  }

  /** To the run that has it, an instance that is to be kept looks like one that outlives the app. */
  #lend(running: RunningInstance): Instance {
    const { instance } = running;
    let letGo = () => {};
    const left = new Promise<{ detail: string }>((resolve) => (letGo = () => resolve({ detail: "It has been kept." })));
    const isKept = () => this.#isWanted(running);
    return {
      ended: Promise.race([instance.ended, left]),
      stop() {
        if (running.state === "running") running.state = "stopping";
        instance.stop();
      },
      get leave() {
        return isKept() ? letGo : instance.leave;
      },
    };
  }
}

function keyOf({ name }: Resource, replica: number): string {
  return `${name.toLowerCase()}#${replica}`;
}

/** Telemetry's id for an instance is made anew at each start. */
function withoutInstanceId([part, value]: [string, unknown]): [string, unknown] {
  return [part, typeof value === "string" ? value.replace(/service\.instance\.id=[^,]*/, "") : value];
}

async function replace(earlier: RunningInstance, resource: Workload, changes: string[]): Promise<void> {
  const { live } = resource.builder;
  const { replica, state } = earlier;
  const cause = changes.length > 0 ? `this has changed: ${changes.join(", ")}` : "something that it waits for has";
  if (state === "running" || state === "succeeded") live.log(resource, [`It starts again, since ${cause}.`], replica);
  if (state === "running") live.board.set(resource, { state: "Stopping" }, replica);
  await end(earlier);
  live.board.set(resource, { state: "Starting" }, replica);
}

/** A persistent container is left, to be found again or replaced as at any start. */
async function end(running: RunningInstance): Promise<void> {
  const { instance } = running;
  if (running.state === "running") {
    running.state = "stopping";
    if (instance.leave) instance.leave();
    else instance.stop();
  }
  await instance.ended.catch(() => {});
}
