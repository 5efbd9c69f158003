// Makes the app that this process runs one that other commands can find and steer.

import { basename } from "node:path";
import { AppMonitor } from "../../dashboard/monitor.js";
import { DashboardServer } from "../../dashboard/web/dashboard.js";
import type { Host } from "../../hosting/core/host.js";
import { messageOf } from "../../protocol/errors.js";
import { BUILD } from "../process/installation.js";
import { interrupt } from "../process/interrupts.js";
import { warn } from "../process/terminal.js";
import type { Project } from "../project/project.js";
import { register } from "./registry.js";
import { serveControl } from "./socket.js";

export interface ControlOptions {
  /** Ports and containers of its own, so that it can run beside another copy. */
  isolated?: boolean;
  /** False for `--no-dashboard`. */
  dashboard?: boolean;
  /** From `start`: the file that this process's output goes to. */
  background?: string;
  /** From a test, whose app is nobody else's business and must not outlive it. */
  forTest?: boolean;
}

/** What a process that started this one with a channel is sent. */
export interface Opened {
  socketPath: string;
}

export interface Control {
  monitor: AppMonitor;
  openDashboard: Host["openDashboard"];
  close(): Promise<void>;
}

export async function openControl({ appHost, applicationUrl }: Project, options: ControlOptions): Promise<Control> {
  const { file, directory } = appHost;
  const facts = { name: basename(directory), appHostPath: file, cliPid: process.pid, version: BUILD.version };
  const monitor = new AppMonitor({ ...facts, logFile: options.background }, interrupt);
  const socket = await serveControl(monitor);
  const unregister = options.forTest ? undefined : tryToRegister(file, socket.path, options.isolated ?? false);
  if (options.forTest) process.on("disconnect", interrupt);
  if (options.forTest && !process.connected) interrupt();
  if (options.forTest || options.background) process.send?.({ socketPath: socket.path } satisfies Opened, () => {});
  const dashboard = new DashboardServer(monitor, { applicationUrl, isIsolated: options.isolated });
  return {
    monitor,
    openDashboard: options.dashboard === false || options.forTest ? undefined : (app) => dashboard.openFor(app),
    async close() {
      unregister?.();
      await socket.close();
      await dashboard.close();
    },
  };
}

/** A home folder that cannot be written to is no reason not to run. */
function tryToRegister(appHostPath: string, socketPath: string, isIsolated: boolean): (() => void) | undefined {
  try {
    return register({ appHostPath, socketPath, isIsolated });
  } catch (error) {
    warn(`Other commands will not find this app. ${messageOf(error)}`);
    return undefined;
  }
}
