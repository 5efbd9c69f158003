import { statSync } from "node:fs";
import { compareDumps, type Change } from "../../codegen/dump/diff/compare.js";
import { readDump, type Dump } from "../../codegen/dump/diff/read-dump.js";
import { ownSchemas } from "../../codegen/dump/json.js";
import { SOURCE_EXTENSION } from "../../codegen/scan/source.js";
import { UserError } from "../../protocol/errors.js";
import { findLibraries, requireLibraries } from "../libraries/find.js";
import { EXIT } from "../process/exit-codes.js";
import { paint, progress } from "../process/terminal.js";

export interface DiffOptions {
  format: "pretty" | "json";
  all?: boolean;
}

export async function diff(oldSide: string, newSide: string, { format, all }: DiffOptions): Promise<number> {
  const [before, after] = [await readSide(oldSide, all), await readSide(newSide, all)];
  const changes = compareDumps(before, after);
  process.stdout.write(format === "json" ? `${JSON.stringify({ changes }, null, 2)}\n` : describe(changes));
  if ("outline" in before || "outline" in after) {
    progress(
      "That dump does not show SDK names, inheritance, null, Int or callbacks' types. 'sdk dump --format json' does.",
    );
  }
  return changes.some(({ isBreaking }) => isBreaking) ? 1 : 0;
}

async function readSide(side: string, exportsAll: boolean | undefined): Promise<Dump> {
  try {
    const isFile = statSync(side, { throwIfNoEntry: false })?.isDirectory() === false;
    if (/\.(json|txt)$/.test(side) || (isFile && !SOURCE_EXTENSION.test(side))) return readDump(side);
    const named = findLibraries([side], { all: exportsAll });
    const all = (await requireLibraries(named)).map(({ schema }) => schema);
    return {
      schemas: ownSchemas({ schemas: all.filter(({ name }) => name === named[0]?.source.name), all, diagnostics: [] }),
    };
  } catch (error) {
    throw error instanceof UserError ? new UserError(error.message, EXIT.cannotCompare) : error;
  }
}

function describe(changes: Change[]): string {
  if (changes.length === 0) return "No changes.\n";
  const breaking = changes.filter(({ isBreaking }) => isBreaking);
  const lines = [...breaking, ...changes.filter(({ isBreaking }) => !isBreaking)].map(
    ({ isBreaking, subject, description }) => {
      const label = isBreaking ? paint("red", "breaking  ", process.stdout) : "compatible";
      return `${label}  ${subject}: ${description}\n`;
    },
  );
  return `${lines.join("")}\n${breaking.length} breaking, ${changes.length - breaking.length} compatible.\n`;
}
