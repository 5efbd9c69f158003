// Locks between processes. A lock is a folder. Whoever wants it puts a file there, and holds it if that is the only one.
// A dead process's file is removed by its own name, so two processes that clear away the same one cannot both win.

import { mkdirSync, readdirSync, rmdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ownerOf, ownerTag } from "./owner.js";

/** A process on another machine cannot be asked whether it lives, so its file counts for this long. */
const ELSEWHERE_MILLISECONDS = 30_000;
const QUIET_MILLISECONDS = 1000;
/** A file is changed in milliseconds, so a process that holds its lock for this long is stuck. */
const STUCK_MILLISECONDS = 60_000;

/** Holds a lock for long work, such as a build. `onWait` is called once, with the id of a process that holds it. */
export async function lock(folder: string, onWait: (pid: number) => void): Promise<() => void> {
  const [tag, startedAt] = [ownerTag(), Date.now()];
  let hasTold = false;
  for (let holder = tryLock(folder, tag); holder !== undefined; holder = tryLock(folder, tag)) {
    if (!hasTold && Date.now() - startedAt > QUIET_MILLISECONDS) {
      hasTold = true;
      onWait(holder);
    }
    await sleep(retryDelay());
  }
  return () => unlock(folder, tag);
}

/** Holds a lock for a moment's work, and blocks until it can. */
export function whileLocked<T>(folder: string, work: () => T): T {
  const [tag, startedAt] = [ownerTag(), Date.now()];
  let hasTold = false;
  for (let holder = tryLock(folder, tag); holder !== undefined; holder = tryLock(folder, tag)) {
    const waited = Date.now() - startedAt;
    if (waited > STUCK_MILLISECONDS) throw new Error(`Process ${holder} does not let go of ${folder}.`);
    if (!hasTold && waited > QUIET_MILLISECONDS) {
      hasTold = true;
      process.stderr.write(`Waiting for process ${holder}, which holds ${folder}...\n`);
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, retryDelay());
  }
  try {
    return work();
  } finally {
    unlock(folder, tag);
  }
}

/** Two processes that come at once both step back. A random delay lets one go first next time. */
function retryDelay(): number {
  return 5 + Math.random() * 25;
}

/** Gives the id of a process that is in the way, or nothing once the lock is held. */
function tryLock(folder: string, tag: string): number | undefined {
  announce(folder, tag);
  const others = readdirSync(folder).filter((name) => name !== tag);
  const [holder] = others.flatMap((name) => liveOwnerOf(folder, name) ?? []);
  if (holder !== undefined) unlock(folder, tag);
  return holder;
}

function announce(folder: string, tag: string): void {
  for (let attempt = 1; ; attempt++) {
    try {
      mkdirSync(folder, { recursive: true });
      return writeFileSync(join(folder, tag), "");
    } catch (error) {
      // The last holder removes the folder, and may do so between the two steps.
      if ((error as NodeJS.ErrnoException).code !== "ENOENT" || attempt === 100) throw error;
    }
  }
}

function liveOwnerOf(folder: string, name: string): number | undefined {
  const owner = ownerOf(name);
  if (owner?.state === "alive") return owner.pid;
  const madeAt = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (owner?.state === "elsewhere" && Math.abs(Date.now() - madeAt) < ELSEWHERE_MILLISECONDS) return owner.pid;
  rmSync(join(folder, name), { force: true });
  return undefined;
}

function unlock(folder: string, tag: string): void {
  rmSync(join(folder, tag), { force: true });
  try {
    rmdirSync(folder);
  } catch {
    // Another process has put its file there, and will remove the folder in its turn.
  }
}
