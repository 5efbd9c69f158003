// Runs a Go app under Delve, for any editor to attach to.

import { ArgumentError, type Int } from "polyhost/ats";
import { getEndpoint, withEndpoint, withExecutableCommand, withRequiredCommand } from "polyhost/hosting";
import type { DelveServerOptions, GoAppResource } from "./resources.js";

const DEFAULT_PORT: Int = 2345;
const ENDPOINT = "delve";

/**
 * Runs the app under a headless Delve server on loopback, in place of `go run`. Unless `continueOnStart` is set, the
 * program waits for a debugger. It changes nothing in what is published.
 * @ats @atsTarget builder
 */
export function withDelveServer<T extends GoAppResource>(resource: T, options: DelveServerOptions = {}): T {
  const port = options.port ?? DEFAULT_PORT;
  const acceptMultiClient = options.acceptMultiClient ?? options.continueOnStart;
  if (port < 1 || port > 65535) throw new ArgumentError("options", `${port} is not a port. Use 1 to 65535.`);
  if (options.continueOnStart && !acceptMultiClient) {
    throw new ArgumentError("options", "Delve takes continueOnStart only with acceptMultiClient.");
  }
  resource.builder.checkEditable();
  resource.delve = { ...options, acceptMultiClient };
  return resource;
}

/** Call this after the apphost has declared its endpoints, so that the debugger's is never the app's first. */
export function prepareDelve(app: GoAppResource, { port }: DelveServerOptions): void {
  withRequiredCommand(withExecutableCommand(app, "dlv"), "dlv", "https://github.com/go-delve/delve");
  // With no proxy between, Delve can tell which user connects. With a variable, an isolated copy gets a free port.
  withEndpoint(app, { port: port ?? DEFAULT_PORT, scheme: "tcp", name: ENDPOINT, env: "DELVE_PORT", isProxied: false });
  getEndpoint(app, ENDPOINT).endpoint.isExcludedFromReferences = true;
}

/** The arguments of `dlv`, up to those of the program. */
export function delveArgs(
  app: GoAppResource,
  { acceptMultiClient, onlySameUser, continueOnStart, log, logOutput }: DelveServerOptions,
  buildFlags: string[],
  packagePath: string,
): string[] {
  const options = [
    "--headless",
    "--api-version=2",
    `--listen=127.0.0.1:${getEndpoint(app, ENDPOINT).targetPort}`,
    acceptMultiClient && "--accept-multiclient",
    typeof onlySameUser === "boolean" && `--only-same-user=${onlySameUser}`,
    continueOnStart && "--continue",
    log && "--log",
    log && logOutput && `--log-output=${logOutput}`,
    buildFlags.length > 0 && `--build-flags=${buildFlags.map(quoted).join(" ")}`,
  ];
  return ["debug", ...options.flatMap((option) => option || []), packagePath, "--"];
}

/** Delve splits its build flags itself. Within its quotes, a backslash escapes any character. */
function quoted(flag: string): string {
  return `'${flag.replace(/['\\]/g, "\\$&")}'`;
}
