import fc from "fast-check";
import { expect, test } from "vitest";
import { valuesIn } from "../../cli/control/arguments.js";
import { inputView } from "../../dashboard/commands.js";
import { LogHistory } from "../../dashboard/history.js";
import { FUZZ } from "../support/fuzz.js";

test("the history gives back the end of each log as it was written, within its bound", () => {
  const MAX_BYTES = 30_000;
  const text = fc.string({ unit: "grapheme" }).map((one) => one.replaceAll("\n", ""));
  const line = fc.tuple(text, fc.nat(200)).map(([one, count]) => one.repeat(count));
  const batch = fc.tuple(fc.constantFrom("a", "b", "c"), fc.array(line, { minLength: 1, maxLength: 3 }));
  fc.assert(
    fc.property(fc.array(batch, { size: "medium" }), (batches) => {
      const history = new LogHistory(MAX_BYTES);
      for (const [source, lines] of batches) history.add(source, lines);
      const kept = history.after(0, () => true);
      expect(Buffer.byteLength(kept.flatMap(({ lines }) => lines).join(""))).toBeLessThanOrEqual(MAX_BYTES);
      for (const source of new Set(kept.map((one) => one.source))) {
        const own = kept.filter((one) => one.source === source);
        const written = batches.flatMap(([name, lines]) => (name === source ? lines : []));
        expect(own.flatMap(({ lines }) => lines)).toEqual(written.slice(own[0]!.offset));
      }
      const size = Buffer.byteLength(batches.flatMap(([, lines]) => lines).join("")) + 100 * batches.length;
      if (size <= MAX_BYTES) expect(kept.map(({ source, lines }) => [source, lines])).toEqual(batches);
    }),
    FUZZ,
  );
});

test("any text arrives as a command's argument, in either spelling", () => {
  const inputs = ["firstName", "__proto__"].map((name) => inputView({ name }, (text) => text));
  const value = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("--first-name", "a=b", "true", ""));
  fc.assert(
    fc.property(value, value, (one, two) => {
      expect(Object.entries(valuesIn(["--first-name", one, `--__proto__=${two}`], inputs))).toEqual([
        ["firstName", one],
        ["__proto__", two],
      ]);
    }),
    FUZZ,
  );
});
