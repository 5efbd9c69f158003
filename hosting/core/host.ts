// What the program that serves this library tells it: where the apphost is, and who is watching.

import { AsyncLocalStorage } from "node:async_hooks";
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
  /** Reads settings files. If absent, settings come only from variables and arguments, and no secret is stored. */
  settingsFiles?: SettingsFiles;
  /** Shows prompts. If absent, nobody is asked anything. */
  interactor?: Interactor;
  /** Whether someone may start again what has ended. If so, waiters go on waiting for it, and the app stays. */
  isAttended?: boolean;
  /** Whether the app is to do without fixed ports, container names and data, so that copies can run side by side. */
  isIsolated?: boolean;
  /** If absent, the app has no dashboard, and its telemetry goes where its settings say. */
  openDashboard?(this: void, app: DistributedApplicationBuilder): Promise<Dashboard>;
  /** If absent, only the steps' logs are reported, through `onEvent`, and `run` throws a failure. */
  openPipelineReporter?(this: void): Promise<PipelineReporter>;
  /** Called when an app's run or publish has begun, so that the host can stop the app. */
  onRun?(app: AsyncDisposable, outcome: Promise<void>): void;
  /** Called for each app as soon as its builder is made. */
  onCreated?(app: DistributedApplicationBuilder): void;
  /** Rewrites the names of calls in one of our messages as the apphost's language spells them. */
  spell?(this: void, message: string): string;
  onEvent(event: AppEvent, app: DistributedApplicationBuilder): void;
}

/** The host of a program that imports the library itself. */
export function plainHost(): Host {
  return { directory: process.cwd(), args: [], onEvent() {} };
}

const scope = new AsyncLocalStorage<Host>();
let openScopes = 0;

/** Gives `host` to the apps that `call` creates. A capability has no parameter through which a host could come. */
export function withHost<T>(host: Host, call: () => T): T {
  // Node 20 slows every promise down for as long as a scope is enabled.
  const close = () => {
    if (--openScopes === 0) scope.disable();
  };
  let result: T | undefined;
  openScopes++;
  try {
    return (result = scope.run(host, call));
  } finally {
    if (result instanceof Promise) result.then(close, close);
    else close();
  }
}

export function hostOfCall(): Host {
  return scope.getStore() ?? plainHost();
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
