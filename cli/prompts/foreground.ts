import { spawnSync } from "node:child_process";
import { isatty } from "node:tty";
import { statusFieldsOf } from "../../platform/processes.js";

/** Whether a person could both see a question and answer it, were this job in the foreground. */
export function hasTerminal(): boolean {
  return isatty(0) && isatty(2) && process.env.TERM !== "dumb";
}

/** The system stops a background job that reads its terminal, or changes the terminal's mode. */
export function isInForeground(): boolean {
  if (!hasTerminal()) return false;
  if (process.platform === "win32") return true;
  const [ours, terminals] = processGroups();
  return ours !== undefined && ours === terminals;
}

/** This process's group, and the one that has the terminal. */
function processGroups(): (string | undefined)[] {
  if (process.platform === "linux") {
    const [, , group, , , foreground] = statusFieldsOf("self");
    return [group, foreground];
  }
  const { stdout } = spawnSync("ps", ["-o", "pgid=", "-o", "tpgid=", "-p", String(process.pid)], { encoding: "utf8" });
  return stdout?.match(/-?\d+/g) ?? [];
}
