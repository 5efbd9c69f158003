// Where a library is on disk and what it is called. Nothing here loads the compiler.

import { existsSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { UserError } from "../../protocol/errors.js";
import { isJsonObject, type Json, type JsonObject } from "../../protocol/json.js";
import { readJson } from "../documents.js";
import { packageEntry, type EntryFiles } from "./packages.js";

export interface LibrarySource extends EntryFiles {
  /** The library's name, and the prefix of its ids. */
  name: string;
  /** What identifies it: its folder, or its file if it stands alone. */
  path: string;
  /** Its whole API is exported, tagged or not. */
  exportsAll?: boolean;
  manifest?: { file: string; version?: string; conventions?: Json };
}

/** The manifest of a library that is one folder of a larger package, as the bundled ones are. */
export const FOLDER_MANIFEST = "ats.json";

export const SOURCE_EXTENSION = /(\.d)?\.[cm]?[jt]sx?$/;

export function fileLibrary(file: string): LibrarySource {
  const stem = basename(file).replace(SOURCE_EXTENSION, "");
  const name = stem === "index" ? basename(dirname(file)) : stem;
  return { name, path: file, ...entryFiles(file.replace(/\.d\.([cm]?)ts$/, ".$1js"), file) };
}

/** The library that a folder's manifest declares, if it declares one. */
export function folderLibrary(directory: string): LibrarySource | undefined {
  const folderManifest = join(directory, FOLDER_MANIFEST);
  if (existsSync(folderManifest)) return fromManifest(folderManifest, {}, readJson(folderManifest));

  const file = join(directory, "package.json");
  const packageJson = existsSync(file) ? readJson(file) : undefined;
  if (!isJsonObject(packageJson) || packageJson.ats === undefined) return undefined;
  return fromManifest(file, packageJson, packageJson.ats);
}

/** Any npm package, taken as it is. */
export function packageLibrary(directory: string): LibrarySource | undefined {
  const file = join(directory, "package.json");
  return existsSync(file) ? fromManifest(file, asObject(readJson(file)), { export: "all" }) : undefined;
}

function asObject(value: Json): JsonObject {
  return isJsonObject(value) ? value : {};
}

/** The library whose folder holds a file. */
export function enclosingLibrary(directory: string): LibrarySource | undefined {
  const library = folderLibrary(directory);
  if (library || existsSync(join(directory, "package.json")) || dirname(directory) === directory) return library;
  return enclosingLibrary(dirname(directory));
}

function fromManifest(file: string, packageJson: JsonObject, ats: Json): LibrarySource {
  if (!isJsonObject(ats) || (typeof ats.entry !== "string" && ats.export === undefined)) {
    throw new UserError(`${file}: "ats" must name the library's entry, as in "ats": { "entry": "src/index.ts" }.`);
  }
  const unknown = Object.keys(ats).find((key) => !["entry", "export", "prefix", "conventions"].includes(key));
  if (unknown !== undefined) {
    throw new UserError(
      `${file}: "ats" has no field "${unknown}". Its fields are entry, export, prefix and conventions.`,
    );
  }
  if (ats.export !== undefined && ats.export !== "all") {
    throw new UserError(`${file}: "ats.export" can only be "all". Leave it out to export what is tagged.`);
  }
  const directory = dirname(file);
  const name = ats.prefix ?? packageName(packageJson) ?? basename(directory);
  if (typeof name !== "string" || !/^[^\s/]+$/.test(name)) {
    throw new UserError(`${file}: "ats.prefix" must be a name without spaces or slashes.`);
  }
  const version = typeof packageJson.version === "string" ? packageJson.version : undefined;
  const manifest = { file, version, conventions: ats.conventions };
  const files =
    typeof ats.entry === "string"
      ? entryFiles(resolve(directory, ats.entry), file)
      : packageEntry(directory, packageJson);
  return { name, path: directory, manifest, ...files, ...(ats.export === "all" && { exportsAll: true }) };
}

/** `@acme/shop` becomes `acme.shop`, since a slash ends an id's prefix. */
function packageName({ name }: JsonObject): string | undefined {
  return typeof name === "string" ? name.replace(/^@/, "").replace("/", ".") : undefined;
}

/** Node and the TypeScript compiler take a backslash for a separator, even where a name may hold one. */
export function requireImportablePath(file: string): void {
  if (sep === "/" && file.includes("\\")) {
    throw new UserError(`Node cannot import ${file}, since its path has a backslash. Rename the folder or file.`);
  }
}

/** A JavaScript entry is scanned through the declarations beside it, or stands for a TypeScript file not yet built. */
function entryFiles(entry: string, namedIn: string): EntryFiles {
  requireImportablePath(entry);
  if (!/\.([cm]?[jt]s|tsx)$/.test(entry)) {
    const place = entry === namedIn ? entry : `${namedIn}: the entry ${entry}`;
    throw new UserError(`${place} is not a library's source. Name a .ts file, or a .js file with a .d.ts beside it.`);
  }
  const isJavaScript = /\.[cm]?js$/.test(entry);
  const source = entry.replace(/\.([cm]?)js$/, ".$1ts");
  if (isJavaScript && existsSync(entry)) {
    const typesFile = [source, entry.replace(/\.([cm]?)js$/, ".d.$1ts")].find((file) => existsSync(file));
    if (typesFile) return { typesFile, moduleFile: entry };
    throw new UserError(`${entry} has no declaration file beside it. Build it with "declaration": true.`);
  }
  if (existsSync(source)) return { typesFile: source, moduleFile: source };
  throw new UserError(`${namedIn}: the library's entry ${entry} does not exist. Does it need building?`, 7);
}
