// How an apphost says what serves a JavaScript app once it is published.

import { posix } from "node:path";
import { ArgumentError } from "polyhost/ats";
import { withReference, type ResourceWithEndpoints } from "polyhost/hosting";
import { WEB_ROOT } from "./image.js";
import { checkScriptName } from "./package-managers.js";
import type { JavaScriptAppResource, NextJsAppResource, Serving } from "./resources.js";

/** @param files What other images then copy from the app's. */
function serve<T extends JavaScriptAppResource>(app: T, serving: Serving, files?: string): T {
  app.builder.checkEditable();
  app.serving = serving;
  if (files !== undefined) app.containerFileSources.splice(0, Infinity, files);
  return app;
}

function checkInside(parameter: string, path: string): string {
  const normal = posix.normalize(path.replaceAll("\\", "/")).replace(/(?<=.)\/$/, "");
  if (path.trim() !== "" && !/^(\/|[A-Za-z]:|\.\.(\/|$))/.test(normal)) return normal;
  throw new ArgumentError(parameter, `'${path}' has to be a relative path within the app's folder.`);
}

function checkOutputPath(path: string): string {
  if (!/[$*?[]/.test(path)) return checkInside("outputPath", path);
  throw new ArgumentError("outputPath", `A Dockerfile would take the $, *, ? or [ in '${path}' for a pattern.`);
}

function checkApiPath(path: string): string {
  if (/^(\/[\w.~-]+)+\/?$/.test(path)) return path.replace(/\/$/, "");
  throw new ArgumentError("apiPath", `'${path}' has to be a path such as /api, of letters, digits and . _ ~ or -.`);
}

/**
 * Publishes the app's build as files that YARP serves, on its `http` endpoint.
 * @param apiPath Such as `/api`. Requests under it go to `apiTarget`.
 * @param apiTarget The app is also given a reference to it.
 * @param outputPath The folder that the build writes.
 * @param stripPrefix Whether `apiPath` is taken off the requests that are forwarded.
 * @param targetEndpointName By default, the first endpoint of `apiTarget` that speaks HTTP.
 * @ats @atsTarget builder
 */
export function publishAsStaticWebsite<T extends JavaScriptAppResource>(
  resource: T,
  apiPath?: string,
  apiTarget?: ResourceWithEndpoints,
  outputPath = "dist",
  stripPrefix = false,
  targetEndpointName?: string,
): T {
  const site = { call: "publishAsStaticWebsite", outputPath: checkOutputPath(outputPath) } as const;
  if (apiPath === undefined && !apiTarget) return serve(resource, { ...site, api: undefined }, WEB_ROOT);
  if (apiPath === undefined || !apiTarget) {
    throw new ArgumentError(apiTarget ? "apiPath" : "apiTarget", "Give both apiPath and apiTarget, or neither.");
  }
  const path = checkApiPath(apiPath);
  withReference(resource, apiTarget);
  const api = { path, target: apiTarget, endpointName: targetEndpointName, stripsPrefix: stripPrefix };
  return serve(resource, { ...site, api }, WEB_ROOT);
}

/**
 * Publishes a server that the app's build writes, for Node to run.
 * @param entryPoint Relative to the app's folder, such as `build/index.js`, or else to `outputPath`.
 * @param outputPath The only folder that the image keeps.
 * @ats @atsTarget builder
 */
export function publishAsNodeServer<T extends JavaScriptAppResource>(
  resource: T,
  entryPoint: string,
  outputPath = ".",
): T {
  const [given, kept] = [checkInside("entryPoint", entryPoint), checkOutputPath(outputPath)];
  const paths = { entryPoint: given.startsWith(`${kept}/`) ? given : posix.join(kept, given), outputPath: kept };
  return serve(resource, { call: "publishAsNodeServer", ...paths }, posix.join("/app", paths.outputPath));
}

/**
 * Publishes the built app with its production packages, for a script of its `package.json` to run.
 * @param runScriptArguments They follow the script's name, and a shell reads them, as in `-- --port $PORT`.
 * @ats @atsTarget builder
 */
export function publishAsPackageScript<T extends JavaScriptAppResource>(
  resource: T,
  scriptName = "start",
  runScriptArguments?: string,
): T {
  checkScriptName("scriptName", scriptName);
  return serve(resource, { call: "publishAsPackageScript", scriptName, scriptArguments: runScriptArguments ?? "" });
}

/**
 * The earlier name of `publishAsPackageScript`.
 * @deprecated Use `publishAsPackageScript`.
 * @ats @atsTarget builder
 */
export function publishAsNpmScript<T extends JavaScriptAppResource>(
  resource: T,
  startScriptName = "start",
  runScriptArguments?: string,
): T {
  return publishAsPackageScript(resource, checkScriptName("startScriptName", startScriptName), runScriptArguments);
}

/**
 * Publishes the app even if its `next.config` does not mention `standalone`, as when another file sets that.
 * @ats @atsTarget builder
 */
export function disableBuildValidation<T extends NextJsAppResource>(resource: T): T {
  resource.builder.checkEditable();
  resource.checksStandalone = false;
  return resource;
}
