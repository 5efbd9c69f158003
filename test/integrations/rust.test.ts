import { expect, test } from "vitest";
import { CARGO } from "../conformance/targets/rust.js";
import { polyhost } from "../support/commands.js";
import { describeWith } from "../support/toolchains.js";
import { appHostWith, linesOf, pathWithEchoes } from "./apphost.js";

const manifest = (name: string) => `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n`;
const program = (name: string) => `fn main() {
  let args: Vec<String> = std::env::args().skip(1).collect();
  println!("${name} debug={} features={} {args:?}", cfg!(debug_assertions), cfg!(all(feature = "a", feature = "b")));
}`;

describeWith([CARGO], "Rust apps", () => {
  test("Cargo builds and runs the chosen package, binary, example, features and profile", async () => {
    const body = `await builder.addRustApp("bin", "my work").withArgs(["--release", "a b"]).withCargoArgs(["--quiet"])
        .withCargoPackage("shop").withCargoBinTarget("second").withCargoFeatures(["a"]).withCargoFeatures(["b"]).withCargoReleaseBuild();
      await builder.addRustApp("example", ".").withCargoManifestPath("my work/shop/Cargo.toml").withCargoArgs(["--quiet"])
        .withCargoExample("demo").withCargoReleaseBuild().withCargoProfile("dev");`;
    const cwd = appHostWith(["Rust"], body, {
      "my work/Cargo.toml": `${manifest("root")}[workspace]\nmembers = ["shop"]\n`,
      "my work/src/main.rs": program("root"),
      "my work/shop/Cargo.toml": `${manifest("shop")}[features]\na = []\nb = []\n`,
      "my work/shop/src/main.rs": program("first"),
      "my work/shop/src/bin/second.rs": program("second"),
      "my work/shop/examples/demo.rs": program("demo"),
    });
    const { stdout, code } = await polyhost(["run"], { cwd });
    expect(linesOf(stdout, "bin")).toEqual(['second debug=false features=true ["--release", "a b"]']);
    expect(linesOf(stdout, "example")).toEqual(["demo debug=true features=false []"]);
    expect(code).toBe(0);
  });

  test("what is missing is named, and Cargo's own complaints are shown", async () => {
    const body = `await builder.addRustApp("no-folder", "nowhere");
      await builder.addRustApp("no-manifest", "app").withCargoManifestPath("Crago.toml");
      await builder.addRustApp("no-lock", "app").withCargoLocked();`;
    const cwd = appHostWith(["Rust"], body, { "app/Cargo.toml": manifest("app"), "app/src/main.rs": "fn main() {}" });
    const { stdout, code } = await polyhost(["run"], { cwd });
    expect(["no-folder", "no-manifest"].map((name) => linesOf(stdout, name, "*").at(-1))).toEqual([
      `FailedToStart: The folder ${cwd}/nowhere does not exist.`,
      `FailedToStart: The manifest ${cwd}/app/Crago.toml does not exist.`,
    ]);
    expect(linesOf(stdout, "no-lock").join()).toContain("--locked was passed");
    expect(code).toBe(1);
  });
});

test("a later call replaces an option", async () => {
  const body = `await builder.addRustApp("a", ".").withCargoTarget("old").withCargoTarget("x86_64-unknown-linux-musl")
    .withCargoLocked().withCargoLocked({ locked: false }).withCargoReleaseBuild({ releaseBuild: false });`;
  const cwd = appHostWith(["Rust"], body);
  const { stdout } = await polyhost(["run"], { cwd, env: { PATH: pathWithEchoes("cargo") } });
  expect(linesOf(stdout, "a")).toEqual(["cargo run --target x86_64-unknown-linux-musl --"]);
});
