// The commands that every process and container has.

import type { Runner } from "../../core/live.js";
import type { Resource } from "../../core/resource.js";
import { isFinal } from "../../core/status.js";
import { unlessAborted } from "../../core/values.js";
import { Workload } from "../../core/workload.js";
import { enabledWhen, type Command } from "./command.js";
import { parameterCommandsOf } from "./parameter-commands.js";

export const OLDER_NAMES: ReadonlyMap<string, string> = new Map([
  ["resource-start", "start"],
  ["resource-stop", "stop"],
  ["resource-restart", "restart"],
  ["parameter-set", "set-parameter"],
  ["parameter-delete", "delete-parameter"],
]);

const isAtRest = (state: string) => state === "NotStarted" || isFinal({ state });

export function builtInCommandsOf(resource: Resource): Command[] {
  if (!(resource instanceof Workload)) return parameterCommandsOf(resource);

  function command(
    displayName: string,
    isEnabled: (state: string) => boolean,
    act: (runner: Runner) => unknown,
  ): Command {
    return {
      name: displayName.toLowerCase(),
      displayName,
      options: { updateState: enabledWhen(isEnabled) },
      async execute({ cancellationToken }) {
        await act(await unlessAborted(resource.builder.live.runner, cancellationToken));
        return { success: true };
      },
    };
  }

  const start = (runner: Runner) => runner.start(resource);
  const stop = (runner: Runner) => runner.stop(resource);
  return [
    command("Start", (state) => isAtRest(state) || state === "Waiting", start),
    command("Stop", (state) => !isAtRest(state) && state !== "Stopping", stop),
    command(
      "Restart",
      (state) => state === "Running",
      (runner) => stop(runner).then(() => start(runner)),
    ),
  ];
}
