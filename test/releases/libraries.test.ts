// What a release exported is still there, and an integration that was written for it still works.

import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { folderWith, polyhost, POLYHOST, REPOSITORY, succeed } from "../support/commands.js";
import { RELEASES } from "./releases.js";

/** Compiles a file against the package's declarations, as its author would. */
async function typeCheck(source: string): Promise<void> {
  const compilerOptions = { target: "es2023", module: "nodenext", types: ["node"], strict: true, skipLibCheck: true };
  const cwd = folderWith({ "library.mts": source, "tsconfig.json": JSON.stringify({ compilerOptions }) });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(REPOSITORY, join(cwd, "node_modules/polyhost"));
  symlinkSync(join(REPOSITORY, "node_modules/@types"), join(cwd, "node_modules/@types"));
  await succeed(process.execPath, [join(REPOSITORY, "node_modules/typescript/bin/tsc"), "--noEmit"], { cwd });
}

/** Turns lines of `ENTRY NAME` into a module that exports each of those names again. */
function reexports(keyword: "export" | "export type", lines: string[]): string {
  const pairs = lines.map((line) => line.split(" "));
  return pairs.map(([entry, name], index) => `${keyword} { ${name} as n${index} } from "${entry}";\n`).join("");
}

describe.each(RELEASES)("of $version", (release) => {
  test("every value can be imported", async () => {
    const source = reexports("export", release.lines("values.txt"));
    await succeed(process.execPath, ["--input-type=module", "--eval", source], { cwd: REPOSITORY });
  });

  test("every value and type is declared", async () => {
    await typeCheck(reexports("export type", [...release.lines("values.txt"), ...release.lines("types.txt")]));
  });

  test("every capability keeps its id", async () => {
    const libraries = readdirSync(join(REPOSITORY, "api")).map((file) => file.replace(".ats.txt", ""));
    const { stdout } = await succeed(process.execPath, [POLYHOST, "sdk", "dump", ...libraries, "--format", "ci"]);
    const ids = new Set(stdout.split("\n").map((line) => line.split("(")[0]));
    expect(release.lines("capabilities.txt").filter((id) => !ids.has(id))).toEqual([]);
  });

  test("an integration compiles", async () => {
    await typeCheck(release.text("integration/mail.ts"));
  });

  test("an integration's resources reach its own publish target", async () => {
    const cwd = release.copyOf("integration");
    await succeed(process.execPath, [POLYHOST, "publish"], { cwd });
    expect(parse(readFileSync(join(cwd, "aspire-output/list.yaml"), "utf8"))).toEqual(parse(release.text("list.yaml")));
  });

  test.each(["dump.json", "dump.ats.txt"])("%s opens, and tells a break from no change", async (dump) => {
    const source = release.text("integration/mail.ts");
    const diff = (text: string) =>
      polyhost(["sdk", "diff", release.path(dump), "mail.ts"], { cwd: folderWith({ "mail.ts": text }) });

    const same = await diff(source);
    expect(same.code, same.output).toBe(0);
    const broken = await diff(source.replace("port?: Int", "port: Int"));
    expect(broken.code).not.toBe(0);
    expect(broken.stdout).toMatch(/^breaking +mail\/addMail\b.*port/m);
  });
});
