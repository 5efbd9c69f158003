import { beforeAll, expect, test } from "vitest";
import { go, GO } from "../../conformance/targets/go.js";
import { succeed } from "../../support/commands.js";
import { describeWith } from "../../support/toolchains.js";
import { buildProgram, type Built } from "./programs.js";

describeWith([GO], "the Go SDK of an untagged library", () => {
  let built: Built;
  beforeAll(async () => {
    built = await buildProgram("values-program", ["--all"]);
  });

  async function linesOf(name: string): Promise<string[]> {
    const { stdout } = await succeed(built.program, [name], { cwd: built.folder });
    return stdout.trimEnd().split("\n");
  }

  test("is clean", () => go.check(built.folder));

  test("sends long integers, sets and maps as unknown, and refuses a key that Go cannot compare", async () => {
    expect(await linesOf("unknown")).toEqual([
      "[ 9007199254740992n, 18446744073709551615n, { ID: 1152921504606846977n } ]",
      "[ Set(2) { 9, 10 }, Map(1) { 1 => 'a' }, { '1': 'a' } ]",
      "[map[a:{}] map[1:a]]",
      expect.stringMatching(/for a key, which Go cannot compare/),
    ]);
  });

  test("passes each kind as a member of a union, and a map of structs as entries", async () => {
    expect(await linesOf("members")).toEqual([
      "Infinity",
      "1n",
      "Uint8Array(1) [ 1 ]",
      "/a/",
      "Set(1) { 1 }",
      "[ 'a', 1 ]",
      "2a",
    ]);
  });

  test("takes nil for an optional parameter before a variadic one", async () => {
    expect(await linesOf("positional")).toEqual([
      "[ undefined, undefined, [] ]",
      "[ 'a', 0, [ 'b', 1970-01-01T00:00:00.000Z ] ]",
    ]);
  });

  test("translates regular expressions, and refuses what the other side lacks", async () => {
    expect(await linesOf("patterns")).toEqual([
      "true",
      String.raw`/^\u00e9[^]\/$/gi`,
      expect.stringContaining("/a(?=b)/, which Go cannot run"),
      "true",
      expect.stringContaining("with [:alpha:], which JavaScript lacks"),
    ]);
  });

  test("stops a stream that the library leaves, and reports each way in which one fails", async () => {
    expect(await linesOf("streams")).toEqual([
      "[ 'a', 1 ]",
      "true",
      "[1.048576e+06 2.097152e+06]",
      expect.stringMatching(/too long or has no end.*INVALID_ARGUMENT/),
      "TypeError E_NONE",
    ]);
  });

  test("keeps an error's class where only its base is declared", async () => {
    expect(await linesOf("classes")).toEqual(["true tea", "missing tea 404", "true Gone. 410", "false"]);
  });

  test("gives the library a callback's error with its class, fields and cause", async () => {
    expect(await linesOf("callbacks")).toEqual([
      "missing milk 404",
      "shopping, from missing milk 404",
      "missing jam 500",
    ]);
  });

  test("names the user's line for a call through a namespace's package", async () => {
    expect(await linesOf("namespace")).toEqual([expect.stringMatching(/^main\.go:\d+: .*Mode 0\./)]);
  });
});
