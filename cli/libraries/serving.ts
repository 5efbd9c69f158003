// Starts a server in this process, for `serve` and for `run`.

import type { Library } from "../../codegen/scan/libraries.js";
import { SOCKET_VARIABLE, TOKEN_VARIABLE } from "../../protocol/wire.js";
import { startServer, type RunningServer } from "../../server/server.js";
import { printError } from "../process/terminal.js";
import { describeFailure, loadLibraries } from "./loading.js";
import { servicesFor } from "./services.js";

export interface ServingOptions {
  launch: string[];
  socketPath?: string;
  token?: string;
  /** Whether the process is a program of the user's rather than the command line. */
  isEmbedded?: boolean;
  onError?(this: void, error: unknown): void;
}

export async function serveLibraries(libraries: readonly Library[], options: ServingOptions): Promise<RunningServer> {
  const schemas = libraries.map(({ schema }) => schema);
  const services = servicesFor(schemas, options.launch);
  return startServer({ ...options, libraries: await loadLibraries(libraries, options.isEmbedded), services });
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
