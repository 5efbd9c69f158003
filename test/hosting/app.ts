// Runs apps in the test's own process, through the hosting library's functions.

import { onTestFinished, vi } from "vitest";
import type { AppEvent } from "../../hosting/core/status.js";
import { addExecutable, build, type ExecutableResource } from "../../hosting/index.js";
import type { RunHost } from "../../hosting/run/app.js";
import { folderWith } from "../support/commands.js";
import { createBuilder } from "./host.js";

export class TestApp {
  readonly builder;
  readonly events: AppEvent[] = [];

  constructor(
    args: string[] = [],
    readonly folder = folderWith(),
    host: Partial<RunHost> = {},
  ) {
    this.builder = createBuilder({ args, projectDirectory: folder }, host);
    this.builder.live.listen((event) => this.events.push(event));
  }

  node(name: string, code: string): ExecutableResource {
    return addExecutable(this.builder, name, process.execPath, ".", ["-e", code, "--"]);
  }

  /** Settles when the app ends by itself, or is stopped with the test. */
  run(): Promise<void> {
    const run = build(this.builder).run();
    onTestFinished(async () => {
      this.builder.live.stop();
      await run.catch(() => {});
    });
    return run;
  }

  stop(): void {
    this.builder.live.stop();
  }

  log(resource: string): string[] {
    return this.events.flatMap((event) => (event.kind === "log" && event.resource === resource ? event.lines : []));
  }

  statuses(resource: string) {
    return this.events.flatMap((event) =>
      event.kind === "status" && event.resource === resource ? [event.status] : [],
    );
  }

  urls(): string[] {
    return this.events.flatMap((event) => (event.kind === "url" ? [event.url] : []));
  }

  until(condition: () => unknown): Promise<unknown> {
    return vi.waitUntil(condition, { timeout: 60_000, interval: 10 });
  }
}
