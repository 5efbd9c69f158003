import { existsSync } from "node:fs";
import { extname, join } from "node:path";
import {
  addSetupStep,
  EndpointProperty,
  getEndpoint,
  isDevelopment,
  onBeforeResourceStarted,
  publishAsImage,
  requirePath,
  subscribeBeforeStart,
  withArgsCallback,
  withEnvironment,
  withExecutableCommand,
  withHttpEndpoint,
  withOtlpExporter,
  type DistributedApplicationBuilder,
} from "polyhost/hosting";
import { recipeOf } from "./image.js";
import { withBun, withNpm, withRunScript } from "./package-managers.js";
import {
  BunAppResource,
  JavaScriptAppResource,
  NextJsAppResource,
  NodeAppResource,
  ViteAppResource,
} from "./resources.js";

/** @param file What the app's own command runs, if it has no package script. */
function add<T extends JavaScriptAppResource>(app: T, file?: string): T {
  const { builder } = app;
  builder.add(app);
  withEnvironment(withOtlpExporter(app), "NODE_ENV", isDevelopment(builder.environment) ? "development" : "production");
  app.file = file;
  if (builder.executionContext.isPublishMode) return publishAsImage(app, recipeOf);
  withArgsCallback(app, async ({ args }) => {
    const { runScript } = app;
    // The file is checked this late because an installer may make it. Node also finds it without its extension.
    if (!runScript && file !== undefined && extname(file) !== "") requirePath(app, "script", file);
    for (const arg of runScript ? ["run", runScript.name, ...runScript.args] : [file ?? ""]) args.add(arg);
  });
  // The apphost may yet choose another package manager, or a script.
  subscribeBeforeStart(builder, async () => configureLaunch(app));
  return onBeforeResourceStarted(app, async () => {
    requirePath(app, "folder", ".");
    if (app.runScript) requirePath(app, "package file", "package.json");
  });
}

function configureLaunch(app: JavaScriptAppResource): void {
  if (app.runScript) withExecutableCommand(app, app.packageManager?.command ?? "npm");
  // With no package file here, an installer would take that of a folder above, or make one.
  if (!app.packageManager || !hasPackageFile(app)) return;
  const { command, installCommand = "install", installArgs, installsItself } = app.packageManager;
  addSetupStep(app, {
    suffix: "installer",
    command,
    args: [installCommand, ...installArgs],
    isManual: !installsItself,
  });
}

function hasPackageFile(app: JavaScriptAppResource): boolean {
  return existsSync(join(app.workingDirectory, "package.json"));
}

/** A development server is told its port by an option, and `PORT` is there for its configuration to read. */
function addServer<T extends JavaScriptAppResource>(app: T, scriptName: string, portOption: string): T {
  withHttpEndpoint(withRunScript(withNpm(add(app)), scriptName), { env: "PORT" });
  if (app.builder.executionContext.isPublishMode) return app;
  return withArgsCallback(app, async ({ args }) => {
    if (app.command === "npm" && !app.runScript?.args.includes("--")) args.add("--");
    args.add(portOption);
    args.add(getEndpoint(app, "http").property(EndpointProperty.TargetPort));
  });
}

/**
 * Adds a file for Node to run. If its folder has a `package.json`, npm installs its packages first.
 * @param appDirectory Relative to the apphost's folder.
 * @param scriptPath Relative to the app's folder.
 * @ats
 */
export function addNodeApp(
  builder: DistributedApplicationBuilder,
  name: string,
  appDirectory: string,
  scriptPath: string,
): NodeAppResource {
  return withNpm(add(new NodeAppResource(builder, name, "node", appDirectory), scriptPath));
}

/**
 * Adds a file for Bun to run. If its folder has a `package.json`, Bun installs its packages first.
 * @param appDirectory Relative to the apphost's folder.
 * @param scriptPath Relative to the app's folder.
 * @ats
 */
export function addBunApp(
  builder: DistributedApplicationBuilder,
  name: string,
  appDirectory: string,
  scriptPath: string,
): BunAppResource {
  return withBun(add(new BunAppResource(builder, name, "bun", appDirectory), scriptPath));
}

/**
 * Adds an app that a script of its `package.json` runs. Its packages are installed first, by default with npm.
 * @param appDirectory Relative to the apphost's folder.
 * @ats
 */
export function addJavaScriptApp(
  builder: DistributedApplicationBuilder,
  name: string,
  appDirectory: string,
  runScriptName = "dev",
): JavaScriptAppResource {
  return withRunScript(withNpm(add(new JavaScriptAppResource(builder, name, "npm", appDirectory))), runScriptName);
}

/**
 * Like `addJavaScriptApp`, with an `http` endpoint whose port the script gets as `--port`.
 * @param appDirectory Relative to the apphost's folder.
 * @ats
 */
export function addViteApp(
  builder: DistributedApplicationBuilder,
  name: string,
  appDirectory: string,
  runScriptName = "dev",
): ViteAppResource {
  const app = addServer(new ViteAppResource(builder, name, "npm", appDirectory), runScriptName, "--port");
  return withArgsCallback(app, async ({ args }) => {
    if (app.configPath === undefined || builder.executionContext.isPublishMode) return;
    requirePath(app, "Vite configuration", app.configPath);
    args.add("--config");
    args.add(app.configPath);
  });
}

/**
 * Has Vite's development server read the given configuration file.
 * @param configPath Relative to the app's folder.
 * @ats @atsTarget builder
 */
export function withViteConfig<T extends ViteAppResource>(resource: T, configPath: string): T {
  resource.builder.checkEditable();
  resource.configPath = configPath;
  return resource;
}

/**
 * Like `addJavaScriptApp`, with an `http` endpoint whose port the script gets as `-p`.
 * @param appDirectory Relative to the apphost's folder.
 * @ats
 */
export function addNextJsApp(
  builder: DistributedApplicationBuilder,
  name: string,
  appDirectory: string,
  runScriptName = "dev",
): NextJsAppResource {
  return addServer(new NextJsAppResource(builder, name, "npm", appDirectory), runScriptName, "-p");
}
