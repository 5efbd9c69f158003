// Everything that polyhost makes on an engine is labelled with its app, and what goes with a run also with the run.
// Only what bears this app's label is ever removed.

import { hostname } from "node:os";
import { isAlive, startTimeOf } from "../processes.js";

export const APP_LABEL = "dev.polyhost.app";
export const APPHOST_LABEL = "dev.polyhost.apphost";
/** The volumes and folders that a container keeps a server's data in, each as a hash. */
export const DATA_LABEL = "dev.polyhost.data";
const RUN_LABEL = "dev.polyhost.run";

/** An apphost's path, and the hash that its containers are filed under. */
export interface AppOwner {
  path: string;
  hash: string;
}

export type Labels = Record<string, string | undefined> | null;

export function labelArguments({ hash, path }: AppOwner, isPersistent: boolean): string[] {
  const run = [process.pid, startTimeOf(process.pid) ?? "", hostname()].join("/");
  const app = [`--label=${APP_LABEL}=${hash}`, `--label=${APPHOST_LABEL}=${encodeURIComponent(path)}`];
  return isPersistent ? app : [...app, `--label=${RUN_LABEL}=${run}`];
}

/** The run that made something. Whether a run on another machine is alive cannot be checked. */
export function runOf(
  labels: Labels,
): { pid: number; host: string; state: "alive" | "dead" | "elsewhere" } | undefined {
  const [id, startTime, host] = labels?.[RUN_LABEL]?.split("/") ?? [];
  if (host === undefined) return undefined;
  const pid = Number(id);
  if (host !== hostname()) return { pid, host, state: "elsewhere" };
  return { pid, host, state: isAlive({ pid, startTime }) ? "alive" : "dead" };
}
