// Keeps a folder of generated files up to date, without touching what has not changed or is not ours.

import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { extname, isAbsolute, join, sep } from "node:path";
import type { OutputFile } from "../../codegen/writer.js";
import { replaceFile } from "../../platform/files.js";
import { UserError } from "../../protocol/errors.js";

/** Lists the generated files, so that the next run can tell them from the user's. */
const INDEX_FILE = ".polyhost-files";

export interface Changes {
  written: OutputFile[];
  removed: string[];
  /** Files that are in the way and that polyhost did not write. */
  foreign: string[];
}

function currentText(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return undefined;
  }
}

function indexedFiles(directory: string): string[] | undefined {
  const paths = currentText(join(directory, INDEX_FILE))?.split(/\r?\n/);
  return paths?.filter((path) => path !== "" && !isAbsolute(path) && !path.split(/[/\\]/).includes(".."));
}

/** What Aspire generated into a folder that polyhost now takes over. */
function earlierSdkFiles(directory: string, files: readonly OutputFile[]): string[] {
  const extensions = new Set(files.map(({ path }) => extname(path)).filter(Boolean));
  const names = existsSync(directory) ? readdirSync(directory, { recursive: true, encoding: "utf8" }) : [];
  return names.filter((name) => extensions.has(extname(name))).map((name) => name.replaceAll(sep, "/"));
}

/** @param isDedicated Whether the folder is for generated files alone, as an apphost's SDK folder is. */
export function changesTo(directory: string, files: readonly OutputFile[], isDedicated = false): Changes {
  const paths = new Set(files.map(({ path }) => path));
  const earlier = new Set(indexedFiles(directory) ?? (isDedicated ? earlierSdkFiles(directory, files) : []));
  const index = { path: INDEX_FILE, text: `${[...paths].toSorted().join("\n")}\n` };
  // A checkout on Windows may have changed the line ends.
  const isStale = ({ path, text }: OutputFile) => currentText(join(directory, path))?.replaceAll("\r\n", "\n") !== text;
  const stale = files.filter(isStale);
  const exists = (path: string) => existsSync(join(directory, path));
  return {
    written: isStale(index) ? [index, ...stale] : stale,
    removed: [...earlier].filter((path) => !paths.has(path) && exists(path)),
    foreign: isDedicated ? [] : stale.map(({ path }) => path).filter((path) => !earlier.has(path) && exists(path)),
  };
}

export function applyChanges(directory: string, { written, removed, foreign }: Changes): void {
  if (foreign.length > 0) {
    const names = foreign.join(", ");
    throw new UserError(
      `${directory} has files of its own that the SDK would replace: ${names}. Choose another folder.`,
    );
  }
  for (const path of removed) rmSync(join(directory, path), { force: true });
  for (const { path, text } of written) replaceFile(join(directory, path), text);
}
