import { setTimeout as sleep } from "node:timers/promises";
import { isAlive } from "../../platform/processes.js";
import { UserError } from "../../protocol/errors.js";
import { appsFor, clientOf, howToChoose, type AppChoice } from "../control/find.js";
import { runningApps, type Entry } from "../control/registry.js";
import { EXIT } from "../process/exit-codes.js";
import { progress } from "../process/terminal.js";

const ANSWER_MILLISECONDS = 3000;
const POLL_MILLISECONDS = 20;

export interface StopOptions extends AppChoice {
  all?: boolean;
}

/** With nothing to stop it succeeds, so that a script can always end with it. */
export async function stop(options: StopOptions): Promise<number> {
  const apps = options.all ? runningApps() : appsFor(options);
  if (!options.all && new Set(apps.map(({ appHostPath }) => appHostPath)).size > 1) {
    throw new UserError(`Several apps could be meant, and --all stops all. ${howToChoose(apps)}`, EXIT.notFound);
  }
  if (apps.length === 0) progress(options.all ? "No app is running." : "The app is not running.");
  await Promise.all(apps.map(stopApp));
  return 0;
}

/** Settles once its process has gone, and so all that it had started. */
export async function stopApp(app: Entry): Promise<void> {
  progress(`Stopping ${app.appHostPath}...`);
  try {
    await clientOf(app).stop(AbortSignal.timeout(ANSWER_MILLISECONDS));
  } catch {
    await sleep(POLL_MILLISECONDS);
    if (isAlive(app)) signal(app);
  }
  while (isAlive(app)) await sleep(POLL_MILLISECONDS);
}

/** For an app that is suspended, or of another version, or whose socket has been cleared away. */
function signal({ pid, startTime, appHostPath }: Entry): void {
  if (startTime === undefined) {
    throw new UserError(`${appHostPath} does not answer. If process ${pid} is still that app, end it yourself.`);
  }
  process.kill(pid, "SIGTERM");
  process.kill(pid, "SIGCONT");
}
