import { join, resolve } from "node:path";
import { sortDiagnostics } from "../../codegen/diagnostics.js";
import { dumpCi } from "../../codegen/dump/ci.js";
import { dumpJson } from "../../codegen/dump/json.js";
import { dumpPretty } from "../../codegen/dump/pretty.js";
import { replaceFile } from "../../platform/files.js";
import { UserError } from "../../protocol/errors.js";
import { reportCoverage } from "../libraries/coverage.js";
import { failOn, findLibraries, scanLibraries } from "../libraries/find.js";
import { nameClashes } from "../libraries/sdk.js";

const FORMATS = { pretty: dumpPretty, json: dumpJson, ci: dumpCi };

export interface DumpOptions {
  format: keyof typeof FORMATS;
  output?: string;
  outputDirectory?: string;
  all?: boolean;
  strict?: boolean;
}

/** Dumps what the named libraries declare. As in Aspire, a library with errors is still dumped. */
export async function dump(specifiers: string[], options: DumpOptions): Promise<number> {
  const { format, output, outputDirectory } = options;
  if (outputDirectory !== undefined && (format !== "ci" || specifiers.length === 0 || output !== undefined)) {
    throw new UserError(
      "--output-directory needs --format ci and at least one library, and does not go with --output.",
    );
  }
  const named = findLibraries(specifiers, options);
  const scanned = await scanLibraries(named);
  const all = scanned.libraries.map(({ schema }) => schema);
  const schemas = all.filter((schema) => named.some(({ source }) => source.name === schema.name));
  const { clashes, omissions } = await nameClashes(all);
  const diagnostics = sortDiagnostics([...scanned.diagnostics, ...clashes]);

  if (outputDirectory !== undefined) {
    for (const schema of schemas) {
      replaceFile(join(outputDirectory, `${schema.name}.ats.txt`), dumpCi({ schemas: [schema], all, diagnostics }));
    }
  } else {
    const text = FORMATS[format]({ schemas, all, diagnostics });
    if (output === undefined) process.stdout.write(text);
    else replaceFile(resolve(output), text);
  }
  failOn(diagnostics);
  reportCoverage(scanned.libraries, omissions, options.strict);
  return 0;
}
