// Reads the logs for one client. A slow one costs no memory: it falls behind, and is told what it missed.

import { replicaName } from "../hosting/core/resource.js";
import { isHidden } from "../hosting/features/display/display.js";
import { findReplicas, isVisibleTo, resourceOf } from "./access.js";
import type { LogChunk } from "./api.js";
import type { Batch } from "./history.js";
import { flag, HttpError, type Request } from "./http.js";
import type { AppMonitor } from "./monitor.js";

interface Selection {
  isWanted(this: void, source: string): boolean;
  search: string;
  tail: number | undefined;
  follow: boolean;
}

export async function readLogs(monitor: AppMonitor, request: Request): Promise<AsyncIterable<LogChunk>> {
  const { query, signal } = request;
  const tail = query.get("tail");
  if (tail !== null && !/^\d+$/.test(tail)) throw new HttpError(400, "'tail' must be a whole number.");
  const selection = {
    isWanted: await sourcesFor(monitor, request),
    search: query.get("search")?.toLowerCase() ?? "",
    tail: tail === null ? undefined : Number(tail),
    follow: flag(query, "follow"),
  };
  return chunksOf(monitor, selection, signal);
}

async function sourcesFor(monitor: AppMonitor, request: Request): Promise<Selection["isWanted"]> {
  const { query, audience } = request;
  const name = query.get("resource");
  const found = name === null ? undefined : await findReplicas(monitor, name, request);
  const replicas = found?.replicas.map((replica) => replicaName(found.resource, replica));
  return (source) => {
    const resource = resourceOf(monitor.builder, source);
    // Nothing tells whether a log that is no resource's was one that an agent must not see.
    if (!resource) return !found && audience !== "agent";
    if (!isVisibleTo(audience, resource)) return false;
    if (!found) return flag(query, "includeHidden") || !isHidden(resource, resource.builder.live.board.get(resource));
    return name?.includes("#") ? (replicas?.includes(source) ?? false) : resource.name === found.resource.name;
  };
}

async function* chunksOf(monitor: AppMonitor, selection: Selection, signal: AbortSignal): AsyncIterable<LogChunk> {
  const { logs } = monitor;
  /** For each source, how many of its lines the client is past. */
  const positions = new Map<string, number>();

  function chunkOf({ source, offset, time, isError, lines }: Batch): LogChunk {
    const cut = offset - (positions.get(source) ?? 0) || undefined;
    positions.set(source, offset + lines.length);
    // Again, for a secret that was read only after it had been logged. The search must not see it either.
    const masked = monitor.builder?.live.secrets.maskAll(lines) ?? lines;
    const found = selection.search ? masked.filter((line) => line.toLowerCase().includes(selection.search)) : masked;
    return { resource: source, timestamp: new Date(time).toISOString(), isError, cut, lines: found };
  }

  for (let seen = 0, tail = selection.tail; !signal.aborted; tail = undefined) {
    const isLast = !selection.follow || monitor.closed.aborted;
    const batches = logs.after(seen, selection.isWanted);
    seen = logs.latest;
    const chunks = batches.map(chunkOf).filter(({ lines, cut }) => lines.length > 0 || cut);
    yield* tail === undefined ? chunks : lastLinesOf(chunks, tail);
    if (isLast) return;
    await monitor.until(() => logs.latest > seen, signal);
  }
}

function lastLinesOf(chunks: LogChunk[], count: number): LogChunk[] {
  const last: LogChunk[] = [];
  let left = count;
  for (const chunk of chunks.toReversed()) {
    if (left <= 0) break;
    last.push(chunk.lines.length >= left ? { ...chunk, cut: undefined, lines: chunk.lines.slice(-left) } : chunk);
    left -= chunk.lines.length;
  }
  return last.toReversed();
}
