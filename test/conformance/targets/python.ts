import { existsSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { REPOSITORY, run, succeed, type Result, type RunOptions } from "../../support/commands.js";
import type { Toolchain } from "../../support/toolchains.js";
import type { Target } from "../suite.js";

const RUNTIME = join(REPOSITORY, "generators/python/runtime");

export const PYTHON: Toolchain = {
  name: "Python 3.11",
  probe: ["python3", "-c", "import sys; sys.exit(sys.version_info < (3, 11))"],
  howToInstall: "Install Python 3.11 or later as python3.",
};
export const MYPY: Toolchain = { name: "mypy", probe: ["mypy", "--version"], howToInstall: "Run `pip install mypy`." };
export const RUFF: Toolchain = { name: "ruff", probe: ["ruff", "--version"], howToInstall: "Run `pip install ruff`." };
export const UV: Toolchain = { name: "uv", probe: ["uv", "--version"], howToInstall: "Run `pip install uv`." };
export const PIP: Toolchain = {
  name: "Python's ensurepip",
  probe: ["python3", "-c", "import ensurepip"],
  howToInstall: "On Debian, install python3-venv.",
};

/** Runs Python in a project, with the SDK in its `sdk/` on the path. */
export function runPython(project: string, args: string[], env?: RunOptions["env"]): Promise<Result> {
  return run("python3", args, { cwd: project, env: { PYTHONPATH: join(project, "sdk"), ...env } });
}

/** Each worker has a cache of its own, which spares it checking the standard library again. */
export function mypyArguments(paths: string[]): string[] {
  const cache = join(inject("scratch"), `mypy-${process.env.VITEST_POOL_ID}`);
  return ["--strict", "--python-version", "3.11", "--cache-dir", cache, ...paths];
}

export const python: Target = {
  language: "python",
  toolchains: [PYTHON],
  checkers: [MYPY, RUFF],
  async check(project) {
    const driver = existsSync(join(project, "driver.py")) ? ["driver.py"] : [];
    const options = { cwd: project, env: { RUFF_NO_CACHE: "true", PYTHONPATH: undefined } };
    await succeed("ruff", ["check", "sdk", RUNTIME, ...driver], options);
    await succeed("ruff", ["format", "--diff", RUNTIME, ...driver], options);
    await succeed("mypy", mypyArguments(["sdk", ...driver]), options);
    // Modules are imported only as their names are used, so a fault in one would otherwise stay hidden.
    const useEveryName = `
import importlib, pathlib
for init in pathlib.Path().glob("**/__init__.py"):
    package = importlib.import_module(".".join(init.parent.parts))
    for name in getattr(package, "__all__", ()):
        try:
            getattr(package, name)
        except Exception as error:
            # A variable is fetched, and there is no server here.
            if getattr(error, "code", None) != "CONNECTION_FAILED":
                raise`;
    const env = { POLYHOST_BIN: join(project, "no-polyhost") };
    await succeed("python3", ["-W", "error", "-c", useEveryName], { cwd: join(project, "sdk"), env });
  },
  runDriver: (project) => runPython(project, ["-X", "dev", "driver.py"]),
};
