import { beforeAll, expect, test } from "vitest";
import { GO } from "../conformance/targets/go.js";
import { PYTHON } from "../conformance/targets/python.js";
import { folderWith } from "../support/commands.js";
import { codeBlocks } from "../support/docs.js";
import { describeWith } from "../support/toolchains.js";
import { installPolyhost, runScript, savedFiles, type Environment } from "./tutorial.js";

const PAGE = "docs/start/first-sdk.md";

describeWith([PYTHON, GO], "the first SDK", () => {
  let env: Environment;
  beforeAll(async () => {
    env = await installPolyhost();
  });

  test("each command prints what the page shows", async () => {
    const cwd = folderWith(savedFiles(PAGE));
    const printed: string[] = [];
    for (const script of codeBlocks(PAGE, "sh")) printed.push((await runScript(script, cwd, env)).output);
    expect(printed).toEqual(codeBlocks(PAGE, "text"));
    expect(printed.at(-1)).toContain("Half price: 500");
  });
});

test("the README's command and Python are the tutorial's", () => {
  expect(codeBlocks(PAGE, "sh")).toContain(codeBlocks("README.md", "sh").at(-1));
  expect(savedFiles(PAGE)["main.py"]).toContain(codeBlocks("README.md", "python")[0]);
});
