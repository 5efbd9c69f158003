import { existsSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

/** A folder and each above it, nearest first. */
export function foldersUpFrom(directory: string): string[] {
  const parent = dirname(directory);
  return parent === directory ? [directory] : [directory, ...foldersUpFrom(parent)];
}

/** Resolves links in as much of a path as exists. */
export function realPathOf(path: string): string {
  const existing = foldersUpFrom(resolve(path)).find((folder) => existsSync(folder)) ?? path;
  return join(realpathSync(existing), relative(existing, resolve(path)));
}

/** With forward slashes, so that it reads the same on every system. */
export function relativePath(from: string, to: string): string {
  return relative(from, to).replaceAll(sep, "/");
}

/** The relative path from a folder to something in it, or nothing if that is outside the folder. */
export function pathWithin(folder: string, path: string): string | undefined {
  const within = relativePath(folder, path);
  return isAbsolute(within) || /^\.\.(\/|$)/.test(within) ? undefined : within;
}

export function stateDirectory(): string {
  const { POLYHOST_STATE, XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  return POLYHOST_STATE || join(XDG_STATE_HOME || LOCALAPPDATA || join(homedir(), ".local", "state"), "polyhost");
}
