// Skips a step whose inputs have the same content as when it last succeeded.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { sha256 } from "../../codegen/scan/cache.js";
import { replaceFile } from "../../platform/files.js";
import { logDetail } from "../../platform/log.js";
import { BUILD } from "../process/installation.js";

/** `stat` lets an untouched file go unread. `hash` is empty for a file that does not exist. */
export type Fingerprint = { stat: string; hash: string };

interface Stamp {
  salt: string;
  files: Record<string, Fingerprint>;
}

export function statOf(file: string): string {
  try {
    const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
    return stats ? `${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}` : "";
  } catch {
    return "";
  }
}

export function fingerprint(file: string): Fingerprint {
  try {
    return { stat: statOf(file), hash: sha256(readFileSync(file)) };
  } catch {
    return { stat: "", hash: "" };
  }
}

function isFresh(stampFile: string, inputs: readonly string[], salt: string): boolean {
  try {
    const stamp = JSON.parse(readFileSync(stampFile, "utf8")) as Stamp;
    return (
      stamp.salt === salt &&
      inputs.every((file) => file in stamp.files) &&
      Object.entries(stamp.files).every(
        ([file, was]) => statOf(file) === was.stat || fingerprint(file).hash === was.hash,
      )
    );
  } catch {
    return false;
  }
}

/** The files that the steps with stamps in this folder depend on. */
export function stampedFiles(folder: string): string[] {
  const filesOf = (name: string) => Object.keys((JSON.parse(readFileSync(join(folder, name), "utf8")) as Stamp).files);
  try {
    return readdirSync(folder)
      .filter((name) => name.endsWith(".json"))
      .flatMap(filesOf);
  } catch {
    return [];
  }
}

/** `step` may return further files to watch. Those, and only those, are taken as they are after the step. */
export async function whenChanged(
  stampFile: string,
  inputs: readonly string[],
  step: () => Promise<string[] | void>,
  extraSalt = "",
): Promise<void> {
  const salt = sha256(BUILD.id + extraSalt);
  if (isFresh(stampFile, inputs, salt)) return logDetail("debug", `Skipped a step, since ${stampFile} is up to date.`);
  // An input that is edited while the step runs has to count as changed next time.
  const files = Object.fromEntries(inputs.map((file) => [file, fingerprint(file)]));
  for (const file of (await step()) ?? []) files[file] = fingerprint(file);
  try {
    replaceFile(stampFile, JSON.stringify({ salt, files } satisfies Stamp));
  } catch {
    // Without a stamp the step is only repeated.
  }
}
