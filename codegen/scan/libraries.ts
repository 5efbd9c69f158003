// Gets the schemas of some libraries and of all that they build on: prebuilt, from the cache, or by scanning.

import { existsSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { UserError } from "../../protocol/errors.js";
import type { Declaration, LibrarySchema } from "../../protocol/schema.js";
import { problems, sortDiagnostics, type Coverage, type Diagnostic } from "../diagnostics.js";
import { readCachedScan, writeCachedScan, type CachedScan, type CapabilityIndex, type ScanCache } from "./cache.js";
import { fileLibrary, FOLDER_MANIFEST, folderLibrary, packageLibrary, type LibrarySource } from "./source.js";

/** Written beside a bundled library's manifest when polyhost is built. Its dependencies are relative paths. */
export const PREBUILT_FILE = "ats.schema.json";

export interface Library {
  source: LibrarySource;
  schema: LibrarySchema;
  index?: CapabilityIndex;
  /** What was left out. A bundled library has nothing to say. */
  coverage?: Coverage;
}

export interface LibrarySet {
  /** Each library comes after those that it builds on. Otherwise they are sorted by name. */
  libraries: Library[];
  diagnostics: Diagnostic[];
}

/** @param exportsAll Whether to take its whole API, whatever it says itself. */
export function libraryAt(path: string, exportsAll = false): LibrarySource {
  const isFolder = statSync(path).isDirectory();
  const library = isFolder
    ? (folderLibrary(path) ?? (exportsAll ? packageLibrary(path) : undefined))
    : fileLibrary(path);
  if (library) return exportsAll ? { ...library, exportsAll } : library;
  if (exportsAll) throw new UserError(`${path} is not a package: it has no package.json. Name its entry file instead.`);
  throw new UserError(
    `${path} is not a library: its package.json needs a field such as "ats": { "entry": "src/index.ts" }. ` +
      `To take a package's whole API as it is, add --all.`,
  );
}

export async function readLibraries(sources: readonly LibrarySource[], cache?: ScanCache): Promise<LibrarySet> {
  const libraries: Library[] = [];
  const diagnostics: Diagnostic[] = [];
  const seen = new Map<string, LibrarySource>();

  async function visit(unsorted: readonly LibrarySource[]): Promise<void> {
    for (const source of unsorted.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      const earlier = seen.get(source.name);
      if (earlier?.typesFile === source.typesFile) continue;
      if (earlier) throw new UserError(`Two libraries are named '${source.name}': ${earlier.path} and ${source.path}.`);
      seen.set(source.name, source);
      const { schema, dependencies, index, coverage } = await readLibrary(source, cache, diagnostics);
      await visit(dependencies.map((path) => libraryAt(resolve(source.path, path))));
      libraries.push({ source, schema, index, coverage });
    }
  }

  await visit(sources);
  const schemas = libraries.map((library) => library.schema);
  diagnostics.push(...duplicateTypes(schemas), ...duplicateCapabilities(libraries), ...extraExpressions(schemas));
  return { libraries, diagnostics: sortDiagnostics(diagnostics) };
}

async function readLibrary(
  source: LibrarySource,
  cache: ScanCache | undefined,
  diagnostics: Diagnostic[],
): Promise<CachedScan> {
  const known = readPrebuilt(source) ?? (cache && readCachedScan(cache, source));
  if (known) return known;

  cache?.onMiss?.(source.name);
  const { scanLibrary } = await import("./scanner.js");
  const result = scanLibrary(source);
  diagnostics.push(...result.diagnostics);
  if (cache && result.diagnostics.length === 0) writeCachedScan(cache, source, result);
  return result;
}

function readPrebuilt(source: LibrarySource): CachedScan | undefined {
  const file = join(source.path, PREBUILT_FILE);
  if (source.exportsAll || !source.manifest?.file.endsWith(FOLDER_MANIFEST) || !existsSync(file)) return undefined;
  return JSON.parse(readFileSync(file, "utf8")) as CachedScan;
}

function duplicateTypes(schemas: LibrarySchema[]): Diagnostic[] {
  return duplicatesIn(
    schemas.flatMap((schema) => [...schema.handles, ...schema.dtos, ...schema.enums, ...(schema.errors ?? [])]),
  );
}

function duplicateCapabilities(libraries: Library[]): Diagnostic[] {
  const ids = libraries.flatMap(({ schema, index }) => index?.ids ?? schema.capabilities.map(({ id }) => id));
  return new Set(ids).size === ids.length ? [] : duplicatesIn(libraries.flatMap(({ schema }) => schema.capabilities));
}

function extraExpressions(schemas: LibrarySchema[]): Diagnostic[] {
  const [first, ...others] = schemas.flatMap((schema) => schema.handles).filter((handle) => handle.isExpression);
  return others.map(({ name, location }) => ({
    ...problems.secondExpression(name),
    location,
    seeAlso: first?.location,
  }));
}

function duplicatesIn(declarations: (Declaration & { id: string })[]): Diagnostic[] {
  const first = new Map<string, Declaration>();
  const diagnostics: Diagnostic[] = [];
  for (const declaration of declarations) {
    const earlier = first.get(declaration.id);
    if (!earlier) first.set(declaration.id, declaration);
    else if (!isSameDeclaration(earlier, declaration)) {
      const { id, location } = declaration;
      diagnostics.push({ ...problems.duplicateId(id), location, seeAlso: earlier.location });
    }
  }
  return diagnostics;
}

/** A DTO or an enum is in the schema of every library that reaches it. A prebuilt schema has no locations. */
function isSameDeclaration(a: Declaration, b: Declaration): boolean {
  if (!("fields" in a || "members" in a)) return false;
  return a.location && b.location ? JSON.stringify(a.location) === JSON.stringify(b.location) : a.name === b.name;
}
