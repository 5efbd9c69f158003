// An app as it runs: its statuses, its log and its controls. It exists from the first, since an apphost may start to
// wait or to log before it calls `run`.

import { setMaxListeners } from "node:events";
import { isHidden } from "../features/display/display.js";
import { StatusBoard } from "./board.js";
import type { Dashboard } from "./host.js";
import { Secrets } from "./masking.js";
import { replicaName, type Resource } from "./resource.js";
import type { AppEvent } from "./status.js";
import type { Resolver } from "./values.js";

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
    this.board.onChange((resource, replica, status) => {
      const detail = status.detail === undefined ? undefined : this.secrets.mask(status.detail);
      const shown = { status: { ...status, detail }, isHidden: isHidden(resource, status) };
      this.emit({ kind: "status", resource: replicaName(resource, replica), ...shown });
    });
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

  /** The work that is being held for. */
  get work(): Promise<unknown>[] {
    return [...this.#work];
  }
}
