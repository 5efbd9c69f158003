// Records which engine a run is using. If the run is killed, the next knows where to sweep, even though its apphost may
// have no containers any more. An app that never had any does not look for an engine.

import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { replaceFile } from "../../../platform/files.js";
import { ownerOf, ownerTag } from "../../../platform/owner.js";
import { stateDirectory } from "../../../platform/paths.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import type { AppIdentity } from "../../core/settings/identity.js";

function recordsFolder(): string {
  return join(stateDirectory(), "engines");
}

/** Gives a function to call once the run has left nothing on the engine. */
export function recordEngine({ hash }: AppIdentity, engineName: string): () => void {
  const file = join(recordsFolder(), [hash, engineName, ownerTag()].join("."));
  try {
    replaceFile(file, "", { isPrivate: true });
  } catch {
    // Without the record, a run that has containers still sweeps.
    return () => {};
  }
  return () => rmSync(file, { force: true });
}

export async function sweepKilledRuns({ identity, appHostDirectory }: DistributedApplicationBuilder): Promise<void> {
  for (const name of existsSync(recordsFolder()) ? readdirSync(recordsFolder()) : []) {
    const [hash, engineName, tag = ""] = name.split(".");
    if (hash !== identity.hash || ownerOf(tag)?.state !== "dead") continue;
    const [{ findEngineNamed }, { sweep }] = await Promise.all([
      import("../../../platform/container-engine/engine.js"),
      import("./sweep.js"),
    ]);
    try {
      await sweep(await findEngineNamed(engineName, appHostDirectory), identity);
      rmSync(join(recordsFolder(), name), { force: true });
    } catch {
      // The engine is not running, so neither are the containers. The record stays for a later run.
    }
  }
}
