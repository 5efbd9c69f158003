// Finds a Python that is new enough.

import { existsSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../../protocol/errors.js";
import type { AppHost, GuestTools } from "../common/guest.js";

const OLDEST_MINOR = 11;
const NAMES = ["python3", "python", "python3.14", "python3.13", "python3.12", "python3.11", "py"];
const HOW_TO_INSTALL = "Install it with your system's package manager, or from https://www.python.org/downloads/.";

export interface Python {
  path: string;
  /** Changes when the interpreter is replaced. */
  identity: string;
}

export function pythonIn(environment: string): string {
  return join(environment, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
}

/** The interpreter of the project's own `.venv`, or else the first on PATH. */
export async function findPython({ directory }: AppHost, tools: GuestTools): Promise<Python> {
  const own = [pythonIn(join(directory, ".venv"))].filter(existsSync);
  const candidates = [...own, ...NAMES.flatMap((name) => tools.which(name) ?? [])];
  let firstFault: UserError | undefined;
  for (const path of candidates) {
    const python = { path, identity: `${path} ${realpathSync(path)} ${statSync(path).mtimeMs}` };
    try {
      await tools.whenChanged("python", [], () => requireVersion(path, tools), python.identity);
      return python;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      firstFault ??= error;
    }
  }
  throw firstFault ?? needsPython("there is no python3 on PATH");
}

async function requireVersion(path: string, tools: GuestTools): Promise<void> {
  const output = await tools.run("", { command: path, args: ["--version"] }).catch(() => "");
  const [found, major, minor] = /Python (\d+)\.(\d+)\S*/.exec(output) ?? [];
  if (found === undefined) throw needsPython(`${path} does not run`);
  if (Number(major) < 3 || Number(minor) < OLDEST_MINOR) throw needsPython(`${path} is ${found}`);
}

function needsPython(fault: string): UserError {
  return new UserError(`A Python apphost needs Python 3.${OLDEST_MINOR} or later, and ${fault}. ${HOW_TO_INSTALL}`);
}
