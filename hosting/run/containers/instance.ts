// Watches a container that has been started, and reads its log.

import { setTimeout as sleep } from "node:timers/promises";
import { killing } from "../../../platform/child-processes.js";
import type { Engine } from "../../../platform/container-engine/engine.js";
import type { Instance } from "../launch/launcher.js";

/** The time is always given, since Podman takes none from the docker command to mean "kill at once". */
export const STOP_GRACEFULLY = ["stop", "-t", "10"];
const FOLLOW_AGAIN_MILLISECONDS = 500;
const KILLED_EXIT_CODE = 137;

export interface Started {
  id: string;
  isPersistent: boolean;
  /** When this run started or adopted the container. What a persistent container logged before is not shown again. */
  since: Date;
  onLines(this: void, lines: string[], isError?: boolean): void;
}

/** The instance's `ended` rejects if the engine stops answering, which leaves the container on the engine. */
export function watchContainer(engine: Engine, { id, isPersistent, since, onLines }: Started): Instance {
  const log = new ContainerLog(engine, id, isPersistent ? since : undefined, onLines);
  const left = new AbortController();
  let stopping: Promise<unknown> | undefined;
  const report = (error: Error) => onLines([`error: ${error.message}`]);

  async function end(): Instance["ended"] {
    for (;;) {
      if (!killing.aborted) await log.follow(left.signal);
      if (isPersistent && killing.aborted && !stopping) left.abort();
      if (left.signal.aborted) return { detail: "It has been left running." };
      if (killing.aborted) await engine.attempt(["kill", id]);
      const state = await stateOf(engine, id);
      // The engine's `wait` also ends when its connection breaks, and a running container's exit code reads as 0.
      if (state?.Running && !killing.aborted) {
        await sleep(FOLLOW_AGAIN_MILLISECONDS);
        continue;
      }
      await stopping;
      if (!state) return { detail: "Its container has been removed." };
      if (!stopping && !killing.aborted) await log.recoverDroppedLines();
      if (!isPersistent) await remove(engine, id).catch(report);
      return state.Running ? KILLED_EXIT_CODE : state.ExitCode;
    }
  }

  async function stop(): Promise<void> {
    if (!killing.aborted) {
      const command = await engine.start([...STOP_GRACEFULLY, id], () => {});
      if ((await command.ended) === 0) return;
    }
    await engine.attempt(["kill", id]);
  }

  return {
    ended: end(),
    stop: () => void (stopping ??= stop().catch(report)),
    leave: isPersistent ? () => left.abort() : undefined,
  };
}

/** Gives nothing for a container that has gone. */
async function stateOf(engine: Engine, id: string): Promise<{ Running: boolean; ExitCode: number } | undefined> {
  const inspect = () => engine.attempt(["container", "inspect", "--format={{json .State}}", id]);
  // The second try is for an engine that has come back just now.
  const state = (await inspect()) ?? (await engine.checkAnswers().then(inspect));
  return state === undefined ? undefined : (JSON.parse(state) as { Running: boolean; ExitCode: number });
}

/** Named volumes stay. A container that is already gone counts as removed. */
async function remove(engine: Engine, id: string): Promise<void> {
  await engine.run(["rm", "--force", "--volumes", id]).catch((error: Error) => {
    if (!/no such container|already in progress/i.test(error.message)) throw error;
  });
}

/** Removes a container that nothing watches. Podman's `rm` alone would wait for it to stop. Says whether it went. */
export async function discard(engine: Engine, id: string): Promise<boolean> {
  await engine.attempt(["kill", id]);
  return remove(engine, id).then(
    () => true,
    () => false,
  );
}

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
  async recoverDroppedLines(): Promise<void> {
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
