import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { editFile, replaceFile } from "../../platform/files.js";
import { folderWith, REPOSITORY, succeed, writeFiles } from "../support/commands.js";

const read = (file: string) => fs.readFileSync(file, "utf8");
const modeOf = (file: string) => fs.statSync(file).mode & 0o7777;
const IMPORT = `import * as fs from "node:fs";
  import { editFile } from "${pathToFileURL(join(REPOSITORY, "dist/platform/files.js")).href}";`;
const nodeArgs = (code: string) => ["--input-type=module", "-e", IMPORT + code];

test.each([0o600, 0o664, 0o755, 0o444])("the mode %i stays", (mode) => {
  const file = join(folderWith({ a: "old" }), "a");
  fs.chmodSync(file, mode);
  replaceFile(file, "new");
  expect([read(file), modeOf(file)]).toEqual(["new", mode]);
});

test.runIf(process.getuid?.() === 0)("root leaves the owner as it is", () => {
  const file = join(folderWith({ a: "old" }), "a");
  fs.chownSync(file, 1234, 5678);
  replaceFile(file, "new");
  expect(fs.statSync(file)).toMatchObject({ uid: 1234, gid: 5678 });
});

test("links stay links, whether symbolic, chained, dangling or hard", () => {
  const folder = folderWith({ "real/a": "old", hard: "old" });
  const at = (name: string) => join(folder, name);
  fs.symlinkSync("real/a", at("first"));
  fs.symlinkSync("first", at("second"));
  fs.symlinkSync("real/missing", at("dangling"));
  fs.linkSync(at("hard"), at("twin"));
  for (const name of ["second", "dangling", "hard"]) replaceFile(at(name), name);
  expect(["real/a", "real/missing", "twin"].map(at).map(read)).toEqual(["second", "dangling", "hard"]);
  expect(["first", "second", "dangling"].map((name) => fs.lstatSync(at(name)).isSymbolicLink())).not.toContain(false);
});

test("a private file is closed to others, even if its content stays", () => {
  const file = join(folderWith({ a: "same" }), "a");
  fs.chmodSync(file, 0o644);
  replaceFile(file, "same", { isPrivate: true });
  expect(modeOf(file)).toBe(0o600);
});

test("a failure names the file, and a failed edit changes nothing", () => {
  const folder = folderWith({ a: "old" });
  expect(() => replaceFile(join(folder, "a/b"), "")).toThrow(`Cannot write ${folder}/a/b: ENOTDIR`);
  const refuse = () => {
    throw new Error("Not valid.");
  };
  expect(() => editFile(join(folder, "a"), refuse)).toThrow(/^Not valid\.$/);
  expect([fs.readdirSync(folder), read(join(folder, "a"))]).toEqual([["a"], "old"]);
});

test("processes that edit at once lose nothing", async () => {
  const cwd = folderWith({ count: "0" });
  const code = `for (let i = 0; i < 25; i++) editFile("count", () => String(Number(fs.readFileSync("count")) + 1));`;
  await Promise.all([1, 2, 3, 4].map(() => succeed(process.execPath, nodeArgs(code), { cwd })));
  expect([fs.readdirSync(cwd), read(join(cwd, "count"))]).toEqual([["count"], "100"]);
});

test("what a killed writer left holds nobody up, and is cleared away", () => {
  const cwd = folderWith({ a: "old" });
  const dieAtRename = `(await import("node:module")).syncBuiltinESMExports(Object.assign(fs.default, {
    renameSync: () => process.kill(process.pid, "SIGKILL") }));`;
  const { pid } = spawnSync(process.execPath, nodeArgs(`${dieAtRename} editFile("a", () => "lost");`), { cwd });
  expect(fs.readdirSync(cwd)).toHaveLength(3);
  writeFiles(cwd, { [`a.${pid}.tmp`]: "an older version's", [`mine.${pid}.tmp`]: "the user's" });
  editFile(join(cwd, "a"), () => `${read(join(cwd, "a"))}, new`);
  expect([fs.readdirSync(cwd), read(join(cwd, "a"))]).toEqual([["a", `mine.${pid}.tmp`], "old, new"]);
});

test("an edit that has to wait says for whom", async () => {
  const cwd = folderWith();
  const holder = spawn(process.execPath, nodeArgs(`editFile("a", () => (console.log(), fs.readFileSync(0)));`), {
    cwd,
  });
  onTestFinished(() => void holder.kill());
  await once(holder.stdout, "data");
  const waiter = spawn(process.execPath, nodeArgs(`editFile("a", () => fs.readFileSync("a") + " second");`), { cwd });
  expect(String(await once(waiter.stderr, "data"))).toContain(`Waiting for process ${holder.pid},`);
  holder.stdin.end("first");
  await once(waiter, "close");
  expect(read(join(cwd, "a"))).toBe("first second");
});
