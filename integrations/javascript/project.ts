// What an app's folder says about how to build it.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "polyhost/ats";
import type { JavaScriptAppResource } from "./resources.js";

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
