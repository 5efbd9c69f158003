// Resources that run in a pseudo-terminal, for a person to attach to.

import { findTerminalTools } from "../../../platform/processes.js";
import { UsageError } from "../../../protocol/ats.js";
import { warnAbout } from "../../core/logger.js";
import { editApp, type Resource } from "../../core/resource.js";
import { resourceSetting, resourceState } from "../../core/slots.js";
import { Workload } from "../../core/workload.js";

export const NO_TERMINAL_TOOLS = "A terminal needs Linux, with bash and util-linux's script on PATH.";

export interface Terminal {
  /** First the latest output, even if there is none, and then what follows until the program has ended. */
  read(signal: AbortSignal): AsyncIterable<string>;
  type(keys: string): Promise<void>;
  resize(columns: number, rows: number): Promise<void>;
}

export const terminalOf = resourceSetting(() => ({ isOn: false }));

/** By replica, for as long as it runs. */
export const terminalOpenersOf = resourceState(() => new Map<number, () => Promise<Terminal>>());

/**
 * Runs a process or a container in a terminal of its own, for `polyhost terminal attach`. What it prints still goes to
 * its log. It changes nothing in what is published.
 * @ats @atsTarget builder
 */
export function withTerminal<T extends Resource>(resource: T): T {
  if (!(resource instanceof Workload)) throw new UsageError("Only a process or a container can have a terminal.");
  const warn = async () => warnAbout(resource, `It runs without a terminal. ${NO_TERMINAL_TOOLS}`);
  return editApp(resource, () => {
    if (findTerminalTools()) terminalOf(resource).isOn = true;
    else resource.builder.eventing.subscribe("beforeStarted", resource, warn);
  });
}
