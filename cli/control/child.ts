// Starts `polyhost run` as a process of its own, for `start` and for tests.

import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import type { Variables } from "../../platform/processes.js";
import { ROOT } from "../process/installation.js";
import { ControlClient } from "./client.js";
import type { Opened } from "./open.js";

export interface ChildApp {
  child: ChildProcess;
  /** With its exit code. */
  ended: Promise<number>;
  /** Settles once the apphost has started its app. Gives nothing if it ended instead. */
  started: Promise<ControlClient | undefined>;
}

/** @param output A file's descriptor, or pipes. */
export function runAsChild(args: string[], output: number | "pipe", env: Variables = process.env): ChildApp {
  const child = spawn(process.execPath, [join(ROOT, "cli/main.js"), "run", ...args], {
    env,
    // Out of reach of the terminal's signals.
    detached: true,
    windowsHide: true,
    stdio: ["ignore", output, output, "ipc"],
  });
  const ended = once(child, "exit").then(([code]) => (code as number | null) ?? 1);

  async function reach(): Promise<ControlClient> {
    const [{ socketPath }] = (await once(child, "message")) as [Opened];
    const client = new ControlClient(socketPath);
    await client.resources();
    return client;
  }
  const failed = ended.then(() => undefined);
  return { child, ended, started: Promise.race([reach().catch(() => failed), failed]) };
}
