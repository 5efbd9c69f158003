// Remembers what clients may ask about an app. It is there from the start of every run, so it imports next to nothing.

import type { DistributedApplicationBuilder } from "../hosting/core/builder.js";
import { hasEnded, type AppEvent, type Status } from "../hosting/core/status.js";
import type { AppInfo, UrlView } from "./api.js";
import { LogHistory } from "./history.js";
import { Interactions } from "./interactions.js";

export type Notice =
  | { kind: "log" }
  /** A resource or a replica has changed. Without a name, any may have. */
  | { kind: "resource"; name?: string }
  /** The app's own state has changed, or its interactions. */
  | { kind: "app" };

interface Times {
  /** `kept` is from a reload until it is known whether it goes on running. */
  phase: "running" | "kept" | "ended";
  startTimestamp?: string;
  stopTimestamp?: string;
}

export class AppMonitor {
  readonly logs = new LogHistory();
  readonly interactions = new Interactions(() => this.notify({ kind: "app" }));
  /** By resource. */
  readonly urls = new Map<string, UrlView[]>();
  /** By replica. */
  readonly times = new Map<string, Times>();
  /** Absent until the apphost has described the app. Under `--watch`, the latest description. */
  builder: DistributedApplicationBuilder | undefined;

  readonly #listeners = new Set<(notice: Notice) => void>();
  readonly #closed = new AbortController();

  /** @param stop Has the app stop, as Ctrl-C does. */
  constructor(
    readonly facts: Omit<AppInfo, "status">,
    readonly stop: () => void,
  ) {}

  get info(): AppInfo {
    const status = !this.builder ? "starting" : this.builder.live.stopping.aborted ? "stopping" : "running";
    return { ...this.facts, status };
  }

  readonly mask = (text: string): string => this.builder?.live.secrets.mask(text) ?? text;

  /** Fires once the app is over. */
  get closed(): AbortSignal {
    return this.#closed.signal;
  }

  close(): void {
    this.#closed.abort(new Error("The app has stopped."));
    this.notify({ kind: "app" });
  }

  observe(event: AppEvent, builder: DistributedApplicationBuilder): void {
    switch (event.kind) {
      case "starting":
        this.builder = builder;
        this.urls.clear();
        for (const times of this.times.values()) if (times.phase === "running") times.phase = "kept";
        builder.live.board.onReadiness(({ name }) => this.notify({ kind: "resource", name }));
        builder.live.stopping.addEventListener("abort", () => this.notify({ kind: "app" }));
        return this.notify({ kind: "resource" });
      case "log":
        return this.log(event.resource, event.lines, event.isError);
      case "status":
        this.#noteTimes(event.resource, event.status);
        return this.notify({ kind: "resource", name: event.resource });
      case "url": {
        const { resource, url, endpointName: name, displayText: displayName, isDetailsOnly } = event;
        this.urls.set(resource, [...(this.urls.get(resource) ?? []), { url, name, displayName, isDetailsOnly }]);
        return this.notify({ kind: "resource", name: resource });
      }
      case "holdingUp":
        return;
    }
  }

  log(source: string, lines: string[], isError?: boolean): void {
    this.logs.add(source, lines, isError);
    this.notify({ kind: "log" });
  }

  /** Gives a function that ends the subscription. */
  subscribe(listener: (notice: Notice) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  notify(notice: Notice): void {
    for (const listener of this.#listeners) listener(notice);
  }

  /** Settles once the test passes, the app is over or the signal fires. It is tried now and at each notice. */
  until(test: () => boolean, signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const check = () => {
        if (!signal.aborted && !this.closed.aborted && !test()) return;
        unsubscribe();
        signal.removeEventListener("abort", check);
        resolve();
      };
      const unsubscribe = this.subscribe(check);
      signal.addEventListener("abort", check);
      check();
    });
  }

  #noteTimes(name: string, status: Status): void {
    const times = this.times.get(name);
    const now = new Date().toISOString();
    if (status.state === "Running") {
      const isNew = !times || times.phase === "ended";
      this.times.set(name, { phase: "running", startTimestamp: isNew ? now : times.startTimestamp });
    } else if (
      times?.phase === "running" ||
      (times?.phase === "kept" && (status.state === "Stopping" || hasEnded(status)))
    ) {
      this.times.set(name, { ...times, phase: "ended", stopTimestamp: now });
    }
  }
}
