// Opens an app in a browser that any editor's debugger can attach to.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ArgumentError, OperationError, UsageError } from "polyhost/ats";
import {
  addExecutable,
  findProgram,
  getEndpoint,
  onBeforeResourceStarted,
  waitFor,
  withArgsCallback,
  withExecutableCommand,
  withExplicitStart,
  withHttpEndpoint,
  withParentRelationship,
  type EndpointReference,
} from "polyhost/hosting";
import type { JavaScriptAppResource } from "./resources.js";

const ENDPOINT = "devtools";

/** Where each may be, in the order in which they stand in for each other. */
const BROWSERS = new Map([
  ["msedge", ["microsoft-edge", "microsoft-edge-stable", ...installed("Microsoft Edge", "Microsoft/Edge", "msedge")]],
  ["chrome", ["google-chrome", "google-chrome-stable", ...installed("Google Chrome", "Google/Chrome", "chrome")]],
  ["chromium", ["chromium", "chromium-browser", ...installed("Chromium", "Chromium", "chrome")]],
]);

/** On macOS and Windows, a browser is not on `PATH`. */
function installed(macName: string, windowsFolder: string, windowsName: string): string[] {
  if (process.platform === "darwin") return [`/Applications/${macName}.app/Contents/MacOS/${macName}`];
  const roots = ["ProgramFiles", "ProgramFiles(x86)", "LocalAppData"].flatMap((name) => process.env[name] ?? []);
  return roots.map((root) => join(root, windowsFolder, "Application", windowsName));
}

/**
 * Adds `<app>-browser`, for you to start. It opens the app in a browser with a profile of its own, which listens for a
 * debugger on a loopback port, its endpoint `devtools`. It is never published.
 * @param browser `msedge`, `chrome` or `chromium`. If that one is not installed, another of them is taken.
 * @ats @atsTarget builder
 */
export function withBrowserDebugger<T extends JavaScriptAppResource>(resource: T, browser = "msedge"): T {
  if (!BROWSERS.has(browser)) {
    throw new ArgumentError("browser", `'${browser}' is not one of ${[...BROWSERS.keys()].join(", ")}.`);
  }
  if (resource.builder.executionContext.isPublishMode) return resource;
  const name = `${resource.name.slice(0, 55).replace(/-$/, "")}-browser`;
  const child = addExecutable(resource.builder, name, browser, ".", ["--no-first-run", "--no-default-browser-check"]);
  waitFor(withExplicitStart(withParentRelationship(child, resource)), resource);
  // There is no proxy, since the browser gives debuggers its own port.
  withHttpEndpoint(child, { name: ENDPOINT, isProxied: false });
  onBeforeResourceStarted(child, async () => void withExecutableCommand(child, findBrowser(browser)));
  withArgsCallback(child, async ({ args }) => {
    const page = pageOf(resource);
    args.add(`--user-data-dir=${profileFor(name)}`);
    args.add(`--remote-debugging-port=${getEndpoint(child, ENDPOINT).targetPort}`);
    args.add(page);
  });
  return resource;
}

function findBrowser(wanted: string): string {
  const candidates = [...(BROWSERS.get(wanted) ?? []), ...[...BROWSERS.values()].flat()];
  const found = candidates.map((command) => findProgram(command, ".")).find((path) => path !== undefined);
  if (found === undefined) throw new OperationError("No browser was found. Install Edge, Chrome or Chromium.");
  return found;
}

function pageOf(app: JavaScriptAppResource): EndpointReference {
  const withScheme = (scheme: string) => app.endpoints.find((endpoint) => endpoint.scheme === scheme);
  const endpoint = withScheme("https") ?? withScheme("http");
  if (!endpoint) throw new UsageError(`'${app.name}' has no HTTP or HTTPS endpoint to open.`);
  return getEndpoint(app, endpoint.name);
}

let profiles: string | undefined;

/** A profile lasts as long as this process: a reload keeps the browser, and other instances get their own. */
function profileFor(name: string): string {
  if (profiles === undefined) {
    const folder = mkdtempSync(join(tmpdir(), "polyhost-browser-"));
    process.once("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
    profiles = folder;
  }
  return join(profiles, name);
}
