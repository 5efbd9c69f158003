// `run --watch`: runs the apphost again whenever its sources change. `hosting/run/reload/` keeps what has not changed.

import { relative } from "node:path";
import { plainHost, type Host } from "../../hosting/core/host.js";
import type { AppEvent, Status } from "../../hosting/core/status.js";
import { unlessAborted } from "../../hosting/core/values.js";
import type { RunHost } from "../../hosting/run/app.js";
import { ReloadingRuntime } from "../../hosting/run/reload/runtime.js";
import { killAll } from "../../platform/child-processes.js";
import { UserError } from "../../protocol/errors.js";
import {
  applyProfile,
  argumentsOf,
  launchAppHost,
  NEVER_RAN,
  openTerminal,
  prepareAppHost,
  stopGuest,
  type AppHostOptions,
  type Launched,
  type Prepared,
  type Session,
} from "../apphost/launch.js";
import { collectSecrets } from "../apphost/output.js";
import { RunningApps, surviveLibraryErrors, takeAddress } from "../libraries/serving.js";
import { EXIT } from "../process/exit-codes.js";
import { interruption } from "../process/interrupts.js";
import { findProject, type Project } from "../project/project.js";
import { settingsFiles } from "../project/settings-files.js";
import type { TerminalInteractor } from "../prompts/interactor.js";
import { Sources } from "./sources.js";

export interface WatchSession extends Session {
  /** Says how reloading goes, where the app's log is read. */
  tell(message: string): void;
}

interface WatchOptions extends AppHostOptions {
  /** Whether `start` is waiting to hear how the first run goes. */
  background?: string;
}

export async function watchApp(
  { appHost }: Project,
  options: WatchOptions,
  given: string[],
  open: (terminal: TerminalInteractor | undefined, shouldPrint: EventFilter) => WatchSession,
): Promise<number> {
  const interrupted = new AbortController();
  void interruption().then(() => interrupted.abort());
  takeAddress();
  const terminal = await openTerminal(options);
  const session = open(terminal, reloadEventFilter());
  const args = argumentsOf(options, given);
  const sources = new Sources(appHost);
  const host = { ...plainHost(), ...appHost, args, settingsFiles, ...session.host, isAttended: true };
  const runs = new Runs(appHost.file, host, sources, session);
  surviveLibraryErrors();

  try {
    while (!interrupted.signal.aborted) {
      const changed = await runs.runUntilChange(interrupted.signal, options.background !== undefined);
      if (!changed) return session.hasRun() ? 0 : interrupted.signal.aborted ? EXIT.interrupted : 1;
      session.tell(`Reloading, since ${changed.map((file) => relative(appHost.directory, file)).join(", ")} changed.`);
    }
    return 0;
  } finally {
    await runs.end();
    terminal?.screen.close();
    await session.close();
  }
}

class Runs {
  readonly #apps = new RunningApps();
  readonly #runtime = new ReloadingRuntime((previousOver) => this.#promote(previousOver));
  /** The apphost whose app is running, and the one that is to replace it. */
  #current: Launched | undefined;
  #candidate: Launched | undefined;
  readonly #alive = new Map<Launched, Promise<void>>();
  readonly #secrets = collectSecrets();
  #profileVariables: string[] = [];
  #isBuilding = false;

  constructor(
    private readonly file: string,
    private readonly host: Host,
    private readonly sources: Sources,
    private readonly session: WatchSession,
  ) {}

  /**
   * Gives the files that have changed, or nothing if it is time to end.
   * @param mustStart Whether a failure is the end, unless an app has been started before.
   */
  async runUntilChange(interrupted: AbortSignal, mustStart: boolean): Promise<string[] | undefined> {
    const givenUp = new AbortController();
    const over = AbortSignal.any([interrupted, givenUp.signal]);
    const fail = (message: string) => {
      const outcome = this.#current ? "The app goes on as it was." : "Waiting for a change.";
      if (mustStart && !this.session.hasRun()) givenUp.abort();
      this.session.tell(givenUp.signal.aborted ? `error: ${message}` : `error: ${message}\n${outcome}`);
    };
    try {
      await this.#launch(await unlessAborted(this.#prepare(), over), fail);
    } catch (error) {
      if (over.aborted) return undefined;
      const message = error instanceof UserError ? error.message : String((error as Error).stack);
      this.sources.addNamedIn(message);
      fail(message);
    }
    const changed = await this.sources.changes(over).catch(() => undefined);
    if (changed) await this.#dropCandidate();
    return changed;
  }

  async end(): Promise<void> {
    await this.#dropCandidate();
    const last = this.#current;
    this.#current = undefined;
    await Promise.all([this.#runtime.end(), this.#apps.stop()]);
    if (last) await stopGuest(last.guest, true);
    await Promise.all(this.#alive.values());
    if (this.#isBuilding) killAll();
  }

  async #prepare(): Promise<Prepared> {
    const project = findProject(this.file);
    for (const name of this.#profileVariables) Reflect.deleteProperty(process.env, name);
    this.#profileVariables = applyProfile(project);
    this.sources.addProject(project);
    this.#isBuilding = true;
    const prepared = await prepareAppHost(project).finally(() => (this.#isBuilding = false));
    this.sources.addProject(project);
    this.sources.addLibraries(prepared.libraries);
    return prepared;
  }

  async #launch(prepared: Prepared, fail: (message: string) => void): Promise<void> {
    const host: RunHost = { ...this.host, runtime: this.#runtime, onRun: this.#apps.onRun };
    const launched = await launchAppHost(prepared, host, this.#secrets);
    this.#candidate = launched;
    const gone = launched.guest.ended.then(async (code) => {
      if (this.#candidate === launched) {
        this.#candidate = undefined;
        fail(code === 0 ? NEVER_RAN : `The apphost ended with exit code ${code}.`);
      } else if (this.#current === launched) {
        this.#current = undefined;
        fail(`The apphost ended with exit code ${code}. What it had started is still running.`);
      }
      await launched.server.close();
      this.#alive.delete(launched);
    });
    this.#alive.set(launched, gone);
  }

  /** The candidate has passed its checks. The apphost before it is stopped if it lingers once its run is over. */
  #promote(previousOver: Promise<void> | undefined): void {
    const [previous, next] = [this.#current, this.#candidate];
    [this.#current, this.#candidate] = [next, undefined];
    if (next) this.session.onStarted?.(next.guest.pid);
    if (previous) void previousOver?.then(() => stopGuest(previous.guest, true));
  }

  /** An apphost that has not got as far as its app by the next change may never. */
  async #dropCandidate(): Promise<void> {
    const candidate = this.#candidate;
    this.#candidate = undefined;
    if (!candidate) return;
    await stopGuest(candidate.guest, false);
    await this.#alive.get(candidate);
  }
}

/** A test that each event has to be put to, in order. */
export type EventFilter = (event: AppEvent) => boolean;

export function reloadEventFilter(): EventFilter {
  const shown = new Map<string, Status>();
  const urls = new Set<string>();
  /** The resources that a reload may turn out to have kept running. */
  let unsettled = new Set<string>();

  function shouldPrint(name: string, status: Status): boolean {
    if (unsettled.has(name) && isTransitional(status, shown.get(name))) return false;
    const isSame = unsettled.delete(name) && JSON.stringify(status) === JSON.stringify(shown.get(name));
    shown.set(name, status);
    return !isSame;
  }

  return (event) => {
    if (event.kind === "starting") {
      unsettled = new Set(event.resources.map(({ name }) => name).filter((name) => wasSuccessful(shown.get(name))));
    }
    if (event.kind === "status") return shouldPrint(event.resource, event.status);
    if (event.kind !== "url") return true;
    const key = `${event.resource} ${event.url}`;
    return !urls.has(key) && Boolean(urls.add(key));
  };
}

function wasSuccessful(status: Status | undefined): boolean {
  return status?.state === "Running" || status?.state === "NotStarted" || status?.exitCode === 0;
}

function isTransitional({ state, health, detail }: Status, goal: Status | undefined): boolean {
  if (state === "Running") return goal?.exitCode === 0 || (health === "Unhealthy" && detail === undefined);
  return state === "Waiting" || state === "Starting" || state === "Building";
}
