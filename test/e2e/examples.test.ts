// Installs the packed package outside the checkout, as a user would, and runs each language's apphosts with it.

import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, inject, onTestFinished, test } from "vitest";
import { SUPPORTED } from "../../guests/languages.js";
import { folderWith, REPOSITORY, Started, succeed } from "../support/commands.js";
import { describeWith, type Toolchain } from "../support/toolchains.js";

let polyhost: string;

beforeAll(async () => {
  const cwd = folderWith({ "package.json": "{}" });
  const { stdout } = await succeed("npm", ["pack", REPOSITORY, "--ignore-scripts", "--silent"], { cwd });
  await succeed("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", `./${stdout.trim()}`], { cwd });
  polyhost = join(cwd, "node_modules/.bin/polyhost");
});

function start(cwd: string, ...args: string[]): Started {
  const env = { POLYHOST_BIN: undefined, CARGO_TARGET_DIR: join(inject("scratch"), "cargo-examples") };
  const run = new Started(polyhost, args.length > 0 ? args : ["run"], { cwd, env });
  onTestFinished(async () => {
    await run.stop("SIGTERM");
  });
  return run;
}

/** For each language: the file that `init` writes, its last step, and a step of the pipeline to put before that. */
const OWN_STEPS: Record<string, [file: string, last: RegExp, step: string]> = {
  typescript: [
    "apphost.mts",
    /^await builder.build/m,
    'await builder.pipeline().addStep("mine", async (context) => context.summary().add("Made", "here"));',
  ],
  python: [
    "apphost.py",
    /^ +builder.run/m,
    '    builder.pipeline.add_step("mine", lambda context: context.summary.add("Made", "here"))',
  ],
  go: [
    "apphost.go",
    /^\tapp, err :=/m,
    'builder.Pipeline().AddStep("mine", func(context aspire.PipelineStepContext) { context.Summary().Add("Made", "here") })',
  ],
  java: [
    "AppHost.java",
    /^ +builder.build/m,
    'builder.pipeline().addStep("mine", context -> context.summary().add("Made", "here"));',
  ],
  rust: [
    "apphost.rs",
    /^ +builder.build/m,
    'builder.pipeline()?.add_step("mine", |context| context.summary()?.add("Made", "here"))?;',
  ],
};

for (const { language, displayName } of SUPPORTED) {
  const targets = (await import(`../conformance/targets/${language}.ts`)) as Record<
    string,
    { toolchains: Toolchain[] }
  >;

  describeWith(targets[language]!.toolchains, `${displayName} from the installed package`, () => {
    test("the example's services call each other", async () => {
      const folder = join(folderWith(), "my exämples");
      const filter = (path: string) => !/\/(\.aspire|target)$/.test(path);
      for (const name of ["services", language]) {
        cpSync(join(REPOSITORY, "examples", name), join(folder, name), { recursive: true, filter });
      }
      const run = start(join(folder, language));
      const [, url = ""] = await run.waitFor(/^web +\* (http:\/\/localhost:\d+)/m);

      expect(await (await fetch(url)).text()).toMatch(new RegExp(`Hello from ${displayName}[^]*The second entry`));
      const signed = await fetch(url, { method: "POST", body: new URLSearchParams({ entry: "<mine>" }) });
      expect(await signed.text()).toContain("&#60;mine&#62;");
      expect((await run.stop()).code).toBe(0);
      await expect(fetch(url)).rejects.toThrow("fetch failed");
    });

    test("init makes an apphost that runs as it stands, and that can add a step to the pipeline", async () => {
      const cwd = folderWith();
      await succeed(polyhost, ["init", "--language", language], { cwd });
      const run = start(cwd);
      const [url] = await run.waitFor(/http:\/\/localhost:\d+/);
      expect(await (await fetch(url)).text()).toContain("Hello");
      expect((await run.stop()).code).toBe(0);

      const [file, last, step] = OWN_STEPS[language]!;
      writeFileSync(join(cwd, file), readFileSync(join(cwd, file), "utf8").replace(last, `${step}\n$&`));
      expect(await start(cwd, "do", "mine").ended).toMatchObject({ code: 0, stdout: "Made: here\n" });
    });
  });
}
