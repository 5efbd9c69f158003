// Finds the running app that a command is about.

import { realpathSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { API_VERSION, type AppInfo, type Audience } from "../../dashboard/api.js";
import { realPathOf } from "../../platform/paths.js";
import { UserError } from "../../protocol/errors.js";
import { EXIT } from "../process/exit-codes.js";
import { findProject } from "../project/project.js";
import { ControlClient } from "./client.js";
import { runningApps, type Entry } from "./registry.js";

const ANSWER_MILLISECONDS = 3000;

export interface AppChoice {
  apphost?: string;
  pid?: number;
}

/** The copies of the apphost that is named or found from here; or else the apps that run from below here. */
export function appsFor({ apphost, pid }: AppChoice): Entry[] {
  const apps = runningApps().filter((app) => pid === undefined || app.pid === pid);
  if (pid !== undefined && apphost === undefined) return apps;
  const place = apphost === undefined ? realpathSync(".") : realPathOf(resolve(apphost));
  const file = appHostFor(apphost);
  if (file !== undefined) return apps.filter(({ appHostPath }) => appHostPath === file);
  return apps.filter(({ appHostPath }) => appHostPath === place || appHostPath.startsWith(join(place, sep)));
}

/** An app can still be reached after its apphost has been moved, or its configuration broken. */
function appHostFor(given: string | undefined): string | undefined {
  try {
    return findProject(given).appHost.file;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** An isolated copy is taken only if there is no other. */
export function findApp(choice: AppChoice): Entry {
  const all = appsFor(choice);
  const ordinary = all.filter(({ isIsolated }) => !isIsolated);
  const [app, ...others] = ordinary.length > 0 ? ordinary : all;
  if (app && others.length === 0) return app;
  if (app) throw new UserError(`Several apps could be meant. ${howToChoose(all)}`, EXIT.notFound);
  const elsewhere = runningApps();
  const which = choice.pid === undefined ? `for ${resolve(choice.apphost ?? ".")}` : `as process ${choice.pid}`;
  const remedy = elsewhere.length > 0 ? howToChoose(elsewhere) : "Start it with 'polyhost start'.";
  throw new UserError(`No app is running ${which}. ${remedy}`, EXIT.notFound);
}

export function howToChoose(apps: Entry[]): string {
  return `Choose one with --apphost or --pid:${apps.map(({ appHostPath, pid }) => `\n  ${pid}  ${appHostPath}`).join("")}`;
}

export function clientOf({ version, socketPath, appHostPath, pid }: Entry, audience?: Audience): ControlClient {
  if (version === API_VERSION) return new ControlClient(socketPath, audience);
  throw new UserError(`${appHostPath} is run by another version of polyhost, as process ${pid}. Use that version.`);
}

export function connect(choice: AppChoice, audience?: Audience): ControlClient {
  return clientOf(findApp(choice), audience);
}

/** Nothing for an app that does not answer, as when it has been suspended. */
export async function infoOf(app: Entry): Promise<AppInfo | undefined> {
  try {
    return await clientOf(app).info(AbortSignal.timeout(ANSWER_MILLISECONDS));
  } catch {
    return undefined;
  }
}
