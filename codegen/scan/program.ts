// Sets up the compiler for a scan. The user's tsconfig plays no part, so that a library scans alike everywhere.

import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Project, ts } from "ts-morph";

const installation = fileURLToPath(new URL("../../", import.meta.url));

// The scanner needs only to recognise these two. Loading the DOM's or Node's declarations would double its time.
const AMBIENT_FILE = "/polyhost-ambient.d.ts";
const AMBIENT_TEXT = `
  interface AbortSignal { readonly aborted: boolean }
  interface URL { href: string }
  declare var URL: new (url: string, base?: string | URL) => URL;
  declare module "url" { export import URL = globalThis.URL; }
  declare module "node:url" { export import URL = globalThis.URL; }`;

export function createProgram(entry: string): ts.Program {
  const project = new Project({
    compilerOptions: {
      strict: true,
      noEmit: true,
      allowImportingTsExtensions: true,
      resolveJsonModule: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Preserve,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      lib: ["lib.es2022.d.ts"],
      types: [],
      // A library needs no copy of polyhost of its own: it gets the one that scans and serves it.
      paths: {
        "polyhost/ats": [join(installation, "protocol/ats")],
        "polyhost/hosting": [join(installation, "hosting/index")],
        "polyhost/hosting/publish": [join(installation, "hosting/publish/index")],
        "polyhost/azure": [join(installation, "integrations/azure/index")],
        "polyhost/kubernetes": [join(installation, "integrations/kubernetes/public")],
      },
    },
  });
  project.createSourceFile(AMBIENT_FILE, AMBIENT_TEXT);
  project.addSourceFileAtPath(entry);
  return project.getProgram().compilerObject;
}

/** Whether a file declares the language's own types rather than someone's code. */
export function isBuiltIn(file: ts.SourceFile): boolean {
  return file.fileName === AMBIENT_FILE || /\/node_modules\/typescript\/lib\/lib\.[\w.]+\.d\.ts$/.test(file.fileName);
}
