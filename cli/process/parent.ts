// Watches the process that a server was started for, so that the server does not outlive it.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { isRunning, statusFieldsOf } from "../../platform/processes.js";
import { UserError } from "../../protocol/errors.js";

const PID_VARIABLE = "REMOTE_APP_HOST_PID";
const STARTED_VARIABLE = "REMOTE_APP_HOST_STARTED";
const POLL_MILLISECONDS = 500;
/** Linux counts in hundredths of a second for every program, whatever the kernel's own rate. */
const TICK_MILLISECONDS = 10;
/** A time of day is worked out from the time of booting, or read to the second, so two readers can differ. */
const CLOCK_TOLERANCE_MILLISECONDS = 2000;

export interface Parent {
  pid: number;
  /** When it started, which tells it from a later process with the same id. */
  started: number | undefined;
}

/** Takes the variables out of the environment: to a server among the app's processes they would mean its own parent. */
export function takeParent(): Parent | undefined {
  const [pid, started] = [takeNumber(PID_VARIABLE), takeNumber(STARTED_VARIABLE)];
  return pid === undefined ? undefined : { pid, started };
}

function takeNumber(name: string): number | undefined {
  const text = process.env[name];
  Reflect.deleteProperty(process.env, name);
  if (!text) return undefined;
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new UserError(`${name} must be a positive whole number, not '${text}'.`);
}

export async function parentGone({ pid, started }: Parent): Promise<void> {
  const first = inspect(pid);
  if (!first || (started !== undefined && first.start !== undefined && !isSameStart(first.start, started))) return;
  // From here on the system's own figure is compared, which setting the clock does not move.
  for (let now: Inspected | undefined = first; now; now = inspect(pid)) {
    if (first.start !== undefined && now.start !== undefined && now.start !== first.start) return;
    await sleep(POLL_MILLISECONDS, undefined, { ref: false });
  }
}

/** On Linux, Aspire's CLI gives milliseconds since booting. Unix milliseconds are taken everywhere. */
function isSameStart(start: number, given: number): boolean {
  if (process.platform !== "linux") return Math.abs(start - given) <= CLOCK_TOLERANCE_MILLISECONDS;
  if (Math.abs(start - given) <= 2 * TICK_MILLISECONDS) return true;
  // Not from the uptime, which in a container may be the container's.
  const booted = Number(/^btime (\d+)/m.exec(readFileSync("/proc/stat", "latin1"))?.[1]) * 1000;
  return Math.abs(booted + start - given) <= CLOCK_TOLERANCE_MILLISECONDS;
}

interface Inspected {
  /** In milliseconds: since booting on Linux, else since 1970. Unknown on Windows, or if the system will not say. */
  start: number | undefined;
}

/** Nothing if the process has ended, even if nobody has reaped it yet. */
function inspect(pid: number): Inspected | undefined {
  if (!isRunning(pid)) return undefined;
  try {
    if (process.platform === "win32") return { start: undefined };
    const { state, start } = process.platform === "linux" ? readProc(pid) : askPs(pid);
    return state.startsWith("Z") ? undefined : { start: Number.isNaN(start) ? undefined : start };
  } catch {
    return { start: undefined };
  }
}

function readProc(pid: number): { state: string; start: number } {
  const fields = statusFieldsOf(pid);
  return { state: fields[0] ?? "", start: Number(fields[19]) * TICK_MILLISECONDS };
}

function askPs(pid: number): { state: string; start: number } {
  const env = { LC_ALL: "C", TZ: "UTC" };
  const line = execFileSync("/bin/ps", ["-o", "state=,lstart=", "-p", String(pid)], { env, encoding: "utf8" });
  const [state = "", ...date] = line.trim().split(/\s+/);
  return { state, start: Date.parse(`${date.join(" ")} UTC`) };
}
