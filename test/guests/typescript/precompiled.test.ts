import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { precompile } from "../../../guests/typescript/loader/precompiled.js";
import { TSX } from "../../conformance/targets/typescript.js";
import { folderWith, polyhost, run, succeed, writeFiles } from "../../support/commands.js";

function programIn(files: Record<string, string>) {
  const folder = folderWith(files);
  const file = join(folder, "cache/main.mjs");
  const tsconfig = "tsconfig.json" in files ? join(folder, "tsconfig.json") : undefined;
  return {
    folder,
    file,
    compile: () => precompile({ entries: [join(folder, "main.ts")], tsconfig }, file),
    run: () => run(process.execPath, ["--enable-source-maps", file]),
  };
}

test("each module keeps its own place, names and order", async () => {
  const program = programIn({
    "main.ts": `#!/usr/bin/env node
import "./first";
import { Thing as Other, url } from "./deep/other.js";
class Thing {}
console.log(JSON.stringify([await url, import.meta.dirname, "import.meta.url", Thing.name, Other.name]));`,
    "first.ts": `console.log("first", typeof this); // with no line end`,
    "deep/other.ts": `console.log("second"); export class Thing {} export const url: string = import.meta.url;`,
  });
  expect(await program.compile()).toBe(true);
  const url = pathToFileURL(join(program.folder, "deep/other.ts")).href;
  const values = JSON.stringify([url, program.folder, "import.meta.url", "Thing", "Thing"]);
  expect((await program.run()).output).toBe(`first undefined\nsecond\n${values}\n`);
});

test("a stack trace names the source", async () => {
  const program = programIn({ "main.ts": `import "./fails.js";`, "fails.ts": `type A = 1;\n\nthrow new Error("no");` });
  expect(await program.compile()).toBe(true);
  expect((await program.run()).stderr).toContain(`${join(program.folder, "fails.ts")}:3:7`);
});

test("it is compiled again when an imported file changes or the result is damaged, and only then", async () => {
  const program = programIn({ "main.ts": `import "./word.js";`, "word.ts": `console.log("one");` });
  await program.compile();
  const { ino } = statSync(program.file);
  await program.compile();
  expect(statSync(program.file).ino).toBe(ino);

  writeFiles(program.folder, { "word.ts": `console.log("two");` });
  await program.compile();
  expect((await program.run()).output).toBe("two\n");

  writeFileSync(program.file, "cut sho");
  await program.compile();
  expect((await program.run()).output).toBe("two\n");
});

test.for<[string, Record<string, string>]>([
  ["a package", { "main.ts": `import "thing";`, "node_modules/thing/index.js": "" }],
  ["JavaScript", { "main.ts": `import "./plain.mjs";`, "plain.mjs": "" }],
  ["JSON", { "main.ts": `import data from "./data.json"; console.log(data);`, "data.json": "{}" }],
  ["an import at run time", { "main.ts": `await import(process.argv[2]);` }],
  ["require", { "main.ts": `require("./other.ts");`, "other.ts": "" }],
  ["import.meta.resolve", { "main.ts": `import.meta.resolve("./other.js");` }],
  ["a worker", { "main.ts": `import { Worker } from "node:worker_threads"; new Worker("./other.ts");` }],
  ["settings from another file", { "main.ts": "", "tsconfig.json": `{ "extends": "./base" }`, "base.json": "{}" }],
  ["a syntax error", { "main.ts": `const = 1;` }],
])("a program with %s is left to tsx, until that has gone", async ([, files]) => {
  const program = programIn(files);
  expect([await program.compile(), await program.compile()]).toEqual([false, false]);
  writeFiles(program.folder, { "main.ts": "", "tsconfig.json": "{}" });
  expect(await program.compile()).toBe(true);
});

test.for([
  ["precompiled", ""],
  ["loaded by tsx", `await import("node:os");`],
])("libraries that are %s share their modules, and polyhost's", async ([, extra]) => {
  const folder = folderWith({
    "tally.ts": `export const tally = { count: 0 }; ${extra}`,
    "up.ts": `import { tally } from "./tally.js";\n/** @ats */ export function up(): void { tally.count++; }`,
    "read.ts": `import { ArgumentError } from "polyhost/ats"; import { tally } from "./tally.js";
/** @ats */ export function complain(): void { throw new ArgumentError("tally", "count " + tally.count); }`,
    "app.mts": `import { complain, up } from "./sdk/both.mjs";
await up(); await complain().catch((error) => console.log(error.code, error.message));`,
  });
  const generate = ["sdk", "generate", "up.ts", "read.ts", "--name", "both", "-l", "typescript", "-o", "sdk"];
  expect((await polyhost(generate, { cwd: folder })).code).toBe(0);
  const { stdout } = await succeed(process.execPath, [TSX, "app.mts"], { cwd: folder });
  expect(stdout).toMatch(/^INVALID_ARGUMENT .*count 1/);
});
