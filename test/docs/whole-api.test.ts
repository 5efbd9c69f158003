// The guide's package with no tags, from npm's registry, with polyhost installed from its packed package.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { GO } from "../conformance/targets/go.js";
import { JDK } from "../conformance/targets/java.js";
import { PYTHON } from "../conformance/targets/python.js";
import { CARGO, cargoEnv } from "../conformance/targets/rust.js";
import { TSX } from "../conformance/targets/typescript.js";
import { folderWith } from "../support/commands.js";
import { codeBlocks } from "../support/docs.js";
import { describeWith } from "../support/toolchains.js";
import { read } from "./sources.js";
import { installPolyhost, runScript, type Environment } from "./tutorial.js";

const PAGE = "docs/guides/libraries.md";
const [firstSession = "", secondSession = ""] = codeBlocks(PAGE, "console");

/** The call that the guide's table shows for a language. */
function callIn(language: string): string {
  const [, call] = new RegExp(`^\\| \\[${language}\\]\\S* +\\| \`(.*)\``, "m").exec(read(PAGE)) ?? [];
  if (call === undefined) throw new Error(`${PAGE} shows no call in ${language}.`);
  return call;
}

const commandsOf = (session: string) => session.match(/(?<=^\$ ).*/gm) ?? [];
const outputOf = (session: string) => session.replace(/^\$ .*\n/gm, "");

const PROGRAMS = [
  {
    language: "typescript",
    toolchains: [],
    files: { "main.mts": `import { SemVer } from "./typescript/semver.mjs"; console.log(${callIn("TypeScript")});` },
    command: `node "${TSX}" main.mts`,
  },
  {
    language: "go",
    toolchains: [GO],
    files: {
      "go.mod": "module app\ngo 1.23\nrequire sdk/semver v0.0.0\nreplace sdk/semver => ./go\n",
      "main.go": `package main\nimport ("fmt"; "sdk/semver")\nfunc main() { fmt.Println(${callIn("Go")}) }\n`,
    },
    command: "go run main.go",
  },
  {
    language: "java",
    toolchains: [JDK],
    files: {
      "Main.java": `import semver.*;
        class Main { public static void main(String[] args) { System.out.println(${callIn("Java")}); } }`,
    },
    command: "javac -d classes -sourcepath java Main.java && java -cp classes Main",
  },
  {
    language: "rust",
    toolchains: [CARGO],
    files: {
      "Cargo.toml": `package = { name = "bump", edition = "2021" }
        bin = [{ name = "bump", path = "main.rs" }]
        dependencies = { semver = { path = "rust" } }`,
      "main.rs": `use semver::*;\nfn main() -> Result<()> { println!("{}", ${callIn("Rust")}); Ok(()) }\n`,
    },
    command: "cargo run --quiet",
  },
];

let cwd: string;
let env: Environment;

beforeAll(async () => {
  cwd = folderWith({ "package.json": "{}" });
  env = await installPolyhost();
  await runScript(commandsOf(firstSession)[0] ?? "", cwd, env);
});

describeWith([PYTHON], "in python", () => {
  test("the guide's lines print what it shows, and are the README's", async () => {
    const { output } = await runScript(commandsOf(firstSession).slice(1).join("\n"), cwd, env);
    expect(output.trim().split("\n").at(-1)).toBe(outputOf(firstSession).trim());
    expect(firstSession).toContain(callIn("Python"));
    expect(codeBlocks("README.md", "console")).toContain(firstSession);
  });
});

for (const { language, toolchains, files, command } of PROGRAMS) {
  describeWith(toolchains, `in ${language}`, () => {
    test("the guide's call gives the next minor version", async () => {
      for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
      await runScript(`polyhost sdk generate semver --all -l ${language} -o ${language}`, cwd, env);
      const { output } = await runScript(command, cwd, { ...env, ...cargoEnv() });
      expect(output).toBe("1.3.0\n");
    });
  });
}

test("what is left out is reported as the guide shows", async () => {
  const folder = folderWith({ "words.ts": codeBlocks(PAGE, "ts")[0] ?? "" });
  const { output } = await runScript(commandsOf(secondSession).join("\n"), folder, env);
  expect(output).toBe(outputOf(secondSession));
});
