// Finds the module and the declarations of an npm package that says nothing about polyhost.

import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { foldersUpFrom } from "../../platform/paths.js";
import { UserError } from "../../protocol/errors.js";
import { isJsonObject, type Json, type JsonObject } from "../../protocol/json.js";
import { readJson } from "../documents.js";

export interface EntryFiles {
  /** The TypeScript or declaration file to scan. */
  typesFile: string;
  /** The module to load. */
  moduleFile: string;
}

export function packageEntry(directory: string, manifest: JsonObject): EntryFiles {
  const name = typeof manifest.name === "string" ? manifest.name : directory;
  const moduleFile = moduleOf(directory, manifest);
  if (moduleFile === undefined) {
    throw new UserError(
      `The package ${name} has no module that Node can import: see "exports" or "main" in ${join(directory, "package.json")}. Does it need building?`,
    );
  }
  const typesName = `@types/${name.replace(/^@/, "").replace("/", "__")}`;
  const typesFile = ownTypesOf(directory, manifest, moduleFile) ?? separateTypesOf(directory, typesName);
  if (typesFile === undefined) {
    throw new UserError(
      `The package ${name} has no type declarations. Run 'npm install ${typesName}', if there is such a package.`,
    );
  }
  return { typesFile: realpathSync(typesFile), moduleFile };
}

function moduleOf(directory: string, { exports, main }: JsonObject): string | undefined {
  const exported = [...targetsOf(exports, ["node", "import"]), ...targetsOf(exports, ["node", "require"])];
  const stems = [...(typeof main === "string" ? [main] : []), "index"];
  const legacy = stems.flatMap((stem) => [stem, `${stem}.js`, `${stem}/index.js`, `${stem}.ts`]);
  return firstFile(directory, exports === undefined ? legacy : exported);
}

function ownTypesOf(directory: string, manifest: JsonObject, moduleFile: string | undefined): string | undefined {
  const targets = ["import", "require"].flatMap((way) => targetsOf(manifest.exports, ["types", "node", way]));
  const named = [manifest.types, manifest.typings].filter((file) => typeof file === "string");
  const beside = (file: string) => (/\.[cm]?tsx?$/.test(file) ? file : file.replace(/\.([cm]?)js$/, ".d.$1ts"));
  const candidates = [
    ...targets.map(beside),
    ...named.flatMap((file) => [beside(file), `${file}.d.ts`, `${file}/index.d.ts`]),
    ...(moduleFile === undefined ? [] : [beside(moduleFile)]),
    "index.d.ts",
  ];
  return firstFile(
    directory,
    candidates.filter((file) => /\.[cm]?tsx?$/.test(file)),
  );
}

function separateTypesOf(directory: string, typesName: string): string | undefined {
  // With pnpm, a package's real folder is still under the project's node_modules.
  const folder = foldersUpFrom(directory)
    .map((parent) => join(parent, "node_modules", typesName))
    .find((candidate) => existsSync(join(candidate, "package.json")));
  const manifest = folder === undefined ? undefined : readJson(join(folder, "package.json"));
  return folder !== undefined && isJsonObject(manifest) ? ownTypesOf(folder, manifest, undefined) : undefined;
}

/** The files that an `exports` map offers as the package's main entry under some conditions, best first. */
function targetsOf(exports: Json | undefined, conditions: string[]): string[] {
  if (typeof exports === "string") return [exports];
  if (Array.isArray(exports)) return exports.flatMap((one) => targetsOf(one, conditions));
  if (!isJsonObject(exports)) return [];
  const applies = (key: string) => key === "." || key === "default" || conditions.includes(key);
  return Object.entries(exports).flatMap(([key, target]) => (applies(key) ? targetsOf(target, conditions) : []));
}

function firstFile(directory: string, candidates: string[]): string | undefined {
  return candidates.map((file) => resolve(directory, file)).find((file) => existsSync(file) && statSync(file).isFile());
}

/** The folder of the package that a file is in. A `package.json` without a name only sets a folder's module type. */
export function packageFolderOf(file: string): string | undefined {
  return foldersUpFrom(dirname(file)).find((folder) => {
    const manifest = join(folder, "package.json");
    return existsSync(manifest) && readFileSync(manifest, "utf8").includes('"name"');
  });
}
