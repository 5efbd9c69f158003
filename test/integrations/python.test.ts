import { expect, test } from "vitest";
import { PIP, PYTHON, UV } from "../conformance/targets/python.js";
import { startRun } from "../support/apphosts.js";
import { polyhost } from "../support/commands.js";
import { describeWith } from "../support/toolchains.js";
import { appHostWith, linesOf } from "./apphost.js";

const REQUIREMENTS = ["fastapi==0.120.0", "uvicorn==0.38.0"];
const API = `import sys
from fastapi import FastAPI
app = FastAPI()
@app.get("/")
def root():
    return sys.prefix
`;

async function expectServed(call: string, files: Record<string, string>, environment: string): Promise<void> {
  const body = `await builder.addUvicornApp("api", "my api", "main:app")${call}.withHttpHealthCheck();`;
  const cwd = appHostWith(["Python"], body, { "my api/main.py": API, ...files });
  const run = startRun({ cwd });
  await run.waitFor(/^api +\* (Running, healthy|Failed|Exited)/m);
  const [, url] = await run.waitFor(/^api +\* (http\S+)/m);
  expect(await (await fetch(url!)).json()).toBe(`${cwd}/my api/${environment}`);
  expect((await run.stop()).code).toBe(0);
}

describeWith([PYTHON, PIP], "Python apps", () => {
  test("FastAPI is installed by pip and served by Uvicorn", () =>
    expectServed("", { "my api/requirements.txt": REQUIREMENTS.join("\n") }, ".venv"));

  test("a script, a module and a program share one environment, and what is missing is named", async () => {
    const body = `const { EntrypointType } = await import("./.aspire/modules/aspire.mjs");
      await builder.addPythonApp("script", "app", "main.py").withArgs(["a b"]);
      await builder.addPythonApp("module", "app", "other.py").withEntrypoint(EntrypointType.Module, "main");
      await builder.addPythonExecutable("program", "app", "pip").withArgs(["--version"]);
      await builder.addPythonApp("no-script", "app", "mian.py");
      await builder.addPythonModule("no-folder", "nowhere", "main");
      await builder.addPythonModule("no-env", "app", "main").withVirtualEnvironment("env", { createIfNotExists: false });`;
    const cwd = appHostWith(["Python"], body, { "app/main.py": "import sys; print(sys.prefix, sys.argv[1:])" });
    const { stdout } = await polyhost(["run"], { cwd });
    expect(linesOf(stdout, "script")).toEqual([`${cwd}/app/.venv ['a b']`]);
    expect(linesOf(stdout, "module")).toEqual([`${cwd}/app/.venv []`]);
    expect(linesOf(stdout, "program")[0]).toContain(`from ${cwd}/app/.venv/`);
    expect(["no-script", "no-folder", "no-env"].map((name) => linesOf(stdout, name, "*").at(-1))).toEqual([
      `FailedToStart: The script ${cwd}/app/mian.py does not exist.`,
      `FailedToStart: The folder ${cwd}/nowhere does not exist.`,
      `FailedToStart: The virtual environment ${cwd}/app/env does not exist.`,
    ]);
    expect((await polyhost(["run"], { cwd })).stdout).not.toContain("venv-creator");
  });
});

describeWith([PYTHON, UV], "Python apps with uv", () => {
  test("FastAPI is installed into the chosen environment", () => {
    const project = `[project]\nname = "api"\nversion = "0"\ndependencies = ${JSON.stringify(REQUIREMENTS)}\n`;
    return expectServed('.withUv().withVirtualEnvironment("env")', { "my api/pyproject.toml": project }, "env");
  });
});
