// The guide's example, as a third party would ship it: built against a packed polyhost, packed, and installed.

import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { go } from "../conformance/targets/go.js";
import { PYTHON } from "../conformance/targets/python.js";
import { folderWith, npmInstall, pack, REPOSITORY, Started, succeed } from "../support/commands.js";
import { codeBlocks } from "../support/docs.js";
import { describeWith } from "../support/toolchains.js";

const GUIDE = "docs/extend/integration.md";
const EXAMPLE = join(REPOSITORY, "examples/mail-catcher");

test.each([
  ["ts", "src/index.ts"],
  ["js", "test/mail-catcher.test.js"],
  ["python", "apphosts/python/apphost.py"],
  ["go", "apphosts/go/apphost.go"],
])("the guide's %s samples are from the example's %s", (language, file) => {
  const unindented = (text: string) => text.replace(/^\s+/gm, "");
  // The first sample in TypeScript is a library of its own, which the tests of the web services run.
  const samples = codeBlocks(GUIDE, language).slice(language === "ts" ? 1 : 0);
  expect(samples).not.toEqual([]);
  const source = unindented(readFileSync(join(EXAMPLE, file), "utf8"));
  for (const sample of samples) expect(source).toContain(unindented(sample));
});

test("the guide's package.json is part of the example's", () => {
  const [sample = ""] = codeBlocks(GUIDE, "json");
  expect(JSON.parse(readFileSync(join(EXAMPLE, "package.json"), "utf8"))).toMatchObject(JSON.parse(sample));
});

describe("the installed package", () => {
  let [source, app] = ["", ""];

  beforeAll(async () => {
    [source, app] = [folderWith(), folderWith({ "package.json": "{}" })];
    const filter = (path: string) => !/\/(node_modules|dist|\.aspire|aspire\.config\.json)$/.test(path);
    cpSync(EXAMPLE, source, { recursive: true, filter });
    cpSync(join(source, "apphosts"), app, { recursive: true });
    const polyhost = await pack(REPOSITORY);
    await succeed("npm", ["pkg", "set", `devDependencies.polyhost=file:${polyhost}`], { cwd: source });
    await npmInstall(source);
    await npmInstall(app, polyhost, await pack(source));
  });

  test("passes its own tests", async () => {
    expect((await succeed("npm", ["test"], { cwd: source })).stdout).toMatch(/pass 3$/m);
  });

  async function runAppHost(language: string): Promise<string[]> {
    const polyhost = join(app, "node_modules/.bin/polyhost");
    const options = { cwd: join(app, language), env: { POLYHOST_BIN: undefined } };
    await succeed(polyhost, ["add", "polyhost-mail-catcher"], options);
    const run = new Started(polyhost, ["run"], options);
    onTestFinished(async () => {
      await run.stop("SIGTERM");
    });
    await run.waitFor(/^Messages deleted/m, 120_000);
    return (await run.stop()).output.split("\n");
  }

  for (const [language, toolchains] of [
    ["python", [PYTHON]],
    ["go", [PYTHON, ...go.toolchains]],
  ] as const) {
    describeWith([...toolchains], `from ${language}`, () => {
      test("catches a service's mail, and gives the output in the guide", async () => {
        const [expected = ""] = codeBlocks(GUIDE, "text");
        expect(await runAppHost(language)).toEqual(expect.arrayContaining(expected.trim().split("\n")));
      });
    });
  }
});
