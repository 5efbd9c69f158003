// For integrations: running a service's own tools inside its container, so that polyhost needs no client for it.

import { perResource } from "../../core/resource.js";
import { HealthStatus } from "../../core/status.js";
import type { ContainerResource } from "../containers/container.js";
import { addCheck } from "./health.js";

interface Exec {
  engineName: string;
  run(command: string[], input: string): Promise<string>;
}

/** By replica, from its latest start. */
export const execsOf = perResource(() => new Map<number, Exec>());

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
  if (!exec) throw new Error(`'${container.name}' is not running.`);
  return exec.run(command, input);
}

/**
 * Counts the container as healthy only while a program in it succeeds.
 * @param explain Gives a better description of a failure than the program's complaint, if it has one.
 */
export function withCommandHealthCheck<T extends ContainerResource>(
  container: T,
  command: string[],
  explain?: (complaint: string) => string | undefined,
): T {
  return addCheck(container, {
    key: `${container.name}_${command.join(" ")}_check`,
    probe: { kind: "command", command },
    async check(_signal, replica) {
      try {
        await runInContainer(container, command, { replica });
        return { status: HealthStatus.Healthy };
      } catch (error) {
        const { message } = error as Error;
        return { status: HealthStatus.Unhealthy, description: explain?.(message) ?? message };
      }
    },
  });
}
