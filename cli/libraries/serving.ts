// Starts a server in this process, for `serve` and for `run`.

import type { Library } from "../../codegen/scan/libraries.js";
import { withHost, type Host } from "../../hosting/core/host.js";
import { SOCKET_VARIABLE, TOKEN_VARIABLE } from "../../protocol/wire.js";
import { startServer, type RunningServer } from "../../server/server.js";
import type { ServedLibrary } from "../../server/session/catalog.js";
import { printError } from "../process/terminal.js";
import { BUNDLED, HOSTING_LIBRARY } from "./bundled.js";
import { describeFailure, loadLibraries } from "./loading.js";
import { servicesFor } from "./services.js";

export interface ServingOptions {
  launch: string[];
  /** What the apps that the libraries create are given. */
  host: Host;
  socketPath?: string;
  token?: string;
  /** Whether the process is a program of the user's rather than the command line. */
  isEmbedded?: boolean;
  onError?(this: void, error: unknown): void;
}

export async function serveLibraries(libraries: readonly Library[], options: ServingOptions): Promise<RunningServer> {
  const schemas = libraries.map(({ schema }) => schema);
  const services = servicesFor(schemas, options.launch);
  const loaded = await loadLibraries(libraries, options.isEmbedded);
  const hasHosting = schemas.some(({ name }) => name === HOSTING_LIBRARY);
  const served = hasHosting ? loaded.map((library) => withinHost(library, options.host)) : loaded;
  return startServer({ ...options, libraries: served, services, spell: options.host.spell });
}

/** Only a function that is given no handle has to create an app of its own. */
function withinHost(library: ServedLibrary, host: Host): ServedLibrary {
  const { schema, module } = library;
  const entries = BUNDLED.has(schema.name)
    ? ["createBuilder"].filter((member) => member in module)
    : schema.capabilities.filter(({ kind, target }) => kind === "function" && !target).map(({ member }) => member);
  const bound = entries.map((member): [string, unknown] => {
    const entry = module[member];
    if (typeof entry !== "function") return [member, entry];
    return [member, (...args: unknown[]) => withHost(host, (): unknown => Reflect.apply(entry, undefined, args))];
  });
  return { ...library, module: { ...module, ...Object.fromEntries(bound) } };
}

/** The apps of one host that are being run or published. */
export class RunningApps {
  readonly #apps = new Set<AsyncDisposable>();

  readonly onRun = (app: AsyncDisposable, outcome: Promise<void>): void => {
    const forget = () => this.#apps.delete(app);
    this.#apps.add(app);
    outcome.then(forget, forget);
  };

  /** Stops them all, so that each one's `run` returns. Says whether there was any. */
  async stop(): Promise<boolean> {
    const apps = [...this.#apps];
    await Promise.all(apps.map((app) => app[Symbol.asyncDispose]()));
    return apps.length > 0;
  }
}

export function reportStrayError(error: unknown): void {
  printError(`A library failed outside any call: ${describeFailure(error)}`);
}

/** A library's stray failure is reported, and every connection carries on. */
export function surviveLibraryErrors(): void {
  process.setSourceMapsEnabled(true);
  process.on("uncaughtException", reportStrayError);
  process.on("unhandledRejection", reportStrayError);
}

/** Takes them out of the environment, where libraries and the processes that they start would find them. */
export function takeAddress(): { socketPath?: string; token?: string } {
  const address = { socketPath: process.env[SOCKET_VARIABLE], token: process.env[TOKEN_VARIABLE] };
  Reflect.deleteProperty(process.env, SOCKET_VARIABLE);
  Reflect.deleteProperty(process.env, TOKEN_VARIABLE);
  return address;
}
