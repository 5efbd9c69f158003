import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { run, succeed } from "../../support/commands.js";
import type { Toolchain } from "../../support/toolchains.js";
import type { Target } from "../suite.js";

export const GO: Toolchain = { name: "Go", probe: ["go", "version"], howToInstall: "See https://go.dev/doc/install." };

/** The SDK holds a copy of the runtime, so this checks that too. */
async function check(project: string): Promise<void> {
  const { output } = await run("gofmt", ["-d", "."], { cwd: project });
  expect(output).toBe("");
  await succeed("go", ["vet", "./..."], { cwd: join(project, "sdk") });
  if (existsSync(join(project, "go.mod"))) await succeed("go", ["vet", "."], { cwd: project });
}

export const go: Target = {
  language: "go",
  toolchains: [GO],
  checkers: [],
  check,
  runDriver: (project) => run("go", ["run", "."], { cwd: project }),
};
