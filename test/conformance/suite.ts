// The conformance suite, for one language. Each `<language>.test.ts` calls it with that language's tools.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { folderWith, generateSdk, type Result } from "../support/commands.js";
import { describeWith, type Toolchain } from "../support/toolchains.js";
import { ordinaryScenarios } from "./ordinary-scenarios.js";
import { randomLibrary } from "./random-library.js";
import { randomOrdinaryLibrary } from "./random-ordinary-library.js";
import { scenarios } from "./scenarios.js";

/** `SEEDS=100-150` tries more. */
const [FIRST_SEED = 1, LAST_SEED = FIRST_SEED] = (process.env.SEEDS ?? "1-3").split("-").map(Number);
const SEEDS = Array.from({ length: LAST_SEED - FIRST_SEED + 1 }, (_item, index) => FIRST_SEED + index);

/** Scenarios that a language does not meet. One that starts to pass fails the run, until it is taken off. */
const KNOWN_GAPS: Record<string, string[]> = {};

export interface Target {
  language: string;
  /** What compiling and running a program needs. */
  toolchains: Toolchain[];
  /** What `check` needs besides. */
  checkers: Toolchain[];
  /** Fails unless the SDK in `<project>/sdk` is clean under the language's strictest usual checks. */
  check(project: string): Promise<void>;
  /** Builds and runs the driver that was copied to `project`. There is no server: the SDK has to start one. */
  runDriver(project: string): Promise<Result>;
}

/** A folder with the libraries, their SDK in `sdk/`, and the files of the language's driver. */
export async function conformanceProject(language: string): Promise<string> {
  const project = folderWith();
  cpSync(join(import.meta.dirname, "library"), join(project, "library"), { recursive: true });
  cpSync(join(import.meta.dirname, language), project, { recursive: true });
  await generateSdk(language, ["library/grooming.ts", "library/awkward.ts"], "sdk", project);
  return project;
}

/** Likewise for the library with no tags. */
async function ordinaryProject(language: string): Promise<string> {
  const project = folderWith();
  cpSync(join(import.meta.dirname, "library/ordinary.ts"), join(project, "library/ordinary.ts"));
  cpSync(join(import.meta.dirname, "ordinary", language), project, { recursive: true });
  await generateSdk(language, ["library/ordinary.ts", "--all"], "sdk", project);
  return project;
}

export function conformanceSuite(target: Target): void {
  const { language } = target;
  describeWith(target.toolchains, `the ${language} SDK`, () => {
    meetsScenarios(target, scenarios, conformanceProject);
    checksRandomLibraries(target, randomLibrary, []);
  });
  describeWith(target.toolchains, `the ${language} SDK of an ordinary library`, () => {
    meetsScenarios(target, ordinaryScenarios, ordinaryProject);
    checksRandomLibraries(target, randomOrdinaryLibrary, ["--all"]);
  });
}

function meetsScenarios(target: Target, expected: Record<string, unknown>, prepare: typeof conformanceProject): void {
  let project: string;
  let driver: Result;

  beforeAll(async () => {
    project = await prepare(target.language);
    driver = await target.runDriver(project);
  });

  for (const [name, result] of Object.entries(expected)) {
    const check = KNOWN_GAPS[target.language]?.includes(name) ? test.fails : test;
    check(name, () => {
      const line = driver.stdout.split("\n").find((candidate) => candidate.startsWith(`${name}=`));
      expect(line, driver.stderr).toBeDefined();
      expect(JSON.parse(line?.slice(name.length + 1) ?? "")).toEqual(result);
    });
  }

  test("the driver ends by itself", () => {
    expect(driver.code, driver.stderr).toBe(0);
  });

  describeWith(target.checkers, "under its language's checks", () => {
    test("is clean", () => target.check(project));
  });
}

function checksRandomLibraries(target: Target, sourceOf: (seed: number) => string, flags: string[]): void {
  describeWith(target.checkers, "for a random library", () => {
    test.each(SEEDS)("is clean with seed %i", async (seed) => {
      const folder = folderWith({ "random.ts": sourceOf(seed) });
      await generateSdk(target.language, ["random.ts", ...flags], "sdk", folder);
      await target.check(folder);
    });
  });
}
