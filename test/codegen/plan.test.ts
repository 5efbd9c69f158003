// How the plan names what a library with no tags declares, and settles its clashes.

import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import type { SdkPlan } from "../../codegen/plan/model.js";
import { planSdk } from "../../codegen/plan/plan.js";
import { libraryAt } from "../../codegen/scan/libraries.js";
import { scanLibrary } from "../../codegen/scan/scanner.js";
import { findLanguage } from "../../guests/languages.js";
import type { LibrarySchema } from "../../protocol/schema.js";
import { folderWith } from "../support/commands.js";

const SOURCE = `
  export declare function parse(text: string): Parse;
  export declare class Parse {
    constructor(text: string);
    static size(): number;
    static limit: number;
    size: number;
    setSize(size: number): void;
    toText(): string;
    to_text(): string;
    add(item: string): void;
    close(force: boolean): void;
  }
  export declare class Strict extends Parse {
    add(item: string, index?: number): void;
    [Symbol.dispose](): void;
  }
  export declare namespace shapes {
    class Point { constructor(x: number); }
    function area(point: Point): number;
  }`;

let schema: LibrarySchema;

beforeAll(() => {
  schema = scanLibrary(libraryAt(join(folderWith({ "text.ts": SOURCE }), "text.ts"), true)).schema;
});

async function planFor(language: string, library = schema): Promise<SdkPlan> {
  const { plan, diagnostics } = planSdk([library], (await findLanguage(language).generator()).profile, { launch: [] });
  expect(diagnostics).toEqual([]);
  return plan;
}

/** The name of each call, by its id without the library's prefix. */
function namesIn(plan: SdkPlan): Record<string, string> {
  const members = [
    ...[plan, ...plan.namespaces].flatMap(({ functions }) => functions),
    ...plan.handles.flatMap(({ construct, statics, members: own }) => [construct ?? [], statics, own].flat()),
  ];
  const calls = members.flatMap((member) =>
    member.kind === "method" ? member : [member.getter, member.setter ?? []].flat(),
  );
  return Object.fromEntries(calls.map(({ id, name }) => [id.replace("text/", ""), name]));
}

test("in Go, statics and namespaces are flat, and a function gives way to a type", async () => {
  expect(namesIn(await planFor("go"))).toMatchObject({
    parse: "ParseFunc",
    "Parse.constructor": "NewParse",
    "Parse.static.size": "ParseSize",
    "Parse.static.limit.set": "ParseSetLimit",
    "Parse.toText": "ToText",
    "Parse.to_text": "ToText_",
    "shapes.area": "ShapesArea",
    "shapes.Point.constructor": "ShapesNewPoint",
  });
});

test("in Java, a static, a setter, a changed override and a namesake of a role give way", async () => {
  const names = namesIn(await planFor("java"));
  expect(names).toMatchObject({
    "Parse.static.size": "sizeStatic",
    "Parse.add": "add",
    "Strict.add": "addForStrict",
    "Parse.close": "close_",
    "Strict.Symbol.dispose": "close",
  });
  expect(Object.values(names)).toEqual(expect.arrayContaining(["setSize", "setSizeProperty"]));
});

test("in Python, an override keeps its name, and so does a member that is spelt as declared", async () => {
  expect(namesIn(await planFor("python"))).toMatchObject({
    "Strict.add": "add",
    "Parse.to_text": "to_text",
    "Parse.toText": "to_text_",
    "Parse.close": "close",
  });
});

test("a type in a namespace has a name there, and one that is unique in the SDK", async () => {
  const [shapes] = (await planFor("rust")).namespaces;
  expect(shapes).toMatchObject({ path: ["shapes"], types: [{ name: "ShapesPoint", localName: "Point" }] });
});

test.each(["typescript", "python", "go", "java", "rust"])("in %s, no name depends on the order", async (language) => {
  const reversed = { ...schema, handles: schema.handles.toReversed(), capabilities: schema.capabilities.toReversed() };
  expect(namesIn(await planFor(language, reversed))).toEqual(namesIn(await planFor(language)));
});
