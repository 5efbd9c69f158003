// Follows a tutorial as its reader does, with polyhost installed from its packed package.

import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { folderWith, REPOSITORY, succeed, type Result } from "../support/commands.js";

export type Environment = Record<string, string | undefined>;

/** Gives the variables under which `polyhost` is the installed command, and nothing points at this checkout. */
export async function installPolyhost(): Promise<Environment> {
  const cwd = folderWith();
  const { stdout } = await succeed("npm", ["pack", REPOSITORY, "--ignore-scripts", "--silent"], { cwd });
  const options = ["--global", `--prefix=${cwd}`, "--prefer-offline", "--no-audit", "--no-fund"];
  await succeed("npm", ["install", ...options, `./${stdout.trim()}`], { cwd });
  return { PATH: [join(cwd, "bin"), process.env.PATH].join(delimiter), POLYHOST_BIN: undefined };
}

/** The files that a page gives after the words "save this as `path`:". Of two with one path, the later counts. */
export function savedFiles(page: string): Record<string, string> {
  const text = readFileSync(join(REPOSITORY, page), "utf8");
  const files = text.matchAll(/save this as `([^`]+)`:\n\n```\w+\n([^]*?)^```$/gim);
  return Object.fromEntries([...files].map(([, path, content]) => [path, content]));
}

export function runScript(script: string, cwd: string, env: Environment): Promise<Result> {
  return succeed("sh", ["-ec", `exec 2>&1\n${script}`], { cwd, env });
}
