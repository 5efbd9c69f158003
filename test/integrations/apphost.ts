import { chmodSync } from "node:fs";
import { join } from "node:path";
import { appHostFolder } from "../support/apphosts.js";
import { folderWith } from "../support/commands.js";

/** A folder with an apphost that uses bundled packages, named without `Aspire.Hosting.`. */
export function appHostWith(packages: string[], body: string, files: Record<string, string> = {}): string {
  const config = { packages: Object.fromEntries(packages.map((name) => [`Aspire.Hosting.${name}`, "13.0.0"])) };
  return appHostFolder(body, { "aspire.config.json": JSON.stringify(config), ...files });
}

/** A `PATH` on which each of these programs only prints its name and arguments. */
export function pathWithEchoes(...programs: string[]): string {
  const folder = folderWith(Object.fromEntries(programs.map((name) => [name, `#!/bin/sh\necho ${name} "$@"\n`])));
  for (const name of programs) chmodSync(join(folder, name), 0o755);
  return `${folder}:${process.env.PATH}`;
}

/** What a resource logged (`|`), or the states that it went through (`*`). */
export function linesOf(output: string, name: string, mark: "|" | "*" = "|"): string[] {
  return [...output.matchAll(new RegExp(`^${name} +\\${mark} (.*)$`, "gm"))].map(([, line]) => line!);
}
