// The generated image of a Python app.

import { existsSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import {
  dockerfileStageRun,
  env,
  requirePath,
  runWithMounts,
  shellLine,
  type DockerfileStage,
  type ImageContext,
  type ImageRecipe,
} from "polyhost/hosting";
import { environmentOf, requirementsOf } from "./environment.js";
import { EntrypointType, type PythonAppResource } from "./resources.js";

const DEFAULT_VERSION = "3.13";
const ENVIRONMENT = "/opt/venv";
const VARIABLES = { VIRTUAL_ENV: ENVIRONMENT, PATH: `${ENVIRONMENT}/bin:$PATH` };
const UV_VARIABLES = {
  UV_PROJECT_ENVIRONMENT: ENVIRONMENT,
  // A Python that uv fetched, or links into its cache, would not be there when the app runs.
  UV_PYTHON_DOWNLOADS: "never",
  UV_LINK_MODE: "copy",
  UV_COMPILE_BYTECODE: "1",
};

export function recipeOf(app: PythonAppResource): ImageRecipe {
  const local = relative(app.workingDirectory, environmentOf(app)).replaceAll("\\", "/");
  const isInside = !/^(\.\.(\/|$)|[A-Za-z]:|$)/.test(local);
  return {
    ignored: ["**/__pycache__", "venv", ...(isInside ? [local] : [])],
    build: () => ({
      // Unlike the slim image, it has a compiler for packages that come without a wheel.
      image: `docker.io/library/python:${versionOf(app)}-bookworm`,
      prepare: (stage) => makeEnvironment(app, stage),
      run: (stage) => install(app, stage),
    }),
    runtime: (context) => ({
      image: `docker.io/library/python:${versionOf(app)}-slim-bookworm`,
      copies: [
        [ENVIRONMENT, ENVIRONMENT],
        ["/app", "/app"],
      ],
      variables: VARIABLES,
      entrypoint: entrypointOf(app, context),
      httpClient: "python",
    }),
  };
}

/** The Python version in the app's files. The virtual environment's would differ between checkouts. */
function versionOf({ workingDirectory }: PythonAppResource): string {
  const find = (name: string, pattern: RegExp) => {
    const file = join(workingDirectory, name);
    return existsSync(file) ? pattern.exec(readFileSync(file, "utf8"))?.[1] : undefined;
  };
  return (
    find(".python-version", /^\s*(?:c?python[-@]?)?(3\.\d+(?:\.\d+)?)/m) ??
    find("pyproject.toml", /^\s*requires-python\s*=\s*["'][^"']*?(?:>=|==|~=)\s*(3\.\d+)/m) ??
    DEFAULT_VERSION
  );
}

function makeEnvironment(app: PythonAppResource, stage: DockerfileStage): void {
  const usesUv = app.installer?.tool === "uv";
  if (usesUv) dockerfileStageRun(stage, "command -v uv || python -m pip install --no-cache-dir uv");
  const needsPip = pipArgsOf(app).length > 0;
  dockerfileStageRun(stage, shellLine("python", "-m", "venv", ...(needsPip ? [] : ["--without-pip"]), ENVIRONMENT));
  for (const [name, value] of Object.entries({ ...VARIABLES, ...(usesUv && UV_VARIABLES) })) env(stage, name, value);
}

function install(app: PythonAppResource, stage: DockerfileStage): void {
  const run = (...words: string[]) => runWithMounts(stage, shellLine(...words), ["type=cache,target=/root/.cache"]);
  const pipArgs = pipArgsOf(app);
  if (pipArgs.length > 0) run("python", "-m", "pip", "install", ...pipArgs);
  if (app.installer?.tool === "uv") run("uv", ...uvArgsOf(app, app.installer.args));
}

function pipArgsOf(app: PythonAppResource): string[] {
  return app.installer?.tool === "uv" ? [] : [...(requirementsOf(app) ?? []), ...(app.installer?.args ?? [])];
}

function uvArgsOf(app: PythonAppResource, args: string[]): string[] {
  if (args[0] !== "sync") return args;
  requirePath(app, "project file", "pyproject.toml");
  if (args.length > 1) return args;
  return ["sync", "--no-dev", ...(existsSync(join(app.workingDirectory, "uv.lock")) ? ["--locked"] : [])];
}

function entrypointOf(app: PythonAppResource, context: ImageContext): string[] {
  const { type, name } = app.entry;
  if (type === EntrypointType.Executable) return [name];
  if (type === EntrypointType.Module) return ["python", "-m", name];
  requirePath(app, "script", name);
  return ["python", context.pathOf("script", name)];
}
