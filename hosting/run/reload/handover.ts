// Keeps processes and containers from one run of an apphost to the next, for as long as their definitions stay.

import type { DistributedApplicationBuilder } from "../../core/builder.js";
import type { Resource } from "../../core/resource.js";
import { isFinal } from "../../core/status.js";
import { Workload } from "../../core/workload.js";
import { waitsWithParents } from "../../features/lifecycle/waiting.js";
import { changesBetween, fingerprintOf, type Fingerprint } from "../launch/definition.js";
import { latestInputsOf } from "../launch/inputs.js";
import type { MovableInstance, Plan } from "../local-runtime.js";
import { ownFixedPortsOf } from "../network/endpoint-checks.js";
import type { Instance, Launcher } from "../supervisor.js";

/** The latest start of one replica. */
interface Copy {
  /** The resource of the run that started it, or last took it over. */
  owner: Workload;
  replica: number;
  fingerprint: Fingerprint;
  instance: MovableInstance;
  state: "running" | "stopping" | "succeeded" | "over";
  /** When it was started, as a count of starts. */
  order: number;
}

export class Keeper {
  readonly #copies = new Map<string, Copy>();
  /** The run that copies are kept for. With none, the app is ending. */
  #heir: DistributedApplicationBuilder | undefined;
  #starts = 0;

  keepFor(heir: DistributedApplicationBuilder | undefined): void {
    this.#heir = heir;
    // A resource that fails, or is stopped, before it has come to its launch.
    heir?.live.board.onChange((resource, replica, status) => {
      const copy = this.#inherited(resource, replica);
      if (copy?.state === "running" && isFinal(status)) void end(copy);
    });
  }

  isRunning(resource: Resource): boolean {
    return this.#copiesOf(resource).some(({ state }) => state === "running");
  }

  async endUnwanted(): Promise<void> {
    const unwanted = [...this.#copies].filter(([, copy]) => !this.#isWanted(copy));
    for (const [key] of unwanted) this.#copies.delete(key);
    await Promise.all(unwanted.map(([, copy]) => end(copy)));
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
    const copy: Copy = { owner: resource, replica, fingerprint, instance, state: "running", order: ++this.#starts };
    this.#copies.set(keyOf(resource, replica), copy);
    const note = (code: unknown) => (copy.state = code === 0 && copy.state === "running" ? "succeeded" : "over");
    instance.ended.then(note, note);
    return this.#lend(copy);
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

  #inherited(resource: Resource, replica: number): Copy | undefined {
    const copy = this.#copies.get(keyOf(resource, replica));
    return copy?.owner === resource ? undefined : copy;
  }

  #copiesOf({ name }: Resource): Copy[] {
    return [...this.#copies.values()].filter(({ owner }) => owner.name.toLowerCase() === name.toLowerCase());
  }

  /** A job that has succeeded is not run again, unless something that it waits for has been, such as its database. */
  #stillCounts(copy: Copy, resource: Workload): boolean {
    if (copy.state !== "succeeded") return copy.state === "running";
    const needed = waitsWithParents(resource).flatMap(({ dependency }) => this.#copiesOf(dependency));
    return needed.every(({ order }) => order < copy.order);
  }

  /** One that holds a fixed port which it is not to have has to go first, since something else may need that. */
  #isWanted({ owner, replica }: Copy): boolean {
    const next = this.#heir?.find(owner.name);
    if (!(next instanceof Workload) || replica >= next.replicas) return false;
    return ownFixedPortsOf(owner).every((port) => ownFixedPortsOf(next).includes(port));
  }

  #takeOver(copy: Copy, resource: Workload): Instance {
    const inputs = latestInputsOf(copy.owner).get(copy.replica);
    if (inputs) latestInputsOf(resource).set(copy.replica, inputs);
    copy.owner = resource;
    copy.instance.moveTo(resource);
    return this.#lend(copy);
  }

  /** To the run that has it, a copy that is to be kept looks like one that outlives the app. */
  #lend(copy: Copy): Instance {
    const { instance } = copy;
    let letGo = () => {};
    const left = new Promise<{ detail: string }>((resolve) => (letGo = () => resolve({ detail: "It has been kept." })));
    const isKept = () => this.#isWanted(copy);
    return {
      ended: Promise.race([instance.ended, left]),
      stop() {
        if (copy.state === "running") copy.state = "stopping";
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

async function replace(earlier: Copy, resource: Workload, changes: string[]): Promise<void> {
  const { live } = resource.builder;
  const { replica, state } = earlier;
  const cause = changes.length > 0 ? `this has changed: ${changes.join(", ")}` : "something that it waits for has";
  if (state === "running" || state === "succeeded") live.log(resource, [`It starts again, since ${cause}.`], replica);
  if (state === "running") live.board.set(resource, { state: "Stopping" }, replica);
  await end(earlier);
  live.board.set(resource, { state: "Starting" }, replica);
}

/** A persistent container is left, to be found again or replaced as at any start. */
async function end(copy: Copy): Promise<void> {
  const { instance } = copy;
  if (copy.state === "running") {
    copy.state = "stopping";
    if (instance.leave) instance.leave();
    else instance.stop();
  }
  await instance.ended.catch(() => {});
}
