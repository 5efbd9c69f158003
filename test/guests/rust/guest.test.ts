import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CARGO, cargoEnv, RUST_CHECKERS } from "../../conformance/targets/rust.js";
import { folderWith, polyhost, REPOSITORY, startPolyhost, succeed, writeFiles } from "../../support/commands.js";
import { codeBlocks } from "../../support/docs.js";
import { describeWith } from "../../support/toolchains.js";

const CONFIG = JSON.stringify({ appHost: { path: "apphost.rs", language: "rust" } });
const BUILDING = "Building the apphost";

function appHostWith(files: Record<string, string>): string {
  const folder = join(folderWith(), "my größe app");
  writeFiles(folder, { "aspire.config.json": CONFIG, "apphost.rs": "fn main() {}\n", ...files });
  return folder;
}

const runIn = (cwd: string, env = {}, ...args: string[]) =>
  polyhost(["run", ...args], { cwd, env: { ...cargoEnv(), ...env } });

function startIn(cwd: string) {
  const app = startPolyhost(["run"], { cwd, env: cargoEnv() });
  onTestFinished(async () => {
    await app.stop();
  });
  return app;
}

test.each([
  ["Cargo is missing", undefined, /needs Cargo 1\.80 or later, and 'cargo' is not on PATH.*rustup/],
  ["Cargo is too old", "1.9.0", /the one on PATH is 1\.9\. Run 'rustup update'/],
])("a Rust apphost says so when %s", async (_title, version, message) => {
  const bin = folderWith(version ? { cargo: `#!/bin/sh\necho cargo ${version}\n` } : {});
  if (version) chmodSync(join(bin, "cargo"), 0o755);
  const result = await runIn(appHostWith({}), { PATH: bin });
  expect(result.stderr).toMatch(message);
  expect(result.code).toBe(1);
});

test.each([
  ["a Cargo.toml without the SDK", { "Cargo.toml": '[package]\nname = "shop"\n' }, "does not depend on the SDK"],
  [
    "one written for Aspire",
    { "apphost.rs": '#[path = ".aspire/modules/mod.rs"]\nmod aspire;\n' },
    "Aspire's Rust SDK",
  ],
])("a Rust apphost is told what to add: %s", async (_title, files, message) => {
  const { stderr } = await runIn(appHostWith(files));
  expect(stderr).toContain(message);
  expect(stderr).toContain('aspire = { path = ".aspire/modules" }');
});

describeWith([CARGO, ...RUST_CHECKERS], "a Rust apphost", () => {
  test("runs as scaffolded, and it, the hosting SDK and the example are clean", async () => {
    const cwd = folderWith();
    expect((await polyhost(["init", "--language", "rust"], { cwd })).code).toBe(0);
    const app = startIn(cwd);
    const [address] = await app.waitFor(/http:\/\/localhost:\d+/);
    await expect.poll(async () => (await fetch(address)).text(), { timeout: 60_000 }).toBe("Hello");
    expect((await app.stop()).code).toBe(0);

    const example = join(REPOSITORY, "examples/rust/apphost.rs");
    writeFiles(cwd, { "examples/example.rs": readFileSync(example) });
    const options = { cwd, env: { ...cargoEnv(), POLYHOST_SDK_DIR: join(cwd, ".aspire/modules") } };
    await succeed("rustfmt", ["--check", "--edition", "2021", "apphost.rs", example], options);
    await succeed(
      "cargo",
      ["clippy", "--quiet", "--workspace", "--bins", "--examples", "--", "-D", "warnings"],
      options,
    );
  });

  test("needs no manifest, is built only when a source changes, and shows what is wrong", async () => {
    const main = 'mod words;\nfn main() { println!("{} {:?}", words::WORD, std::env::args().nth(1)); }\n';
    const cwd = appHostWith({ "apphost.rs": main, "words.rs": 'pub const WORD: &str = "first";\n' });
    const first = await runIn(cwd, {}, "--", "an argument");
    expect(first.stderr).toContain(BUILDING);
    expect(first.stdout).toContain('first Some("an argument")');
    expect(readdirSync(cwd).toSorted()).toEqual([".aspire", "apphost.rs", "aspire.config.json", "words.rs"]);
    expect(existsSync(join(cwd, ".aspire/rust/target"))).toBe(false);

    const unchanged = await runIn(cwd, { PATH: folderWith() });
    expect(unchanged.stderr).not.toContain(BUILDING);
    expect(unchanged.stdout).toContain("first None");

    writeFiles(cwd, { "words.rs": 'pub const WORD: &str = "second";\n' });
    expect((await runIn(cwd)).stdout).toContain("second None");

    const withBody = (body: string) => {
      const start = "fn main() -> aspire::Result<()> {\nlet builder = aspire::create_builder()?;";
      writeFiles(cwd, { "apphost.rs": `${start}\n${body}\nbuilder.build()?.run()\n}\n` });
    };
    withBody('builder.add_parameter("ignored");');
    const ignored = await runIn(cwd);
    expect(ignored.stderr).toMatch(/error: unused `Result` that must be used\n.*apphost\.rs:3:1/);
    expect(ignored.code).toBe(1);

    withBody('builder.add_parameter("not a name")?;');
    const failed = await runIn(cwd);
    expect(failed.stderr).toContain(`Error: ${join(cwd, "apphost.rs")}:3: `);
    expect(failed.stderr).toMatch(/not a name.*\[INVALID_ARGUMENT\]\n$/);
    expect(failed.code).toBe(1);

    writeFiles(cwd, { "apphost.rs": codeBlocks("docs/reference/sdk-rust.md", "rust").at(-1) ?? "" });
    await startIn(cwd).waitFor(/greeter +\| Hello, greeter/);
  });
});
