// Runs apps with a launcher that starts nothing, so that ordering and failure are tested fast.

import { setImmediate as nextTurn } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { replicaName } from "../../hosting/core/resource.js";
import type { AppEvent } from "../../hosting/core/status.js";
import { addExecutable } from "../../hosting/index.js";
import { runApp } from "../../hosting/run/app.js";
import type { Launcher } from "../../hosting/run/launch/launcher.js";
import { newLocalRuntime } from "../../hosting/run/local-runtime.js";
import { createBuilder } from "./host.js";

export function scenario() {
  const local = newLocalRuntime();
  const builder = createBuilder({}, { runtime: { ...local, open: (app) => local.open(app).then(() => launcher) } });
  const events: AppEvent[] = [];
  builder.live.listen((event) => events.push(event));
  const launches: string[] = [];
  const exits = new Map<string, (code: number) => void>();
  const launcher: Launcher = {
    async launch(resource, replica) {
      const name = replicaName(resource, replica);
      if (name === "broken") throw new Error("It cannot start.");
      if (!("command" in resource)) return undefined;
      launches.push(name);
      const ended = new Promise<number>((resolve) => exits.set(name, resolve));
      return { ended, stop: () => exits.get(name)!(143) };
    },
  };
  const stop = () => builder.live.stop();
  return {
    builder,
    events,
    launches,
    stop,
    add: (name: string) => addExecutable(builder, name, "x", ".", []),
    run: () => {
      const run = runApp(builder);
      onTestFinished(() => (stop(), run.catch(() => {})));
      return run;
    },
    exit: (name: string, code: number) => exits.get(name)!(code),
    states: async () => {
      await nextTurn();
      return Object.fromEntries(builder.resources.map((one) => [one.name, builder.live.board.get(one).state]));
    },
    log: (name: string) =>
      events.flatMap((event) => (event.kind === "log" && event.resource === name ? event.lines : [])),
  };
}
