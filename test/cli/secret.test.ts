import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { appHostFolder } from "../support/apphosts.js";
import { folderWith, generateSdk, POLYHOST, polyhost, REPOSITORY, succeed, writeFiles } from "../support/commands.js";

async function project(body = "", files: Record<string, string> = {}) {
  const options = { cwd: appHostFolder(body, files), env: { APPDATA: folderWith() } };
  const secret = (...args: string[]) => polyhost(["secret", ...args], options);
  return { options, secret, file: (await secret("path")).stdout.trim() };
}

test("secrets are set, read, listed and deleted, in a file that only its owner can read", async () => {
  const { options, secret, file } = await project();
  expect(await secret("delete", "a")).toMatchObject({ code: 10, stdout: "" });
  expect(existsSync(dirname(file))).toBe(false);
  expect((await secret("set", "b", "--", "-hunter2")).output).toBe("Stored 'b'.\n");
  await succeed("sh", ["-c", `printf 'one\\ntwo\\n' | node "${POLYHOST}" secret set A:x`], options);

  expect((await secret("get", "a:X")).stdout).toBe("one\ntwo\n");
  expect((await secret("list")).stdout).toBe('A:x  "one\\ntwo"\nb    -hunter2\n');
  expect([file, dirname(file)].map((path) => statSync(path).mode & 0o777)).toEqual([0o600, 0o700]);
  await secret("delete", "a:x");
  const listed = await polyhost(["secret", "list", "--format", "json", "--project", options.cwd], { env: options.env });
  expect(JSON.parse(listed.stdout)).toEqual({ b: "-hunter2" });
  expect((await secret("get", "a:x")).code).toBe(10);
});

test("a mistake is named, without the value, and changes nothing", async () => {
  const { secret, file } = await project();
  expect((await secret("set", "a", "-hunter2")).stderr).toMatch(/^error: unknown option\. Put -- before[^2]*$/);
  expect((await secret("set", "a")).stderr).toBe("error: Give the value after the key, or on standard input.\n");
  const broken = '{\n"a": hunter2\n}';
  writeFiles(dirname(file), { "secrets.json": broken });
  expect((await secret("set", "b", "1")).stderr).toBe(`error: ${file}:2: this is not valid JSON (invalid symbol).\n`);
  expect([readdirSync(dirname(file)), readFileSync(file, "utf8")]).toEqual([["secrets.json"], broken]);
});

test("a file of the user's keeps its comments and its link, and outlives a crashed writer", async () => {
  const { secret, file } = await project();
  const own = folderWith({
    "s.json": '\uFEFF{\n  // Mine\n  "P": { "a": 1 },\n}',
    "s.json.lock": "",
    "s.json.tmp": "{",
  });
  utimesSync(join(own, "s.json.lock"), 0, 0);
  mkdirSync(dirname(file), { recursive: true });
  symlinkSync(join(own, "s.json"), file);
  await secret("set", "p:A", "2");
  expect(readFileSync(file, "utf8")).toBe('{\n  // Mine\n  "P": { "a": "2" },\n}');
  expect([lstatSync(file).isSymbolicLink(), readdirSync(own)]).toEqual([true, ["s.json"]]);
});

test("processes that write at once lose no entry", async () => {
  const file = join(folderWith(), "secrets.json");
  const writer = `import { settingsFiles } from ${JSON.stringify(join(dirname(POLYHOST), "project/settings-files.js"))};
    const [file, name] = process.argv.slice(1);
    await settingsFiles.change(file, () => [[name, ""]]);
    while (!["a", "b", "c"].every((one) => settingsFiles.read(file).some(([key]) => key === one))) {
      await settingsFiles.change(file, () => [[name, ""]]);
    }
    for (let n = 0; n < 40; n++) await settingsFiles.change(file, () => [[name + n, "v"]]);`;
  await Promise.all(["a", "b", "c"].map((name) => succeed("node", ["--input-type=module", "-e", writer, file, name])));
  expect(Object.keys(JSON.parse(readFileSync(file, "utf8")))).toHaveLength(123);
});

test("an app that an SDK serves by itself reads the files of settings too", async () => {
  const cwd = folderWith({
    "appsettings.json": '{ "word": "served" }',
    "main.mjs": `import { createBuilder } from "./sdk/aspire.mts";
      console.log(await (await createBuilder()).getConfiguration().getConfigValue("word"));`,
  });
  await generateSdk("typescript", [], "sdk", cwd);
  const tsx = join(REPOSITORY, "node_modules/tsx/dist/cli.mjs");
  expect((await succeed(process.execPath, [tsx, "main.mjs"], { cwd })).stdout).toBe("served\n");
});

test("a run reads the secrets and the files beside the apphost, and without a terminal says what to set", async () => {
  const body = `await node("web", "console.log(process.env.K + process.env.W)")
    .withEnvironment("K", builder.addParameter("api-key")).withEnvironment("W", builder.addParameter("word"));`;
  const { options, secret } = await project(body, {
    "appsettings.json": '{ "Parameters": { "word": "base" } }',
    "appsettings.Test.json": '{ "Parameters": { "api-key": "test-" } }',
    "sub/file": "",
  });
  const run = (...args: string[]) => polyhost(["run", ...args], { ...options, cwd: join(options.cwd, "sub") });
  const missing = await run();
  expect(missing.stdout).toContain(
    "Set the variable Parameters__api_key, run 'polyhost secret set Parameters:api-key'",
  );
  expect(missing).toMatchObject({ code: 1, output: expect.not.stringContaining("Press Enter") });
  await secret("set", "Parameters:api-key", "stored-");
  expect((await run()).stdout).toContain("| stored-base");
  expect((await run("-e", "Test")).stdout).toContain("| test-base");

  writeFiles(options.cwd, { "appsettings.json": "[]" });
  expect((await run()).stderr).toMatch(/^apphost\.mts:2: .*appsettings\.json:1: the whole file must be an object\.\n$/);
});
