// Folders whose names mean something in a URL, a glob or a list of paths.

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { GO } from "../conformance/targets/go.js";
import { JDK } from "../conformance/targets/java.js";
import { PYTHON } from "../conformance/targets/python.js";
import { CARGO } from "../conformance/targets/rust.js";
import { authenticated, startServe } from "../server/client.js";
import { folderWith, polyhost, writeFiles } from "../support/commands.js";
import { describeWith } from "../support/toolchains.js";

const NAME = "a:b q?x* #%41[1]";

const LIBRARY = `import { word } from "./word.js";
/** @ats */
export function greet(): string { return word; }`;

/** A mention of `import()` keeps a program from being compiled ahead, so that it goes through the loader. */
const WAYS_TO_LOAD = { "compiled ahead": "", "through the loader": "// import()\n" };

async function publishNewApp(language: string, name = NAME, files: Record<string, string> = {}) {
  const cwd = join(folderWith(), name);
  mkdirSync(cwd);
  expect(await polyhost(["init", "--language", language], { cwd })).toMatchObject({ code: 0 });
  writeFiles(cwd, files);
  return polyhost(["publish", "--publisher", "manifest", "-o", "out"], { cwd, env: { CARGO_TARGET_DIR: undefined } });
}

test.each(Object.entries(WAYS_TO_LOAD))("a library is served, %s", async (_way, prefix) => {
  const cwd = join(folderWith(), NAME);
  writeFiles(cwd, { "lib.ts": prefix + LIBRARY, "word.ts": 'export const word: string = "hi";' });
  const served = await startServe(["lib.ts"], { cwd });
  try {
    expect(await (await authenticated(served)).call("lib/greet")).toBe("hi");
  } finally {
    await served.process.stop();
  }
});

test.each(Object.entries(WAYS_TO_LOAD))(
  "a TypeScript apphost runs, and fails at its line, %s",
  async (_way, prefix) => {
    const appHost = `import { createBuilder } from "./.aspire/modules/aspire.mjs";
const builder = await createBuilder();
const api = await builder.addExecutable("api", "node", ".", []).withHttpEndpoint();
await api.withEnvironment("URL", \`\${await api.getEndpoint("http")}/v1\`);
${prefix}`;
    const { code, output } = await publishNewApp("typescript", NAME, { "apphost.mts": appHost });
    expect(output).toMatch(/^apphost\.mts:4: .*formatted as text.*refExpr`/m);
    expect(code).not.toBe(0);
  },
);

for (const [language, toolchain] of Object.entries({ python: PYTHON, go: GO, java: JDK })) {
  describeWith([toolchain], `a ${language} apphost`, () => {
    test("runs", async () => {
      const { code, output } = await publishNewApp(language);
      expect(code, output).toBe(0);
    });
  });
}

describeWith([CARGO], "a Rust apphost", () => {
  test("is told that Cargo cannot build under a colon", async () => {
    expect((await publishNewApp("rust")).stderr).toMatch(/the path has a ':'.*CARGO_TARGET_DIR/);
  });

  test("runs under a percent sign, or is told that its linker cannot", async () => {
    const { output } = await publishNewApp("rust", "q?x* #%41");
    expect(output).toMatch(/^Manifest: |path has a '%'.*CARGO_TARGET_DIR/m);
  });
});

test("a backslash, which Node cannot import from, is named", async () => {
  const cwd = folderWith({ "a\\b/lib.ts": LIBRARY });
  expect((await polyhost(["sdk", "dump", "a\\b/lib.ts"], { cwd })).stderr).toContain("its path has a backslash");
  expect((await publishNewApp("typescript", "a\\b")).stderr).toContain("its path has a backslash");
});
