import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { REPOSITORY, run, succeed } from "../../support/commands.js";
import type { Toolchain } from "../../support/toolchains.js";
import type { Target } from "../suite.js";

export const JDK: Toolchain = {
  name: "A JDK, 17 or later,",
  probe: ["javac", "--release", "17", "-version"],
  howToInstall: "Get one from https://adoptium.net.",
};

export const MAVEN: Toolchain = {
  name: "Maven",
  probe: ["mvn", "--version"],
  howToInstall: "Get it from https://maven.apache.org.",
};

/** A short run is over before the optimising compiler pays off. */
const QUICK = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"];

/** The last version that runs on Java 17. */
const FORMATTER = "1.28.0";

export function javaFiles(folder: string, recursive = true): string[] {
  const names = readdirSync(folder, { recursive, encoding: "utf8" });
  return names.filter((name) => name.endsWith(".java")).map((name) => join(folder, name));
}

/** The arguments of a `javac` that allows no warning. */
export function strictly(output: string): string[] {
  return [...QUICK.map((flag) => `-J${flag}`), "--release", "17", "-Xlint:all", "-Werror", "-d", output];
}

/** Compiles the SDK in `<project>/sdk` into `<project>/classes`, from its own list of sources. */
export async function compileSdk(project: string): Promise<void> {
  const flags = ["-encoding", "US-ASCII", "-Xdoclint:html,syntax,reference"];
  await succeed("javac", [...strictly("../classes"), ...flags, "@sources.txt"], { cwd: join(project, "sdk") });
}

/** Compiles the programs beside the SDK. */
export async function compilePrograms(project: string): Promise<void> {
  const programs = javaFiles(project, false);
  if (programs.length === 0) return;
  await succeed("javac", [...strictly("classes"), "-encoding", "UTF-8", "-cp", "classes", ...programs], {
    cwd: project,
  });
}

export async function checkFormat(files: string[]): Promise<void> {
  const folder = join(inject("scratch"), "java-tools");
  const jar = join(folder, `google-java-format-${FORMATTER}-all-deps.jar`);
  if (!existsSync(jar)) {
    const artifact = `-Dartifact=com.google.googlejavaformat:google-java-format:${FORMATTER}:jar:all-deps`;
    await succeed("mvn", ["-q", "-B", "dependency:copy", artifact, `-DoutputDirectory=${folder}`], {
      cwd: inject("scratch"),
    });
  }
  await succeed("java", [...QUICK, "-jar", jar, "--dry-run", "--set-exit-if-changed", ...files]);
}

export const java: Target = {
  language: "java",
  toolchains: [JDK],
  checkers: [MAVEN],
  async check(project) {
    await compileSdk(project);
    await compilePrograms(project);
    if (!existsSync(join(project, "Driver.java"))) return;
    const written = [
      "generators/java",
      "test/conformance/java",
      "test/conformance/ordinary/java",
      "test/generators/java",
      "test/guests/java",
    ];
    await checkFormat(written.flatMap((folder) => javaFiles(join(REPOSITORY, folder))));
  },
  async runDriver(project) {
    cpSync(join(REPOSITORY, "test/conformance/java/Report.java"), join(project, "Report.java"));
    await compileSdk(project);
    await compilePrograms(project);
    return run("java", [...QUICK, "-cp", "classes", "Driver"], { cwd: project });
  },
};
