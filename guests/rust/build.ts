// Builds an apphost with Cargo, and finds out what went into it.

import { existsSync, readFileSync } from "node:fs";
import { readText } from "../../codegen/documents.js";
import { MINIMUM_RUST } from "../../generators/rust/manifests.js";
import { replaceFile } from "../../platform/files.js";
import { UserError } from "../../protocol/errors.js";
import { isJsonObject, type Json, type JsonObject } from "../../protocol/json.js";
import type { Command, GuestTools } from "../common/guest.js";

const HOW_TO_INSTALL = "Install Rust with rustup: https://rustup.rs";

export interface Build {
  manifest: string;
  env: Record<string, string>;
  /** Where the program goes. A target folder may be shared, so it cannot stay there. */
  program: string;
}

export async function checkToolchain(tools: GuestTools): Promise<void> {
  const needs = `A Rust apphost needs Cargo ${MINIMUM_RUST} or later`;
  if (!tools.which("cargo")) throw new UserError(`${needs}, and 'cargo' is not on PATH. ${HOW_TO_INSTALL}`);
  const version = /^cargo (\d+\.\d+)/m.exec(await tools.run("", { command: "cargo", args: ["--version"] }))?.[1];
  if (version !== undefined && version.localeCompare(MINIMUM_RUST, "en", { numeric: true }) < 0) {
    throw new UserError(`${needs}, and the one on PATH is ${version}. Run 'rustup update'.`);
  }
}

/** Gives the files that the program was built from. */
export async function build({ manifest, env, program }: Build, tools: GuestTools): Promise<string[]> {
  // A call whose `Result` is ignored would let a half-configured app start.
  const cargo = (...flags: string[]): Command => ({
    command: "cargo",
    args: ["rustc", "--quiet", "--manifest-path", manifest, "--bin", "apphost", ...flags, "--", "-Dunused_must_use"],
    env,
  });
  await tools.run("Building the apphost", cargo()).catch((error: unknown) => {
    throw withLinkerHint(error);
  });
  // The artifacts are listed by a separate run, so that a failed build shows only the compiler's messages.
  const artifacts = artifactsIn(await tools.run("", cargo("--message-format=json")));

  const built = artifacts.findLast(({ executable }) => typeof executable === "string")?.executable;
  if (typeof built !== "string") throw new UserError(`Cargo built no program from ${manifest}.`);
  install(built, program);
  return [...localManifests(artifacts), ...sourcesOf(built)];
}

/** LLD takes each "%" in its output's path for a random digit. Other linkers do not, so the build is tried first. */
function withLinkerHint(error: unknown): unknown {
  if (!(error instanceof UserError) || !/lld: error: cannot open output file .*%/.test(error.message)) return error;
  return new UserError(
    "Rust's linker cannot write to a folder whose path has a '%'. " +
      "Rename the folder, or set CARGO_TARGET_DIR to one without it.",
    error.exitCode,
  );
}

function artifactsIn(output: string): JsonObject[] {
  const lines = output.split("\n").filter((line) => line.startsWith('{"reason":"compiler-artifact"'));
  return lines.map((line) => JSON.parse(line) as Json).filter(isJsonObject);
}

function localManifests(artifacts: JsonObject[]): string[] {
  return artifacts.flatMap(({ package_id: id, manifest_path: path }) =>
    typeof id === "string" && id.includes("path+file:") && typeof path === "string" ? path : [],
  );
}

/** Cargo lists a program's source files beside it, as a rule for make. */
function sourcesOf(built: string): string[] {
  const listing = `${built.replace(/\.exe$/, "")}.d`;
  const words = existsSync(listing) ? (readText(listing).match(/(?:\\ |[^ \r\n])+/g) ?? []) : [];
  return words.slice(1).map((word) => word.replaceAll("\\ ", " "));
}

/** The last build may still be running, so it cannot be written over in place. */
function install(built: string, program: string): void {
  replaceFile(program, readFileSync(built), { mode: 0o777 });
}
