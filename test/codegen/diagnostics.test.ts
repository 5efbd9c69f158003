import { expect, test } from "vitest";
import { formatDiagnostic } from "../../codegen/diagnostics.js";
import { planSdk } from "../../codegen/plan/plan.js";
import { profile } from "../../generators/typescript/profile.js";
import { findLanguage } from "../../guests/languages.js";
import { folderWith, polyhost } from "../support/commands.js";
import { scanFiles, scanSource } from "../support/scanning.js";

const fn = (signature: string) => `/** @ats */ export declare function ${signature};`;

test.each([
  ["a promise as an argument", fn("f(p: Promise<string>): void"), "unsupported-type", "'Promise<string>'"],
  ["a bad field", `interface A { r: symbol } ${fn("f(a: A): void")}`, "unsupported-type", "A.r: the type 'symbol'"],
  ["an unknown type", fn("f(a: Nowhere): void"), "unresolved-type", "'Nowhere'"],
  ["an implicit any", "/** @ats */ export function f(a): void {}", "unresolved-type", "Parameter 'a'"],
  ["an untagged class", `class C {} ${fn("f(): C")}`, "untagged-type", "'C'"],
  ["two kinds of number", fn("f(a: Int | Duration): void"), "ambiguous-union", "Parameter 'a'"],
  ["a synchronous callback", fn("f(cb: () => string): void"), "sync-callback", "'() => string'"],
  ["a missing export", "/** @ats */ function f(): void {}", "not-exported", "'f'"],
  ["a member of an untagged class", "export class C { /** @ats */ m(): void {} }", "misplaced-tag", "@ats"],
  [
    "a private member of a base",
    "export abstract class C { /** @ats */ private m(): void {} }",
    "misplaced-tag",
    "@ats",
  ],
  ["a private member", "/** @ats */ export class C { /** @ats */ private m(): void {} }", "misplaced-tag", "@ats"],
  ["a tag after its member", "/** @ats */ export class C { a = 1; /** @ats */\n b = 2 }", "misplaced-tag", "@ats"],
  ["a plain comment", "\n// @ats\nexport function f(): void {}", "misplaced-tag", "@ats"],
  [
    "@atsExpose on a function",
    "/** @ats @atsExpose methods */ export function f(): void {}",
    "misplaced-tag",
    "@atsExpose",
  ],
  ["a misspelt tag", "/** @ats @atsNmae x */ export function f(): void {}", "bad-tag", "@atsNmae"],
  ["a tag without its word", "/** @ats @atsId */ export function f(): void {}", "bad-tag", "@atsId"],
  ["one id twice", `${fn("f(): void")} /** @ats @atsId f */ export function g(): void {}`, "duplicate-id", "'lib/f'"],
  ["one enum value twice", `enum E { A = "a", B = "a" } ${fn("f(e: E): void")}`, "duplicate-enum-value", "'A' and 'B'"],
  ["a marker as a field", `interface A { $handle: string } ${fn("f(a: A): void")}`, "reserved-field", "$handle"],
  [
    "a tagged override",
    "/** @ats */ export class A { /** @ats */ m(): void {} } /** @ats */ export class B extends A { /** @ats */ m(x?: string): void {} }",
    "changed-override",
    "'B.m'",
  ],
  ["broken syntax", "/** @ats */ export function f(: void {}", "syntax-error", ""],
  ["no tags at all", "export function f(): void {}", "no-exports", "nothing"],
])("%s is reported", async (_name, source, code, text) => {
  const { diagnostics } = await scanSource(source);
  expect(new Set(diagnostics.map((diagnostic) => diagnostic.code))).toEqual(new Set([code]));
  expect(diagnostics[0]!.message).toContain(text);
  expect(formatDiagnostic(diagnostics[0]!)).toMatch(/lib\.ts:\d+:\d+: error [a-z-]+: .+\n(.+\n)? {2}\S/);
});

test("all faults are reported in one go, each at its line, and nothing is written", async () => {
  const source = [
    fn("f(a: symbol, b: WeakSet<Date>): void"),
    "",
    fn("g(cb: () => void): void"),
    fn("maxTTL(): void"),
    fn("maxTtl(): void"),
  ];
  const cwd = folderWith({ "lib.ts": source.join("\n") });
  const { code, stderr } = await polyhost(["sdk", "generate", "lib.ts", "-l", "typescript", "-o", "sdk"], { cwd });
  expect(code).toBe(1);
  expect(stderr.match(/^lib\.ts:\d+(?=:\d+: error)/gm)).toEqual(["lib.ts:1", "lib.ts:1", "lib.ts:3", "lib.ts:5"]);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect((await polyhost(["sdk", "dump", "sdk"], { cwd })).code).toBe(7);
});

test.each([
  ["members", "/** @ats @atsExpose properties */ export class C {\n maxTTL = 1;\n maxTtl = 2; }", "python", "max_ttl"],
  ["enum members", `enum E {\n Read_All = "a",\n ReadAll = "b" } ${fn("f(e: E): void")}`, "rust", "ReadAll"],
])("%s that collide after case conversion are both named", async (_kind, source, language, name) => {
  const { libraries } = await scanSource(source);
  const generator = await findLanguage(language).generator();
  const [clash] = planSdk([libraries[0]!.schema], generator.profile, { launch: [] }).diagnostics;
  expect(clash).toMatchObject({ code: "name-clash", location: { line: 3 }, seeAlso: { line: 2 } });
  expect(clash!.message).toContain(`'${name}'`);
});

test("two libraries that add one method to a type are both named", async () => {
  const addition = `import type { Base } from "./base.js"; ${fn("withRoles(base: Base): void")}`;
  const files = { "base.ts": "/** @ats */ export class Base {}", "one.ts": addition, "two.ts": addition };
  const { libraries } = await scanFiles(files, ["two.ts", "one.ts"]);
  const schemas = libraries.map(({ schema }) => schema);
  const [clash] = planSdk(schemas, profile, { launch: [] }).diagnostics;
  expect(clash!.message).toContain("'Base.withRoles' from one and 'Base.withRoles' from two");
});

test("a source that is not UTF-8 is refused where it stops being so, rather than read wrongly", async () => {
  const source = (text: string) => `/** @ats */\nexport const drink = "${text}";`;
  const faultsIn = async (bytes: Buffer) =>
    (await scanFiles({ "lib.ts": bytes })).diagnostics.map(({ code, location }) => `${code} ${location?.line}`);
  expect(await faultsIn(Buffer.from(source("café"), "latin1"))).toEqual(["not-utf8 2"]);
  expect(await faultsIn(Buffer.from(`\uFEFF${source("café")}`, "utf16le"))).toEqual(["not-utf8 1"]);
  expect(await faultsIn(Buffer.from(source("caf\uFFFD")))).toEqual([]);
});
