// Makes the model's folder ready. The user keeps files there too, so ours are marked, and only those are replaced.

import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { UsageError } from "polyhost/ats";
import { replaceFile } from "polyhost/hosting";
import { DSL_FILE } from "./options.js";
import { HEADER } from "./print.js";

/** This mark goes at the end of a copy, so that LikeC4's errors give the lines of the original. */
const COPY_MARK = "\n// Copied here by polyhost at each start. Edit the original.\n";

/** @param sources The files to copy beside the model. */
export function prepareFolder(model: string, sources: string[]): void {
  const folder = dirname(model);
  if (existsSync(model) && !read(model).startsWith(HEADER)) throw wouldBeLost(model, "choose another fileName");
  const copies = new Map<string, string>();
  for (const source of sources) {
    const copy = join(folder, basename(source));
    if (!existsSync(source)) throw new UsageError(`${source}, of additionalDSLFiles, does not exist.`);
    if (copy === source) continue;
    if (copy === model || copies.has(copy)) {
      throw new UsageError(`${source}, of additionalDSLFiles, has the name of another of the files.`);
    }
    if (existsSync(copy) && !isCopy(copy)) throw wouldBeLost(copy, `rename ${source}`);
    copies.set(copy, read(source) + COPY_MARK);
  }

  mkdirSync(folder, { recursive: true });
  for (const path of copiesIn(folder)) if (!copies.has(path) && !sources.includes(path)) rmSync(path);
  for (const [path, text] of copies) replaceFile(path, text);
}

function copiesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && DSL_FILE.test(entry.name))
    .map(({ name }) => join(folder, name))
    .filter(isCopy);
}

function isCopy(path: string): boolean {
  return read(path).endsWith(COPY_MARK);
}

function read(path: string): string {
  return readFileSync(path, "utf8");
}

function wouldBeLost(path: string, remedy: string): Error {
  return new UsageError(`${path} was not written by polyhost, and would be lost. Move it, or ${remedy}.`);
}
