// Facts about this copy of polyhost and the machine that it is on.

import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder that holds `cli/`, `hosting/` and the rest. */
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const MANUAL = join(ROOT, "../docs");

/** `id` is a hash of all that was built, so it changes whenever a scan or an SDK might. */
export const BUILD = JSON.parse(readFileSync(join(ROOT, "build.json"), "utf8")) as { version: string; id: string };

export function cacheDirectory(): string {
  const { POLYHOST_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return POLYHOST_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "polyhost");
}
