// The generated image of a JavaScript app.

import { extname, posix } from "node:path";
import { UsageError } from "polyhost/ats";
import {
  dockerfileStageRun,
  env,
  expression,
  getEndpoint,
  requirePath,
  runWithMounts,
  shellLine,
  warnAbout,
  withEnvironmentCallback,
  withHttpEndpoint,
  type DockerfileStage,
  type EndpointReference,
  type ImageContext,
  type ImageRecipe,
  type RuntimeStage,
} from "polyhost/hosting";
import {
  hasFile,
  hasScript,
  installOf,
  managerOf,
  nodeVersionOf,
  requireScript,
  requireStandalone,
} from "./project.js";
import { BunAppResource, NextJsAppResource, type ApiProxy, type JavaScriptAppResource } from "./resources.js";

type Runtime = "node" | "bun";

export function recipeOf(app: JavaScriptAppResource): ImageRecipe {
  const { serving, buildScript, file } = app;
  const recipe: ImageRecipe = {
    ignored: [".next", ".nuxt", ".output", ".svelte-kit"],
    calls: [...(serving ? [serving.call] : []), ...(buildScript ? ["withBuildScript"] : [])],
    build: () => ({
      image: imageOf(app, managerRuntimeOf(app)),
      prepare: (stage) => addManager(app, stage),
      run: (stage) => build(app, stage),
    }),
  };
  const adapt = () => listenEverywhere(app);
  switch (serving?.call) {
    case "publishAsStaticWebsite":
      return { ...recipe, runtime: () => websiteStage(serving.outputPath), adapt: () => adaptToYarp(app, serving.api) };
    case "publishAsNodeServer": {
      const output = posix.join("/app", serving.outputPath);
      const runtime = () => serverStage(app, "node", ["node", asOperand(serving.entryPoint)], [[output, output]]);
      return { ...recipe, runtime, adapt };
    }
    case "publishAsPackageScript":
      return { ...recipe, runtime: () => scriptStage(app, serving.scriptName, serving.scriptArguments), adapt };
    case undefined:
      if (app instanceof NextJsAppResource) return { ...recipe, runtime: () => standaloneStage(app), adapt };
      return file === undefined ? recipe : { ...recipe, runtime: (context) => fileStage(app, file, context) };
  }
}

function managerRuntimeOf(app: JavaScriptAppResource): Runtime {
  return managerOf(app).command === "bun" ? "bun" : "node";
}

function imageOf(app: JavaScriptAppResource, runtime: Runtime): string {
  if (runtime === "bun") return "docker.io/oven/bun:1";
  // Native packages have to meet the same C library in both stages, and Bun's image is Debian.
  const meetsBun = app instanceof BunAppResource || managerRuntimeOf(app) === "bun";
  return `docker.io/library/node:${nodeVersionOf(app)}-${meetsBun ? "slim" : "alpine"}`;
}

function addManager(app: JavaScriptAppResource, stage: DockerfileStage): void {
  const { setUp } = installOf(app);
  if (setUp) dockerfileStageRun(stage, setUp);
  // Without node_modules, Yarn's packages are its cache, which has to travel with the app.
  if (managerOf(app).command === "yarn") env(stage, "YARN_ENABLE_GLOBAL_CACHE", "false");
}

function build(app: JavaScriptAppResource, stage: DockerfileStage): void {
  const script = buildScriptOf(app);
  if (!hasFile(app, "package.json")) return;
  const { install, prune, cache } = installOf(app);
  const mounts = [`type=cache,target=${cache},sharing=locked`];
  runWithMounts(stage, install, mounts);
  if (script) dockerfileStageRun(stage, shellLine(managerOf(app).command, "run", script.name, ...script.args));
  if (app.serving?.call === "publishAsPackageScript") runWithMounts(stage, prune, mounts);
  if (app instanceof NextJsAppResource) dockerfileStageRun(stage, "mkdir -p public");
  // .npmrc may hold a registry's token.
  dockerfileStageRun(stage, "rm -f .npmrc");
}

/** A server may need no build. Files that are to be served or copied do. */
function buildScriptOf(app: JavaScriptAppResource): { name: string; args: string[] } | undefined {
  const { buildScript, serving, file } = app;
  const isServer = serving !== undefined && serving.call !== "publishAsStaticWebsite";
  if (!buildScript && (isServer ? !hasScript(app, "build") : !serving && file !== undefined)) return undefined;
  const script = buildScript ?? { name: "build", args: [] };
  requirePath(app, "package file", "package.json");
  requireScript(app, script.name, "Add it, or name another with withBuildScript.");
  return script;
}

function serverStage(
  app: JavaScriptAppResource,
  runtime: Runtime,
  entrypoint: string[],
  copies: RuntimeStage["copies"] = [["/app", "/app"]],
): RuntimeStage {
  const variables = { NODE_ENV: "production" };
  return { image: imageOf(app, runtime), copies, variables, entrypoint, httpClient: runtime };
}

function fileStage(app: JavaScriptAppResource, file: string, context: ImageContext): RuntimeStage {
  const runtime = app instanceof BunAppResource ? "bun" : "node";
  const mayBeMade = app.buildScript !== undefined || ["postinstall", "prepare"].some((name) => hasScript(app, name));
  // Node also finds a file that is named without its ending.
  if (!mayBeMade && extname(file) !== "") requirePath(app, "script", file);
  return serverStage(app, runtime, [runtime, asOperand(context.pathOf("script", file))]);
}

function asOperand(path: string): string {
  return path.startsWith("-") ? `./${path}` : path;
}

function scriptStage(app: JavaScriptAppResource, name: string, scriptArguments: string): RuntimeStage {
  const { command } = managerOf(app);
  // Without a script of that name, npm starts server.js.
  if (name !== "start" || !hasFile(app, "server.js"))
    requireScript(app, name, "Name another in publishAsPackageScript.");
  const needsSeparator = command === "npm" && !scriptArguments.split(/\s+/).includes("--");
  const words = ["exec", shellLine(command, "run", name), scriptArguments.trim(), needsSeparator ? "--" : "", '"$@"'];
  const entrypoint = ["/bin/sh", "-c", words.filter(Boolean).join(" "), "sh"];
  return { ...serverStage(app, managerRuntimeOf(app), entrypoint), prepare: (stage) => addManager(app, stage) };
}

function standaloneStage(app: NextJsAppResource): RuntimeStage {
  if (app.checksStandalone) requireStandalone(app);
  const assets = ["/app/.next/static", "/app/public"].map((path): [string, string] => [path, path]);
  return serverStage(app, "node", ["node", "server.js"], [["/app/.next/standalone", "/app"], ...assets]);
}

/** Frameworks read one of these, and an engine sets `HOSTNAME` to the container's name. */
function listenEverywhere(app: JavaScriptAppResource): void {
  // First, so that the apphost's own outrank them.
  app.environmentSteps.unshift((variables) => {
    for (const name of ["HOST", "HOSTNAME"]) variables.set(name, { term: expression`0.0.0.0`.term });
  });
}

export const WEB_ROOT = "/app/wwwroot";
const YARP_PORT = 5000;

export function websiteStage(outputPath: string): RuntimeStage {
  return {
    image: "mcr.microsoft.com/dotnet/nightly/yarp:2.3-preview",
    copies: [[posix.join("/app", outputPath), WEB_ROOT]],
    // .NET's images have this user, but run as root.
    user: "1654:1654",
    // The image's own also names a configuration file.
    entrypoint: ["dotnet", "/app/yarp.dll"],
  };
}

export function adaptToYarp(app: JavaScriptAppResource, api: ApiProxy | undefined): void {
  withHttpEndpoint(app, { targetPort: YARP_PORT });
  app.argumentSteps.push((args) => {
    if (args.splice(0).length > 0) warnAbout(app, "Its arguments are not published, since YARP serves its files.");
  });
  withEnvironmentCallback(app, async ({ environment }) => {
    environment.set("YARP_ENABLE_STATIC_FILES", "true");
    if (!api) return;
    const route = "REVERSEPROXY__ROUTES__api";
    environment.set(`${route}__CLUSTERID`, "api");
    environment.set(`${route}__MATCH__PATH`, `${api.path}/{**catch-all}`);
    if (api.stripsPrefix) environment.set(`${route}__TRANSFORMS__0__PATHREMOVEPREFIX`, api.path);
    environment.set("REVERSEPROXY__CLUSTERS__api__DESTINATIONS__destination1__ADDRESS", destinationOf(api));
  });
}

function destinationOf({ target, endpointName }: ApiProxy): EndpointReference {
  const withScheme = (scheme: string) => target.endpoints.find((endpoint) => endpoint.scheme === scheme)?.name;
  const name = endpointName ?? withScheme("http") ?? withScheme("https");
  if (name !== undefined) return getEndpoint(target, name);
  throw new UsageError(
    `It forwards to '${target.name}', which has no HTTP endpoint. Declare one with withHttpEndpoint.`,
  );
}
