import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { PIP, PYTHON, UV } from "../../conformance/targets/python.js";
import { folderWith, polyhost, startPolyhost, succeed, writeFiles } from "../../support/commands.js";
import { describeWith } from "../../support/toolchains.js";

/** As Aspire scaffolds them. */
const SDK_ONLY = {
  "apphost_requirements.txt": "# The SDK\n-e .aspire/modules\n",
  "pylock.apphost.toml": `lock-version = '1.0'\ncreated-by = 'test'\n\n[[packages]]\nname = "aspire_app"\neditable = true\n\n[packages.directory]\npath = ".aspire/modules"\n`,
};

function appHost(body: string, files: Record<string, string> = {}): string {
  const folder = join(folderWith(), "my äpp");
  writeFiles(folder, {
    "apphost.py": `from aspire_app import create_builder\nwith create_builder() as builder:\n    ${body}\n    builder.run()\n`,
    "aspire.config.json": JSON.stringify({ appHost: { path: "apphost.py", language: "python" } }),
    ...files,
  });
  return folder;
}

/** A PATH with only these programs, and no index to install from. */
function environmentWith(...programs: ("python3" | "uv")[]): Record<string, string> {
  const folder = folderWith();
  const find = { python3: "sys.executable", uv: "shutil.which('uv')" };
  for (const program of programs) {
    const path = execFileSync("python3", ["-c", `import shutil, sys; print(${find[program]})`], { encoding: "utf8" });
    symlinkSync(path.trim(), join(folder, program));
  }
  return { PATH: folder, UV_OFFLINE: "1", UV_CACHE_DIR: join(folder, "cache"), PIP_NO_INDEX: "1" };
}

/** Makes a wheel of the package `greeter`, and gives its file's name. */
async function wheelIn(folder: string, version: string): Promise<string> {
  const [contents, info] = [folderWith(), `greeter-${version}.dist-info`];
  const name = `greeter-${version}-py3-none-any.whl`;
  writeFiles(contents, {
    "greeter.py": `TEXT = "greeter ${version}"`,
    [`${info}/METADATA`]: `Metadata-Version: 2.1\nName: greeter\nVersion: ${version}\n`,
    [`${info}/WHEEL`]: "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    [`${info}/RECORD`]: "",
  });
  await succeed("python3", ["-m", "zipfile", "-c", join(folder, name), "greeter.py", info], { cwd: contents });
  return name;
}

async function outputOfRun(cwd: string, env?: Record<string, string>): Promise<string> {
  const { code, output } = await polyhost(["run"], { cwd, env });
  expect(code, output).toBe(0);
  return output;
}

describeWith([PYTHON], "a Python apphost", () => {
  test("runs as it is scaffolded, and ends quietly on Ctrl-C", async () => {
    const cwd = folderWith();
    expect((await polyhost(["init", "--language", "python"], { cwd })).code).toBe(0);
    const app = startPolyhost(["run"], { cwd });
    onTestFinished(async () => {
      await app.stop();
    });
    const [, url = ""] = await app.waitFor(/hello.*(http:\/\/localhost:\d+)/);
    await expect.poll(async () => (await fetch(url)).text(), { timeout: 120_000 }).toBe("Hello");
    expect((await app.stop()).output).not.toMatch(/Traceback|apphost\.py:/);
  });

  test("needs no install when its files name only the SDK", async () => {
    const cwd = appHost("print('from', builder.app_host_dir)", SDK_ONLY);
    expect(await outputOfRun(cwd, environmentWith("python3"))).toContain(`from ${cwd}`);
    expect(existsSync(join(cwd, ".aspire/venv"))).toBe(false);
  });

  test.each([
    ["builder.add_parameter(", /apphost\.py", line 3\n[^]*SyntaxError/],
    ["builder.add_parameter(7)", /apphost\.py:3: .*\[TYPE_MISMATCH\]/],
  ])("%s fails the run with its place", async (statement, message) => {
    const { code, output } = await polyhost(["run"], { cwd: appHost(statement) });
    expect(output).toMatch(message);
    expect(output).not.toMatch(/Traceback|aspire_app/);
    expect(code).not.toBe(0);
  });

  test("a missing or old Python is named, with the remedy, and a newer one further on is found", async () => {
    const [cwd, env] = [appHost("pass"), environmentWith()];
    const { PATH = "" } = env;
    expect((await polyhost(["run"], { cwd, env })).stderr).toMatch(/3\.11 or later, and there is no python3.* Install/);

    writeFiles(PATH, { python3: "#!/bin/sh\necho Python 3.9.2" });
    chmodSync(join(PATH, "python3"), 0o755);
    expect((await polyhost(["run"], { cwd, env })).stderr).toMatch(/python3 is Python 3\.9\.2\. Install/);

    symlinkSync(join(environmentWith("python3").PATH ?? "", "python3"), join(PATH, "python3.12"));
    await outputOfRun(cwd, env);
  });

  describeWith([UV], "with uv", () => {
    test("has its requirements installed only when they change, included files too", async () => {
      const cwd = appHost("import greeter; print(greeter.TEXT)", { "apphost_requirements.txt": "-r more.txt" });
      const env = environmentWith("python3", "uv");
      writeFiles(cwd, { "more.txt": `./${await wheelIn(cwd, "1")}` });
      expect(await outputOfRun(cwd, env)).toMatch(/Installing .* with uv[^]*greeter 1/);
      expect(await outputOfRun(cwd, env)).not.toContain("Installing");
      writeFiles(cwd, { "more.txt": `./${await wheelIn(cwd, "2")}` });
      expect(await outputOfRun(cwd, env)).toContain("greeter 2");

      writeFiles(cwd, { "more.txt": "./missing-1-py3-none-any.whl" });
      expect((await polyhost(["run"], { cwd, env })).stderr).toMatch(/with uv failed:[^]*missing/);
    });

    test("has its lock file installed, and says so if there is no uv for that", async () => {
      const cwd = appHost("import greeter; print(greeter.TEXT)");
      const wheel = await wheelIn(cwd, "1");
      const hash = createHash("sha256")
        .update(readFileSync(join(cwd, wheel)))
        .digest("hex");
      const entry = `name = "greeter"\nversion = "1"\nwheels = [{ path = "${wheel}", hashes = { sha256 = "${hash}" } }]`;
      writeFiles(cwd, { "pylock.apphost.toml": `lock-version = "1.0"\ncreated-by = "test"\n[[packages]]\n${entry}` });
      const { stderr } = await polyhost(["run"], { cwd, env: environmentWith("python3") });
      expect(stderr).toContain("with uv, which is not on PATH");
      expect(await outputOfRun(cwd, environmentWith("python3", "uv"))).toContain("greeter 1");
    });
  });

  describeWith([PIP], "without uv", () => {
    test("has its requirements installed by pip", async () => {
      const cwd = appHost("import greeter; print(greeter.TEXT)");
      writeFiles(cwd, { "apphost_requirements.txt": `./${await wheelIn(cwd, "1")}` });
      expect(await outputOfRun(cwd, environmentWith("python3"))).toMatch(/with pip[^]*greeter 1/);
    });
  });
});
