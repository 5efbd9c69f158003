// Binds the socket so that only its owner can ever reach it, and clears away what dead servers left.

import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { lstatSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { connect, type Server } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { messageOf, systemCodeOf, UserError } from "../../protocol/errors.js";

const isWindows = process.platform === "win32";
const MAX_PATH_BYTES = process.platform === "linux" ? 107 : 103;
const DIRECTORY_PREFIX = "polyhost-";
const SOCKET_NAME = "rpc.sock";
const PROBE_MILLISECONDS = 1000;

export interface Address {
  /** What clients are given: a path, or on Windows the bare name of a pipe. */
  path: string;
  /** Removes the private directory, if one was made. Closing the server removes the socket. */
  remove(): void;
}

/** Listens on `path`, or else in a new private directory. */
export async function listen(server: Server, path: string | undefined): Promise<Address> {
  if (isWindows) {
    const name = path ?? `${DIRECTORY_PREFIX}${randomBytes(16).toString("hex")}`;
    await bind(server, `\\\\.\\pipe\\${name}`);
    return { path: name, remove() {} };
  }
  if (path !== undefined) {
    await makeRoomFor(path);
    await bind(server, path);
    return { path, remove() {} };
  }
  const directory = makePrivateDirectory();
  const remove = () => rmSync(directory, { recursive: true, force: true });
  await bind(server, join(directory, SOCKET_NAME)).catch((error: unknown) => {
    remove();
    throw error;
  });
  await pruneDeadDirectories(dirname(directory));
  return { path: join(directory, SOCKET_NAME), remove };
}

async function bind(server: Server, path: string): Promise<void> {
  // The socket takes its mode from the umask as it is bound; a chmod afterwards would leave a gap.
  const umask = process.umask(0o177);
  try {
    server.listen(path);
  } finally {
    process.umask(umask);
  }
  await once(server, "listening").catch((error: unknown) => {
    throw new UserError(`Cannot listen on ${path}: ${messageOf(error)}`);
  });
}

function makePrivateDirectory(): string {
  const name = `${DIRECTORY_PREFIX}${process.pid}-`;
  const fits = Buffer.byteLength(join(tmpdir(), `${name}XXXXXX`, SOCKET_NAME)) <= MAX_PATH_BYTES;
  const parent = fits ? tmpdir() : "/tmp";
  try {
    return mkdtempSync(join(parent, name));
  } catch (error) {
    throw new UserError(`Cannot make a directory for the socket in ${parent}: ${messageOf(error)}`);
  }
}

async function makeRoomFor(path: string): Promise<void> {
  const bytes = Buffer.byteLength(path);
  if (bytes > MAX_PATH_BYTES) {
    throw new UserError(`The socket path ${path} is ${bytes} bytes long; this system allows ${MAX_PATH_BYTES}.`);
  }
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new UserError(`Cannot listen on ${path}: ${messageOf(error)}`);
  }
  const existing = lstatSync(path, { throwIfNoEntry: false });
  if (!existing) return;
  if (!existing.isSocket()) throw new UserError(`${path} exists and is not a socket. Choose another path.`);
  if (!(await isDead(path))) throw new UserError(`Another server is listening on ${path}.`);
  rmSync(path);
}

/** A server that was killed outright could not remove its directory. */
async function pruneDeadDirectories(parent: string): Promise<void> {
  try {
    for (const name of readdirSync(parent)) {
      const pid = /^polyhost-(\d+)-\w{6}$/.exec(name)?.[1];
      if (pid === undefined || isRunning(Number(pid))) continue;
      const directory = join(parent, name);
      const stats = lstatSync(directory);
      // The process may live in another PID namespace, so it counts as dead only if its socket does not answer.
      const isOurs = stats.isDirectory() && stats.uid === process.getuid?.();
      if (isOurs && (await isDead(join(directory, SOCKET_NAME)))) rmSync(directory, { recursive: true, force: true });
    }
  } catch {
    // Cleaning up may fail without harm: another server may be doing the same, or the folder may not be listable.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCodeOf(error) !== "ESRCH";
  }
}

async function isDead(path: string): Promise<boolean> {
  const probe = connect(path);
  try {
    await once(probe, "connect", { signal: AbortSignal.timeout(PROBE_MILLISECONDS) });
    return false;
  } catch (error) {
    return systemCodeOf(error) === "ECONNREFUSED";
  } finally {
    probe.destroy();
  }
}
