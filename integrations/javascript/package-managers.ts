import { ArgumentError } from "polyhost/ats";
import type { JavaScriptAppResource, PackageManager } from "./resources.js";

function use<T extends JavaScriptAppResource>(
  resource: T,
  command: PackageManager["command"],
  installsItself: boolean,
  installArgs: string[],
  installCommand?: string,
): T {
  resource.builder.checkEditable();
  resource.packageManager = { command, installsItself, installArgs, installCommand };
  return resource;
}

/**
 * Installs the app's packages, and runs its scripts, with npm.
 * @param install With `false`, the installer is left for you to start.
 * @param installCommand By default `install`, or `ci` in the image of an app that has a lock file.
 * @ats
 */
export function withNpm<T extends JavaScriptAppResource>(
  resource: T,
  install = true,
  installCommand?: string,
  installArgs: string[] = [],
): T {
  return use(resource, "npm", install, installArgs, installCommand);
}

/**
 * Installs the app's packages, and runs its scripts, with Yarn.
 * @param install With `false`, the installer is left for you to start.
 * @ats
 */
export function withYarn<T extends JavaScriptAppResource>(resource: T, install = true, installArgs: string[] = []): T {
  return use(resource, "yarn", install, installArgs);
}

/**
 * Installs the app's packages, and runs its scripts, with pnpm.
 * @param install With `false`, the installer is left for you to start.
 * @ats
 */
export function withPnpm<T extends JavaScriptAppResource>(resource: T, install = true, installArgs: string[] = []): T {
  return use(resource, "pnpm", install, installArgs);
}

/**
 * Installs the app's packages, and runs its scripts, with Bun.
 * @param install With `false`, the installer is left for you to start.
 * @ats
 */
export function withBun<T extends JavaScriptAppResource>(resource: T, install = true, installArgs: string[] = []): T {
  return use(resource, "bun", install, installArgs);
}

/**
 * Runs the app through a script of its `package.json`.
 * @param args They follow the script's name as they are. npm keeps for itself the options that come before `--`.
 * @ats
 */
export function withRunScript<T extends JavaScriptAppResource>(
  resource: T,
  scriptName: string,
  args: string[] = [],
): T {
  resource.builder.checkEditable();
  resource.runScript = { name: checkScriptName("scriptName", scriptName), args };
  return resource;
}

/**
 * Names the script that builds the app in its image. By default that is `build`, or none for a file that Node or Bun runs.
 * @param args They follow the script's name as they are. npm keeps for itself the options that come before `--`.
 * @ats
 */
export function withBuildScript<T extends JavaScriptAppResource>(
  resource: T,
  scriptName: string,
  args: string[] = [],
): T {
  resource.builder.checkEditable();
  resource.buildScript = { name: checkScriptName("scriptName", scriptName), args };
  return resource;
}

export function checkScriptName(parameter: string, name: string): string {
  if (name.trim() === "") throw new ArgumentError(parameter, "The script's name may not be empty.");
  return name;
}
