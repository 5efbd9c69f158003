import { join, resolve } from "node:path";
import { sha256 } from "../../codegen/scan/cache.js";
import { findLanguage } from "../../guests/languages.js";
import { UserError } from "../../protocol/errors.js";
import { whenChanged } from "../apphost/stamps.js";
import { reportCoverage } from "../libraries/coverage.js";
import { failOn, findLibraries, launchSpecifiers, scanLibraries } from "../libraries/find.js";
import { applyChanges, changesTo, type Changes } from "../libraries/generated-files.js";
import { cacheDirectory } from "../process/installation.js";
import { progress } from "../process/terminal.js";

export interface GenerateOptions {
  language: string;
  output: string;
  name?: string;
  check?: boolean;
  all?: boolean;
  strict?: boolean;
}

export async function generate(specifiers: string[], options: GenerateOptions): Promise<number> {
  const language = findLanguage(options.language);
  const directory = resolve(options.output);
  const named = findLibraries(specifiers, options);
  const { libraries, diagnostics } = await scanLibraries(named);
  const schemas = libraries.map(({ schema }) => schema);
  const requested = named.map(({ source }) => source.name);
  const settings = { name: options.name, requested, launch: launchSpecifiers(named, directory) };
  if (diagnostics.length > 0)
    failOn([...diagnostics, ...(await (await import("../libraries/sdk.js")).nameClashes(schemas)).clashes]);
  const omissions = schemas.some(({ exportsAll }) => exportsAll)
    ? (await (await import("../libraries/sdk.js")).nameClashes(schemas, [language])).omissions
    : [];
  reportCoverage(libraries, omissions, options.strict);

  let changed = 0;
  async function update(): Promise<string[]> {
    progress(`Generating the ${language.displayName} SDK...`);
    const { renderSdk } = await import("../libraries/sdk.js");
    const files = await renderSdk({ schemas, language, ...settings, isFormatted: true });
    const changes = changesTo(directory, files);
    if (options.check) failIfStale(options.output, changes);
    else applyChanges(directory, changes);
    changed = changes.written.length + changes.removed.length;
    return files.map(({ path }) => join(directory, path));
  }

  const stamp = join(cacheDirectory(), "sdks", `${sha256(directory)}.json`);
  await whenChanged(stamp, [], update, JSON.stringify([language.id, settings, schemas]));
  progress(
    `The ${language.displayName} SDK in ${options.output} ${changed === 0 ? "is up to date" : "has been written"}.`,
  );
  return 0;
}

function failIfStale(directory: string, { written, removed }: Changes): void {
  const paths = [...written.map(({ path }) => path), ...removed];
  if (paths.length === 0) return;
  const list = paths.map((path) => `\n  ${path}`).join("");
  throw new UserError(
    `The SDK in ${directory} is out of date. Run the command again without --check to update:${list}`,
  );
}
