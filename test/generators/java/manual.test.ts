import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileSdk, JDK, MAVEN } from "../../conformance/targets/java.js";
import { folderWith, generateSdk, REPOSITORY, succeed, writeFiles } from "../../support/commands.js";
import { codeBlocks } from "../../support/docs.js";
import { describeWith } from "../../support/toolchains.js";

const PAGE = "docs/reference/sdk-java.md";

describeWith([JDK, MAVEN], "the manual's Java page", () => {
  test("has a sample that prints what it says, on an SDK that Maven has built", async () => {
    const cwd = folderWith();
    cpSync(join(REPOSITORY, "examples/counter/counter.ts"), join(cwd, "counter.ts"));
    await generateSdk("java", ["counter.ts"], "sdk", cwd);
    await succeed("mvn", ["-q", "-B", "-f", "sdk", "compile"], { cwd });

    const [sample = ""] = codeBlocks(PAGE, "java");
    writeFiles(cwd, { "Main.java": sample });
    const { stdout } = await succeed("java", ["-cp", "sdk/target/classes", "Main.java"], { cwd });
    expect(stdout).toBe(codeBlocks(PAGE, "text")[0]);
  });

  test("has a sample that uses semver as npm has it", async () => {
    const [, sample = ""] = codeBlocks(PAGE, "java");
    const cwd = folderWith({ "Main.java": sample });
    await generateSdk("java", [join(REPOSITORY, "node_modules/semver"), "--all"], "sdk", cwd);
    await compileSdk(cwd);
    const { stdout } = await succeed("java", ["-cp", "classes", "Main.java"], { cwd });
    expect(stdout).toBe("1.3.0\n");
  });
});
