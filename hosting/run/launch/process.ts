// Starts a resource that is a process.

import { inheritedVariables, startProcess, type ProcessSpec } from "../../../platform/child-processes.js";
import { unlessAborted } from "../../core/values.js";
import type { Workload } from "../../core/workload.js";
import { ProcessResource } from "../../features/processes/executable.js";
import { terminalOf, terminalOpenersOf } from "../../features/processes/terminal.js";
import { hostResolver, resolveInputs } from "./inputs.js";
import { variableParts, type MovableInstance, type Plan } from "./launcher.js";

export async function planProcess(resource: ProcessResource, replica: number, signal: AbortSignal): Promise<Plan> {
  resource.builder.live.board.set(resource, { state: "Starting" }, replica);
  const inputs = await unlessAborted(resolveInputs(resource, replica, hostResolver(resource, replica)), signal);
  signal.throwIfAborted();
  const { command, workingDirectory: directory } = resource;
  const args = inputs.args.map(({ text }) => text);
  const env = {
    ...inheritedVariables(),
    ...Object.fromEntries([...inputs.variables].map(([name, { text }]) => [name, text])),
  };
  return {
    definition: () => [
      ...Object.entries({ command, arguments: args, directory, terminal: terminalOf(resource).isOn }),
      ...variableParts(Object.entries(env)),
    ],
    start: () => startReplica(resource, replica, { command, args, directory, env }),
  };
}

async function startReplica(resource: Workload, replica: number, spec: ProcessSpec): Promise<MovableInstance> {
  let owner = resource;
  const onLines = (lines: string[], isError: boolean) => owner.builder.live.log(owner, lines, replica, isError);
  if (!terminalOf(resource).isOn) {
    return { ...(await startProcess({ ...spec, onLines })), moveTo: (next) => (owner = next) };
  }
  const { startInTerminal } = await import("./terminal.js");
  const { terminal, ...running } = await startInTerminal({ ...spec, onLines });
  const moveTo = (next: Workload) => {
    owner = next;
    terminalOpenersOf(owner).set(replica, async () => terminal);
  };
  moveTo(resource);
  return { ...running, ended: running.ended.finally(() => terminalOpenersOf(owner).delete(replica)), moveTo };
}
