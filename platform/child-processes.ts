// Starts a process so that it, and all that it starts, can be stopped, and cannot outlive us.

import { spawn, type ChildProcess } from "node:child_process";
import { once, setMaxListeners } from "node:events";
import { existsSync } from "node:fs";
import { constants } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { LineSplitter } from "./lines.js";
import { logDetail } from "./log.js";
import { checkNoNul, explainRefusal } from "./process-limits.js";
import {
  commandLine,
  findProgram,
  guardTree,
  isTreeAlive,
  isWindows,
  signalTree,
  terminateDescendants,
  type Variables,
} from "./processes.js";

const GRACE_MILLISECONDS = 10_000;
const TIDY_MILLISECONDS = 3000;
const POLL_MILLISECONDS = 20;
/** How long to wait for the pipes to close, which a process that has left the group can put off for ever. */
const DRAIN_MILLISECONDS = 250;

export interface ProcessSpec {
  command: string;
  args: readonly string[];
  directory: string;
  env: Variables;
  /** Variables whose `PATH` is searched if `env` has none. */
  searchPath?: Variables;
  /** What it reads on its standard input. */
  input?: string;
  /** Whether what it starts may go on after it. */
  leavesDescendants?: boolean;
  /** Whether it tidies up when what it has started fails, but not when it is stopped itself. */
  stopsDescendantsFirst?: boolean;
  /** Without this, the process shares our terminal. */
  onLines?(this: void, lines: string[], isError: boolean): void;
  /** Takes the output of a process that shares our terminal. */
  relay?: OutputRelay;
}

export interface OutputRelay {
  /** Where the standard output and the standard error go. */
  stdio: (number | "pipe" | "inherit")[];
  /** Gives a function that waits for the last of the output. */
  read(child: ChildProcess): () => Promise<void>;
  /** For when the process could not be started. */
  close(): void;
}

export interface RunningProcess {
  pid: number;
  /** Settles once the whole tree has gone, with the exit code; as in a shell, 128 plus the number of a signal. */
  ended: Promise<number>;
  /** Asks the tree to end, and kills it if it has not after a grace period. */
  stop(): void;
}

const live = new Set<number>();
const kill = new AbortController();

/** Fires with `killAll`: from then on, nothing is given time to end by itself. */
export const killing: AbortSignal = kill.signal;
setMaxListeners(0, killing);

/** A resource gets the parameters and connection strings that the apphost gives it, not all that we were given. */
export function inheritedVariables(): Variables {
  const isSetting = (name: string) => /^(ASPIRE_|DOTNET_)?(Parameters|ConnectionStrings)(__|:)/i.test(name);
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !isSetting(name)));
}

/** Kills every process that was started here, at once. */
export function killAll(): void {
  kill.abort();
  for (const pid of live) signalTree(pid, "SIGKILL");
}

export async function startProcess(spec: ProcessSpec): Promise<RunningProcess> {
  const child = spawnChild(spec);
  const { pid } = child;
  if (pid === undefined) {
    const [error] = (await once(child, "error")) as [Error];
    throw new Error(`Cannot start '${spec.command}': ${error.message}`);
  }
  logDetail("debug", `Started ${spec.command} in ${spec.directory}, as process ${pid}.`);
  child.stdin?.on("error", () => {}).end(spec.input);
  const drain = spec.relay?.read(child) ?? readOutput(child, spec.onLines);
  const running = supervise(child, pid, drain, spec.leavesDescendants ?? false);
  if (!spec.stopsDescendantsFirst) return running;
  const stop = () => {
    if (live.has(pid) && terminateDescendants(pid)) setTimeout(() => running.stop(), TIDY_MILLISECONDS).unref();
    else running.stop();
  };
  return { ...running, stop };
}

/** Waits for a process to end, and stops it if `signal` fires first. Gives its exit code. */
export async function endOf(running: RunningProcess, signal: AbortSignal): Promise<number> {
  const stop = () => running.stop();
  if (signal.aborted) stop();
  signal.addEventListener("abort", stop);
  return running.ended.finally(() => signal.removeEventListener("abort", stop));
}

/** @param pid The leader of the tree: the child, or a process that it runs and ends with. */
export function supervise(
  child: ChildProcess,
  pid: number,
  drain: () => Promise<void>,
  isAlone: boolean,
): RunningProcess {
  live.add(pid);
  guardTree(pid, true);

  const send = (signal: "SIGTERM" | "SIGKILL") => (isAlone ? child.kill(signal) : signalTree(pid, signal));
  let deadline: NodeJS.Timeout | undefined;
  const stop = () => {
    if (deadline || !live.has(pid)) return;
    send("SIGTERM");
    deadline = setTimeout(() => send("SIGKILL"), GRACE_MILLISECONDS);
  };

  async function end(): Promise<number> {
    const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
    while (!isAlone && isTreeAlive(pid)) {
      stop();
      await sleep(POLL_MILLISECONDS);
    }
    clearTimeout(deadline);
    live.delete(pid);
    guardTree(pid, false);
    logDetail("debug", `Process ${pid} ended with ${signal ?? `exit code ${code}`}.`);
    await drain();
    return code ?? 128 + constants.signals[signal];
  }
  return { pid, ended: end(), stop };
}

/** The file to run. It fails, naming the cause, if the process could not be started. */
export function programOf({ command, args, directory, env, searchPath }: ProcessSpec): string {
  if (!existsSync(directory)) throw new Error(`The working directory ${directory} does not exist.`);
  const program = findProgram(command, directory, searchPath ? { ...searchPath, ...env } : env);
  if (program === undefined) {
    const where = /[\\/]/.test(command) ? `an executable file, looking from ${directory}` : "on PATH";
    throw new Error(`The command '${command}' was not found: it is not ${where}.`);
  }
  checkNoNul(args, env);
  return program;
}

function spawnChild(spec: ProcessSpec): ChildProcess {
  const { args, directory, env, input, onLines, relay } = spec;
  const line = commandLine(programOf(spec), args);
  const outputs = relay?.stdio ?? (["inherit", "inherit"] as const);
  try {
    return spawn(line.file, line.args, {
      cwd: directory,
      env,
      detached: !isWindows,
      windowsHide: true,
      windowsVerbatimArguments: line.isVerbatim,
      stdio: onLines ? [input === undefined ? "ignore" : "pipe", "pipe", "pipe"] : ["inherit", ...outputs],
    });
  } catch (error) {
    throw explainRefusal(error, args, env);
  }
}

/** Gives a function that waits for the last of the output. */
export function readOutput(child: ChildProcess, onLines: ProcessSpec["onLines"]): () => Promise<void> {
  const streams = [child.stdout, child.stderr].filter((stream) => stream !== null);
  const closed = streams.map((stream) => {
    const splitter = new LineSplitter((lines) => onLines?.(lines, stream === child.stderr));
    stream.on("data", (chunk: Buffer) => splitter.write(chunk));
    return new Promise((resolve) => stream.on("close", resolve)).then(() => splitter.end());
  });
  return async () => {
    const timer = setTimeout(() => streams.forEach((stream) => stream.destroy()), DRAIN_MILLISECONDS);
    await Promise.all(closed);
    clearTimeout(timer);
  };
}
