import { closeSync, openSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { plainHost } from "../../hosting/core/host.js";
import type { PipelineReporter } from "../../hosting/core/step-context.js";
import { foldersUpFrom, realPathOf } from "../../platform/paths.js";
import { SOCKET_VARIABLE, TOKEN_VARIABLE } from "../../protocol/wire.js";
import { findLibraries, launchSpecifiers, requireLibraries } from "../libraries/find.js";
import {
  reportStrayError,
  RunningApps,
  serveLibraries,
  surviveLibraryErrors,
  takeAddress,
} from "../libraries/serving.js";
import { appReporter } from "../output/report.js";
import { holdYoungGeneration } from "../process/heap.js";
import { interruption } from "../process/interrupts.js";
import { parentGone, takeParent, type Parent } from "../process/parent.js";
import { progress } from "../process/terminal.js";
import { settingsFiles } from "../project/settings-files.js";

const STDOUT = 1;
const IMPATIENCE_MILLISECONDS = 1000;

export interface ServeOptions {
  /** The folder of the SDK that started this server. */
  forSdk?: string;
  all?: boolean;
}

export async function serve(specifiers: string[], { forSdk, all }: ServeOptions, args: string[]): Promise<number> {
  const given = takeAddress();
  const parent = takeParent();
  // The SDK reads one line. What libraries print belongs on the terminal, not in that pipe.
  if (forSdk !== undefined) process.stdout.write = process.stderr.write.bind(process.stderr);

  const bases =
    forSdk === undefined ? undefined : [forSdk, process.cwd()].flatMap((start) => foldersUpFrom(realPathOf(start)));
  const named = findLibraries(specifiers, { bases, all });
  const libraries = await requireLibraries(named);
  const stopped = forSdk === undefined ? interruptedOrOrphaned(parent) : sdkGone();
  const apps = new RunningApps();
  const host = { ...plainHost(), args, settingsFiles, onEvent: appReporter(), openPipelineReporter, onRun: apps.onRun };
  surviveLibraryErrors();
  const launch = launchSpecifiers(named, process.cwd());
  const address = forSdk === undefined ? given : {};
  const server = await serveLibraries(libraries, { ...address, launch, host, onError: reportStrayError });
  holdYoungGeneration();

  if (forSdk === undefined) {
    progress(`Serving ${libraries.map(({ schema }) => schema.name).join(", ")} on ${server.socketPath}`);
    if (!given.socketPath) process.stdout.write(`${SOCKET_VARIABLE}=${server.socketPath}\n`);
    if (!given.token) process.stdout.write(`${TOKEN_VARIABLE}=${server.token}\n`);
  } else {
    writeSync(STDOUT, `${JSON.stringify({ socket: server.socketPath, token: server.token })}\n`);
    pointStdoutAtStderr();
  }
  await stopped;
  await apps.stop();
  // A further signal ends the wait for a library that does not finish disposing of its objects.
  await Promise.race([server.close(), sleep(IMPATIENCE_MILLISECONDS).then(() => interruption())]);
  return 0;
}

/** The SDK closes the pipe, which would kill a library's child that inherits it. A new file takes the free number. */
function pointStdoutAtStderr(): void {
  if (process.platform === "win32") return;
  closeSync(STDOUT);
  try {
    openSync("/dev/stderr", "a");
  } catch {
    // Linux cannot open a socket by name.
    openSync("/dev/null", "w");
  }
}

function interruptedOrOrphaned(parent: Parent | undefined): Promise<void> {
  if (!parent) return interruption();
  const orphaned = parentGone(parent).then(() => progress(`Stopping, since process ${parent.pid} has ended.`));
  return Promise.race([interruption(), orphaned]);
}

/** Ctrl-C reaches this process along with the SDK's, and it is for the program to decide what that means. */
function sdkGone(): Promise<unknown> {
  process.on("SIGINT", () => {});
  const inputClosed = new Promise((resolve) => process.stdin.on("close", resolve).on("end", resolve).resume());
  return Promise.race([inputClosed, interruption(["SIGTERM", "SIGHUP"])]);
}

async function openPipelineReporter(): Promise<PipelineReporter> {
  return new (await import("../output/pipeline-report.js")).PipelinePrinter({}).report;
}
