// Sets up the compiler for a scan. The library's tsconfig says where imports lead, but not how strict the scan is.

import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Project, ts } from "ts-morph";
import { foldersUpFrom } from "../../platform/paths.js";
import { UserError } from "../../protocol/errors.js";

const installation = fileURLToPath(new URL("../../", import.meta.url));

// Without Node's declarations, the scanner still needs to recognise these two.
const AMBIENT_FILE = "/polyhost-ambient.d.ts";
const AMBIENT_TEXT = `
  interface AbortSignal { readonly aborted: boolean }
  interface URL { href: string }
  declare var URL: new (url: string, base?: string | URL) => URL;
  declare module "url" { export import URL = globalThis.URL; }
  declare module "node:url" { export import URL = globalThis.URL; }`;

export interface Compilation {
  program: ts.Program;
  /** The files besides sources that went into it, with their text. */
  settingsFiles: Map<string, string>;
}

/** @param hasPlatformTypes Whether to load Node's declarations, and the latest of the language's. */
export function createProgram(entry: string, hasPlatformTypes: boolean): Compilation {
  const settingsFiles = new Map<string, string>();
  const own = readTsconfig(entry, settingsFiles);
  const project = new Project({
    compilerOptions: {
      strict: true,
      noEmit: true,
      allowImportingTsExtensions: true,
      resolveJsonModule: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Preserve,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      lib: hasPlatformTypes
        ? ["lib.esnext.d.ts", ...(own.lib ?? [])]
        : ["lib.es2022.d.ts", "lib.esnext.disposable.d.ts"],
      types: [],
      baseUrl: own.baseUrl,
      rootDirs: own.rootDirs,
      customConditions: own.customConditions,
      // A library needs no copy of polyhost of its own: it gets the one that scans and serves it.
      paths: {
        ...absolutePaths(own),
        "polyhost/ats": [join(installation, "protocol/ats")],
        "polyhost/hosting": [join(installation, "hosting/index")],
        "polyhost/hosting/publish": [join(installation, "hosting/publish/index")],
        "polyhost/azure": [join(installation, "integrations/azure/index")],
        "polyhost/kubernetes": [join(installation, "integrations/kubernetes/public")],
      },
    },
  });
  if (hasPlatformTypes) project.addSourceFileAtPath(nodeTypesFor(entry));
  else project.createSourceFile(AMBIENT_FILE, AMBIENT_TEXT);
  project.addSourceFileAtPath(entry);
  return { program: project.getProgram().compilerObject, settingsFiles };
}

/** The library's own copy comes first: it may refer to that one, and two would be at odds. */
function nodeTypesFor(entry: string): string {
  const copies = foldersUpFrom(dirname(entry)).map((folder) => join(folder, "node_modules/@types/node/index.d.ts"));
  return (
    copies.find((file) => existsSync(file)) ??
    join(dirname(createRequire(import.meta.url).resolve("@types/node/package.json")), "index.d.ts")
  );
}

/** An installed package's tsconfig describes sources that it has already been built from. */
function readTsconfig(entry: string, read: Map<string, string>): ts.CompilerOptions {
  if (/[\\/]node_modules[\\/]/.test(entry)) return {};
  const file = foldersUpFrom(dirname(entry))
    .map((folder) => join(folder, "tsconfig.json"))
    .find((candidate) => existsSync(candidate));
  if (file === undefined) return {};

  const readFile = (path: string) => {
    const text = existsSync(path) ? readFileSync(path, "utf8") : undefined;
    if (text !== undefined) read.set(resolve(path), text);
    return text;
  };
  const host = { useCaseSensitiveFileNames: true, readDirectory: () => [], fileExists: existsSync, readFile };
  const json = ts.readConfigFile(file, readFile);
  if (json.error) throw new UserError(`${file}: ${ts.flattenDiagnosticMessageText(json.error.messageText, " ")}`);
  return ts.parseJsonConfigFileContent(json.config, host, dirname(file), undefined, file).options;
}

function absolutePaths({ paths = {}, baseUrl, pathsBasePath }: ts.CompilerOptions): ts.MapLike<string[]> {
  const base = baseUrl ?? (typeof pathsBasePath === "string" ? pathsBasePath : "");
  return Object.fromEntries(
    Object.entries(paths).map(([name, targets]) => [name, targets.map((one) => resolve(base, one))]),
  );
}

/** Whether a file declares the language's own types rather than someone's code. */
export function isBuiltIn(file: ts.SourceFile): boolean {
  return file.fileName === AMBIENT_FILE || /\/node_modules\/typescript\/lib\/lib\.[\w.]+\.d\.ts$/.test(file.fileName);
}

export function isNodes(file: ts.SourceFile): boolean {
  return /\/node_modules\/(@types\/node|undici-types)\//.test(file.fileName);
}
