// The linter holds the top folders to their rules. This holds every folder below them to importing one way.

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY } from "./support/commands.js";

const { include }: { include: string[] } = JSON.parse(readFileSync(join(REPOSITORY, "tsconfig.json"), "utf8"));

function importsByFolder(): Map<string, Set<string>> {
  const imports = new Map<string, Set<string>>();
  for (const top of include) {
    for (const name of readdirSync(join(REPOSITORY, top), { recursive: true, encoding: "utf8" })) {
      if (!/\.tsx?$/.test(name)) continue;
      const folder = dirname(join(top, name));
      const paths = readFileSync(join(REPOSITORY, top, name), "utf8").matchAll(/(?:from |import\()"(\.\.?\/[^"]+)"/g);
      const others = [...paths].map(([, path]) => dirname(join(folder, path!))).filter((to) => relative(folder, to));
      imports.set(folder, new Set([...(imports.get(folder) ?? []), ...others]));
    }
  }
  return imports;
}

test("no folder imports one that leads back to it, even for a type", () => {
  const imports = importsByFolder();
  const inCycles = [...imports.keys()].filter((start) => {
    const reached = new Set(imports.get(start));
    for (const folder of reached) for (const next of imports.get(folder) ?? []) reached.add(next);
    return reached.has(start);
  });
  expect(imports.get("hosting/run")).toContain("hosting/core");
  expect(inCycles).toEqual([]);
});
