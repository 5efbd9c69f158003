// Watches a container that has been started.

import { setTimeout as sleep } from "node:timers/promises";
import { killing } from "../../../platform/child-processes.js";
import type { Engine } from "../../../platform/container-engine/engine.js";
import type { Instance } from "../launch/launcher.js";
import { ContainerLog } from "./log.js";

/** The time is always given, since Podman takes none from the docker command to mean "kill at once". */
export const STOP_GRACEFULLY = ["stop", "-t", "10"];
const FOLLOW_AGAIN_MILLISECONDS = 500;
const KILLED_EXIT_CODE = 137;

export interface Started {
  id: string;
  isPersistent: boolean;
  /** When this run began to care about it. What a persistent one logged before is not shown again. */
  since: Date;
  onLines(this: void, lines: string[], isError?: boolean): void;
}

/** Its `ended` fails if the engine stops answering, which leaves the container on the engine. */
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
      if (!stopping && !killing.aborted) await log.makeUpForLoss();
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

/** Named volumes stay. One that has gone by itself meanwhile is as good as removed. */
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
