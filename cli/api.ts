// `polyhost`: scanning, generating and serving from a program rather than the command line.

import { resolve } from "node:path";
import type { Diagnostic } from "../codegen/diagnostics.js";
import { findLanguage } from "../guests/languages.js";
import { plainHost } from "../hosting/core/host.js";
import type { Language, LibrarySchema } from "../protocol/schema.js";
import type { RunningServer } from "../server/server.js";
import { findLibraries, launchSpecifiers, requireLibraries, scanLibraries } from "./libraries/find.js";
import { applyChanges, changesTo } from "./libraries/generated-files.js";
import { nameClashes, renderSdk } from "./libraries/sdk.js";
import { reportStrayError, serveLibraries } from "./libraries/serving.js";
import { settingsFiles } from "./project/settings-files.js";

const quietly = () => {};

/** The schemas of some libraries and of those that they build on, with every fault found in them. */
export async function scan(libraries: string[]): Promise<{ schemas: LibrarySchema[]; diagnostics: Diagnostic[] }> {
  const scanned = await scanLibraries(findLibraries(libraries), quietly);
  const schemas = scanned.libraries.map(({ schema }) => schema);
  return { schemas, diagnostics: [...scanned.diagnostics, ...(await nameClashes(schemas)).clashes] };
}

/** Writes an SDK, as `polyhost sdk generate` does. */
export async function generate(
  libraries: string[],
  { language, output, name }: { language: Language; output: string; name?: string },
): Promise<void> {
  const named = findLibraries(libraries);
  const schemas = (await requireLibraries(named, quietly)).map(({ schema }) => schema);
  const settings = { name, requested: named.map(({ source }) => source.name), launch: launchSpecifiers(named, output) };
  const files = await renderSdk({ schemas, language: findLanguage(language), ...settings, isFormatted: true });
  applyChanges(resolve(output), changesTo(resolve(output), files));
}

/** Serves libraries in this process until `close` is called. A socket and a token are made if none is given. */
export async function serve(
  libraries: string[],
  { socketPath, token }: { socketPath?: string; token?: string } = {},
): Promise<RunningServer> {
  const named = findLibraries(libraries);
  const launch = launchSpecifiers(named, process.cwd());
  return serveLibraries(await requireLibraries(named, quietly), {
    socketPath,
    token,
    launch,
    host: { ...plainHost(), settingsFiles },
    isEmbedded: true,
    onError: reportStrayError,
  });
}
