// Starts all of an app's resources, decides when the app is over, and stops them in order.

import { setImmediate as nextTurn } from "node:timers/promises";
import { OperationError } from "../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../core/builder.js";
import type { LiveApp } from "../core/live.js";
import { childrenOf, type Resource } from "../core/resource.js";
import { isFinal } from "../core/status.js";
import { unlessAborted } from "../core/values.js";
import { Workload, type Wait } from "../core/workload.js";
import { outcomeOf, waitsWithParents } from "../features/lifecycle/waits.js";
import { stoppedHandlersOf } from "./health/watcher.js";
import type { Launcher } from "./launch/launcher.js";
import { startsExplicitly } from "./launch/overrides.js";
import { Supervisor } from "./supervisor.js";

const SLOW_STOP_MILLISECONDS = 1000;
/** After SIGTERM, or once the terminal has closed, nobody is there to press Ctrl-C again. */
const LAST_HANDLERS_MILLISECONDS = 30_000;

/** A child follows its parent, and the apphost drives whatever is neither a workload nor a value. */
export function isSupervised(resource: Resource): boolean {
  return resource instanceof Workload || ("term" in resource && !resource.parent);
}

export class Scheduler {
  readonly #live: LiveApp;
  readonly #supervisors = new Map<Resource, Supervisor>();
  readonly #waitsOn = new Map<Resource, { waiter: Resource; wait: Wait }[]>();
  readonly #stops = new Map<Resource, Promise<void>>();

  constructor(
    private readonly builder: DistributedApplicationBuilder,
    launcher: Launcher,
  ) {
    this.#live = builder.live;
    for (const resource of builder.resources) {
      if (isSupervised(resource)) this.#supervisors.set(resource, new Supervisor(resource, launcher));
      this.#waitsOn.set(resource, []);
    }
    for (const waiter of builder.resources) {
      for (const wait of waitsWithParents(waiter)) this.#waitsOn.get(wait.dependency)?.push({ waiter, wait });
    }
  }

  start(resource: Resource): void {
    this.#live.stopping.throwIfAborted();
    const supervisor = this.#supervisors.get(resource);
    supervisor?.release();
    supervisor?.start();
  }

  async stop(resource: Resource): Promise<void> {
    await this.#supervisors.get(resource)?.stop();
    await stoppedHandlersOf(resource);
  }

  /**
   * Runs until the app is told to stop or, unattended, nothing is left that could run. That fails if any resource did.
   * @param prepared What has to be done before anything starts.
   */
  async run(prepared: Promise<unknown>): Promise<void> {
    const { stopping } = this.#live;
    try {
      await unlessAborted(prepared, stopping);
      const starting = [...this.#supervisors.keys()].filter((one) => !startsExplicitly(one));
      for (const resource of starting) this.#supervisors.get(resource)?.start();
      await unlessAborted(this.#announceCreated(starting), stopping);
      await unlessAborted(this.#untilOver(), stopping);
      const canRestart = this.builder.resources.some((resource) => resource instanceof Workload);
      if (this.#live.isAttended && canRestart) await this.#stayOpen();
      this.#checkOutcome();
    } catch (error) {
      if (!stopping.aborted) throw error;
    } finally {
      this.#live.stop();
      await Promise.all(this.builder.resources.map((resource) => this.#stopInOrder(resource)));
    }
  }

  async #announceCreated(starting: Resource[]): Promise<void> {
    const { board, stopping } = this.#live;
    const isCreated = (resource: Resource) => {
      const { state } = board.get(resource);
      return state === "NotStarted" || state === "Starting" || state === "Building" ? undefined : true;
    };
    await Promise.all(starting.map((resource) => board.until(resource, () => isCreated(resource), stopping)));
    // A resource is shown as waiting while its handlers still run.
    await Promise.all([...this.#supervisors.values()].map(({ announced }) => announced));
    await this.builder.eventing.publish("afterResourcesCreated");
  }

  async #untilOver(): Promise<void> {
    const { board, stopping } = this.#live;
    for (;;) {
      await Promise.allSettled(this.#live.work);
      await nextTurn();
      if (this.#live.work.length > 0) continue;
      const open = this.builder.resources.find((resource) => this.#mayYetRun(resource));
      if (!open) return;
      await board.until(open, () => (this.#mayYetRun(open) ? undefined : true), stopping);
    }
  }

  /** Ends by rejecting as the app stops. */
  async #stayOpen(): Promise<void> {
    this.#live.log("polyhost", ["Nothing is left running. The app stays, so that resources can be started again."]);
    await unlessAborted(new Promise(() => {}), this.#live.stopping);
  }

  /** A resource that has not been started, or was stopped on request, keeps the app open for whoever will start it. */
  #mayYetRun(resource: Resource): boolean {
    if (!(resource instanceof Workload) && (resource.parent || "term" in resource)) return false;
    const status = this.#live.board.get(resource);
    return !isFinal(status) || status.isAttended === true;
  }

  #stopInOrder(resource: Resource): Promise<void> {
    const stop = this.#stops.get(resource) ?? this.#stopAfterDependents(resource);
    this.#stops.set(resource, stop);
    return stop;
  }

  async #stopAfterDependents(resource: Resource): Promise<void> {
    const waits = this.#waitsOn.get(resource) ?? [];
    await Promise.all(waits.map(({ waiter }) => this.#stopInOrder(waiter)));
    const holdingUp = () => this.#live.emit({ kind: "holdingUp", resource: resource.name });
    const timer = setTimeout(holdingUp, SLOW_STOP_MILLISECONDS);
    await this.#supervisors.get(resource)?.stop();
    await this.#awaitLastHandlers(resource);
    clearTimeout(timer);
  }

  async #awaitLastHandlers(resource: Resource): Promise<void> {
    const late = new AbortController();
    const timer = setTimeout(() => late.abort(), LAST_HANDLERS_MILLISECONDS);
    const handlers = Promise.all([resource, ...childrenOf(resource)].map(stoppedHandlersOf));
    await unlessAborted(handlers, late.signal).catch(() => {
      const seconds = LAST_HANDLERS_MILLISECONDS / 1000;
      this.#live.log(resource, [`warning: Its onResourceStopped callback has not finished in ${seconds} s.`]);
    });
    clearTimeout(timer);
  }

  #checkOutcome(): void {
    const failures = this.builder.resources.flatMap((resource) => {
      const status = this.#live.board.get(resource);
      if (!isFinal(status) || status.state === "Finished" || status.state === "ValueMissing") return [];
      const waits = this.#waitsOn.get(resource) ?? [];
      const isExpected = waits.some(({ wait }) => "exitCode" in wait && wait.exitCode === status.exitCode);
      return isExpected ? [] : [`'${resource.name}' ${outcomeOf(status)}`];
    });
    if (failures.length > 0) throw new OperationError(`Nothing is left running: ${failures.join(", ")}.`);
  }
}
