import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { comment, docComment } from "../../../generators/go/comments.js";
import { RUNTIME_NAMES } from "../../../generators/go/profile.js";
import { YIELDING_NAMES } from "../../../generators/go/runtime-names.js";
import { go, GO } from "../../conformance/targets/go.js";
import { folderWith, generateSdk, REPOSITORY, run, succeed } from "../../support/commands.js";
import { codeBlocks } from "../../support/docs.js";
import { describeWith } from "../../support/toolchains.js";

const MARKUP = [
  "Word",
  "word.",
  " ",
  "    ",
  "\n",
  "\n\n",
  "- ",
  "* ",
  "1. ",
  "# ",
  "#",
  "```",
  "`",
  "'",
  "''",
  "[a]",
  ": ",
  "https://x.test",
  "+build ",
  "go:x",
  "}",
  "{",
  "\u00a0",
  "É",
  "\\",
];

const CONSTANTS = `import type { Duration, Int } from "polyhost/ats";
export interface Limits { size?: Int; wait?: Duration; note?: string | null; rows: (Int | null)[] }
/** @ats */ export const WAIT: Duration = 0.5;
/** @ats */ export const WHOLE: number = 2;
/** @ats */ export const NOTHING: string | null = null;
/** @ats */ export const LIMITS: Limits = { size: 0, wait: 1500, note: null, rows: [1, null] };
/** @ats */ export const Groups = { aNameThatIsLongerThanFortyCharactersInAll: "\\uFEFF", b: 1, inner: { c: true } } as const;
`;

const PRINT_CONSTANTS = `package main

import (
	"fmt"

	. "sdk/values"
)

func main() {
	fmt.Printf("%v %T %v ", WAIT, WHOLE, NOTHING)
	fmt.Println(*LIMITS.Size, *LIMITS.Wait, *LIMITS.Note, *LIMITS.Rows[0], LIMITS.Rows[1], Groups.Inner.C)
}
`;

function goMod(name: string): string {
  return `module app\n\ngo 1.23\n\nrequire sdk/${name} v0.0.0\n\nreplace sdk/${name} => ./sdk\n`;
}

test("the Go profile knows exactly what the runtime exports", () => {
  const folder = join(REPOSITORY, "generators/go/runtime");
  const source = readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
  const exported = source.join("").match(/(?<=^(func|type|var|const) )[A-Z]\w*|(?<=^\t)[A-Z]\w*(?= +=)/gm);
  expect(exported?.toSorted()).toEqual([...RUNTIME_NAMES, ...YIELDING_NAMES].toSorted());
});

test("a Go comment keeps paragraphs, lists and code", () => {
  const docs = { summary: "Adds one.", remarks: "- a\n- b\n\nThen:", returns: "The sum.", deprecated: "" };
  expect(docComment("Add", docs).join("\n")).toBe(
    "// Add adds one.\n//\n//   - a\n//   - b\n//\n// Then:\n//\n// Returns: The sum.\n//\n// Deprecated: Do not use.",
  );
  expect(comment({ summary: "Use it so:\n```\nadd(1)\n```" })).toEqual(["// Use it so:", "//", "//\tadd(1)"]);
});

test("a Go comment starts with the name, without garbling a sentence", () => {
  const start = (summary: string) => docComment("Open", { summary }, [], "gives")[0];
  expect(start("The file that is open.")).toBe("// Open gives the file that is open.");
  expect(start("The caller must close it.")).toBe("// Open: The caller must close it.");
});

describeWith([GO], "printed Go", () => {
  test("has comments that gofmt leaves alone, whatever the doc text", async () => {
    const text = fc.array(fc.constantFrom(...MARKUP), { maxLength: 25, size: "max" }).map((pieces) => pieces.join(""));
    const declarations = fc
      .sample(text, { seed: 1, numRuns: 5000 })
      .map((remarks, index) =>
        [...docComment("T", { summary: index % 2 ? "Is." : undefined, remarks }), `type T${index} int`].join("\n"),
      );
    const folder = folderWith({ "docs.go": `package docs\n\n${declarations.join("\n\n")}\n` });
    expect((await run("gofmt", ["-d", "."], { cwd: folder })).output.slice(0, 3000)).toBe("");
  });

  test("carries every kind of constant, in a library that has nothing else", async () => {
    const folder = folderWith({ "values.ts": CONSTANTS, "go.mod": goMod("values"), "main.go": PRINT_CONSTANTS });
    await generateSdk("go", ["values.ts"], "sdk", folder);
    await go.check(folder);
    const { stdout } = await succeed("go", ["run", "."], { cwd: folder });
    expect(stdout).toBe("500µs float64 <nil> 0 1.5s <nil> 1 <nil> true\n");
  });

  test("does what the manual's samples say", async () => {
    const samples = codeBlocks("docs/reference/sdk-go.md", "go");
    const folder = folderWith({
      "counter.ts": readFileSync(join(REPOSITORY, "examples/counter/counter.ts")),
      "go.mod": codeBlocks("docs/reference/sdk-go.md", "gomod").join(""),
      ...Object.fromEntries(samples.map((sample, index) => [`sample${index}/main.go`, sample])),
    });
    await generateSdk("go", ["counter.ts"], "sdk", folder);
    expect(samples).not.toHaveLength(0);
    for (const [index, sample] of samples.entries()) {
      const { stdout } = await succeed("go", ["run", `./sample${index}`], { cwd: folder });
      expect(stdout.trim()).toBe(/Println.* \/\/ (.*)/.exec(sample)?.[1]);
    }
  });
});
