import { copyFileSync, cpSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CARGO, inProject, RUST_CHECKERS } from "../../conformance/targets/rust.js";
import { folderWith, generateSdk, run, startPolyhost, succeed } from "../../support/commands.js";
import { describeWith } from "../../support/toolchains.js";

describeWith([CARGO], "the Rust SDK of a library with no tags", () => {
  let project: string;
  let env: Record<string, string>;
  let server: ReturnType<typeof startPolyhost>;

  beforeAll(async () => {
    project = folderWith({ "package.json": '{ "type": "module" }' });
    cpSync(join(import.meta.dirname, "untagged"), project, { recursive: true });
    await generateSdk("rust", ["untagged.ts", "--all"], "sdk", project);
    const options = inProject(project);
    await succeed("cargo", ["build", "--quiet"], options);
    copyFileSync(join(options.env?.CARGO_TARGET_DIR ?? "", "debug/untagged-program"), join(project, "program"));

    env = { REMOTE_APP_HOST_SOCKET_PATH: join(project, "s"), ASPIRE_REMOTE_APPHOST_TOKEN: "token" };
    server = startPolyhost(["serve", "untagged.ts", "--all"], { cwd: project, env });
    await server.waitFor(/^Serving/m);
  });
  afterAll(() => server?.stop());

  test.each([
    ["random values of the later kinds come back unchanged", "values"],
    ["big integers are parsed and ordered as JavaScript's are", "bigints"],
    ["each kind of value keeps its place in a union", "unions"],
    ["optional arguments may stand before rest ones, and a map keeps its order", "arguments"],
    ["a DTO converts to its bases, whichever of them boxes a field", "bases"],
    ["a computed constant is fetched once", "constants"],
    ["Display and IntoIterator show a failure", "traits"],
    ["a stream that is passed may be half read, failing or endless", "streams"],
    ["errors keep their class, fields and cause in both directions", "errors"],
  ])("%s", async (_title, name) => {
    const result = await run(join(project, "program"), [name], { cwd: project, env });
    expect(result.code, result.output).toBe(0);
  });

  describeWith(RUST_CHECKERS, "and its test program", () => {
    test("are formatted and clean", async () => {
      await succeed("rustfmt", ["--check", "program.rs"], { cwd: project });
      await succeed("cargo", ["clippy", "--quiet", "--workspace", "--", "-D", "warnings"], inProject(project));
    });
  });
});
