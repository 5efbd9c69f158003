import type { WaitGoal } from "../../dashboard/api.js";
import { connect, type AppChoice } from "../control/find.js";
import { waitUntil } from "../control/waiting.js";
import { progress } from "../process/terminal.js";

/** A shorter wait needs no word of progress. */
const NOTICE_MILLISECONDS = 500;

export interface WaitOptions extends AppChoice {
  status: WaitGoal;
  timeout: number;
}

export async function wait(name: string, options: WaitOptions): Promise<number> {
  const client = connect(options);
  const notice = setTimeout(() => progress(`Waiting for '${name}' to be ${options.status}...`), NOTICE_MILLISECONDS);
  await waitUntil(client, name, options.status, options.timeout * 1000).finally(() => clearTimeout(notice));
  progress(`'${name}' is ${options.status}.`);
  return 0;
}
