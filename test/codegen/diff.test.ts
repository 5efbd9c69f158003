import fc from "fast-check";
import { expect, test } from "vitest";
import { dumpCi } from "../../codegen/dump/ci.js";
import { compareDumps } from "../../codegen/dump/diff/compare.js";
import { readCi } from "../../codegen/dump/diff/read-ci.js";
import { FUZZ } from "../support/fuzz.js";
import { schemaOf } from "../support/scanning.js";

const fn = (signature: string, tags = "") => `/** @ats ${tags} */ export declare function ${signature};`;
const dto = (fields: string) => `interface D { ${fields} } ${fn("f(d: D): void")}`;
const members = (list: string) => `type E = ${list}; ${fn("f(e: E): void")}`;
const child = (heritage: string, body = "") =>
  `/** @ats */ export interface I { ${body} } /** @ats */ export class C ${heritage} {}`;
const base = (body: string) => `/** @ats */ export declare class B { ${body} } /** @ats */ export class C extends B {}`;
const FLUENT = "/** @ats */ again(): this";
const OPTIONAL = fn("f(a?: Int): void");
const property = (declaration: string) => `/** @ats */ export class C { /** @ats */ ${declaration} = 1; }`;

async function changesBetween(before: string, after: string) {
  return compareDumps({ schemas: [await schemaOf(before)] }, { schemas: [await schemaOf(after)] });
}

test.each([
  ["a removed function", fn("f(): void") + fn("g(): void"), fn("f(): void"), "removed"],
  ["a new required parameter", fn("f(): void"), fn("f(a: string): void"), "new required parameter 'a'"],
  ["a renamed parameter", fn("f(a: string): void"), fn("f(b: string): void"), "'a' was removed or renamed"],
  ["reordered parameters", fn("f(a: string, b: string): void"), fn("f(b: string, a: string): void"), "order"],
  ["a parameter made optional", fn("f(a: string): void"), fn("f(a?: string): void"), "now optional"],
  ["a second optional parameter", fn("f(a?: string): void"), fn("f(a?: string, b?: string): void"), "only optional"],
  ["a number made whole", fn("f(a: number): void"), fn("f(a: Int): void"), "from number to int"],
  ["a result made nullable", fn("f(): string"), fn("f(): string | null"), "the result changed"],
  [
    "a changed callback",
    fn("f(c: () => Promise<void>): void"),
    fn("f(c: (a: Int) => Promise<void>): void"),
    "'c' changed",
  ],
  ["a new name under the old id", fn("f(): void"), fn("g(): void", "@atsId f"), "'f' is gone"],
  ["a new required field", dto("a: string"), dto("a: string; b: string"), "new required field 'b'"],
  ["a removed field", dto("a: string; b?: string"), dto("a: string"), "'b' was removed"],
  ["a removed enum member", members('"a" | "b"'), members('"a"'), "member b was removed"],
  ["a dropped interface", child("implements I"), child(""), "parent type lib/I was removed"],
  ["another first optional parameter", fn("f(a?: Int, b?: Int): void"), fn("f(b?: Int, a?: Int): void"), "Rust"],
  [
    "a moved lone optional parameter",
    fn("f(a: Int | undefined, b: Int): void"),
    fn("f(b: Int, a?: Int): void"),
    "Java",
  ],
  ["an optional token", fn("f(): void"), fn("f(signal?: AbortSignal): void"), "first parameter in Go"],
  ["a timeout beside a token", fn("f(s: AbortSignal): void"), fn("f(s: AbortSignal, timeout?: Int): void"), "Python"],
  [
    "an optional parameter beside an options DTO and a token",
    `interface D {} ${fn("f(options?: D, signal?: AbortSignal): void")}`,
    `interface D {} ${fn("f(options?: D, signal?: AbortSignal, a?: Int): void")}`,
    "named 'options'",
  ],
  ["reordered required fields", dto("a: string; b: string"), dto("b: string; a: string"), "Rust's 'new', is now b, a"],
  ["a field that closes a cycle", `interface E {} ${dto("e: E")}`, `interface E { d?: D } ${dto("e: E")}`, "Box"],
  ["a fluent interface's first subtype", child("", FLUENT), child("implements I", FLUENT), "move to Full<Name>"],
  ["a base class's first fluent method", base(""), base(FLUENT), "no longer be assigned"],
  ["a function named like Rust's full form", OPTIONAL, OPTIONAL + fn("fWith(): void"), "made up the name 'fWith'"],
  ["a type named like an options type", OPTIONAL, `${OPTIONAL} /** @ats */ export class FOptions {}`, "'FOptions'"],
  ["a type named like Java's main class", OPTIONAL, `${OPTIONAL} /** @ats */ export class Lib {}`, "'Lib'"],
  ["a new union member", fn("f(a: string | Int): void"), fn("f(a: string | Int | boolean): void"), "'a' changed"],
  ["a property made read-only", property("p"), property("readonly p"), "removed"],
])("%s is breaking", async (_name, before, after, text) => {
  const breaking = (await changesBetween(before, after)).filter(({ isBreaking }) => isBreaking);
  expect(breaking.map(({ description }) => description).join("\n")).toContain(text);
});

test.each([
  ["a new function", fn("f(): void"), fn("f(): void") + fn("g(): void")],
  ["a first optional parameter", fn("f(): void"), fn("f(a?: string): void")],
  ["a third optional parameter", fn("f(a?: Int, b?: Int): void"), fn("f(a?: Int, c?: Int, b?: Int): void")],
  ["a new optional field", dto("a: string"), dto("b?: string; a: string")],
  ["a new enum member", members('"a"'), members('"b" | "a"')],
  ["a new interface", child(""), child("implements I")],
  ["a deprecation", fn("f(): void"), fn("f(): void", "@deprecated")],
  ["a new name that keeps the old", fn("f(): void"), fn("g(): void", "@atsId f @atsAlias f")],
  ["a constant's new value", "/** @ats */ export const A = 1;", "/** @ats */ export const A = 2;"],
])("%s is listed, and is not breaking", async (_name, before, after) => {
  const changes = await changesBetween(before, after);
  expect(changes.length).toBeGreaterThan(0);
  expect(changes.filter(({ isBreaking }) => isBreaking)).toEqual([]);
});

test("other docs, and a result that becomes a promise, are no change", async () => {
  expect(await changesBetween(fn("f(): string", "Old."), fn("f(): Promise<string>", "New."))).toEqual([]);
});

test("changed conventions are breaking, in whatever order they are written", async () => {
  const schema = await schemaOf(OPTIONAL);
  const using = (go: object) => ({ schemas: [{ ...schema, conventions: { go } }] });
  const before = using({ sdkName: "a", sharedOptions: true });
  expect(compareDumps(before, using({ sharedOptions: true, sdkName: "a" }))).toEqual([]);
  expect(compareDumps(before, using({ sdkName: "a" }))).toMatchObject([{ subject: "lib", isBreaking: true }]);
});

test("spelling out the Aspire style that an older setting implied is no change, and turning it off is", async () => {
  const schema = await schemaOf(OPTIONAL);
  const using = (go: object) => ({ schemas: [{ ...schema, conventions: { go } }] });
  const before = using({ sharedOptions: true });
  expect(compareDumps(before, using({ sharedOptions: true, aspireStyle: true }))).toEqual([]);
  expect(compareDumps(before, using({ sharedOptions: true, aspireStyle: false }))).toMatchObject([
    { isBreaking: true },
  ]);
});

test("a ci dump gives back any member name and constant that was written to it", async () => {
  const base = await schemaOf(fn("f(): void"));
  const text = fc.string({ unit: fc.constantFrom(...'ab "\\#|:?=(),\n'.split("")) });
  fc.assert(
    fc.property(fc.uniqueArray(text, { minLength: 1 }), text, (names, summary) => {
      const type = { kind: "string" } as const;
      const schemas = [
        {
          ...base,
          enums: [{ id: "enum:lib.E", name: "E", members: names.map((name) => ({ name, value: name })) }],
          constants: [{ name: "C", groups: [], type, value: names[0]!, docs: { summary } }],
        },
      ];
      const surface = readCi(dumpCi({ schemas, all: schemas, diagnostics: [] }), "dump");
      expect(surface.get("enum:lib.E")!.members).toEqual(names);
      expect(surface.get("C")!.value).toBe(JSON.stringify(names[0]));
    }),
    FUZZ,
  );
});
