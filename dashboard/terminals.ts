// Lets a client see a resource's terminal, and type in it.

import { isFinal } from "../hosting/core/status.js";
import { terminalOf, terminalOpenersOf, type Terminal } from "../hosting/features/processes/terminal.js";
import { startsExplicitly } from "../hosting/run/launch/overrides.js";
import { findReplicas } from "./access.js";
import type { TerminalOutput } from "./api.js";
import { HttpError, type Request } from "./http.js";
import type { AppMonitor } from "./monitor.js";

const MOST_CELLS = 9999;

export async function readTerminal(monitor: AppMonitor, request: Request): Promise<AsyncIterable<TerminalOutput>> {
  const terminal = await findTerminal(monitor, request);
  return masked(monitor, terminal.read(request.signal));
}

async function* masked(monitor: AppMonitor, output: AsyncIterable<string>): AsyncIterable<TerminalOutput> {
  for await (const text of output) yield { text: monitor.mask(text) };
}

export async function writeTerminal(monitor: AppMonitor, request: Request): Promise<object> {
  const { keys = "", columns, rows } = request.body;
  if (typeof keys !== "string") throw new HttpError(400, "'keys' must be a string.");
  const terminal = await findTerminal(monitor, request);
  if (columns !== undefined || rows !== undefined)
    await terminal.resize(cells("columns", columns), cells("rows", rows));
  await terminal.type(keys);
  return {};
}

function cells(name: string, value: unknown): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= 1 && value <= MOST_CELLS) return value;
  throw new HttpError(400, `'${name}' must be a whole number from 1 to ${MOST_CELLS}.`);
}

/** Waits for the terminal if its resource is still starting. */
async function findTerminal(monitor: AppMonitor, request: Request): Promise<Terminal> {
  const name = request.params[0] ?? "";
  const { resource, replicas } = await findReplicas(monitor, name, request);
  const openers = terminalOpenersOf(resource);
  const [replica = 0, another] = replicas;
  if (!terminalOf(resource).isOn)
    throw new HttpError(400, `'${name}' has no terminal. Give it one in the apphost, with withTerminal.`);
  if (another !== undefined) throw new HttpError(400, `Name one of the replicas of '${name}', such as ${name}#1.`);
  const isSettled = () => {
    const status = resource.builder.live.board.all(resource)[replica];
    const isLeftUnstarted = status?.state === "NotStarted" && startsExplicitly(resource);
    return openers.has(replica) || !status || isFinal(status) || isLeftUnstarted;
  };
  await monitor.until(isSettled, request.signal);
  const open = openers.get(replica);
  if (!open) throw new HttpError(409, `'${name}' is not running.`);
  return open();
}
