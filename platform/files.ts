// The one way to write a file and to edit one. Only its content changes: links, mode and owner stay as they are.

import {
  chmodSync,
  closeSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { whileLocked } from "./locks.js";
import { ownerOf, ownerTag } from "./owner.js";
import { isRunning } from "./processes.js";

/** The dot hides a draft from tools that read a whole folder, as Helm does a chart's templates. */
const DRAFT = /^\.polyhost-(\w+)\.tmp$/;
/** What version 0.1.0 called its drafts. */
const OLDER_DRAFT = /^(.+)\.(\d+)\.tmp$/;
/** What a draft fails with where only the file itself may be written: not ours to give away, mounted, or open. */
const IN_PLACE_ONLY = ["EACCES", "EPERM", "EBUSY", "EXDEV", "EINVAL", "EROFS"];
const ELSEWHERE_MILLISECONDS = 3_600_000;

export type Content = string | Uint8Array;

export interface WriteOptions {
  /** For a new file, before the umask. */
  mode?: number;
  /** For a file of secrets: nobody but its owner may read it afterwards, nor a folder that is made for it. */
  isPrivate?: boolean;
  /** For what cannot be made again: it is on the disk before it replaces the old content. */
  isDurable?: boolean;
}

/** A file could not be written. The message names the file and the cause. */
export class WriteError extends Error {
  override readonly name = "WriteError";

  constructor(file: string, cause: unknown) {
    super(`Cannot write ${file}: ${(cause as Error).message}`, { cause });
  }
}

/** Gives a file new content in one step, so that no reader and no crash sees half of it. The same content is left be. */
export function replaceFile(path: string, content: Content, options: WriteOptions = {}): void {
  try {
    const current = statSync(path, { throwIfNoEntry: false });
    if (current && !current.isFile()) return writeFileSync(path, content);
    if (current && options.isPrivate && current.mode & 0o077) chmodSync(path, current.mode & 0o700);
    if (current && hasContent(path, current, content)) return;
    const file = targetOf(path);
    mkdirSync(dirname(file), { recursive: true, mode: options.isPrivate ? 0o700 : undefined });
    removeDraftsOnce(file);
    // A rename would part a hard link from its other names.
    if (current && current.nlink > 1) return writeFileSync(file, content);
    replaceByDraft(file, content, options);
  } catch (error) {
    throw new WriteError(path, error);
  }
}

/** Changes a file that other processes may be changing too. `change` reads it, and gives its new content, if any. */
export function editFile(path: string, change: () => Content | undefined, options: WriteOptions = {}): void {
  whileEditing(path, options, () => {
    const content = change();
    if (content !== undefined) replaceFile(path, content, { isDurable: true, ...options });
  });
}

/** Keeps other edits of a file waiting. A failure of `work` is passed on as it is. */
export function whileEditing<T>(path: string, { isPrivate }: WriteOptions, work: () => T): T {
  let hasBegun = false;
  try {
    const file = targetOf(path);
    mkdirSync(dirname(file), { recursive: true, mode: isPrivate ? 0o700 : undefined });
    return whileLocked(join(dirname(file), `.${basename(file).replace(/^\./, "")}.lock`), () => {
      hasBegun = true;
      return work();
    });
  } catch (error) {
    throw hasBegun ? error : new WriteError(path, error);
  }
}

/**
 * Removes the drafts that killed processes left in a folder.
 * @param names Files of ours there. Only their drafts are known by the older name, which a user's file could have.
 */
export function removeDrafts(folder: string, names: readonly string[]): void {
  try {
    for (const name of readdirSync(folder)) {
      if (name.endsWith(".tmp") && isAbandoned(folder, name, names)) rmSync(join(folder, name), { force: true });
    }
  } catch {
    // A folder that is missing has none, and one that cannot be listed is no reason not to write.
  }
}

function isAbandoned(folder: string, name: string, names: readonly string[]): boolean {
  const [, original, pid] = OLDER_DRAFT.exec(name) ?? [];
  if (original !== undefined) return names.includes(original) && !isRunning(Number(pid));
  const state = ownerOf(DRAFT.exec(name)?.[1] ?? "")?.state;
  if (state !== "elsewhere") return state === "dead";
  return Date.now() - statSync(join(folder, name)).mtimeMs > ELSEWHERE_MILLISECONDS;
}

/** An SDK has thousands of files in one folder, which is not to be listed for each. */
const sweptFolders = new Set<string>();

function removeDraftsOnce(file: string): void {
  if (!sweptFolders.has(dirname(file))) removeDrafts(dirname(file), [basename(file)]);
  sweptFolders.add(dirname(file));
}

function hasContent(file: string, { size }: Stats, content: Content): boolean {
  return size === Buffer.byteLength(content) && readFileSync(file).equals(Buffer.from(content));
}

/** Follows links, also to a file that does not exist yet. */
function targetOf(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })) return realpathSync.native(path);
  if (!lstatSync(path, { throwIfNoEntry: false })) return path;
  return targetOf(resolve(realpathSync.native(dirname(path)), readlinkSync(path)));
}

function replaceByDraft(file: string, content: Content, options: WriteOptions): void {
  const current = statSync(file, { throwIfNoEntry: false });
  const draft = join(dirname(file), `.polyhost-${ownerTag()}.tmp`);
  try {
    writeDraft(draft, content, current, options);
    renameSync(draft, file);
  } catch (error) {
    if (lstatSync(draft, { throwIfNoEntry: false })) rmSync(draft);
    if (!current || !IN_PLACE_ONLY.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    writeFileSync(file, content);
  }
}

function writeDraft(draft: string, content: Content, like: Stats | undefined, options: WriteOptions): void {
  const descriptor = openSync(draft, "wx", like || options.isPrivate ? 0o600 : options.mode);
  try {
    writeFileSync(descriptor, content);
    if (like) {
      const { uid, gid } = fstatSync(descriptor);
      if (uid !== like.uid || gid !== like.gid) fchownSync(descriptor, like.uid, like.gid);
      fchmodSync(descriptor, like.mode & 0o7777);
    }
    if (options.isDurable) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
