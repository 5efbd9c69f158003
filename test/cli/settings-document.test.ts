import fc from "fast-check";
import { expect, test } from "vitest";
import { parseSettings, withChange } from "../../cli/project/settings-files.js";
import { Settings } from "../../hosting/core/settings/configuration.js";
import { FUZZ } from "../support/fuzz.js";

const parse = (text: string) => parseSettings(text, "f.json");
const change = (text: string, key: string, value?: string) => withChange(text, "f.json", [key, value]);

test("nested values get flat keys, and scalars stay as they are written", () => {
  const text = `{ // mine
    "a": { "b": 1.10, "c": [true, { "d": 12345678901234567890 }], "e": null }, "__proto__": "p", }`;
  expect(parse(text)).toEqual([
    ["a:b", "1.10"],
    ["a:c:0", "true"],
    ["a:c:1:d", "12345678901234567890"],
    ["__proto__", "p"],
  ]);
});

test.each([
  ["[]", "f.json:1: the whole file must be an object."],
  ['{\n"a": hunter2 }', /^f\.json:2: this is not valid JSON \(invalid symbol\)\.$/],
  ['{ "a": { "b": "\\u0000" } }', 'f.json:1: "a:b" must be a string without NUL characters.'],
])("%j is refused by file and place", (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test.each([
  ["", "k", "v", '{\n  "k": "v"\n}\n'],
  ["// soon\n", "k", "v", '// soon\n{\n  "k": "v"\n}\n'],
  ['{\r\n\t"a": 1 // one\r\n}', "k", "v", '{\r\n\t"a": 1, // one\r\n\t"k": "v"\r\n}'],
  ['{ "A": { "b": 1 /* c */ } }', "a:B", "v", '{ "A": { "b": "v" /* c */ } }'],
  ['{\n  "a": 1, // one\n  "b": 2\n}', "b", undefined, '{\n  "a": 1 // one\n}'],
  ['{\n  "a:b": 1,\n  "a": { "b": 2 }\n}', "a:b", undefined, '{\n  "a": {  }\n}'],
  ['{ "a": [1, 2] }', "a:0", undefined, '{ "a": [null, 2] }'],
])("in %j, making %s %j keeps the rest", (text, key, value, expected) => {
  expect(change(text, key, value)).toBe(expected);
});

test("a value does not replace a section", () => {
  expect(() => change('{ "a": { "b": 1 } }', "a", "v")).toThrow('"a" holds other settings');
});

test("any changes to any document read back, and lose no comment", () => {
  const name = fc.constantFrom("a", "A", "b", "a:b", "x:y", 'q"', "__proto__");
  const gap = fc.constantFrom("", " ", "\n", "\r\n  ", "/*,}#*/", " //,#\n");
  const { object } = fc.letrec<{ value: string; object: string }>((tie) => ({
    value: fc.oneof({ maxDepth: 2 }, fc.constantFrom("1", '"s"', "null", "[1, 2]"), tie("object")),
    object: fc
      .tuple(fc.array(fc.tuple(gap, name, tie("value"), gap), { maxLength: 4 }), fc.boolean(), gap)
      .map(([properties, hasTrailingComma, last]) => {
        const texts = properties.map(
          ([before, key, value, after]) => `${before}${JSON.stringify(key)}:${value}${after}`,
        );
        return `{${texts.join(",")}${hasTrailingComma && texts.length > 0 ? "," : ""}${last}}`;
      }),
  }));
  const value = fc.option(
    fc.string({ unit: "grapheme" }).filter((text) => !/[#\0]/.test(text)),
    { nil: undefined },
  );
  const key = fc.constantFrom("a:b:c:d:e", "A:B:0", "a:a", "b:0", "b:b", "X:y:z:w:v:u:t", "new", 'q":a');
  const asMap = (text: string) => new Map(new Settings(parse(text)).all().map(([k, v]) => [k.toLowerCase(), v]));
  fc.assert(
    fc.property(object, fc.array(fc.tuple(key, value)), (original, changes) => {
      const expected = asMap(original);
      let text = original;
      for (const [one, next] of changes) {
        text = change(text, one, next);
        if (next === undefined) expected.delete(one.toLowerCase());
        else expected.set(one.toLowerCase(), next);
      }
      expect(asMap(text)).toEqual(expected);
      expect(text.split("#").length).toBe(original.split("#").length);
    }),
    FUZZ,
  );
});
