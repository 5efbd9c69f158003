import { join } from "node:path";
import { expect, test } from "vitest";
import { dumpCi } from "../../codegen/dump/ci.js";
import { compareDumps } from "../../codegen/dump/diff/compare.js";
import { readCi } from "../../codegen/dump/diff/read-ci.js";
import { dumpPretty } from "../../codegen/dump/pretty.js";
import { libraryAt } from "../../codegen/scan/libraries.js";
import { scanLibrary } from "../../codegen/scan/scanner.js";
import { validateSchema } from "../../codegen/validate.js";
import type { LibrarySchema } from "../../protocol/schema.js";
import { folderWith, polyhost } from "../support/commands.js";
import { peerPackage } from "../support/peers.js";
import { scanFiles, schemaOf } from "../support/scanning.js";

const subject = (schema: LibrarySchema) => ({ schemas: [schema], all: [schema], diagnostics: [] });
const scanAll = (path: string) => scanLibrary(libraryAt(path, true));
const ids = (schema: LibrarySchema) => schema.capabilities.map(({ id }) => id);
const ordinary = scanAll(join(import.meta.dirname, "../conformance/library/ordinary.ts"));

test.each([
  "new(owner: string, currency?: CartCurrency): Cart",
  "static parse(text: string): Cart",
  "add(...items: Item[]): this",
  "[Symbol.iterator](): Iterable<Item>",
  "geometry.units.toInches(centimetres: number): number",
  "double(amount: number, times?: number): number",
  "measure(box: MeasureBox, unit: MeasureUnit): MeasureResult",
  "grow(outline: OutlineCircle | OutlineRectangle)",
  "swap(pair: [string, number]): [number, string]",
  "firstPage(cart: Cart): PageOfItem",
  "depthOf(nested: number | any[]): number",
  "ticks(count: number, milliseconds?: number): AsyncIterable<string>",
  "readonly UNIT_SQUARE: Square",
  "Gift: Item",
  "NotFound: ShopError",
  "interface Tally",
])("an untagged library has %s", (line) => {
  expect(dumpPretty(subject(ordinary.schema))).toContain(`  ${line}`);
});

test("nothing private, internal or unexported can be called", () => {
  const hidden = /secret|audit|backDoor|Cart\.items|(Receipt|Square|Figure)\.constructor|hasOwnProperty/;
  expect(ids(ordinary.schema).filter((id) => hidden.test(id))).toEqual([]);
  expect(ids(ordinary.schema)).toContain("ordinary/Receipt.print");
});

test("a synchronous callback costs its member, or only itself if it is optional", () => {
  expect(ordinary.coverage.omissions.map(({ extent, code, message }) => [extent, code, message.split(":")[0]])).toEqual(
    expect.arrayContaining([
      ["member", "sync-callback", "Parameter 'keep' of Cart.filter"],
      ["part", "sync-callback", "Parameter 'compare' of Cart.names"],
    ]),
  );
  expect(ordinary.schema.capabilities.find(({ id }) => id === "ordinary/Cart.names")?.parameters).toEqual([]);
});

test("a schema with every construct is valid, and a lost overload or error class is a breaking change", () => {
  const next = validateSchema(JSON.parse(JSON.stringify(ordinary.schema)), "schema");
  next.errors = next.errors!.filter(({ name }) => name !== "CartFull");
  next.capabilities.find(({ name }) => name === "double")!.overloads!.pop();
  const changes = compareDumps({ schemas: [ordinary.schema] }, { schemas: [next] });
  expect(changes.map(({ subject, isBreaking }) => [subject, isBreaking])).toEqual([
    ["ordinary/CartFull", true],
    ["ordinary/double", true],
  ]);
  const outline = readCi(dumpCi(subject(ordinary.schema)), "api.txt");
  expect(compareDumps({ outline }, { schemas: [next] })).toHaveLength(2);
});

test("a type that grows without end becomes unknown", async () => {
  const { dtos } = await schemaOf(
    "interface Deep<T> { value: T; next?: Deep<T[]> } /** @ats */ export declare function f(deep: Deep<string>): void;",
  );
  expect(dtos.map(({ fields }) => fields[1]!.type.kind)).toEqual(["dto", "dto", "any"]);
});

test("a tagged library exports only the constructors and statics that it tags or exposes", async () => {
  const schema = await schemaOf(`
    /** @ats */ export class A { /** @ats */ constructor() {} /** @ats */ static a(): void {} static b(): void {} }
    /** @ats @atsExpose statics */ export class B { static c(): void {} private static d(): void {} m(): void {} }`);
  expect(ids(schema)).toEqual(["lib/A.constructor", "lib/A.static.a", "lib/B.static.c"]);
});

test("a tagged error class is an error type, unless a signature uses it as a handle", async () => {
  const error = `/** @ats */ export class Failure extends Error { /** @ats */ readonly code: number = 1; secret = "" }`;
  expect((await schemaOf(error)).errors?.[0]?.fields.map(({ key }) => key)).toEqual(["code"]);
  const used = await schemaOf(`${error}\n/** @ats */ export declare function last(): Failure;`);
  expect([used.errors, ids(used)]).toEqual([undefined, ["lib/last", "lib/Failure.code"]]);
});

test("the scan follows the paths of the library's tsconfig", async () => {
  const { libraries, diagnostics } = await scanFiles({
    "tsconfig.json": JSON.stringify({ compilerOptions: { paths: { "@/*": ["./*"] } } }),
    "item.ts": "export interface Item { name: string }",
    "lib.ts": `import type { Item } from "@/item";\n/** @ats */ export declare function f(item: Item): void;`,
  });
  expect([diagnostics, libraries[0]!.schema.dtos[0]?.name]).toEqual([[], "Item"]);
});

test("a CommonJS package is read through its @types, and --strict refuses to leave anything out", async () => {
  const cwd = folderWith({
    "node_modules/pad/package.json": JSON.stringify({ name: "pad", main: "main" }),
    "node_modules/pad/main.js": "module.exports = (text) => ` ${text}`;",
    "node_modules/@types/pad/package.json": JSON.stringify({ name: "@types/pad" }),
    "node_modules/@types/pad/index.d.ts":
      "declare function pad(text: string): string;\ndeclare namespace pad { const KEY: symbol }\nexport = pad;",
  });
  const { code, stdout, stderr } = await polyhost(["sdk", "dump", "pad", "--all", "--format", "ci"], { cwd });
  expect([code, stdout]).toEqual([0, expect.stringContaining("pad/pad(text: string) -> string")]);
  expect(stderr).toContain("1 of 2 members exported, 1 left out.");
  expect((await polyhost(["sdk", "dump", "pad", "--all", "--strict"], { cwd })).code).toBe(1);
});

test.each([
  ["semver", "semver/SemVer.inc"],
  ["decimal.js", "decimal.js/Decimal.static.sqrt"],
  ["constructs", "constructs/Construct.constructor"],
])("nine tenths of the API of %s cross", (name, id) => {
  const { schema, diagnostics, coverage } = scanAll(peerPackage(name));
  const leftOut = coverage.omissions.filter(({ extent }) => extent === "member");
  expect(diagnostics).toEqual([]);
  expect(leftOut.length).toBeLessThan(coverage.crossing / 9);
  expect(ids(schema)).toContain(id);
});

test.each([
  [
    "interface TintInstance { mix(): TintInstance } declare const Tint: new () => TintInstance; export default Tint;",
    "lib/Tint.constructor",
  ],
  [
    `declare namespace Big { interface Big { plus(): Big } interface Maker { new (): Big } }
    declare const Big: Big.Maker; type Big = Big.Big; export = Big;`,
    "lib/Big.constructor",
  ],
])("a class that is declared as a variable has the variable's name (%#)", (source, id) => {
  const folder = folderWith({ "lib.ts": source });
  expect(ids(scanAll(join(folder, "lib.ts")).schema)).toContain(id);
});
