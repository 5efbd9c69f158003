import fc from "fast-check";
import { expect, test } from "vitest";
import { Secrets } from "../../hosting/core/masking.js";
import { LineSplitter, MAX_LINE_LENGTH } from "../../platform/lines.js";
import { FUZZ } from "../support/fuzz.js";

function split(bytes: Buffer, chunkSize: number): string[] {
  const lines: string[] = [];
  const splitter = new LineSplitter((next) => lines.push(...next));
  for (let start = 0; start < bytes.length; start += chunkSize)
    splitter.write(bytes.subarray(start, start + chunkSize));
  splitter.end();
  return lines;
}

test("any lines survive any chunking", () => {
  const line = fc.string({ unit: "grapheme" }).map((text) => text.replace(/[\r\n]/g, ""));
  fc.assert(
    fc.property(
      fc.array(line),
      fc.constantFrom("\n", "\r\n"),
      fc.integer({ min: 1, max: 9 }),
      (lines, ending, size) => {
        expect(split(Buffer.from(lines.map((text) => text + ending).join("")), size)).toEqual(lines);
      },
    ),
    FUZZ,
  );
});

test("bad bytes are replaced, an endless line is cut and marked, and a last line needs no newline", () => {
  const bytes = Buffer.concat([
    Buffer.from([0xd6, 0x41, 0x0a]),
    Buffer.alloc(MAX_LINE_LENGTH + 5, "x"),
    Buffer.from("\nlast"),
  ]);
  expect(split(bytes, 1000)).toEqual(["\uFFFDA", `${"x".repeat(MAX_LINE_LENGTH)} [5 more characters cut]`, "last"]);
});

test("no part of a secret is shown, wherever in it a line is cut", () => {
  const secrets = new Secrets();
  secrets.add("hunter2-key");
  for (let kept = 1; kept <= 11; kept++) {
    const start = "x".repeat(MAX_LINE_LENGTH - kept);
    const [line] = secrets.maskAll(split(Buffer.from(`${start}hunter2-key!`), 1000));
    expect(line!.slice(start.length)).toBe(`*** [${12 - kept} more characters cut]`);
  }
});
