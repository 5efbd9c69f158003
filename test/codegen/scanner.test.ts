import { expect, test } from "vitest";
import { validateSchema } from "../../codegen/validate.js";
import { typeSignature } from "../../protocol/types.js";
import { scanFiles, schemaOf } from "../support/scanning.js";

test("each TypeScript type becomes its ATS type", async () => {
  const expected = {
    string: "string",
    Int: "int",
    Port: "int",
    Duration: "duration",
    Date: "datetime",
    URL: "uri",
    unknown: "any",
    AbortSignal: "cancellationToken",
    "readonly Int[]": "array<int>",
    "Array<Only>": "array<enum:lib.Only>",
    "Record<string, Mode>": "record<enum:lib.Mode>",
    "{ [key: string]: boolean }": "record<boolean>",
    "List<Thing>": "list<lib/Thing>",
    "Map<Int, Data>": "dict<int,lib/Data>",
    "Thing | string | boolean": "union<lib/Thing,string,boolean>",
    "(Only) | null": "nullable<enum:lib.Only>",
    "(a: Int, b?: string) => Promise<void>": "callback<int,nullable<string>,void>",
    "Int | Promise<Int>": "int",
    "MaybePromise<string | Thing | null>": "nullable<union<string,lib/Thing>>",
    "() => void | Promise<void>": "callback<void>",
    "() => Promise<boolean> | boolean": "callback<boolean>",
    Patch: "lib/Patch",
  };
  const functions = Object.keys(expected).map(
    (type, index) => `/** @ats */ export declare function f${index}(): ${type};`,
  );
  const schema = await schemaOf(`
    type Port = Int; type Only = "only"; enum Mode { Fast = "f" }
    interface Data { mode: Mode } type Patch = Partial<Data>; type MaybePromise<T> = T | Promise<T>;
    /** @ats */ export class Thing {}
    ${functions.join("\n")}`);
  expect(schema.capabilities.map(({ returns }) => typeSignature(returns))).toEqual(Object.values(expected));
  expect(validateSchema(JSON.parse(JSON.stringify(schema)), "lib")).toEqual(schema);
});

test("aliases and defaults are resolved through imports", async () => {
  const { libraries } = await scanFiles({
    "mode.ts": 'export enum Mode { Fast = "f", Slow = "s" }',
    "lib.ts": `import { Mode } from "./mode.js"; type Port = number;
      /** @ats */ export function open(port: Port, mode: Mode = Mode.Fast, retries = 3) { return mode; }`,
  });
  const { parameters, returns } = libraries[0]!.schema.capabilities[0]!;
  expect(parameters).toMatchObject([
    { name: "port", type: { kind: "number" }, optional: false },
    { name: "mode", type: { kind: "enum" }, optional: true, default: "Mode.Fast" },
    { name: "retries", type: { kind: "number" }, optional: true, default: "3" },
  ]);
  expect(returns.kind).toBe("enum");
});

test("only what is tagged or exposed is exported", async () => {
  const schema = await schemaOf(`
    class Hidden { inherited(): void {} }
    /** @ats @atsExpose methods */
    export class A extends Hidden {
      field = 1;
      /** @ats */ readonly tagged = "x";
      open(): void {}
      /** @atsIgnore */ ignored(): void {}
      protected guarded(): void {}
      #own(): void {}
      static make(): void {}
    }
    /** @ats @atsExpose methods @atsIgnore */ export class B { none(): void {} }
    export function untagged(): void {}`);
  expect(schema.capabilities.map(({ id }) => id)).toEqual(["lib/A.tagged", "lib/A.open", "lib/A.inherited"]);
});

test("an abstract class gives its tagged members to each type that extends it, in any library", async () => {
  const { libraries, diagnostics } = await scanFiles({
    "base.ts": `/** @ats */ export class Root {}
      export abstract class Base<P> extends Root {
        /** @ats @atsName count */ readonly size: number = 0;
        hidden = 1;
        constructor(/** @ats */ readonly parent: P) { super(); }
      }`,
    "lib.ts": `import { Base } from "./base.js";
      /** @ats */ export class A extends Base<string> {}
      /** @ats */ export class B extends Base<A> {}
      /** @ats */ export class UnderA extends A {}`,
  });
  expect(diagnostics).toEqual([]);
  const capabilities = libraries.flatMap(({ schema }) => schema.capabilities);
  expect(capabilities.map(({ id, name, returns }) => `${id} ${name} ${typeSignature(returns)}`)).toEqual([
    "lib/A.size count number",
    "lib/A.parent parent string",
    "lib/B.size count number",
    "lib/B.parent parent lib/A",
  ]);
});

test("functions that a factory made are methods, with the docs of their signatures", async () => {
  const { libraries, diagnostics } = await scanFiles({
    "factory.ts": `interface Rename<R> {
        /**
         * Renames it.
         * @param name The new name.
         */
        <T extends R>(thing: T, name: string): T;
      }
      export declare function methodsOf<R>(): { rename: Rename<R>; retitle: Rename<R>; unused: Rename<R> };`,
    "lib.ts": `import { methodsOf } from "./factory.js";
      /** @ats */ export class A {}
      /** @ats @atsTarget it */
      export const { rename, retitle: title } = methodsOf<A>();
      /** Gives it a label. @ats */
      export const label = methodsOf<A>().rename;`,
  });
  expect(diagnostics).toEqual([]);
  const shared = { isFluent: true, parameters: [{ name: "name", description: "The new name." }] };
  expect(libraries.flatMap(({ schema }) => schema.capabilities)).toMatchObject([
    { ...shared, id: "lib/rename", target: { name: "it", type: "lib/A" }, docs: { summary: "Renames it." } },
    { ...shared, id: "lib/title", target: { name: "it", type: "lib/A" }, docs: { summary: "Renames it." } },
    { ...shared, id: "lib/label", target: { name: "thing", type: "lib/A" }, docs: { summary: "Gives it a label." } },
  ]);
});

test("ids can be pinned, and a type's namespace carries over to its members", async () => {
  const schema = await schemaOf(`
    /** @ats @atsId Shop.Model.ICart */
    export class Cart {
      /** @ats */ size: Int = 0;
      /** @ats @atsId empty */ clear(): this { return this; }
    }
    /** @ats @atsId other/pay @atsName checkOut */
    export const pay = <T extends Cart>(cart: T): T => cart;`);
  expect(schema.handles[0]!.id).toBe("lib/Shop.Model.ICart");
  expect(schema.capabilities).toMatchObject([
    { id: "Shop.Model/ICart.size", kind: "getter" },
    { id: "Shop.Model/ICart.setSize", kind: "setter" },
    { id: "Shop.Model/empty", name: "clear", isFluent: true, target: { name: "context" } },
    { id: "other/pay", name: "checkOut", member: "pay", isFluent: true, target: { name: "cart" }, parameters: [] },
  ]);
});

test("a compiled package is scanned through its declarations, and brings in the libraries that it builds on", async () => {
  const { libraries, diagnostics } = await scanFiles({
    "node_modules/@acme/base/package.json":
      '{ "name": "@acme/base", "version": "2.0.0", "types": "out.d.ts", "ats": { "entry": "out.js" } }',
    "node_modules/@acme/base/out.js": "export class Base {}",
    "node_modules/@acme/base/out.d.ts": `/** @ats */ export declare class Base {}
      /** @ats */ export declare const Limits: { readonly Most: 5 };`,
    "lib.ts": 'import type { Base } from "@acme/base"; /** @ats */ export function extend(base: Base): void {}',
  });
  expect(diagnostics).toEqual([]);
  expect(libraries.map(({ schema }) => schema)).toMatchObject([
    { name: "acme.base", version: "2.0.0", constants: [{ groups: ["Limits"], name: "Most", value: 5 }] },
    { name: "lib", dependencies: ["acme.base"], capabilities: [{ target: { type: "acme.base/Base" } }] },
  ]);
});

test("a schema from outside is refused with its place, or its newer format", async () => {
  const schema = await schemaOf("/** @ats */ export function f(a: string): void {}");
  const damaged = JSON.parse(JSON.stringify(schema).replace('"kind":"string"', '"kind":"text"'));
  expect(() => validateSchema(damaged, "api.json: ")).toThrow(/api\.json: \/capabilities\/0\/parameters\/0\/type/);
  expect(() => validateSchema({ ...schema, formatVersion: 2 }, "api.json")).toThrow(/format 2.*Upgrade/);
});
