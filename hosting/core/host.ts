// What the program that serves this library tells it: where the apphost is, and who is watching.

import type { Site } from "../run/local-runtime.js";
import type { DistributedApplicationBuilder } from "./builder.js";
import type { Interactor } from "./interactor.js";
import type { SettingsFiles } from "./settings/configuration.js";
import type { AppEvent } from "./status.js";
import type { PipelineReporter } from "./step-context.js";

export interface Host {
  /** The apphost's folder and arguments, unless `createBuilder` is given others. */
  directory: string;
  args: string[];
  /** What the command line asks of the apphost. These count even if `createBuilder` is given other arguments. */
  commandArgs?: string[];
  /** The apphost's file, where that is known. */
  file?: string;
  /** Without this, settings come only from variables and arguments, and no secret is stored. */
  settingsFiles?: SettingsFiles;
  /** Without this, nobody is asked anything. */
  interactor?: Interactor;
  /** Whether someone may start again what has ended. If so, waiters go on waiting for it, and the app stays. */
  isAttended?: boolean;
  /** Whether the app is to do without fixed ports, container names and data, so that copies can run side by side. */
  isIsolated?: boolean;
  /** Without this, the app has no dashboard, and its telemetry goes where its settings say. */
  openDashboard?(this: void, app: DistributedApplicationBuilder): Promise<Dashboard>;
  /** Without this, only what the steps of publishing log is told, through `onEvent`, and `run` throws a failure. */
  openPipelineReporter?(this: void): Promise<PipelineReporter>;
  /** Where apps run. By default each has a place of its own. */
  site?: Site;
  /** Hears of each app as soon as its builder is made. */
  onCreated?(app: DistributedApplicationBuilder): void;
  onEvent(event: AppEvent, app: DistributedApplicationBuilder): void;
}

let host: Host = { directory: process.cwd(), args: [], onEvent() {} };
const running = new Set<AsyncDisposable>();

/** Changes what is given, for the builders that are made from now on. */
export function setHost(changes: Partial<Host>): void {
  host = { ...host, ...changes };
}

export function currentHost(): Host {
  return host;
}

export async function whileRunning(app: AsyncDisposable, run: Promise<void>): Promise<void> {
  running.add(app);
  await run.finally(() => running.delete(app));
}

/** Stops every running app, so that each one's `run` returns. Says whether there was any. */
export async function stopApps(): Promise<boolean> {
  const apps = [...running];
  await Promise.all(apps.map((app) => app[Symbol.asyncDispose]()));
  return apps.length > 0;
}

export interface Dashboard {
  /** Opens the page, token and all. */
  loginUrl: string;
  /** Where telemetry goes, by any of OTLP's protocols. */
  otlpUrl: string;
  otlpKey: string;
}

export interface DashboardOptions {
  isDisabled?: boolean;
  /** What the page calls the app. */
  applicationName?: string;
}

/**
 * A link that logs in to the dashboard and shows a page of it, such as `/consolelogs/resource/web`. There is one from
 * `beforeStart` on, if the app has a dashboard. Whoever has it controls the app.
 */
export function dashboardLink(builder: DistributedApplicationBuilder, path?: string): string | undefined {
  const loginUrl = builder.live.dashboard?.loginUrl;
  return loginUrl && path ? `${loginUrl}&returnUrl=${encodeURIComponent(path)}` : loginUrl;
}
