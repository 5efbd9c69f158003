// The repository's own files, for checks that the manual and the source agree.

import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { REPOSITORY } from "../support/commands.js";

const NOT_OURS = /^(\..*|node_modules|dist|target|__pycache__)$/;

/** Paths from the repository's root, with `/` on every system. */
export function filesUnder(folder: string): string[] {
  return readdirSync(join(REPOSITORY, folder), { withFileTypes: true })
    .filter(({ name }) => !NOT_OURS.test(name))
    .flatMap((entry) => {
      const path = posix.join(folder, entry.name);
      return entry.isDirectory() ? filesUnder(path) : [path];
    });
}

/** All code but the tests'. */
export function sourceFiles(): string[] {
  return filesUnder(".").filter((path) => /\.(m?[jt]sx?|py|go|java|rs)$/.test(path) && !path.startsWith("test/"));
}

export function read(path: string): string {
  return readFileSync(join(REPOSITORY, path), "utf8");
}
