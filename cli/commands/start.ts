import { randomUUID } from "node:crypto";
import { closeSync, openSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { messageOf, UserError } from "../../protocol/errors.js";
import { runAsChild } from "../control/child.js";
import { columns, print, printJson, type FormatOption } from "../control/print.js";
import { privateFolder, runningApps } from "../control/registry.js";
import { EXIT } from "../process/exit-codes.js";
import { progress } from "../process/terminal.js";
import { openProject } from "../project/project.js";
import { stopApp } from "./stop.js";

const KEEP_LOGS_MILLISECONDS = 7 * 24 * 3600 * 1000;

export interface StartOptions extends FormatOption {
  apphost?: string;
  environment?: string;
  isolated?: boolean;
  watch?: boolean;
  dashboard?: boolean;
}

/** Returns once the apphost has described its app, and its resources have begun to start. */
export async function start(options: StartOptions, args: string[]): Promise<number> {
  const { file, directory } = openProject(options.apphost).appHost;
  const earlier = runningApps().filter((app) => app.appHostPath === file && !app.isIsolated && !options.isolated);
  await Promise.all(earlier.map(stopApp));

  progress(`Starting ${file}...`);
  const { logFile, descriptor } = openLogFile(basename(directory));
  const { child, started } = runAsChild([...flagsFor(file, logFile, options), "--", ...args], descriptor);
  closeSync(descriptor);
  let isInterrupted = false;
  for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => (isInterrupted = child.kill(signal)));

  const client = await started;
  if (isInterrupted) return EXIT.interrupted;
  const info = await client?.info().catch(() => undefined);
  if (!info)
    throw new UserError(`The app did not start.\n${readFileSync(logFile, "utf8").trimEnd()}`, EXIT.startFailed);
  const { appHostPath, appHostPid, cliPid, dashboardUrl } = info;
  const rows = Object.entries({
    Apphost: appHostPath,
    Process: String(cliPid),
    Dashboard: dashboardUrl,
    Output: logFile,
  });
  if (options.format === "json") await printJson({ appHostPath, appHostPid, cliPid, dashboardUrl, logFile });
  else await print(columns(rows.flatMap(([label, value]) => (value ? [[label, value]] : []))));
  return 0;
}

function flagsFor(file: string, logFile: string, { environment, isolated, watch, dashboard }: StartOptions): string[] {
  return [
    `--apphost=${file}`,
    `--background=${logFile}`,
    ...(environment === undefined ? [] : [`--environment=${environment}`]),
    ...(isolated ? ["--isolated"] : []),
    ...(watch ? ["--watch"] : []),
    ...(dashboard === false ? ["--no-dashboard"] : []),
  ];
}

function openLogFile(appName: string): { logFile: string; descriptor: number } {
  try {
    const folder = privateFolder("logs");
    for (const file of readdirSync(folder).map((name) => join(folder, name))) {
      const writtenAt = statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
      if (Date.now() - writtenAt > KEEP_LOGS_MILLISECONDS) rmSync(file, { force: true });
    }
    const logFile = join(folder, `${appName}-${randomUUID().slice(0, 8)}.log`);
    return { logFile, descriptor: openSync(logFile, "ax", 0o600) };
  } catch (error) {
    throw new UserError(`Cannot make a file for the app's output: ${messageOf(error)}`);
  }
}
