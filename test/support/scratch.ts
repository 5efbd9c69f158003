// Vitest's global set-up: one scratch folder for the whole run.

import { mkdtempSync } from "node:fs";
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
  // Vitest is still stopping its last worker, and reports that as hung if this blocks the thread for 10 s.
  return () => rm(scratch, { recursive: true, force: true });
}
