// The user's `docker` or `podman` command. Going through it keeps their contexts, credentials and TLS settings.

import { spawn } from "node:child_process";
import { once, setMaxListeners } from "node:events";
import { tmpdir } from "node:os";
import { text } from "node:stream/consumers";
import { endOf, inheritedVariables, killing, startProcess, type RunningProcess } from "../child-processes.js";
import { logDetail } from "../log.js";
import { findProgram, isWindows, signalTree, type Variables } from "../processes.js";

const ENGINES = ["docker", "podman"];
const NO_ANSWER = "The container engine does not answer. Is it running?";
const ANSWER_MILLISECONDS = 30_000;
/** Long enough to copy large files, short enough that an engine that hangs does not hang the app for ever. */
const COMMAND_MILLISECONDS = 300_000;
/** What is not cleared away this long after a second Ctrl-C is left for the next start to sweep. */
const LAST_MILLISECONDS = 10_000;

const outOfTime = new AbortController();
setMaxListeners(0, outOfTime.signal);
const startLastWait = () => setTimeout(() => outOfTime.abort(), LAST_MILLISECONDS).unref();
if (killing.aborted) startLastWait();
else killing.addEventListener("abort", startLastWait);

/** No engine is installed, or none answers. */
export class NoEngineError extends Error {}

interface RunOptions {
  env?: Variables;
  input?: Uint8Array;
  timeout?: number;
}

export class Engine {
  /** Whether Podman runs the containers, whichever command reaches it. */
  isPodman = false;
  /** Whether they run in a virtual machine, which then knows a way to this one. */
  isVirtual = process.platform !== "linux";

  constructor(
    readonly name: string,
    readonly program: string,
  ) {}

  /** Runs a command to its end, even past Ctrl-C, so that what it makes is known. Gives its output. */
  async run(args: string[], { env, input, timeout = COMMAND_MILLISECONDS }: RunOptions = {}): Promise<string> {
    const failure = (cause: string) => new Error(`'${this.name} ${args[0]}' failed: ${cause}`);
    if (outOfTime.signal.aborted) throw failure("no answer in time");
    const options = { env: { ...inheritedVariables(), ...env }, detached: !isWindows, windowsHide: true };
    const child = spawn(this.program, args, options);
    child.stdin.on("error", () => {}).end(input);
    let isLate = false;
    const giveUp = () => {
      isLate = true;
      if (child.pid !== undefined) signalTree(child.pid, "SIGKILL");
    };
    const timer = setTimeout(giveUp, timeout);
    outOfTime.signal.addEventListener("abort", giveUp);
    try {
      const [output, errors] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
      logDetail("debug", `'${this.name} ${args[0]}' ended with exit code ${child.exitCode}.`);
      if (child.exitCode === 0) return output.trim();
      throw failure(isLate ? "no answer in time" : causeIn(errors.split("\n")));
    } finally {
      clearTimeout(timer);
      outOfTime.signal.removeEventListener("abort", giveUp);
    }
  }

  /** After a command has failed, tells an engine that has stopped from one that refused. */
  async checkAnswers(): Promise<void> {
    await this.run(["version"], { timeout: ANSWER_MILLISECONDS }).catch((error: Error) => {
      throw new NoEngineError(`${NO_ANSWER} ${error.message}`);
    });
  }

  /** Like `run`, where failing only means that there is no such thing. */
  attempt(args: string[]): Promise<string | undefined> {
    return this.run(args).catch(() => undefined);
  }

  /** Starts a command that takes long, and can be stopped. */
  start(args: string[], onLines: (lines: string[], isError: boolean) => void): Promise<RunningProcess> {
    // Podman would leave a build's step running, in a container that nothing removes.
    const stopsDescendantsFirst = this.name === "podman" && args[0] === "build";
    const env = inheritedVariables();
    return startProcess({ command: this.program, args, directory: tmpdir(), env, stopsDescendantsFirst, onLines });
  }

  /** Runs such a command to its end, or until `signal` fires. */
  async follow(args: string[], onLines: (lines: string[]) => void, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    let last: string[] = [];
    const command = await this.start(args, (lines) => {
      last = [...last, ...lines].slice(-20);
      onLines(lines);
    });
    const exitCode = await endOf(command, signal);
    signal.throwIfAborted();
    if (exitCode !== 0) throw new Error(`'${this.name} ${args[0]}' failed: ${causeIn(last)}`);
  }
}

/** The engines surround their error with warnings and advice. */
function causeIn(lines: string[]): string {
  const said = lines.map((line) => line.trim()).filter((line) => line !== "" && !/^(See|Run) '.*--help'/.test(line));
  return said.find((line) => /^(docker: )?error\b/i.test(line)) ?? said.at(-1) ?? "it gave no reason";
}

export async function findEngineNamed(setting: string | undefined, directory: string): Promise<Engine> {
  const chosen = setting?.toLowerCase();
  if (chosen && !ENGINES.includes(chosen)) {
    throw new NoEngineError(`ASPIRE_CONTAINER_RUNTIME is '${chosen}'. Set it to docker or podman.`);
  }
  const problems: string[] = [];
  for (const name of chosen ? [chosen] : ENGINES) {
    const program = findProgram(name, directory);
    try {
      if (program !== undefined) return await describe(new Engine(name, program));
    } catch (error) {
      problems.push((error as Error).message);
    }
  }
  const missing = `There is no container engine. Install ${chosen || "Docker or Podman"}, and put it on PATH.`;
  const stopped = `${NO_ANSWER} ${problems.join(" ")}`;
  throw new NoEngineError(problems.length === 0 ? missing : stopped);
}

async function describe(engine: Engine): Promise<Engine> {
  const version = await engine.run(["version"], { timeout: ANSWER_MILLISECONDS });
  engine.isPodman = engine.name === "podman" || /podman/i.test(version);
  engine.isVirtual ||= /docker desktop/i.test(version);
  return engine;
}

/** A program that has been started. It cannot outlive polyhost, nor can what it starts. */
export interface Program {
  /** Gives its exit code. */
  readonly ended: Promise<number>;
  stop(): void;
}

export type OnLines = (lines: string[], isError: boolean) => void;

/** The user's `docker` or `podman` command. */
export interface ContainerEngine {
  readonly name: string;
  /** Gives the command's output, or fails with the engine's reason. */
  run(args: string[], options?: { timeout?: number }): Promise<string>;
  /** Starts a command that takes long. */
  start(args: string[], onLines: OnLines): Promise<Program>;
}
