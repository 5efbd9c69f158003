// An app's virtual environment: where it is, who makes it, and who fills it.

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { addSetupStep, withEnvironment } from "polyhost/hosting";
import { EntrypointType, type PythonAppResource } from "./resources.js";

const isWindows = process.platform === "win32";

export function environmentOf(app: PythonAppResource): string {
  return resolve(app.workingDirectory, app.virtualEnvironment.path);
}

export function programsOf(app: PythonAppResource): string {
  return join(environmentOf(app), isWindows ? "Scripts" : "bin");
}

export function commandOf(app: PythonAppResource): string {
  return join(programsOf(app), app.entry.type === EntrypointType.Executable ? app.entry.name : "python");
}

/** pip's arguments for the requirements in the app's folder, if it has any. */
export function requirementsOf({ workingDirectory }: PythonAppResource): string[] | undefined {
  if (existsSync(join(workingDirectory, "pyproject.toml"))) return ["."];
  return existsSync(join(workingDirectory, "requirements.txt")) ? ["-r", "requirements.txt"] : undefined;
}

export function addSetupSteps(app: PythonAppResource): void {
  const { installer, virtualEnvironment } = app;
  const isManual = installer?.installsItself === false;
  if (installer?.tool === "uv") {
    const step = addSetupStep(app, { suffix: "installer", command: "uv", args: installer.args, isManual });
    withEnvironment(step, "UV_PROJECT_ENVIRONMENT", environmentOf(app));
    return;
  }
  // A making that was interrupted leaves the folder, but not this script, which comes last.
  if (virtualEnvironment.isCreated && !existsSync(join(programsOf(app), "activate"))) {
    const command = isWindows ? "python" : "python3";
    addSetupStep(app, { suffix: "venv-creator", command, args: ["-m", "venv", environmentOf(app)] });
  }
  const requirements = requirementsOf(app);
  if (!requirements && !installer) return;
  const args = ["-m", "pip", "install", ...(requirements ?? []), ...(installer?.args ?? [])];
  addSetupStep(app, { suffix: "installer", command: join(programsOf(app), "python"), args, isManual });
}

/**
 * Uses a virtual environment other than `.venv`.
 * @param virtualEnvironmentPath Relative to the app's folder.
 * @param createIfNotExists Whether to make it if it is not there. uv always does.
 * @ats @atsTarget builder
 */
export function withVirtualEnvironment<T extends PythonAppResource>(
  resource: T,
  virtualEnvironmentPath: string,
  createIfNotExists = true,
): T {
  resource.builder.checkEditable();
  resource.virtualEnvironment = { path: virtualEnvironmentPath, isCreated: createIfNotExists };
  return resource;
}

/**
 * Installs the app's `pyproject.toml`, or else its `requirements.txt`, with pip. That is the default.
 * @param install With `false`, the installer is left for you to start.
 * @param installArgs Further arguments of `pip install`.
 * @ats @atsTarget builder
 */
export function withPip<T extends PythonAppResource>(resource: T, install = true, installArgs: string[] = []): T {
  resource.builder.checkEditable();
  resource.installer = { tool: "pip", args: installArgs, installsItself: install };
  return resource;
}

/**
 * Has uv make the virtual environment and fill it.
 * @param install With `false`, the installer is left for you to start.
 * @param args The arguments of `uv`. By default, `sync`.
 * @ats @atsTarget builder
 */
export function withUv<T extends PythonAppResource>(resource: T, install = true, args: string[] = ["sync"]): T {
  resource.builder.checkEditable();
  resource.installer = { tool: "uv", args, installsItself: install };
  return resource;
}
