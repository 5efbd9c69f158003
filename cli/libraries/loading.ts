// Imports libraries' code, to be served.

import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { sha256 } from "../../codegen/scan/cache.js";
import type { Library } from "../../codegen/scan/libraries.js";
import { precompile } from "../../guests/typescript/loader/precompiled.js";
import { registerHooks, registerTypeScript } from "../../guests/typescript/loader/register.js";
import { foldersUpFrom } from "../../platform/paths.js";
import { messageOf, UserError } from "../../protocol/errors.js";
import type { ServedLibrary } from "../../server/session/catalog.js";
import { cacheDirectory, ROOT } from "../process/installation.js";

type Exports = ServedLibrary["module"];

/** How often the command line has loaded libraries. Under `--watch`, each time is to read their code afresh. */
let loads = 0;
const registered = { typeScript: false, hooks: false };

/** @param isEmbedded Whether this is someone else's program, which may import the libraries' modules too. */
export async function loadLibraries(libraries: readonly Library[], isEmbedded = false): Promise<ServedLibrary[]> {
  const query = isEmbedded || loads++ === 0 ? "" : `?reload=${loads}`;
  const modules = await importPrecompiled(isEmbedded ? [] : libraries, query);
  const others = libraries.filter((library) => !modules.has(library));
  const queryFor = ({ source }: Library) => (isEditable(source.moduleFile) ? query : "");
  if (others.some(isTypeScript) && !registered.typeScript) {
    await registerTypeScript(false, cacheDirectory());
    Object.assign(registered, { typeScript: true, hooks: false });
  }
  // Hooks cost a thread, so compiled libraries do without them where they can.
  if (!registered.hooks && others.some((one) => isTypeScript(one) || needsOurCopy(one) || queryFor(one))) {
    registerHooks();
    registered.hooks = true;
  }

  const served: ServedLibrary[] = [];
  for (const library of libraries) {
    const module =
      modules.get(library) ?? (await importFile<Exports>(library.source.moduleFile, queryFor(library), [library]));
    served.push({ schema: library.schema, index: library.index, module: asDeclared(module, library) });
  }
  return served;
}

/** A module as its declarations describe it. Node finds only some of a CommonJS module's exports when it imports one. */
function asDeclared(module: Exports, { source }: Library): Exports {
  if (!source.exportsAll) return module;
  const commonJs = createRequire(import.meta.url).cache[realpathSync(source.moduleFile)];
  const whole = (commonJs ? Object(commonJs.exports) : module) as Exports;
  const hasDefault = "default" in whole && (!commonJs || whole.__esModule === true);
  return Object.create(whole, { default: { value: hasDefault ? whole.default : whole } }) as Exports;
}

function isEditable(file: string): boolean {
  return !file.startsWith(ROOT) && !/[\\/]node_modules[\\/]/.test(file);
}

function isTypeScript({ source }: Library): boolean {
  return /\.[cm]?tsx?$/.test(source.moduleFile);
}

/** All libraries but the bundled ones, or none: one that was loaded apart would get second copies of their modules. */
async function importPrecompiled(
  libraries: readonly Library[],
  query: string,
): Promise<Map<Library, Exports | undefined>> {
  const own = libraries.filter(({ source }) => !source.path.startsWith(ROOT));
  if (own.length === 0 || !own.every(isTypeScript)) return new Map();
  const entries = own.map(({ source }) => source.moduleFile);
  const file = join(cacheDirectory(), "libraries", `${sha256(JSON.stringify([ROOT, entries]))}.mjs`);
  if (!(await precompile({ entries }, file))) return new Map();
  const modules = await importFile<Record<number, Exports>>(file, query, own);
  return new Map(own.map((library, index) => [library, modules[index]]));
}

/** Whether a library that builds on a bundled one would otherwise import it from another copy of polyhost. */
function needsOurCopy({ source, schema }: Library): boolean {
  if (source.path.startsWith(ROOT) || schema.dependencies.length === 0) return false;
  const candidates = foldersUpFrom(dirname(source.moduleFile)).map((folder) => join(folder, "node_modules/polyhost"));
  const installed = candidates.find((folder) => existsSync(folder));
  return installed === undefined || realpathSync(installed) !== dirname(ROOT);
}

async function importFile<Module>(file: string, query: string, libraries: Library[]): Promise<Module> {
  try {
    return (await import(pathToFileURL(file).href + query)) as Module;
  } catch (error) {
    const names = libraries.map(({ source }) => source.name).join(" or ");
    throw new UserError(`The library ${names} failed to load: ${describeFailure(error)}`);
  }
}

/** An error of library code, with the place that threw it but no stack trace. */
export function describeFailure(error: unknown): string {
  const frames = error instanceof Error ? (error.stack?.split("\n") ?? []) : [];
  const frame = frames.find((line) => /^\s+at /.test(line) && !/\bnode:|node_modules[\\/]tsx/.test(line));
  return frame ? `${messageOf(error)} (${frame.trim()})` : messageOf(error);
}
