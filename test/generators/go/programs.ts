import { cpSync } from "node:fs";
import { join } from "node:path";
import { folderWith, generateSdk, succeed } from "../../support/commands.js";

export interface Built {
  folder: string;
  program: string;
}

/** Builds a folder beside this file, against the SDK for its `library.ts`. */
export async function buildProgram(name: string, flags: string[] = []): Promise<Built> {
  const folder = folderWith();
  cpSync(join(import.meta.dirname, name), folder, { recursive: true });
  await generateSdk("go", ["library.ts", ...flags], "sdk", folder);
  const program = join(folder, process.platform === "win32" ? "program.exe" : "program");
  await succeed("go", ["build", "-o", program, "."], { cwd: folder });
  return { folder, program };
}
