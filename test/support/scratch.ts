// Vitest's global set-up: one scratch folder for the whole run.

import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  export interface ProvidedContext {
    scratch: string;
  }
}

export default function setup(project: TestProject): () => Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), "ph-test-"));
  project.provide("scratch", scratch);
  // An app with an HTTPS endpoint would otherwise keep its certificate in the real home folder.
  process.env.POLYHOST_CERTIFICATE_DIRECTORY = join(scratch, "certificates");
  // So would the list of running apps.
  process.env.POLYHOST_STATE = join(scratch, "state");
  return () => {
    unmountUnder(scratch);
    // Vitest is still stopping its last worker, and reports that as hung if this blocks the thread for 10 s.
    return rm(scratch, { recursive: true, force: true });
  };
}

/** Podman cleans up after a container in a process of its own, which may mount a test's storage again. */
function unmountUnder(folder: string): void {
  const mounts = existsSync("/proc/mounts") ? readFileSync("/proc/mounts", "utf8").split("\n") : [];
  for (const [, path] of mounts.toReversed().map((line) => line.split(" "))) {
    if (path?.startsWith(`${folder}/`)) spawnSync("umount", [path]);
  }
}
