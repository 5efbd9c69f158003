// The folder that is published to. What is no longer published is removed, and a failure puts back what was there.

import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, rmdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { removeDrafts, replaceFile, whileEditing, WriteError, type WriteOptions } from "../../../platform/files.js";
import { UsageError } from "../../../protocol/ats.js";
import type { OutputFolder, PublishedFile } from "../../core/step-context.js";

export const DEFAULT_OUTPUT = "aspire-output";
/** Lists the published files with their owners, so that the next time can tell them from the user's. */
const INDEX_FILE = ".polyhost-published";

type Index = Record<string, string[]>;
/** `undefined` stands for a file that does not exist. */
type Version = { content: Buffer; options: WriteOptions } | undefined;

export class Output implements OutputFolder {
  readonly #earlier = new Map<string, Version>();

  constructor(readonly root: string) {}

  write(directory: string, owner: string, files: readonly PublishedFile[]): void {
    if (files.length === 0 && !existsSync(join(directory, INDEX_FILE))) return;
    whileEditing(join(directory, INDEX_FILE), {}, () => this.#write(directory, owner, files));
    this.#removeIfEmpty(directory);
  }

  undo(): void {
    for (const [file, earlier] of this.#earlier) this.#put(file, earlier);
    this.#earlier.clear();
  }

  #write(directory: string, owner: string, files: readonly PublishedFile[]): void {
    const index = readIndex(directory);
    this.#checkNoneIsForeign(directory, index, files);
    const earlier = index[owner] ?? [];
    const paths = files.map(({ path }) => path);
    const listed = files.flatMap(({ path, isShared }) => (isShared ? [] : [path]));
    // A file is listed before it is written, so that the next publish knows it even if this one is killed.
    this.#writeIndex(directory, { ...index, [owner]: [...new Set([...earlier, ...listed])] });
    removeDraftsOf([INDEX_FILE, ...earlier, ...paths].map((path) => join(directory, path)));
    for (const path of earlier) if (!paths.includes(path)) this.#replace(join(directory, path), undefined);
    for (const { path, content, isPrivate, isShared } of files) {
      // The mode of a file that the user edits is theirs to choose.
      const options = isShared ? { mode: isPrivate ? 0o600 : 0o644, isDurable: true } : { mode: 0o644, isPrivate };
      this.#replace(join(directory, path), { content: Buffer.from(content), options });
    }
    this.#writeIndex(directory, { ...index, [owner]: listed });
  }

  #writeIndex(directory: string, index: Index): void {
    const owners = Object.keys(index).filter((owner) => index[owner]?.length);
    const sorted = Object.fromEntries(owners.toSorted().map((owner) => [owner, index[owner]?.toSorted()]));
    const content = Buffer.from(`${JSON.stringify(sorted, null, 2)}\n`);
    this.#replace(join(directory, INDEX_FILE), owners.length > 0 ? { content, options: { mode: 0o644 } } : undefined);
  }

  #checkNoneIsForeign(directory: string, index: Index, files: readonly PublishedFile[]): void {
    if (basename(this.root) === DEFAULT_OUTPUT) return;
    const ours = new Set(Object.values(index).flat());
    for (const { path, content, isShared } of files) {
      const file = join(directory, path);
      if (isShared || ours.has(path) || !existsSync(file) || readFileSync(file).equals(Buffer.from(content))) continue;
      throw new UsageError(
        `${file} would be replaced, and polyhost did not write it. Remove it, or choose another folder.`,
      );
    }
  }

  #replace(file: string, next: Version): void {
    if (!this.#earlier.has(file)) this.#earlier.set(file, versionOf(file));
    this.#put(file, next);
  }

  #put(file: string, next: Version): void {
    if (next) {
      // A folder that is made for a private file holds the others too, so it does not become private with it.
      mkdirFor(file);
      return replaceFile(file, next.content, next.options);
    }
    // A link is the user's. If its file did not exist before, that is what goes.
    const isNew = this.#earlier.has(file) && !this.#earlier.get(file);
    if (existsSync(file)) rmSync(isNew ? realpathSync(file) : file);
    this.#removeIfEmpty(dirname(file));
  }

  #removeIfEmpty(folder: string): void {
    if (folder.length <= this.root.length || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
    if (readdirSync(folder).length > 0) return;
    rmdirSync(folder);
    this.#removeIfEmpty(dirname(folder));
  }
}

function versionOf(file: string): Version {
  try {
    return existsSync(file) ? { content: readFileSync(file), options: { mode: statSync(file).mode } } : undefined;
  } catch (error) {
    throw new WriteError(file, error);
  }
}

function mkdirFor(file: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
  } catch (error) {
    throw new WriteError(file, error);
  }
}

function removeDraftsOf(files: string[]): void {
  const names = files.map((file) => basename(file));
  for (const folder of new Set(files.map((file) => dirname(file)))) removeDrafts(folder, names);
}

/** A damaged index names nothing, and no index names anything outside its folder. */
function readIndex(directory: string): Index {
  const isInside = (path: unknown): path is string =>
    typeof path === "string" && path !== "" && !isAbsolute(path) && !path.split(/[/\\]/).includes("..");
  try {
    const owners = Object.entries(
      JSON.parse(readFileSync(join(directory, INDEX_FILE), "utf8")) as Record<string, unknown[]>,
    );
    return Object.fromEntries(owners.map(([owner, paths]) => [owner, paths.filter(isInside)]));
  } catch {
    return {};
  }
}
