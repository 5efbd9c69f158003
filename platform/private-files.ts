// Hands secrets to the engine's command in files, which keeps them off its command line.

import { createHash } from "node:crypto";
import { existsSync, lstatSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { isRunning } from "./processes.js";

/** A process id says nothing of another machine, or container, that shares the folder. */
const PREFIX = `polyhost-files-${encodeURIComponent(hostname())}-`;

let lastingFolder: string | undefined;

function privateFolder(): string {
  return mkdtempSync(join(tmpdir(), `${PREFIX}${process.pid}-`));
}

/**
 * Gives the path of a file that only its owner can read, and that is there until polyhost ends. The same content has
 * the same path, so a reload does not restart a process that was given it.
 */
export function lastingPrivateFile(content: string): string {
  if (lastingFolder === undefined) {
    const folder = (lastingFolder = privateFolder());
    process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  }
  const file = join(lastingFolder, createHash("sha256").update(content).digest("hex").slice(0, 16));
  if (!existsSync(file)) writeFileSync(file, content, { mode: 0o600 });
  return file;
}

/** Has files that only their owner can read exist for as long as `use` takes. */
export async function withPrivateFiles<T>(
  use: (write: (content: string, extension?: string) => string) => Promise<T>,
): Promise<T> {
  const folder = privateFolder();
  let count = 0;
  try {
    return await use((content, extension = "") => {
      const file = join(folder, `${count++}${extension}`);
      writeFileSync(file, content, { mode: 0o600 });
      return file;
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Removes the private files that runs left when they were killed. */
export function sweepPrivateFiles(): void {
  try {
    for (const name of readdirSync(tmpdir()).filter((entry) => entry.startsWith(PREFIX))) {
      const pid = /^(\d+)-\w{6}$/.exec(name.slice(PREFIX.length))?.[1];
      const folder = join(tmpdir(), name);
      const isOurs = lstatSync(folder, { throwIfNoEntry: false })?.uid === (process.getuid?.() ?? 0);
      if (pid !== undefined && isOurs && !isRunning(Number(pid))) rmSync(folder, { recursive: true, force: true });
    }
  } catch {
    // The folder may not be listable, which is no reason not to start.
  }
}
