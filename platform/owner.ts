// Marks what a process leaves behind, so that others can tell once that process has died.

import { createHash, randomBytes } from "node:crypto";
import { hostname } from "node:os";
import { isAlive, startTimeOf } from "./processes.js";

export interface Owner {
  pid: number;
  /** A process id says nothing of another machine, or container, that shares the folder. */
  state: "alive" | "dead" | "elsewhere";
}

function hostTag(): string {
  return createHash("sha256").update(hostname()).digest("hex").slice(0, 8);
}

let processTag: string | undefined;

/** Names this process. It is different each time, and fit for a file's name. */
export function ownerTag(): string {
  processTag ??= [hostTag(), process.pid, startTimeOf(process.pid) ?? ""].join("_");
  return `${processTag}_${randomBytes(4).toString("hex")}`;
}

export function ownerOf(tag: string): Owner | undefined {
  const [, host, id, startTime] = /^([\da-f]{8})_(\d+)_(\d*)_[\da-f]{8}$/.exec(tag) ?? [];
  if (id === undefined) return undefined;
  const pid = Number(id);
  if (host !== hostTag()) return { pid, state: "elsewhere" };
  return { pid, state: isAlive({ pid, startTime }) ? "alive" : "dead" };
}
