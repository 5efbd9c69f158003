// Reads a container's log through the engine.

import type { Engine } from "../../../platform/container-engine/engine.js";

const SILENCE_MILLISECONDS = 1500;
/** A log that takes longer to read again is not worth holding up the container's waiters for. */
const REREAD_MILLISECONDS = 10_000;
const LAST_LINES = 1000;
/** The engine's warnings would come on the same stream as the container's, and nothing tells them apart. */
const LOGS = ["--log-level=fatal", "logs"];
/** What Podman's stand-in for the `docker` command says before every command. */
const EMULATION_NOTICE = "Emulate Docker CLI using podman.";

export class ContainerLog {
  #readUntil: Date | undefined;
  #count = 0;

  /** @param since What was logged before this is not shown. */
  constructor(
    private readonly engine: Engine,
    private readonly id: string,
    private readonly since: Date | undefined,
    private readonly onLines: (lines: string[], isError?: boolean) => void,
  ) {}

  /** Passes the log on, from where it was left, until the engine stops waiting for the container or `left` fires. */
  async follow(left: AbortSignal): Promise<void> {
    const { engine, id } = this;
    let hasSpoken = true;
    let isStopped = false;
    const logs = await engine.start(
      [...LOGS, "--follow", ...from(this.#readUntil ?? this.since), id],
      (lines, isError) => {
        // What the command says of being stopped is not the container's output.
        if (isStopped && isError) return;
        hasSpoken = true;
        const own = this.#ownOf(lines);
        this.#count += own.length;
        this.onLines(own, isError);
      },
    );
    const stop = () => {
      isStopped = true;
      logs.stop();
    };
    const read = logs.ended.then(() => (this.#readUntil = new Date()));
    await engine.follow(["wait", id], () => {}, left).catch(() => {});
    if (left.aborted) stop();
    // Podman follows a log for ever if it keeps no record of events, so a silence counts as the end too.
    const silence = setInterval(() => {
      if (!hasSpoken) stop();
      hasSpoken = false;
    }, SILENCE_MILLISECONDS);
    await read.finally(() => clearInterval(silence));
  }

  /** Podman drops lines that it is behind with when a container ends, and the last ones tell why it did. */
  async makeUpForLoss(): Promise<void> {
    if (!this.engine.isPodman) return;
    let lost = -this.#count;
    let last: string[] = [];
    const keep = (lines: string[]) => {
      const own = this.#ownOf(lines);
      lost += own.length;
      last = [...last, ...own].slice(-LAST_LINES);
    };
    try {
      await this.engine.follow([...LOGS, ...from(this.since), this.id], keep, AbortSignal.timeout(REREAD_MILLISECONDS));
    } catch {
      return;
    }
    if (lost > last.length) this.onLines([`[${lost - last.length} lines were cut by the engine. The log ends with:]`]);
    if (lost > 0) this.onLines(last.slice(-lost));
  }

  /** The engine's own complaint, as about a container that has gone, is not the container's output. */
  #ownOf(lines: string[]): string[] {
    const isComplaint = (line: string) => line.includes(this.id) && /^(error|time=)/i.test(line);
    return lines.filter((line) => !isComplaint(line) && !line.startsWith(EMULATION_NOTICE));
  }
}

function from(time: Date | undefined): string[] {
  return time ? [`--since=${time.toISOString()}`] : [];
}
