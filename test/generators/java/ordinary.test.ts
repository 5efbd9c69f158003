import { cpSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { compilePrograms, compileSdk, JDK } from "../../conformance/targets/java.js";
import { folderWith, generateSdk, succeed } from "../../support/commands.js";
import { describeWith } from "../../support/toolchains.js";

describeWith([JDK], "the Java SDK of an untagged library", () => {
  let lines: string[];

  beforeAll(async () => {
    const project = folderWith();
    for (const name of ["edges.ts", "EdgeTrials.java"]) {
      cpSync(join(import.meta.dirname, "programs", name), join(project, name));
    }
    await generateSdk("java", ["edges.ts", "--all"], "sdk", project);
    await compileSdk(project);
    await compilePrograms(project);
    lines = (await succeed("java", ["-cp", "classes", "EdgeTrials"], { cwd: project })).stdout.split("\n");
  });

  test.each([
    ["a DTO is a subclass of one base, and is converted to another", "bases=[Ann, 7.0]"],
    ["overloads may have one erasure, or share a rest parameter", 'overloads=[a, ["a","b"], [1,2,3]]'],
    ["varargs take generic types, and each member of a union", "varargs=[2.0, , string,string, number]"],
    ["names give way to Java's own, and may repeat in packages", "names=[1.0, [a, own], 1, Named[name=xy]]"],
    ["an error's fields and cause cross in both directions", "errors=[OPERATION_FAILED, 403.0, policy, 401 why]"],
    [
      "a pattern is translated or refused, and goes back as it came",
      String.raw`patterns=[true, /[^][[]{\0/gy, /\p{L}/iu, INVALID_ARGUMENT, TYPE_MISMATCH]`,
    ],
    ["an endless iterable is read lazily and closed, or else refused", "streams=[5.0, true, INVALID_ARGUMENT]"],
    [
      "a value of unknown type keeps its class",
      "unknown=[[object Set], [object Map], [object BigInt], [object Uint8Array]]",
    ],
    ["random bytes, integers, sets and maps come back unchanged", "changed=[0]"],
  ])("%s", (_title, line) => {
    expect(lines).toContain(line);
  });
});
