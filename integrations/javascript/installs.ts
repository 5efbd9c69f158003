// How each package manager gets into an image, installs there, and drops the development packages.

import { UsageError } from "polyhost/ats";
import { shellLine } from "polyhost/hosting";
import { hasFile, packageFileOf } from "./project.js";
import type { JavaScriptAppResource, PackageManager } from "./resources.js";

const DEFAULT_PNPM = "10";

/** The shell commands that install an app's packages in its image. */
export interface Install {
  /** Adds the package manager to Node's image. */
  setUp?: string;
  install: string;
  prune: string;
  /** The folder that it keeps its downloads in. */
  cache: string;
}

export function managerOf(app: JavaScriptAppResource): PackageManager {
  return app.packageManager ?? { command: "npm", installArgs: [], installsItself: true };
}

export function installOf(app: JavaScriptAppResource): Install {
  const { command, installCommand, installArgs } = managerOf(app);
  const install = (frozen: string, ...lockFiles: string[]) => {
    const defaults = hasFile(app, ...lockFiles) ? [frozen] : [];
    return shellLine(command, "install", ...(installArgs.length > 0 ? installArgs : defaults));
  };
  switch (command) {
    case "npm": {
      const isLocked = hasFile(app, "package-lock.json", "npm-shrinkwrap.json");
      return {
        install: shellLine("npm", installCommand ?? (isLocked ? "ci" : "install"), ...installArgs),
        prune: shellLine("npm", "prune", ...installArgs, "--omit=dev"),
        cache: "/root/.npm",
      };
    }
    case "pnpm":
      return {
        setUp: addGlobally(`pnpm@${pinnedVersionOf(app, "pnpm") ?? DEFAULT_PNPM}`),
        install: install("--frozen-lockfile", "pnpm-lock.yaml"),
        // pnpm asks before it removes anything, unless CI is set.
        prune: "CI=true pnpm prune --prod --ignore-scripts",
        cache: "/root/.local/share/pnpm/store",
      };
    case "bun":
      return {
        install: install("--frozen-lockfile", "bun.lock", "bun.lockb"),
        prune: "rm -rf node_modules && bun install --production",
        cache: "/root/.bun/install/cache",
      };
    case "yarn":
      return yarnInstallOf(app, (frozen) => install(frozen, "yarn.lock"));
  }
}

function yarnInstallOf(app: JavaScriptAppResource, install: (frozen: string) => string): Install {
  const version = pinnedVersionOf(app, "yarn");
  const isPinnedModern = version !== undefined && !version.startsWith("1.");
  const setUp = isPinnedModern
    ? addGlobally(`@yarnpkg/cli-dist@${version}`)
    : `command -v yarn || ${addGlobally("yarn")}`;
  if (!isPinnedModern && !hasFile(app, ".yarnrc.yml")) {
    const prune = `${install("--frozen-lockfile")} --production`;
    return { setUp, install: install("--frozen-lockfile"), prune, cache: "/usr/local/share/.cache/yarn" };
  }
  return {
    setUp,
    install: install("--immutable"),
    prune: "yarn workspaces focus --all --production",
    cache: "/root/.yarn/berry",
  };
}

/** The install is forced, since the image may have a link of that name. */
function addGlobally(name: string): string {
  return shellLine("npm", "install", "--global", "--force", name);
}

function pinnedVersionOf(app: JavaScriptAppResource, command: string): string | undefined {
  const { packageManager } = packageFileOf(app);
  if (typeof packageManager !== "string" || !packageManager.startsWith(`${command}@`)) return undefined;
  const version = /@(\d+\.\d+\.\d+(?:-[\w.]+)?)(?:\+[\w.]+)?$/.exec(packageManager)?.[1];
  if (version === undefined)
    throw new UsageError(`Its package.json's packageManager, '${packageManager}', names no exact version.`);
  return version;
}
