// Runs a Python app under debugpy, for any editor to attach to.

import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import {
  EndpointProperty,
  getEndpoint,
  UrlDisplayLocation,
  withEndpoint,
  withUrlForEndpoint,
  type CommandLineArgsCallbackContext,
} from "polyhost/hosting";
import { commandOf, environmentOf, programsOf } from "./environment.js";
import { EntrypointType, type PythonAppResource } from "./resources.js";

const ENDPOINT = "debugpy";
const FIND_DEBUGPY = "import importlib.util, sys; sys.exit(importlib.util.find_spec('debugpy') is None)";
const FIND_MILLISECONDS = 30_000;
/** How installers begin a package's script. The second form is for a path that a `#!` line cannot hold. */
const PYTHON_SCRIPT = /^#!(.*python|\/bin\/sh\n'''exec')/;

/**
 * Has the app listen for a debugger on a loopback port, its endpoint `debugpy`. It does not wait for one. If debugpy is
 * not in its virtual environment, it runs as usual. It changes nothing in what is published.
 * @ats @atsTarget builder
 */
export function withDebugging<T extends PythonAppResource>(resource: T): T {
  resource.builder.checkEditable();
  resource.debugging = { isListening: false };
  return resource;
}

/** Call this after the apphost has declared its endpoints, so that the debugger's is never the app's first. */
export function addDebugEndpoint(app: PythonAppResource): void {
  // Only behind a proxy does each replica get a port of its own. With a variable, so does an isolated copy.
  withEndpoint(app, { scheme: "tcp", name: ENDPOINT, env: "DEBUGPY_PORT", isProxied: app.replicas > 1 });
  getEndpoint(app, ENDPOINT).endpoint.isExcludedFromReferences = true;
  withUrlForEndpoint(app, ENDPOINT, async (link) => {
    if (app.debugging?.isListening) return;
    link.displayText = "debugpy (not listening)";
    link.displayLocation = UrlDisplayLocation.DetailsOnly;
  });
}

/**
 * Puts debugpy before what the app runs, if that can be done. It is decided with the arguments of each start, since
 * only then has the installer run.
 */
export async function startUnderDebugpy(
  app: PythonAppResource,
  { args, log }: CommandLineArgsCallbackContext,
): Promise<void> {
  const python = join(programsOf(app), "python");
  const obstacle = await obstacleFor(app, python);
  app.debugging = { isListening: obstacle === undefined };
  app.command = obstacle === undefined ? python : commandOf(app);
  if (obstacle !== undefined) return log.warning(`It runs without a debugger. ${obstacle}`);

  // A debugger misses breakpoints in frozen modules, and warns of that. Given only a port, it listens on 127.0.0.1.
  for (const arg of ["-Xfrozen_modules=off", "-m", "debugpy", "--listen"]) args.add(arg);
  args.add(getEndpoint(app, ENDPOINT).property(EndpointProperty.TargetPort));
  if (app.entry.type === EntrypointType.Executable) args.add(commandOf(app));
}

async function obstacleFor(app: PythonAppResource, python: string): Promise<string | undefined> {
  if (app.entry.type === EntrypointType.Executable && !isPythonProgram(commandOf(app))) {
    return `${commandOf(app)} is not a Python program.`;
  }
  try {
    await promisify(execFile)(python, ["-c", FIND_DEBUGPY], { cwd: app.workingDirectory, timeout: FIND_MILLISECONDS });
    return undefined;
  } catch {
    const remedy = app.installer?.tool === "uv" ? "Run 'uv add --dev debugpy'" : "Add it to the app's requirements";
    return `debugpy is not installed in ${environmentOf(app)}. ${remedy}, and run the apphost again.`;
  }
}

function isPythonProgram(path: string): boolean {
  try {
    // There a package's script is a launcher with a zip file at its end, which Python can run too.
    if (process.platform === "win32") return readFileSync(`${path}.exe`).includes("__main__.py");
    return PYTHON_SCRIPT.test(readFileSync(path).toString("latin1", 0, 1024));
  } catch {
    return false;
  }
}
