import { existsSync } from "node:fs";
import { delimiter } from "node:path";
import { ArgumentError } from "polyhost/ats";
import {
  EndpointProperty,
  getEndpoint,
  onBeforeResourceStarted,
  publishAsImage,
  requirePath,
  subscribeBeforeStart,
  withArgsCallback,
  withEnvironmentCallback,
  withExecutableCommand,
  withHttpEndpoint,
  withOtlpExporter,
  type DistributedApplicationBuilder,
  type EnvironmentEditor,
} from "polyhost/hosting";
import { addDebugEndpoint, startUnderDebugpy } from "./debugging.js";
import { addSetupSteps, commandOf, environmentOf, programsOf } from "./environment.js";
import { recipeOf } from "./image.js";
import { EntrypointType, PythonAppResource, UvicornAppResource } from "./resources.js";

function add<T extends PythonAppResource>(app: T, type: EntrypointType, entrypoint: string): T {
  app.builder.add(withEntrypoint(app, type, entrypoint));
  withEnvironmentCallback(withOtlpExporter(app), async ({ environment }) => setVariables(app, environment));
  if (app.builder.executionContext.isPublishMode) return publishAsImage(app, recipeOf);
  withArgsCallback(app, async (context) => {
    const { args } = context;
    const { entry } = app;
    requirePath(app, "virtual environment", environmentOf(app));
    if (entry.type === EntrypointType.Script) requirePath(app, "script", entry.name);
    if (app.debugging) await startUnderDebugpy(app, context);
    if (entry.type === EntrypointType.Module) args.add("-m");
    if (entry.type !== EntrypointType.Executable) args.add(entry.name);
  });
  // The apphost may yet choose another environment, installer or entry point.
  subscribeBeforeStart(app.builder, async () => {
    withExecutableCommand(app, commandOf(app));
    if (app.debugging) addDebugEndpoint(app);
    if (existsSync(app.workingDirectory)) addSetupSteps(app);
  });
  return onBeforeResourceStarted(app, async () => requirePath(app, "folder", "."));
}

function setVariables(app: PythonAppResource, environment: EnvironmentEditor): void {
  // Python holds back what it prints to a pipe.
  environment.set("PYTHONUNBUFFERED", "1");
  for (const kind of ["TRACES", "LOGS", "METRICS"]) environment.set(`OTEL_${kind}_EXPORTER`, "otlp");
  environment.set("OTEL_PYTHON_LOGGING_AUTO_INSTRUMENTATION_ENABLED", "true");
  if (app.builder.executionContext.isPublishMode) return;
  environment.set("VIRTUAL_ENV", environmentOf(app));
  environment.set("PATH", [programsOf(app), process.env.PATH].filter(Boolean).join(delimiter));
  // There it would print in a legacy code page.
  if (process.platform === "win32") environment.set("PYTHONUTF8", "1");
}

/**
 * Replaces what the app runs.
 * @ats @atsTarget builder
 */
export function withEntrypoint<T extends PythonAppResource>(
  resource: T,
  entrypointType: EntrypointType,
  entrypoint: string,
): T {
  if (entrypoint.trim() === "") throw new ArgumentError("entrypoint", "What is to be run may not be empty.");
  resource.builder.checkEditable();
  resource.entry = { type: entrypointType, name: entrypoint };
  return resource;
}

/**
 * Adds a Python script. Its virtual environment is made, and its requirements installed, first.
 * @param appDirectory Relative to the apphost's folder.
 * @param scriptPath Relative to the app's folder.
 * @ats
 */
export function addPythonApp(
  builder: DistributedApplicationBuilder,
  name: string,
  appDirectory: string,
  scriptPath: string,
): PythonAppResource {
  return add(new PythonAppResource(builder, name, "python", appDirectory), EntrypointType.Script, scriptPath);
}

/**
 * Like `addPythonApp`, for a module to run with `python -m`.
 * @param appDirectory Relative to the apphost's folder.
 * @ats
 */
export function addPythonModule(
  builder: DistributedApplicationBuilder,
  name: string,
  appDirectory: string,
  moduleName: string,
): PythonAppResource {
  return add(new PythonAppResource(builder, name, "python", appDirectory), EntrypointType.Module, moduleName);
}

/**
 * Like `addPythonApp`, for a program that one of the app's packages installs.
 * @param appDirectory Relative to the apphost's folder.
 * @ats
 */
export function addPythonExecutable(
  builder: DistributedApplicationBuilder,
  name: string,
  appDirectory: string,
  executableName: string,
): PythonAppResource {
  return add(new PythonAppResource(builder, name, "python", appDirectory), EntrypointType.Executable, executableName);
}

/**
 * Adds an app for Uvicorn to serve on an `http` endpoint. Until it is published, it reloads when its files change.
 * @param appDirectory Relative to the apphost's folder. Its requirements must include Uvicorn.
 * @param app Such as `main:app`.
 * @ats
 */
export function addUvicornApp(
  builder: DistributedApplicationBuilder,
  name: string,
  appDirectory: string,
  app: string,
): UvicornAppResource {
  const server = add(
    new UvicornAppResource(builder, name, "python", appDirectory),
    EntrypointType.Executable,
    "uvicorn",
  );
  withHttpEndpoint(server, { env: "PORT" });
  return withArgsCallback(server, async ({ args }) => {
    const port = getEndpoint(server, "http").property(EndpointProperty.TargetPort);
    const { isRunMode } = builder.executionContext;
    for (const arg of [app, "--host", isRunMode ? "127.0.0.1" : "0.0.0.0", "--port", port]) args.add(arg);
    if (isRunMode) args.add("--reload");
  });
}
