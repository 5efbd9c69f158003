import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CARGO, inProject } from "../../conformance/targets/rust.js";
import { folderWith, generateSdk, REPOSITORY, succeed } from "../../support/commands.js";
import { codeBlocks } from "../../support/docs.js";
import { peerPackage } from "../../support/peers.js";
import { describeWith } from "../../support/toolchains.js";

const PAGE = "docs/reference/sdk-rust.md";

describeWith([CARGO], "the Rust manual", () => {
  // The last sample is an apphost, which the guest's tests run.
  test("has a program that prints what it says", async () => {
    const project = folderWith({
      "counter.ts": readFileSync(join(REPOSITORY, "examples/counter/counter.ts")),
      "Cargo.toml": codeBlocks(PAGE, "toml")[0] ?? "",
      "src/main.rs": codeBlocks(PAGE, "rust")[0] ?? "",
    });
    await generateSdk("rust", ["counter.ts"], "sdk", project);
    const { stdout } = await succeed("cargo", ["run", "--quiet"], inProject(project));
    expect(stdout).toBe(codeBlocks(PAGE, "text")[0]);
  });

  test("has a program for semver, from npm, that prints what it says", async () => {
    const project = folderWith({
      "Cargo.toml": (codeBlocks(PAGE, "toml")[0] ?? "").replace("visits", "bump").replace("counter", "semver"),
      "src/main.rs": codeBlocks(PAGE, "rust")[1] ?? "",
    });
    await generateSdk("rust", [peerPackage("semver"), "--all"], "sdk", project);
    const { stdout } = await succeed("cargo", ["run", "--quiet"], inProject(project));
    expect(stdout).toBe("1.3.0\n");
  });
});
