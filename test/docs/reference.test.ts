import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY, succeed } from "../support/commands.js";

const read = (path: string) => readFileSync(join(REPOSITORY, path), "utf8");

test("the generated pages are those of the code, which `npm run api` updates", async () => {
  const program = `import { generatedPages } from "./scripts/reference/pages.js";
    console.log(JSON.stringify(await generatedPages()));`;
  const { stdout } = await succeed(process.execPath, ["--input-type=module", "-e", program], { cwd: REPOSITORY });
  const pages = new Map<string, string>(JSON.parse(stdout));
  for (const [path, text] of pages) expect(read(path), path).toBe(text);
  for (const name of readdirSync(join(REPOSITORY, "docs/reference/api"))) {
    expect(pages.has(`docs/reference/api/${name}`), name).toBe(true);
  }
});

test("a signature has its options, their defaults and its other spellings", () => {
  const [section] = /^### withHttpProbe\n[^]*?(?=^#)/m.exec(read("docs/reference/api/hosting.md"))!;
  expect(section).toContain("withHttpProbe(probeType: ProbeType, options?: { path?: string;");
  expect(section).toContain("Python: `with_http_probe`. Go: `WithHttpProbe`.");
  expect(section).toMatch(/^- `path`: .*"\/"/m);
});

test("every code of a call, and every tag, is in the reference", () => {
  const codes = [...read("protocol/errors.ts").matchAll(/^ {2}\| "([A-Z_]+)"/gm)].map(([, code]) => code);
  const tags = [...read("codegen/scan/tags.ts").matchAll(/\[\s*"(ats\w*)",\s*\{/g)].map(([, tag]) => tag);
  expect([codes.length > 8, tags.length > 8]).toEqual([true, true]);
  for (const code of codes) expect(read("docs/reference/codes.md")).toContain(`\`${code}\``);
  for (const tag of tags) expect(read("docs/reference/tags-and-types.md")).toContain(`\`@${tag}`);
});
