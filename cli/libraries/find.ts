// From the names that people give libraries to their schemas.

import { existsSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { formatDiagnostic, type Diagnostic } from "../../codegen/diagnostics.js";
import type { ScanCache } from "../../codegen/scan/cache.js";
import { libraryAt, readLibraries, type Library, type LibrarySet } from "../../codegen/scan/libraries.js";
import { folderLibrary, SOURCE_EXTENSION, type LibrarySource } from "../../codegen/scan/source.js";
import { didYouMean } from "../../hosting/core/spelling.js";
import { foldersUpFrom, realPathOf } from "../../platform/paths.js";
import { UserError } from "../../protocol/errors.js";
import { EXIT } from "../process/exit-codes.js";
import { BUILD, cacheDirectory, MANUAL, ROOT } from "../process/installation.js";
import { progress } from "../process/terminal.js";
import { BUNDLED, HOSTING_LIBRARY, shortNameOf } from "./bundled.js";

export interface NamedLibrary {
  source: LibrarySource;
  /** The bundled or npm name that found it. Absent if it was given by path. */
  name?: string;
  /** It was named with `--all`. */
  all?: boolean;
}

/**
 * Finds a library by bundled name, by path or as an installed package.
 * @param bases The folders that a path may be relative to, in order.
 * @param all Whether to take its whole API. A bundled library has only what is tagged.
 */
export function findLibrary(specifier: string, bases: readonly string[], all = false): NamedLibrary {
  const name = specifier.replace(/(?<=.)@[^/\\]*$/, "");
  const bundled = [...BUNDLED].find(([candidate]) => candidate.toLowerCase() === name.toLowerCase());
  if (bundled) return { source: libraryAt(join(ROOT, bundled[1])), name: bundled[0] };

  const isPath = specifier.startsWith(".") || isAbsolute(specifier);
  if (/\.csproj$/i.test(specifier)) throw new UserError(notFound(specifier, true), EXIT.notFound);
  const folders = isPath ? [] : bases.flatMap(foldersUpFrom).map((folder) => join(folder, "node_modules", name));
  const installed = folders.find((folder) => existsSync(folder));
  if (installed !== undefined) return { source: libraryAt(realpathSync(installed), all), name, all };

  const paths = bases.map((base) => resolve(base, specifier)).filter((candidate) => existsSync(candidate));
  // An SDK's own folder is often named like its library's, and is met first on the way up.
  const isLibrary = (candidate: string) =>
    statSync(candidate).isFile() || folderLibrary(candidate) || (all && existsSync(join(candidate, "package.json")));
  const path = paths.find(isLibrary) ?? paths[0];
  if (path !== undefined) return { source: libraryAt(realpathSync(path), all), all };
  throw new UserError(notFound(specifier, isPath), EXIT.notFound);
}

function notFound(specifier: string, isPath: boolean): string {
  const typo = isPath ? "" : didYouMean(specifier, BUNDLED.keys(), shortNameOf);
  if (/^(CommunityToolkit\.)?Aspire\.|^Polyhost\.|\.csproj$/i.test(specifier)) {
    return (
      `polyhost does not have the package '${specifier}' ('polyhost add --help' lists those that it has).${typo} ` +
      `You can write it as a TypeScript library, as ${join(MANUAL, "extend/integration.md")} explains, ` +
      `and give that file's path in its place.`
    );
  }
  if (isPath || SOURCE_EXTENSION.test(specifier)) return `The library ${specifier} does not exist.`;
  const remedy = typo || ` Run 'npm install ${specifier}'?`;
  return `There is no library '${specifier}': it is not bundled, installed or a path.${remedy}`;
}

/** Libraries named on a command line. With none, the hosting library. */
export function findLibraries(
  specifiers: readonly string[],
  { bases = [process.cwd()], all }: { bases?: readonly string[]; all?: boolean } = {},
): NamedLibrary[] {
  if (all && specifiers.length === 0)
    throw new UserError("--all needs a library: a package's name, a folder or a file.");
  return (specifiers.length > 0 ? specifiers : [HOSTING_LIBRARY]).map((specifier) =>
    findLibrary(specifier, bases, all),
  );
}

export function scanLibraries(named: readonly NamedLibrary[], onMiss = showScan): Promise<LibrarySet> {
  const sources = named.map(({ source }) => source);
  return readLibraries(sources, { ...scanCache(), onMiss });
}

function showScan(library: string): void {
  if (process.stderr.isTTY) progress(`Scanning ${library}...`);
}

export function scanCache(): ScanCache {
  return { directory: join(cacheDirectory(), "scans"), build: BUILD.id };
}

/** Like `scanLibraries`, for commands that cannot go on with a faulty library. */
export async function requireLibraries(named: readonly NamedLibrary[], onMiss = showScan): Promise<Library[]> {
  const { libraries, diagnostics } = await scanLibraries(named, onMiss);
  failOn(diagnostics);
  return libraries;
}

export function failOn(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length === 0) return;
  const count = diagnostics.length === 1 ? "1 error" : `${diagnostics.length} errors`;
  throw new UserError(`The library has ${count}.\n\n${diagnostics.map(formatDiagnostic).join("\n\n")}`);
}

/**
 * How an SDK in `sdkDirectory` names its libraries when it starts a server. A path is relative to the nearest folder
 * that holds both, which the server finds by looking upwards. So the SDK is the same in every checkout.
 */
export function launchSpecifiers(named: readonly NamedLibrary[], sdkDirectory: string): string[] {
  const folders = foldersUpFrom(realPathOf(sdkDirectory));
  const specifiers = named.map(({ name, source }) => {
    if (name !== undefined) return name;
    const paths = folders.map((folder) => relative(folder, source.path));
    const path = paths.find((candidate) => candidate !== "" && candidate.split(sep)[0] !== "..");
    return path === undefined || isAbsolute(path) ? source.path : `./${path.replaceAll(sep, "/")}`;
  });
  return [...(named.some(({ all }) => all) ? ["--all"] : []), ...[...new Set(specifiers)].toSorted()];
}
