import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { MYPY, mypyArguments, PYTHON } from "../../conformance/targets/python.js";
import { generateSdk, REPOSITORY, succeed, writeFiles } from "../../support/commands.js";
import { codeBlocks } from "../../support/docs.js";
import { describeWith } from "../../support/toolchains.js";
import { printedBy, projectWith, runProgram } from "./programs.js";

const samples = codeBlocks("docs/reference/sdk-python.md", "python");
const isAppHost = (sample: string) => sample.includes("aspire_app");

describeWith([PYTHON], "the samples of the Python SDK's page", () => {
  let project: string;

  beforeAll(async () => {
    project = await projectWith([join(REPOSITORY, "examples/counter/counter.ts")]);
    await generateSdk("python", [], "hosting", project);
  });

  test.each(samples.filter((sample) => !isAppHost(sample)))(
    "sample %# prints what its comments say",
    async (sample) => {
      const promised = [...sample.matchAll(/print\(.*\) {2}# (.*)/g)].map((match) => match[1]);
      expect(await printedBy(project, sample)).toEqual(promised);
    },
  );

  test("the apphost starts its services", async () => {
    writeFiles(project, {
      "api/server.mjs":
        'import { existsSync } from "node:fs"; setInterval(() => existsSync("../done") && process.exit(), 20);',
      "web/server.mjs":
        'import { writeFileSync } from "node:fs"; console.log(process.env.ORDERS_URL); writeFileSync("../done", "");',
    });
    const { code, output } = await runProgram(project, samples.find(isAppHost) ?? "", { PYTHONPATH: "hosting" });
    expect(output).toMatch(/http:\/\/localhost:\d+\/orders/);
    expect(code).toBe(0);
  });

  describeWith([MYPY], "under mypy", () => {
    test("they and the example are well typed", async () => {
      const files = Object.fromEntries(samples.map((sample, index) => [`sample${index}.py`, sample]));
      writeFiles(project, files);
      const paths = [...Object.keys(files), join(REPOSITORY, "examples/python/apphost.py"), "sdk", "hosting"];
      await succeed("mypy", mypyArguments(paths), { cwd: project });
    });
  });
});
