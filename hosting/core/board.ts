import { replicasOf, type Resource } from "./resource.js";
import { HealthStatus, isFinal, worstHealth, type Status } from "./status.js";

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
      // A stop on request is the last word, whatever became of other replicas before it.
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
    const unchecked = resource.healthChecks.length > 0 ? HealthStatus.Unhealthy : HealthStatus.Healthy;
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
