// Installs what an apphost's package.json asks for, with the package manager that the project uses.

import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { readJson } from "../../codegen/documents.js";
import { UserError } from "../../protocol/errors.js";
import { isJsonObject, type JsonObject } from "../../protocol/json.js";
import type { AppHost, GuestTools } from "../common/guest.js";

const LOCK_FILES = new Map([
  ["package-lock.json", "npm"],
  ["pnpm-lock.yaml", "pnpm"],
  ["yarn.lock", "yarn"],
  ["bun.lock", "bun"],
  ["bun.lockb", "bun"],
]);

/** What Aspire's scaffold declares in order to run an apphost. polyhost brings its own, or has no need of them. */
const TOOLING = /^(vscode-jsonrpc|tsx|typescript|typescript-eslint|eslint|nodemon|polyhost|@types\/node)$/;

export async function installDependencies({ directory }: AppHost, tools: GuestTools): Promise<void> {
  const file = join(directory, "package.json");
  const manifest = existsSync(file) ? readJson(file) : undefined;
  if (!isJsonObject(manifest)) return;
  const declared = [manifest.dependencies, manifest.devDependencies].filter(isJsonObject).flatMap(Object.keys);
  const needed = declared.filter((name) => !TOOLING.test(name));
  if (needed.length === 0) return;

  const manager = managerOf(manifest, directory);
  const inputs = [file, ...[...LOCK_FILES.keys()].map((name) => join(directory, name))];
  await tools.whenChanged("dependencies", inputs, async () => {
    if (!tools.which(manager)) {
      throw new UserError(`${file} has dependencies to install with ${manager}, which is not on PATH. Install it.`);
    }
    const flags = manager === "npm" ? ["--no-audit", "--no-fund"] : [];
    await tools.run(`Installing dependencies with ${manager}`, { command: manager, args: ["install", ...flags] });
    // The install may have written the lock file. If a package is deleted from node_modules, the install runs again.
    return [...inputs, ...needed.flatMap((name) => installedManifest(name, directory) ?? [])];
  });
}

function managerOf({ packageManager }: JsonObject, directory: string): string {
  const named = typeof packageManager === "string" ? /^(npm|pnpm|yarn|bun)(@|$)/.exec(packageManager)?.[1] : undefined;
  return named ?? [...LOCK_FILES].find(([name]) => existsSync(join(directory, name)))?.[1] ?? "npm";
}

function installedManifest(name: string, directory: string): string | undefined {
  const file = join(directory, "node_modules", name, "package.json");
  if (existsSync(file)) return file;
  return dirname(directory) === directory ? undefined : installedManifest(name, dirname(directory));
}
