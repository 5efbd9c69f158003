// Starts a process in a pseudo-terminal. Node cannot make one without a native module, so util-linux's `script` does.

import { execFile, spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { EventEmitter, once } from "node:events";
import type { Readable } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import { promisify } from "node:util";
import {
  programOf,
  readOutput,
  supervise,
  type ProcessSpec,
  type RunningProcess,
} from "../../../platform/child-processes.js";
import { plainLine } from "../../../platform/lines.js";
import { explainRefusal } from "../../../platform/process-limits.js";
import { findTerminalTools, shellLine } from "../../../platform/processes.js";
import { OperationError } from "../../../protocol/ats.js";
import { NO_TERMINAL_TOOLS, type Terminal } from "../../features/processes/terminal.js";

/** How much a newcomer is shown, and how far a client may fall behind. */
const KEPT_CHARACTERS = 64 * 1024;
const FIRST_SIZE = "cols 120 rows 30";

export interface TerminalProcess extends RunningProcess {
  terminal: Terminal;
}

export async function startInTerminal(spec: ProcessSpec): Promise<TerminalProcess> {
  const script = spawnScript(spec);
  const output = new Output();
  const decoder = new StringDecoder("utf8");
  script.stdout.on("data", (chunk: Buffer) => output.add(decoder.write(chunk)));
  const drain = readOutput(script, (lines, isError) => spec.onLines?.(lines.map(plainLine), isError));
  const { pid, device } = await announcementOf(script);
  // The process leads a session of its own, so it is its group that is signalled, and not that of `script`.
  const running = supervise(script, pid, drain, false);
  const terminal: Terminal = {
    read: (signal) => output.read(signal),
    type: (keys) => new Promise((resolve) => script.stdin.write(keys, () => resolve())),
    async resize(columns, rows) {
      await promisify(execFile)("stty", ["-F", device, "cols", String(columns), "rows", String(rows)]);
    },
  };
  return { ...running, ended: running.ended.finally(() => output.end()), terminal };
}

function spawnScript(spec: ProcessSpec): ChildProcessWithoutNullStreams {
  const tools = findTerminalTools();
  if (!tools) throw new OperationError(NO_TERMINAL_TOOLS);
  const { args, directory, env } = spec;
  const lines = [
    `command -p stty ${FIRST_SIZE}`,
    'echo "$$ $(command -p tty)" >&3',
    env.SHELL === undefined ? "unset SHELL" : shellLine("export", `SHELL=${env.SHELL}`),
    `exec ${shellLine(programOf(spec), ...args)} 3>&-`,
  ];
  try {
    const script = spawn(tools.script, ["--quiet", "--return", "--command", lines.join("\n"), "/dev/null"], {
      cwd: directory,
      // Another shell would drop variables such as services__my-api__http__0.
      env: { ...env, TERM: env.TERM && env.TERM !== "dumb" ? env.TERM : "xterm-256color", SHELL: tools.bash },
      detached: true,
      stdio: ["pipe", "pipe", "pipe", "pipe"],
    });
    script.stdin.on("error", () => {});
    return script;
  } catch (error) {
    throw explainRefusal(error, args, env);
  }
}

/** What the shell says of itself before it becomes the program. */
function announcementOf(script: ChildProcessWithoutNullStreams): Promise<{ pid: number; device: string }> {
  return new Promise((resolve, reject) => {
    script
      .on("error", reject)
      .on("close", () => reject(new OperationError(`'script' made no terminal. ${NO_TERMINAL_TOOLS}`)));
    (script.stdio[3] as Readable).once("data", (chunk: Buffer) => {
      const [pid, device = ""] = chunk.toString().trim().split(" ");
      resolve({ pid: Number(pid), device });
    });
  });
}

/** The end of what a terminal has shown. A slow reader misses some of it, and never holds the program up. */
class Output {
  readonly #changes = new EventEmitter().setMaxListeners(0);
  #kept = "";
  #total = 0;
  #hasEnded = false;

  add(text: string): void {
    this.#kept += text;
    this.#total += text.length;
    if (this.#kept.length > 2 * KEPT_CHARACTERS) this.#kept = this.#kept.slice(-KEPT_CHARACTERS);
    this.#changes.emit("change");
  }

  end(): void {
    this.#hasEnded = true;
    this.#changes.emit("change");
  }

  async *read(signal: AbortSignal): AsyncIterable<string> {
    let position = 0;
    do {
      const text = this.#kept.slice(Math.max(0, this.#kept.length - (this.#total - position)));
      position = this.#total;
      yield text;
      if (position === this.#total && !this.#hasEnded) await once(this.#changes, "change", { signal });
    } while (position < this.#total || !this.#hasEnded);
  }
}
