// The apps that this user is running on this machine: a file for each, in a folder that only the user can read.

import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { API_VERSION } from "../../dashboard/api.js";
import { replaceFile } from "../../platform/files.js";
import { stateDirectory } from "../../platform/paths.js";
import { isAlive, startTimeOf } from "../../platform/processes.js";
import { systemCodeOf, UserError } from "../../protocol/errors.js";
import { isJsonObject } from "../../protocol/json.js";

/** Every version will have `version`, `host`, `pid` and `startTime`, so that any can clear away any other's. */
export interface Entry {
  /** Of this file and of the API behind the socket. */
  version: number;
  /** A home folder may be shared by several machines. */
  host: string;
  pid: number;
  /** Tells the process from a later one with its id. */
  startTime?: string;
  appHostPath: string;
  socketPath: string;
  isIsolated: boolean;
}

/** Makes a folder for what is kept about running apps. */
export function privateFolder(name: string): string {
  const folder = join(stateDirectory(), name);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  checkOwner(folder);
  chmodSync(folder, 0o700);
  return folder;
}

/** Whoever could write an entry would be sent this user's commands, and their arguments. */
function checkOwner(folder: string): void {
  if (process.getuid && lstatSync(folder).uid !== process.getuid()) {
    throw new UserError(`${folder} belongs to another user. Set POLYHOST_STATE to a folder of your own.`);
  }
}

/** Lists this process's app. Gives a function that takes it off the list. */
export function register(app: Pick<Entry, "appHostPath" | "socketPath" | "isIsolated">): () => void {
  const { pid } = process;
  const entry: Entry = { version: API_VERSION, host: hostname(), pid, startTime: startTimeOf(pid), ...app };
  const file = join(privateFolder("apps"), `${encodeURIComponent(entry.host)}-${pid}.json`);
  replaceFile(file, JSON.stringify(entry), { isPrivate: true });
  return () => rmSync(file, { force: true });
}

/** Entries that a killed app left are removed on the way. */
export function runningApps(): Entry[] {
  const folder = join(stateDirectory(), "apps");
  let names: string[];
  try {
    checkOwner(folder);
    names = readdirSync(folder).filter((name) => name.endsWith(".json"));
  } catch (error) {
    if (systemCodeOf(error) === "ENOENT" || systemCodeOf(error) === "ENOTDIR") return [];
    throw error;
  }
  return names.flatMap((name) => {
    const entry = readEntry(join(folder, name));
    if (entry && entry.host !== hostname()) return [];
    if (entry && isAlive(entry)) return [entry];
    rmSync(join(folder, name), { force: true });
    return [];
  });
}

function readEntry(file: string): Entry | undefined {
  try {
    const entry: unknown = JSON.parse(readFileSync(file, "utf8"));
    return isJsonObject(entry) && Number(entry.pid) > 0 ? (entry as unknown as Entry) : undefined;
  } catch {
    return undefined;
  }
}
