// The state of an app that is being run or published: its statuses, its log and its controls. It exists from the
// first, since an apphost may start to wait or to log before it calls `run`.

import { setMaxListeners } from "node:events";
import type { Allocation, Endpoint } from "./endpoint.js";
import { healthChecksOf } from "./health.js";
import type { Dashboard } from "./host.js";
import { Secrets } from "./masking.js";
import { replicaName, replicasOf, type Resource } from "./resource.js";
import { HealthStatus, isFinal, worstHealth, type AppEvent, type Status } from "./status.js";
import type { Resolver } from "./values.js";

const NOT_STARTED: Status = { state: "NotStarted" };

type ChangeListener = (resource: Resource, replica: number, status: Status) => void;

interface Entry {
  statuses: Status[];
  /** How its ready handlers ended, since it last started. */
  readiness?: true | Error;
  waiters: Set<() => void>;
}

/** The status of each replica of each resource, and a way to wait for one. */
export class StatusBoard {
  readonly #entries = new Map<Resource, Entry>();
  readonly #listeners: ChangeListener[] = [];
  readonly #readinessListeners: ((resource: Resource) => void)[] = [];

  onChange(listener: ChangeListener): void {
    this.#listeners.push(listener);
  }

  onReadiness(listener: (resource: Resource) => void): void {
    this.#readinessListeners.push(listener);
  }

  /** A status for each replica. */
  all(resource: Resource): Status[] {
    const { statuses } = this.#entry(resource);
    return replicasOf(resource).map((replica) => statuses[replica] ?? NOT_STARTED);
  }

  /** One status for all replicas: a resource runs only if they all do, and has ended only once they all have. */
  get(resource: Resource): Status {
    const all = this.all(resource);
    const active = all.filter((status) => !isFinal(status));
    if (active.length === 0) {
      // A requested stop decides the status, whatever became of other replicas before it.
      const telling = all.find(({ isAttended }) => isAttended) ?? all.find(({ state }) => state !== "Finished");
      return telling ?? all[0] ?? NOT_STARTED;
    }
    const behind = active.find(({ state }) => state !== "Running");
    if (behind) return behind;
    const health = worstHealth(all.map((status) => status.health ?? HealthStatus.Unhealthy));
    return active.find((status) => status.health === health) ?? { state: "Running", health };
  }

  /** Sets the status of one replica, or of all. A check that has not answered yet counts as failing. */
  set(resource: Resource, status: Status, only?: number): void {
    const entry = this.#entry(resource);
    const unchecked = healthChecksOf(resource).length > 0 ? HealthStatus.Unhealthy : HealthStatus.Healthy;
    const next = status.state === "Running" ? { ...status, health: status.health ?? unchecked } : status;
    for (const replica of only === undefined ? replicasOf(resource) : [only]) {
      if (JSON.stringify(next) === JSON.stringify(entry.statuses[replica])) continue;
      entry.statuses[replica] = next;
      if (next.state !== "Running") entry.readiness = undefined;
      for (const listener of this.#listeners) listener(resource, replica, next);
      for (const waiter of entry.waiters) waiter();
    }
  }

  readiness(resource: Resource): true | Error | undefined {
    return this.#entry(resource).readiness;
  }

  setReadiness(resource: Resource, readiness: true | Error): void {
    const entry = this.#entry(resource);
    entry.readiness = readiness;
    for (const listener of this.#readinessListeners) listener(resource);
    for (const waiter of entry.waiters) waiter();
  }

  /** Asks `test` now and at each change of the resource, however brief, until it gives something or throws. */
  until<T>(resource: Resource, test: () => T | undefined, signal: AbortSignal): Promise<T> {
    const { waiters } = this.#entry(resource);
    return new Promise((resolve, reject) => {
      function check(): void {
        try {
          signal.throwIfAborted();
          const result = test();
          if (result === undefined) return;
          resolve(result);
        } catch (error) {
          reject(error as Error);
        }
        waiters.delete(check);
        signal.removeEventListener("abort", check);
      }
      waiters.add(check);
      signal.addEventListener("abort", check);
      check();
    });
  }

  #entry(resource: Resource): Entry {
    const entry = this.#entries.get(resource) ?? { statuses: [], waiters: new Set() };
    this.#entries.set(resource, entry);
    return entry;
  }
}

/** What the runner offers once the endpoints have their ports. */
export interface Runner {
  /** Resolves values for the apphost itself. */
  resolver: Resolver;
  /** Starts a resource that is not running, or releases one that is waiting. */
  start(resource: Resource): void;
  stop(resource: Resource): Promise<void>;
}

export class LiveApp {
  readonly board = new StatusBoard();
  readonly secrets = new Secrets();
  readonly runner: Promise<Runner>;
  /** Each endpoint's ports, once the run has chosen them. */
  readonly allocations = new Map<Endpoint, Allocation>();
  /** The resources that have started, and so cannot be changed. */
  readonly sealed = new Set<Resource>();
  /** The run or the publish, once it has begun. */
  outcome: Promise<void> | undefined;
  /** Whether someone may start again what has ended. */
  isAttended = false;
  dashboard: Dashboard | undefined;
  /** Brings a resource's health up to date, since a check that passes is seldom repeated. The runner provides it. */
  recheckHealth: (resource: Resource) => Promise<void> = async () => {};
  #provideRunner: (runner: Runner) => void = () => {};
  readonly #stop = new AbortController();
  readonly #listeners: ((event: AppEvent) => void)[] = [];
  readonly #closedLogs = new Set<Resource>();
  readonly #work = new Set<Promise<unknown>>();
  readonly #cleanUps = new Set<Promise<unknown>>();

  constructor() {
    setMaxListeners(0, this.#stop.signal);
    this.runner = new Promise((provide) => (this.#provideRunner = provide));
  }

  /** Fires as the app begins to stop. */
  get stopping(): AbortSignal {
    return this.#stop.signal;
  }

  stop(): void {
    this.#stop.abort(new DOMException("The app is stopping.", "AbortError"));
  }

  markRunning(runner: Runner): void {
    this.#provideRunner(runner);
  }

  listen(listener: (event: AppEvent) => void): void {
    this.#listeners.push(listener);
  }

  emit(event: AppEvent): void {
    for (const listener of this.#listeners) listener(event);
  }

  /** Writes to the log of a resource or one of its replicas, or under a name that is no resource's. */
  log(source: Resource | string, lines: string[], replica?: number, isError?: boolean): void {
    if (typeof source !== "string" && this.#closedLogs.has(source)) return;
    const resource = typeof source === "string" ? source : replicaName(source, replica);
    this.emit({ kind: "log", resource, lines: this.secrets.maskAll(lines), isError });
  }

  closeLog(resource: Resource): void {
    this.#closedLogs.add(resource);
  }

  /** Keeps the app from ending by itself while the work goes on, since it may start something. */
  hold<T>(work: Promise<T>): Promise<T> {
    this.#work.add(work);
    return work.finally(() => this.#work.delete(work));
  }

  /** Keeps `run` from returning until the work is done. It has to end by itself once the app is stopping. */
  finishBeforeExit<T>(work: Promise<T>): Promise<T> {
    this.#cleanUps.add(work);
    return work.finally(() => this.#cleanUps.delete(work));
  }

  async finished(): Promise<void> {
    await Promise.allSettled(this.#cleanUps);
  }

  /** The work that keeps the app from ending. */
  get work(): Promise<unknown>[] {
    return [...this.#work];
  }
}
