// Type-checks the samples of docs/integrations and docs/deploy against the generated SDKs.
// Each language gets one program, in which each page's samples share a scope.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BUNDLED } from "../../cli/libraries/bundled.js";
import { GO } from "../conformance/targets/go.js";
import { MYPY, mypyArguments } from "../conformance/targets/python.js";
import { folderWith, generateSdk, polyhost, REPOSITORY, succeed } from "../support/commands.js";
import { codeBlocks } from "../support/docs.js";
import { describeWith } from "../support/toolchains.js";

const PAGES = ["docs/integrations", "docs/deploy"].flatMap((folder) =>
  readdirSync(join(REPOSITORY, folder)).map((name) => `${folder}/${name}`),
);

/** The packages that the Python and Go samples use. */
const PACKAGES = ["", ".Docker", ".Go", ".JavaScript", ".PostgreSQL", ".Python", ".Yarp"].map(
  (suffix) => `Aspire.Hosting${suffix}`,
);

function samplesByPage(language: string): string[] {
  const samples = PAGES.map((page) => codeBlocks(page, language).join("\n")).filter(Boolean);
  expect(samples).not.toEqual([]);
  return samples;
}

test("the TypeScript samples type-check", async () => {
  const packages = Object.fromEntries([...BUNDLED.keys()].map((name) => [name, ""]));
  const functions = samplesByPage("ts").map((samples, index) => `export async function page${index}() {\n${samples}}`);
  const cwd = folderWith({
    "aspire.config.json": JSON.stringify({ packages }),
    "apphost.mts": `import { AzureServiceTags, createBuilder } from "./.aspire/modules/aspire.mjs";
const builder = await createBuilder();
const api = await builder.addContainer("api", "api");
${functions.join("\n")}
await builder.build().run();`,
  });
  const { code, output } = await polyhost(["publish", "--list-steps"], { cwd });
  expect(output).toContain("Checking the apphost's types");
  expect(code, output).toBe(0);
});

describeWith([MYPY], "under mypy", () => {
  test("the Python samples type-check", async () => {
    const given = `from aspire_app import *
builder: DistributedApplicationBuilder
api: ContainerResource
web: ContainerResource
`;
    const functions = samplesByPage("python").map(
      (samples, index) => `def page${index}() -> None:\n${samples.replace(/^(?=.)/gm, "    ")}`,
    );
    const cwd = folderWith({ "samples.py": [given, ...functions].join("\n") });
    await generateSdk("python", PACKAGES, "sdk", cwd);
    await succeed("mypy", mypyArguments(["samples.py"]), { cwd, env: { MYPYPATH: "sdk" } });
  });
});

describeWith([GO], "under the Go compiler", () => {
  test("the Go samples type-check", async () => {
    const blocks = samplesByPage("go").map((samples) => `{\n${samples}}`);
    const cwd = folderWith({
      "go.mod": `module samples
go 1.23
require apphost/modules/aspire v0.0.0
replace apphost/modules/aspire => ./sdk
`,
      "samples.go": `package samples
import ("log"; "apphost/modules/aspire")
func pages(builder aspire.DistributedApplicationBuilder, api, web aspire.ContainerResource) {
${blocks.join("\n")}
}`,
    });
    await generateSdk("go", PACKAGES, "sdk", cwd);
    await succeed("go", ["build", "."], { cwd });
  });
});
