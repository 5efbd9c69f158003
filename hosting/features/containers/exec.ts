// For integrations: running a service's own tools inside its container, so that polyhost needs no client for it.

import { OperationError } from "../../../protocol/ats.js";
import { resourceState } from "../../core/slots.js";
import type { ContainerResource } from "./container.js";

interface Exec {
  engineName: string;
  run(command: string[], input: string): Promise<string>;
}

/** By replica, from its latest start. */
export const execsOf = resourceState(() => new Map<number, Exec>());

/**
 * Runs a program in a container and gives what it printed. It fails, with the program's complaint, unless that ends
 * with 0. Others can see a command line, so pass secrets as `input`, or have a shell read the container's variables.
 */
export async function runInContainer(
  container: ContainerResource,
  command: string[],
  { input = "", replica = 0 }: { input?: string; replica?: number } = {},
): Promise<string> {
  const exec = execsOf(container).get(replica);
  if (!exec) throw new OperationError(`'${container.name}' is not running.`);
  return exec.run(command, input);
}
