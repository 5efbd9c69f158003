// Keeps TypeScript compiled into one file that Node runs as it is. tsx costs a thread, and more time than all the rest
// of a start. It still loads whatever `compile.ts` turns down.

import { readFileSync } from "node:fs";
import { sha256 } from "../../../codegen/scan/cache.js";
import { replaceFile } from "../../../platform/files.js";
import type { Compiled, Program } from "./compile.js";
import { OWN_MODULES } from "./paths.js";

/** The file's last line, so that one rename replaces both the code and what it was made from. */
interface Origin {
  key: string;
  hashes: Compiled["hashes"];
  isCompiled: boolean;
}

const ORIGIN_START = "\n// ";
/** Changes when the same source would compile to code that behaves differently. */
const VERSION = 2;

/** Brings `file` up to date. Says whether it can be run in place of the program's source. */
export async function precompile(program: Program, file: string): Promise<boolean> {
  const key = sha256(JSON.stringify([VERSION, process.version, [...OWN_MODULES], program, file]));
  const known = freshOrigin(file, key);
  if (known) return known.isCompiled;

  const compiled = await (await import("./compile.js")).compile(program, file);
  if (!compiled) return false;
  const origin: Origin = { key, hashes: compiled.hashes, isCompiled: compiled.code !== undefined };
  return write(file, `${compiled.code ?? ""}${ORIGIN_START}${JSON.stringify(origin)}`) && origin.isCompiled;
}

function freshOrigin(file: string, key: string): Origin | undefined {
  try {
    const bytes = readFileSync(file);
    const origin = JSON.parse(bytes.toString("utf8", bytes.lastIndexOf("\n") + ORIGIN_START.length)) as Origin;
    const isSame = ([input, hash]: [string, string]) => sha256(readFileSync(input)) === hash;
    return origin.key === key && Object.entries(origin.hashes).every(isSame) ? origin : undefined;
  } catch {
    // No file, a damaged one, or an input that has gone: each is a miss.
    return undefined;
  }
}

function write(file: string, text: string): boolean {
  try {
    replaceFile(file, text, { isPrivate: true });
    return true;
  } catch {
    return false;
  }
}
