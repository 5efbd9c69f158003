// The process's heap, which all connections and libraries share. Running out of it would end them all at once, so
// the server stops taking on work well before that.

import { getHeapSpaceStatistics, getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

export const MIB = 1024 * 1024;

/** V8 counts the young generation in its heap limit, but long-lived objects cannot use it. */
const YOUNG_GENERATION_BYTES = 48 * MIB;

/** The most heap that long-lived objects can use. */
export const HEAP_BYTES = cappedHeapBytes() ?? getHeapStatistics().heap_size_limit - YOUNG_GENERATION_BYTES;

/** A collection's count of live bytes stands until the heap has grown by this much, or for a while. */
const STALE_AFTER_BYTES = HEAP_BYTES / 20;
const STALE_AFTER_COLLECTION_TIMES = 4;

let collect: (() => void) | undefined;
let lastCollection = { liveBytes: 0, staleAt: 0 };

/** Whether the heap would be at most `share` full with so many more bytes on it. */
export function heapHasRoom(bytes: number, share: number): boolean {
  const allowed = HEAP_BYTES * share - bytes;
  if (allowed < 0) return false;
  if (getHeapStatistics().used_heap_size <= allowed) return true;
  const kept = keptBytes();
  if (kept <= allowed) return true;
  // Much of the heap may be garbage. V8 would not collect it while the server refuses work and allocates nothing.
  const { liveBytes, staleAt } = lastCollection;
  const mayHaveFilled = liveBytes <= allowed && kept - liveBytes > STALE_AFTER_BYTES;
  if (mayHaveFilled || performance.now() > staleAt) collectGarbage();
  return lastCollection.liveBytes <= allowed;
}

/** Leaves out the newest small objects, most of which are garbage that V8 collects soon and cheaply. */
function keptBytes(): number {
  const spaces = getHeapSpaceStatistics().filter((space) => space.space_name !== "new_space");
  return spaces.reduce((sum, space) => sum + space.space_used_size, 0);
}

function collectGarbage(): void {
  collect ??= garbageCollector();
  const start = performance.now();
  collect();
  const end = performance.now();
  lastCollection = {
    liveBytes: getHeapStatistics().used_heap_size,
    staleAt: end + (end - start) * STALE_AFTER_COLLECTION_TIMES,
  };
}

/** V8 gives `gc` only to a context made under a flag. The flag is put back at once, as the process may not be ours. */
function garbageCollector(): () => void {
  const exposed = () => runInNewContext("globalThis.gc") as (() => void) | undefined;
  const alreadyExposed = exposed();
  if (alreadyExposed) return alreadyExposed;
  setFlagsFromString("--expose-gc");
  const gc = exposed();
  setFlagsFromString("--no-expose-gc");
  return gc ?? (() => {});
}

/** Reads --max-old-space-size. That is exact, whereas the young generation's size differs between versions of Node. */
function cappedHeapBytes(): number | undefined {
  const options = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const megabytes = Number([...options.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1]);
  return megabytes > 0 ? megabytes * MIB : undefined;
}
