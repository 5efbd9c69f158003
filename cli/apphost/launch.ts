// Starts an apphost and serves it until it ends, whether it is to run its app or to publish it.

import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "../../guests/common/guest.js";
import { plainHost, type Host } from "../../hosting/core/host.js";
import type { Secrets } from "../../hosting/core/masking.js";
import { killAll, startProcess, type RunningProcess } from "../../platform/child-processes.js";
import { messageOf, UserError } from "../../protocol/errors.js";
import { SOCKET_VARIABLE, TOKEN_VARIABLE } from "../../protocol/wire.js";
import type { RunningServer } from "../../server/server.js";
import {
  reportStrayError,
  RunningApps,
  serveLibraries,
  surviveLibraryErrors,
  takeAddress,
} from "../libraries/serving.js";
import { EXIT } from "../process/exit-codes.js";
import { interruption } from "../process/interrupts.js";
import { warn } from "../process/terminal.js";
import type { Project } from "../project/project.js";
import { settingsFiles } from "../project/settings-files.js";
import { hasTerminal } from "../prompts/foreground.js";
import type { TerminalInteractor } from "../prompts/interactor.js";
import { guestTools } from "./guest-tools.js";
import { collectSecrets, relayOutput, type SecretCollector } from "./output.js";
import { updateSdk, whileBuilding, type AppHostSdk } from "./sdk.js";

/** How long the apphost gets to finish by itself once its `run` has returned. */
const GUEST_GRACE_MILLISECONDS = 2000;
export const NEVER_RAN = "The apphost ended without running an app. Its last step should be build and run.";

export interface AppHostOptions {
  apphost?: string;
  environment?: string;
  nonInteractive?: boolean;
  /** The launch profile is for running the app here, so its environment's name is then disregarded. */
  isPublishing?: boolean;
}

/** What a command does with the app. */
export interface Session {
  host: Partial<Host>;
  /** Called with the id of the apphost's process. */
  onStarted?(pid: number): void;
  /** Whether the apphost got as far as its last step. */
  hasRun(): boolean;
  close(): Promise<void>;
}

/** An apphost that has been built. */
export interface Prepared extends AppHostSdk {
  project: Project;
  command: Command;
}

/** An apphost's process, and the server that it talks to. */
export interface Launched {
  guest: RunningProcess;
  server: RunningServer;
}

/** Gives the exit code. `open` is called once the apphost is ready to start. */
export async function hostApp(
  project: Project,
  options: AppHostOptions,
  given: string[],
  open: (terminal: TerminalInteractor | undefined) => Session,
): Promise<number> {
  const args = argumentsOf(options, given);
  const interrupted = interruption();
  takeAddress();
  applyProfile(project, options.isPublishing);
  const prepared = await Promise.race([prepareAppHost(project), interrupted]);
  if (!prepared) {
    killAll();
    return EXIT.interrupted;
  }

  const terminal = await openTerminal(options);
  const session = open(terminal);
  const secrets = collectSecrets();
  const apps = new RunningApps();
  const host = {
    ...plainHost(),
    ...project.appHost,
    args,
    settingsFiles,
    interactor: terminal,
    ...session.host,
    onRun: apps.onRun,
  };
  surviveLibraryErrors();
  let launched: Launched | undefined;
  try {
    launched = await launchAppHost(prepared, host, secrets);
    session.onStarted?.(launched.guest.pid);
    const code = await Promise.race([launched.guest.ended, interrupted]);
    if (code === undefined) {
      const wasRunning = await apps.stop();
      await stopGuest(launched.guest, wasRunning);
      return wasRunning ? 0 : EXIT.interrupted;
    }
    if (code === 0 && !session.hasRun()) warn(NEVER_RAN);
    return code;
  } finally {
    terminal?.screen.close();
    await launched?.server.close();
    await session.close();
  }
}

export function argumentsOf({ environment }: AppHostOptions, given: string[]): string[] {
  return environment === undefined ? given : [...given, `--environment=${environment}`];
}

/**
 * Sets the launch profile's variables, and gives the names of those that it set.
 * A variable that is already set outranks the profile, so that one run can differ from the file.
 */
export function applyProfile({ variables }: Project, isPublishing = false): string[] {
  const names = Object.keys(variables).filter(
    (name) => process.env[name] === undefined && !(isPublishing && /^(ASPIRE|DOTNET)_ENVIRONMENT$/i.test(name)),
  );
  for (const name of names) process.env[name] = variables[name];
  return names;
}

/** Brings the SDK up to date, and installs and builds what is stale. */
export function prepareAppHost(project: Project): Promise<Prepared> {
  return whileBuilding(project.appHost.directory, async () => {
    const guest = await project.language.guest();
    const sdk = await updateSdk(project, guest);
    return { ...sdk, project, command: await guest.prepare(project.appHost, guestTools(project.appHost)) };
  });
}

export async function launchAppHost(
  { project, command, libraries, launch, spell }: Prepared,
  host: Host,
  { secrets, onCreated }: SecretCollector,
): Promise<Launched> {
  const server = await serveLibraries(libraries, {
    launch,
    host: { ...host, onCreated, spell },
    onError: reportStrayError,
  });
  try {
    return { server, guest: await startGuest(project, command, host.args, server, secrets) };
  } catch (error) {
    await server.close();
    throw error;
  }
}

export async function openTerminal({ nonInteractive }: AppHostOptions): Promise<TerminalInteractor | undefined> {
  if (nonInteractive || process.env.ASPIRE_INTERACTIVITY_ENABLED?.toLowerCase() === "false") return undefined;
  return hasTerminal() ? new (await import("../prompts/interactor.js")).TerminalInteractor() : undefined;
}

async function startGuest(
  { appHost }: Project,
  command: Command,
  args: string[],
  server: RunningServer,
  secrets: () => Secrets,
): Promise<RunningProcess> {
  const env = {
    ...process.env,
    ...command.env,
    [SOCKET_VARIABLE]: server.socketPath,
    [TOKEN_VARIABLE]: server.token,
    ASPIRE_PROJECT_DIRECTORY: appHost.directory,
    ASPIRE_APPHOST_FILEPATH: appHost.file,
  };
  const relay = await relayOutput(secrets);
  try {
    return await startProcess({
      command: command.command,
      args: [...command.args, ...args],
      directory: appHost.directory,
      env,
      relay,
    });
  } catch (error) {
    relay.close();
    throw new UserError(`Cannot start ${appHost.file}: ${messageOf(error)}`);
  }
}

/** Call it once the app has stopped, since the apphost may have callbacks to run, and code after `run`. */
export async function stopGuest(guest: RunningProcess, hasRun: boolean): Promise<void> {
  if (hasRun) await Promise.race([guest.ended, sleep(GUEST_GRACE_MILLISECONDS)]);
  guest.stop();
  await guest.ended;
}
