// Has the commands that work on one apphost, such as those of tests that run at once, take turns at changing its files.

import { join } from "node:path";
import { sha256 } from "../../codegen/scan/cache.js";
import { lock } from "../../platform/locks.js";
import { privateFolder } from "../control/registry.js";
import { progress } from "../process/terminal.js";

export async function whileBuilding<T>(directory: string, work: () => Promise<T>): Promise<T> {
  // A lock that cannot be made is no reason not to build.
  const unlock = await take(directory).catch(() => undefined);
  try {
    return await work();
  } finally {
    unlock?.();
  }
}

async function take(directory: string): Promise<() => void> {
  const onWait = (pid: number) => progress(`Waiting for process ${pid}, which is preparing this apphost...`);
  return lock(join(privateFolder("locks"), `${sha256(directory)}.lock`), onWait);
}
