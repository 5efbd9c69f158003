// Waits for a resource, and says what there is to know if it does not come.

import type { WaitGoal } from "../../dashboard/api.js";
import { messageOf, UserError } from "../../protocol/errors.js";
import { EXIT } from "../process/exit-codes.js";
import type { ControlClient } from "./client.js";
import { linesOf } from "./shapes.js";

const LAST_LINES = 20;
const EXPLAIN_MILLISECONDS = 3000;

export async function waitUntil(
  client: ControlClient,
  name: string,
  goal: WaitGoal,
  milliseconds: number,
): Promise<void> {
  const late = AbortSignal.timeout(milliseconds);
  const result = await client.wait(name, goal, late).catch((error: unknown) => {
    if (!late.aborted) throw new UserError(messageOf(error), EXIT.waitFailed);
  });
  if (result?.isReached) return;
  if (result) throw new UserError(`${result.reason}${await lastLinesOf(client, result.culprit)}`, EXIT.waitFailed);
  const [state, lines] = await Promise.all([stateOf(client, name), lastLinesOf(client, name)]);
  throw new UserError(`'${name}' is not ${goal} after ${milliseconds / 1000} s.${state}${lines}`, EXIT.waitTimedOut);
}

async function stateOf(client: ControlClient, name: string): Promise<string> {
  const views = await client.resources(name, AbortSignal.timeout(EXPLAIN_MILLISECONDS)).catch(() => []);
  const states = views.map(({ state, healthStatus, detail }) =>
    [state, healthStatus, detail].filter(Boolean).join(", "),
  );
  return states.length === 0 ? "" : ` Its state: ${[...new Set(states)].join("; ")}.`;
}

async function lastLinesOf(client: ControlClient, resource: string | undefined): Promise<string> {
  if (resource === undefined) return "";
  const lines: string[] = [];
  try {
    const signal = AbortSignal.timeout(EXPLAIN_MILLISECONDS);
    for await (const chunk of client.logs({ resource, tail: LAST_LINES }, signal)) lines.push(...linesOf(chunk));
  } catch {
    // The failure is worth reporting without them.
  }
  return lines.length === 0 ? "" : `\nThe log of '${resource}' ends with:\n  ${lines.join("\n  ")}`;
}
