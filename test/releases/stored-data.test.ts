// What a release stored is found where it was left, opens whole, and survives an edit.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { addContainer, createBuilder, dataVolumeName } from "polyhost/hosting";
import { describe, expect, test } from "vitest";
import { folderWith, POLYHOST, succeed } from "../support/commands.js";
import { RELEASES } from "./releases.js";

const hashOf = (path: string) => createHash("sha256").update(path.toLowerCase()).digest("hex");
const readJson = (...path: string[]) => JSON.parse(readFileSync(join(...path), "utf8"));

describe.each(RELEASES)("of $version", (release) => {
  test("a secrets file", async () => {
    const cwd = release.copyOf("integration");
    const file = `Microsoft/UserSecrets/aspire-${hashOf(join(cwd, "apphost.mts")).slice(0, 32)}/secrets.json`;
    const env = { APPDATA: folderWith({ [file]: release.text("secrets.json") }) };
    const secret = (...args: string[]) => succeed(process.execPath, [POLYHOST, "secret", ...args], { cwd, env });
    const stored = readJson(release.path("secrets.json"));

    expect(JSON.parse((await secret("list", "--format", "json")).stdout)).toEqual(stored);
    await secret("set", "Parameters:added", "new");
    expect(readJson(env.APPDATA, file)).toEqual({ ...stored, "Parameters:added": "new" });
  });

  test("a deployment's state, with the password that was generated for it", async () => {
    const cwd = release.copyOf("integration");
    const file = `deployments/${hashOf(join(cwd, "aspire-managed")).toUpperCase()}/production.json`;
    const env = { ASPIRE_HOME: folderWith({ [file]: release.text("deployment-state.json") }) };

    await succeed(process.execPath, [POLYHOST, "deploy"], { cwd, env });
    expect(readJson(env.ASPIRE_HOME, file)).toEqual({
      ...readJson(release.path("deployment-state.json")),
      "Polyhost:StateVersion": expect.any(String),
      "List:Deployments": "2",
    });
  });

  test.each(["run", "publish"])("the name of a data volume, for %s", (operation) => {
    const names = readJson(release.path("volume-names.json"));
    const builder = createBuilder({ args: [`--operation=${operation}`], projectDirectory: names.folder });
    expect(dataVolumeName(addContainer(builder, names.resource, "image"))).toBe(names[operation]);
  });
});
