// Installs an apphost's own dependencies into a virtual environment, if it has any.

import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { readText } from "../../codegen/documents.js";
import { UserError } from "../../protocol/errors.js";
import type { AppHost, GuestTools } from "../common/guest.js";
import { pythonIn, type Python } from "./interpreter.js";

const REQUIREMENTS = "apphost_requirements.txt";
const LOCK = "pylock.apphost.toml";

/** Aspire's scaffold lists the SDK in both files. It is on PYTHONPATH instead, which needs no build and no network. */
const SDK_REQUIREMENT = /^(-e\s*|--editable[\s=]+)?(\.[/\\])?\.aspire[/\\]modules[/\\]?$/;
const SDK_PACKAGE = /^name\s*=\s*["']aspire[-_]app["']/m;

/** Gives the interpreter to run the apphost with. */
export async function withDependencies({ directory }: AppHost, tools: GuestTools, python: Python): Promise<string> {
  const uv = tools.which("uv");
  const source = sourceOf(directory, uv !== undefined);
  if (source === undefined) return python.path;

  const environment = join(directory, ".aspire/venv");
  const installed = pythonIn(environment);
  const inputs = [...withIncludes(join(directory, source)), join(environment, "pyvenv.cfg")];
  const run = (label: string, command: string, args: string[]) => tools.run(label, { command, args });
  const install = async () => {
    // The environment is made anew, so that a package that is no longer listed is removed.
    if (uv) await run("", uv, ["venv", "--quiet", "--clear", "--python", python.path, environment]);
    else await run("Making a virtual environment", python.path, ["-m", "venv", "--clear", environment]);
    const label = `Installing ${source} with ${uv ? "uv" : "pip"}`;
    if (uv) await run(label, uv, ["pip", "install", "--python", installed, "-r", source]);
    else await run(label, installed, ["-m", "pip", "install", "--disable-pip-version-check", "-r", source]);
    return inputs;
  };
  await tools.whenChanged("dependencies", inputs, install, `${python.identity} ${source}`);
  return installed;
}

/** The file to install from: the lock file if there is uv to read it. */
function sourceOf(directory: string, hasUv: boolean): string | undefined {
  const packages = textOf(join(directory, LOCK)).split(/^\[\[packages\]\]/m);
  const isLocked = packages.slice(1).some((entry) => !SDK_PACKAGE.test(entry));
  if (isLocked && hasUv) return LOCK;
  if (requirementsIn(join(directory, REQUIREMENTS)).some((line) => !SDK_REQUIREMENT.test(line))) return REQUIREMENTS;
  if (!isLocked) return undefined;
  throw new UserError(
    `${join(directory, LOCK)} has packages to install with uv, which is not on PATH. ` +
      `Install uv, or list the packages in ${REQUIREMENTS}.`,
  );
}

function textOf(file: string): string {
  return existsSync(file) ? readText(file) : "";
}

function requirementsIn(file: string): string[] {
  const lines = textOf(file).split("\n");
  return lines.map((line) => line.replace(/(^|\s)#.*/s, "").trim()).filter(Boolean);
}

/** A requirements file, and those that it names with `-r` or `-c`. */
function withIncludes(first: string): Set<string> {
  const files = new Set([first]);
  for (const file of files) {
    for (const line of requirementsIn(file)) {
      const [, included] = /^(?:-[rc]|--requirement|--constraint)[\s=]*["']?(.+?)["']?$/.exec(line) ?? [];
      if (included !== undefined) files.add(resolve(dirname(file), included));
    }
  }
  return files;
}
