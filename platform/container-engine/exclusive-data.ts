// Keeps a server's data from being under two servers at once. The engine is the one thing that every app, user and
// machine that can reach the data has in common, so it is asked who has the data, and it also keeps the lock.

import { createHash, randomUUID } from "node:crypto";
import { existsSync, realpathSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Engine } from "./engine.js";
import { APP_LABEL, APPHOST_LABEL, DATA_LABEL, labelArguments, runOf, type AppOwner, type Labels } from "./labels.js";

const LOCK_LABEL = "dev.polyhost.lock";
const RETRY_MILLISECONDS = 100;
const PATIENCE_MILLISECONDS = 120_000;
/** Docker's and Podman's states of a container that has no process. */
const AT_REST = ["created", "configured", "initialized", "exited", "stopped", "dead", "removing"];

export interface Store {
  type: "volume" | "bind";
  source: string;
}

/** What `container inspect` gives. */
export interface Inspected {
  Id: string;
  Name: string;
  State: { Status: string };
  Config: { Labels: Labels };
  Mounts: { Type: string; Name?: string; Source: string; RW: boolean }[] | null;
}

export interface DataRequest {
  engine: Engine;
  identity: AppOwner;
  stores: readonly Store[];
  /** Whether a container that has the data is the one to be started, or is replaced by it. */
  isOwn(this: void, container: Inspected): boolean;
  /** Whether `--isolated` would get this app data of its own. */
  canIsolate: boolean;
  signal: AbortSignal;
}

/** Calls `start` only if no other container has the data, and keeps others from starting on it meanwhile. */
export async function startWithExclusiveData<T>(request: DataRequest, start: () => Promise<T>): Promise<T> {
  if (request.stores.length === 0) return start();
  // Locks are always taken in the same order, so that two apps cannot each wait for the other.
  const names = [...new Set(request.stores.map((store) => `polyhost-lock-${keyOf(store)}`))].toSorted();
  const held: string[] = [];
  try {
    for (const name of names) held.push(await lock(request, name));
    await checkNotInUse(request);
    return await start();
  } finally {
    await Promise.all(held.map((name) => request.engine.attempt(["volume", "rm", name])));
  }
}

export function dataLabelArgument(stores: readonly Store[]): string {
  return `--label=${DATA_LABEL}=${stores.map(keyOf).join(".")}`;
}

function keyOf({ type, source }: Store): string {
  const place = type === "bind" && existsSync(source) ? realpathSync.native(source) : source;
  return createHash("sha256").update(`${type} ${place}`).digest("hex").slice(0, 16);
}

/** A lock is an empty volume. If two make it at once, it has the labels of the first. */
async function lock(request: DataRequest, name: string): Promise<string> {
  const { engine, identity, signal } = request;
  const token = randomUUID();
  const create = ["volume", "create", ...labelArguments(identity, false), `--label=${LOCK_LABEL}=${token}`, name];
  const giveUpAt = Date.now() + PATIENCE_MILLISECONDS;
  for (let misses = 0; ;) {
    const failure = await engine.run(create).then(
      () => undefined,
      (error: Error) => error,
    );
    const labels = await labelsOfVolume(engine, name);
    if (labels?.[LOCK_LABEL] === token) return name;
    // The holder may have just removed the lock, but not several times in a row.
    misses = labels ? 0 : misses + 1;
    if (failure && misses > 3) throw failure;
    if (runOf(labels)?.state === "dead") await breakLock(request, name, labels?.[LOCK_LABEL]);
    else await sleep(RETRY_MILLISECONDS, undefined, { signal });
    if (Date.now() < giveUpAt) continue;
    const remedy = `If that has been killed, run '${engine.name} volume rm ${name}'.`;
    throw new Error(`A server on the same data is still being started by ${describeRun(labels)}. ${remedy}`);
  }
}

/** Under a lock of its own, or a second process that had seen the dead lock could remove the next holder's. */
async function breakLock(request: DataRequest, name: string, token: string | undefined): Promise<void> {
  const { engine } = request;
  const guard = await lock(request, `${name}-x`);
  if ((await labelsOfVolume(engine, name))?.[LOCK_LABEL] === token) await engine.attempt(["volume", "rm", name]);
  await engine.attempt(["volume", "rm", guard]);
}

async function labelsOfVolume(engine: Engine, name: string): Promise<Labels> {
  return JSON.parse(
    (await engine.attempt(["volume", "inspect", "--format={{json .Labels}}", name])) ?? "null",
  ) as Labels;
}

async function checkNotInUse(request: DataRequest): Promise<void> {
  const { engine, stores, isOwn } = request;
  for (const container of await inspectAll(engine, stores)) {
    if (AT_REST.includes(container.State.Status) || isOwn(container)) continue;
    const store = stores.find((one) => keysHeldBy(container).includes(keyOf(one)));
    if (store) throw new Error(refusal(request, store, container));
  }
}

async function inspectAll(engine: Engine, stores: readonly Store[]): Promise<Inspected[]> {
  const [only] = stores;
  const filter = stores.length === 1 && only?.type === "volume" ? [`--filter=volume=${only.source}`] : [];
  for (let attempt = 1; ; attempt++) {
    const ids = (await engine.run(["container", "ls", "--all", "--quiet", ...filter])).split(/\s+/).filter(Boolean);
    if (ids.length === 0) return [];
    try {
      return JSON.parse(await engine.run(["container", "inspect", ...ids])) as Inspected[];
    } catch (error) {
      // One of them may have been removed since it was listed.
      if (attempt === 10) throw error;
    }
  }
}

/** polyhost's containers say whether they are servers. Any other is taken for one if it can write there. */
function keysHeldBy({ Config, Mounts }: Inspected): string[] {
  const declared = Config.Labels?.[DATA_LABEL];
  if (declared !== undefined) return declared.split(".");
  return (Mounts ?? [])
    .filter(({ RW }) => RW)
    .map(({ Type, Name = "", Source }) =>
      keyOf(Type === "volume" ? { type: "volume", source: Name } : { type: "bind", source: Source }),
    );
}

function refusal({ engine, identity, canIsolate }: DataRequest, store: Store, holder: Inspected): string {
  const name = holder.Name.replace(/^\//, "");
  const labels = holder.Config.Labels;
  const run = runOf(labels);
  const cause = (owner: string) =>
    `Two servers would destroy the data in ${describeMount(store)}, which the container ${name}${owner} is using.`;
  if (run?.state === "alive" && run.pid === process.pid && labels?.[APP_LABEL] === identity.hash) {
    return `${cause(" of this app")} Give each server, and each replica, data of its own.`;
  }
  const project = labels?.["com.docker.compose.project"];
  const owner = labels?.[APP_LABEL]
    ? ` of ${describeRun(labels)}`
    : project
      ? ` of the Compose project '${project}'`
      : "";
  const stop = run?.state === "alive" ? `polyhost stop --pid ${run.pid}` : `${engine.name} stop ${name}`;
  const isolate = canIsolate ? ", or run this app with --isolated to give it new, empty data" : "";
  return `${cause(owner)} Stop that with '${stop}'${isolate}.`;
}

function describeRun(labels: Labels): string {
  const appHost = decodeURIComponent(labels?.[APPHOST_LABEL] ?? "another app");
  const run = runOf(labels);
  if (!run) return appHost;
  const where = { alive: `process ${run.pid}`, dead: "a run that was killed", elsewhere: `on ${run.host}` };
  return `${appHost} (${where[run.state]})`;
}

/** As in "the volume 'shop-data'". */
export function describeMount({ type, source }: { type: Store["type"]; source?: string }): string {
  return type === "volume" ? `the volume '${source}'` : `the folder ${source}`;
}
