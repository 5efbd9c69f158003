// Starts and stops one resource, as often as it is asked to. What starting means is the launcher's business.

import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { NoEngineError } from "../../platform/container-engine/engine.js";
import { explain } from "../core/logger.js";
import { childrenOf, hasConnectionString, replicasOf, seal, type Resource } from "../core/resource.js";
import { isFinal, type Status } from "../core/status.js";
import { MissingValueError, unlessAborted } from "../core/values.js";
import { RestartPolicy, Workload, type Restarts } from "../core/workload.js";
import { awaitDependencies, showWaiting } from "../features/lifecycle/waits.js";
import type { Instance, Launcher } from "./launch/launcher.js";

const STOPPED: Status = { state: "Finished", isAttended: true };

/** From one start of a resource until all its replicas have ended. */
interface SupervisedRun {
  /** Fires when nothing more is to be launched. */
  cancel: AbortController;
  /** Fires when its waits no longer hold it. */
  release: AbortController;
  /** Each cuts short the delay before one replica's restart. */
  delays: Set<AbortController>;
  /** How many replicas are having their handlers run before a restart. */
  restarting: number;
  instances: Map<number, Instance>;
  isStopping: boolean;
}

export class Supervisor {
  #run: SupervisedRun | undefined;
  #done: Promise<void> = Promise.resolve();
  #announced: Promise<void> = Promise.resolve();
  #hasAnnouncedConnection = false;

  constructor(
    private readonly resource: Resource,
    private readonly launcher: Launcher,
  ) {}

  /** Settles once the handlers that run before the latest start have ended. */
  get announced(): Promise<void> {
    return this.#announced;
  }

  /** Starts the resource without waiting any longer for its dependencies or its restart delay. */
  release(): void {
    this.#run?.release.abort();
    for (const delay of this.#run?.delays ?? []) delay.abort();
  }

  start(): void {
    const { live } = this.resource.builder;
    if (this.#run) return;
    const cancel = new AbortController();
    const run: SupervisedRun = {
      cancel,
      release: new AbortController(),
      delays: new Set(),
      restarting: 0,
      instances: new Map(),
      isStopping: false,
    };
    const signal = AbortSignal.any([cancel.signal, live.stopping]);
    setMaxListeners(0, signal);
    this.#run = run;
    this.#done = live.hold(this.#supervise(run, signal).finally(() => (this.#run = undefined)));
  }

  /** Settles once nothing of it is left, or, as the app stops, once what outlives the app has been let go of. */
  async stop(): Promise<void> {
    const run = this.#run;
    if (run && !run.isStopping) {
      run.isStopping = true;
      run.cancel.abort();
      for (const [replica, instance] of run.instances) this.#stopInstance(replica, instance);
    }
    await this.#done;
  }

  async #supervise(run: SupervisedRun, signal: AbortSignal): Promise<void> {
    try {
      await this.#prepare(run, signal);
    } catch (error) {
      return this.#fail(error, signal);
    }
    const runOne = (replica: number) =>
      this.#runReplica(run, replica, signal).catch((error: unknown) => this.#fail(error, signal, replica));
    await Promise.all(replicasOf(this.resource).map(runOne));
  }

  async #prepare(run: SupervisedRun, signal: AbortSignal): Promise<void> {
    const { resource } = this;
    seal(resource, false);
    const announced = this.#announceStart(signal);
    this.#announced = announced.catch(() => {});
    await announced;
    const { release } = run;
    const waiting = AbortSignal.any([signal, release.signal]);
    setMaxListeners(0, waiting);
    try {
      await awaitDependencies(resource, waiting);
    } catch (error) {
      if (!release.signal.aborted) throw error;
    } finally {
      release.abort();
    }
    seal(resource, true);
  }

  async #announceStart(signal: AbortSignal): Promise<void> {
    const { resource } = this;
    const { live, eventing } = resource.builder;
    if (resource instanceof Workload) {
      // Dependents must not go on seeing the last run's end, and a slow handler must not hide that a start is due.
      const isStale = isFinal(live.board.get(resource)) || eventing.hasHandlers("beforeStarted", resource);
      if (isStale && !showWaiting(resource)) this.#set({ state: "Starting" });
      await unlessAborted(this.#announceConnection(), signal);
    }
    await unlessAborted(eventing.publish("beforeStarted", resource), signal);
  }

  async #runReplica(run: SupervisedRun, replica: number, signal: AbortSignal): Promise<void> {
    const { resource } = this;
    const nextDelay = backOff(resource instanceof Workload ? resource.restarts : undefined);
    for (;;) {
      signal.throwIfAborted();
      const instance = await this.launcher.launch(resource, replica, signal);
      if (!instance) return this.#announceConnection().then(() => this.#set({ state: "Running" }));

      const startedAt = Date.now();
      const end = await this.#watch(run, replica, instance, signal);
      if (!end) return;
      const delay = signal.aborted ? undefined : nextDelay(end.exitCode ?? 1, Date.now() - startedAt);
      if (delay === undefined) return this.#set(end, replica);
      const cause = end.detail ?? `It ended with exit code ${end.exitCode}.`;
      this.#set({ state: "Waiting", detail: `${delay / 1000} s to restart. ${cause}` }, replica);
      await this.#prepareRestart(run, delay, signal);
    }
  }

  async #prepareRestart(run: SupervisedRun, milliseconds: number, signal: AbortSignal): Promise<void> {
    const { resource } = this;
    const delay = new AbortController();
    run.delays.add(delay);
    await unlessAborted(sleep(milliseconds, undefined, { signal: delay.signal }), signal).catch(() => delay.abort());
    run.delays.delete(delay);
    signal.throwIfAborted();
    run.restarting++;
    seal(resource, false);
    try {
      await unlessAborted(resource.builder.eventing.publish("beforeStarted", resource), signal);
    } finally {
      seal(resource, --run.restarting === 0);
    }
  }

  /** Gives how it ended, or nothing if it was left running. */
  async #watch(
    run: SupervisedRun,
    replica: number,
    instance: Instance,
    signal: AbortSignal,
  ): Promise<Status | undefined> {
    run.instances.set(replica, instance);
    // If the stop was requested during the launch, nothing can depend on the instance yet.
    const isLate = signal.aborted;
    if (isLate) this.#stopInstance(replica, instance);
    else this.#set({ state: "Running" }, replica);
    const end = await instance.ended.finally(() => run.instances.delete(replica));
    if (run.isStopping || isLate) return this.#outlivesApp(instance) ? undefined : STOPPED;
    if (typeof end !== "number") return { state: "Exited", detail: end.detail };
    return { state: end === 0 ? "Finished" : "Exited", exitCode: end };
  }

  #stopInstance(replica: number, instance: Instance): void {
    if (this.#outlivesApp(instance)) return instance.leave?.();
    this.#set({ state: "Stopping" }, replica);
    instance.stop();
  }

  #outlivesApp(instance: Instance): boolean {
    return instance.leave !== undefined && this.resource.builder.live.stopping.aborted;
  }

  async #announceConnection(): Promise<void> {
    if (this.#hasAnnouncedConnection) return;
    this.#hasAnnouncedConnection = true;
    const family = (resource: Resource): Resource[] => [resource, ...childrenOf(resource).flatMap(family)];
    for (const member of family(this.resource).filter(hasConnectionString)) {
      await member.builder.eventing.publish("connectionStringAvailable", member);
    }
  }

  #fail(error: unknown, signal: AbortSignal, replica?: number): void {
    const { resource } = this;
    if (resource.builder.live.stopping.aborted) return;
    if (signal.aborted) return this.#set(STOPPED, replica);
    const isMissing = error instanceof MissingValueError && !(resource instanceof Workload);
    const state = error instanceof NoEngineError ? "RuntimeUnhealthy" : isMissing ? "ValueMissing" : "FailedToStart";
    this.#set({ state, detail: explain(resource.builder, error) }, replica);
  }

  #set(status: Status, replica?: number): void {
    this.resource.builder.live.board.set(this.resource, status, replica);
  }
}

/** A run this long shows that whatever went wrong before is over. */
const STEADY_MILLISECONDS = 10_000;

/** Gives a function that says, each time that a replica has ended, how long to wait before its restart, if any. */
export function backOff(restarts: Restarts | undefined): (exitCode: number, ranFor: number) => number | undefined {
  let inARow = 0;
  return (exitCode, ranFor) => {
    if (!restarts || restarts.policy === RestartPolicy.Never) return undefined;
    if (restarts.policy === RestartPolicy.OnFailure && exitCode === 0) return undefined;
    if (ranFor >= STEADY_MILLISECONDS) inARow = 0;
    if (inARow >= restarts.limit) return undefined;
    return Math.min(restarts.initialDelay * 2 ** Math.min(inARow++, 40), restarts.maxDelay);
  };
}
