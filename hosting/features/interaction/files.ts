// The files that a person chooses for an input. Its value has a path on each line.

import { accessSync, constants, copyFileSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import type { InteractionInput } from "../../core/interactor.js";

function pathsOf({ value = "" }: InteractionInput): string[] {
  return value.split(/\r?\n/).filter((path) => path !== "");
}

export function problemWithFiles(input: InteractionInput): string | undefined {
  const paths = pathsOf(input);
  if (paths.length > 1 && !input.allowMultipleFiles) return "It takes only one file.";
  return paths.map((path) => problemWithFile(path, input)).find((problem) => problem !== undefined);
}

function problemWithFile(path: string, { fileFilter, maxFileSize }: InteractionInput): string | undefined {
  const size = sizeOf(path);
  if (size === undefined) return `${path} is not a file that can be read.`;
  if (maxFileSize && size > maxFileSize) return `${path} has more than ${maxFileSize} bytes.`;
  const filters = fileFilter?.split(",").map((filter) => filter.trim().toLowerCase()) ?? [];
  // A filter may also name media types, such as `image/*`, which a file on disk does not have.
  if (filters.some((filter) => filter.includes("/"))) return undefined;
  const endings = filters.map((filter) => filter.replace(/^\*/, "")).filter(Boolean);
  if (endings.length === 0 || endings.some((ending) => path.toLowerCase().endsWith(ending))) return undefined;
  return `The file's name must end in ${endings.join(" or ")}.`;
}

function sizeOf(path: string): number | undefined {
  try {
    accessSync(path, constants.R_OK);
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

let root: string | undefined;

/**
 * Puts private copies in place of an input's files, as an upload would, so that the apphost can do as it likes with
 * them. Gives the folders to remove once it is done; at the latest they go when this process ends.
 */
export function copyFiles(input: InteractionInput): string[] {
  const copies = pathsOf(input).map((path) => {
    const folder = mkdtempSync(join((root ??= makeRoot()), "file-"));
    const copy = join(folder, basename(path));
    copyFileSync(path, copy);
    return { folder, copy };
  });
  input.value = copies.map(({ copy }) => copy).join("\n");
  input.files = copies.map(({ copy }) => ({ name: basename(copy), filePath: copy }));
  return copies.map(({ folder }) => folder);
}

function makeRoot(): string {
  const folder = mkdtempSync(join(tmpdir(), "polyhost-files-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
