// What an app's folder says about how to build it.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "polyhost/ats";
import { shellLine } from "polyhost/hosting";
import type { JavaScriptAppResource, PackageManager } from "./resources.js";

const DEFAULT_NODE = "22";

export interface PackageFile {
  scripts?: Record<string, unknown>;
  /** Such as `pnpm@10.4.1`. */
  packageManager?: unknown;
}

export function hasFile({ workingDirectory }: JavaScriptAppResource, ...names: string[]): boolean {
  return names.some((name) => existsSync(join(workingDirectory, name)));
}

/** The text of a file of the app, or "" if there is none. */
function textOf(app: JavaScriptAppResource, name: string): string {
  return hasFile(app, name) ? readFileSync(join(app.workingDirectory, name), "utf8") : "";
}

export function packageFileOf(app: JavaScriptAppResource): PackageFile {
  try {
    return (JSON.parse(textOf(app, "package.json").trim() || "{}") ?? {}) as PackageFile;
  } catch (error) {
    const file = join(app.workingDirectory, "package.json");
    throw new UsageError(`${file} is not JSON: ${(error as Error).message}`, { cause: error });
  }
}

export function hasScript(app: JavaScriptAppResource, name: string): boolean {
  return typeof packageFileOf(app).scripts?.[name] === "string";
}

export function requireScript(app: JavaScriptAppResource, name: string, remedy: string): void {
  if (!hasScript(app, name))
    throw new UsageError(`${join(app.workingDirectory, "package.json")} has no script '${name}'. ${remedy}`);
}

export function nodeVersionOf(app: JavaScriptAppResource): string {
  const pinned = [".nvmrc", ".node-version"].map((name) => /^\s*v?(\d+)/m.exec(textOf(app, name)));
  const found = [...pinned, /^node(?:js)?\s+v?(\d+)/m.exec(textOf(app, ".tool-versions"))].find(Boolean);
  return found?.[1] ?? DEFAULT_NODE;
}

export function requireStandalone(app: JavaScriptAppResource): void {
  const configs = ["js", "mjs", "cjs", "ts", "mts"].map((ending) => textOf(app, `next.config.${ending}`));
  if (configs.some((text) => text.includes("standalone"))) return;
  throw new UsageError(
    `Its image needs output: "standalone" in the next.config file of ${app.workingDirectory}. ` +
      "If that is set in some other way, call disableBuildValidation.",
  );
}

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
