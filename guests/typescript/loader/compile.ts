// Compiles a program into one module, but only if that cannot change what it does: it has to be TypeScript throughout,
// import nothing else but Node's modules and polyhost's, and load no code while it runs.

import { readFileSync, realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, extname } from "node:path";
import { pathToFileURL } from "node:url";
import { build, type BuildOptions, type OnResolveArgs, type OnResolveResult, type Plugin } from "esbuild";
import { sha256 } from "../../../codegen/scan/cache.js";
import { OWN_MODULES } from "./paths.js";

export interface Program {
  /** The module exports each one's exports under its index. */
  entries: string[];
  tsconfig?: string;
  /** JavaScript to run first. */
  prelude?: string;
}

export interface Compiled {
  /** Absent if the program has to be loaded by tsx. */
  code?: string;
  /** The hash of each file that decided the outcome, as it was read. */
  hashes: Record<string, string>;
}

/** Signs of a need for a loader at run time. One in a comment or a string costs only time. */
const NEEDS_LOADER = /\bimport\s*\(|\bimport\.meta(?!\.(url|dirname|filename)\b)|\b(fork|execArgv|worker_threads)\b/;
const META = "__polyhost_import_meta";

/** Gives nothing for a faulty program, whose fault tsx will report. */
export async function compile(program: Program, outfile: string): Promise<Compiled | undefined> {
  const reader = new Reader();
  try {
    // A change in a file that it extends would go unseen.
    if (program.tsconfig && reader.read(program.tsconfig).includes('"extends"')) return { hashes: reader.hashes };
    const { outputFiles, warnings } = await build({ ...optionsFor(program), outfile, plugins: [plugin(reader)] });
    return {
      code: reader.needsLoader || warnings.length > 0 ? undefined : outputFiles?.[0]?.text,
      hashes: reader.hashes,
    };
  } catch {
    return undefined;
  }
}

function optionsFor({ entries, tsconfig, prelude = "" }: Program): BuildOptions {
  const contents = entries.map((entry, index) => `export * as "${index}" from ${JSON.stringify(entry)};`).join("\n");
  return {
    stdin: { contents, resolveDir: dirname(entries[0] ?? ".") },
    ...(tsconfig ? { tsconfig } : { tsconfigRaw: {} }),
    banner: { js: prelude },
    define: { "import.meta": META },
    bundle: true,
    format: "esm",
    platform: "node",
    target: `node${process.versions.node}`,
    keepNames: true,
    minifyWhitespace: true,
    ignoreAnnotations: true,
    sourcemap: "inline",
    sourcesContent: false,
    write: false,
    logLevel: "silent",
  };
}

class Reader {
  readonly hashes: Record<string, string> = {};
  needsLoader = false;

  read(file: string): string {
    const bytes = readFileSync(file);
    this.hashes[file] = sha256(bytes);
    return bytes.toString();
  }

  turnDown<T>(result: T): T {
    this.needsLoader = true;
    return result;
  }
}

function plugin(reader: Reader): Plugin {
  return {
    name: "polyhost",
    setup(hooks) {
      hooks.onResolve({ filter: /./ }, (request) => resolve(request, reader));
      hooks.onLoad({ filter: /./, namespace: META }, ({ path }) => {
        const meta = { url: pathToFileURL(path).href, dirname: dirname(path), filename: path };
        return { contents: `export default ${JSON.stringify(meta)};` };
      });
      hooks.onLoad({ filter: /./, namespace: "file" }, ({ path }) => {
        const text = reader.read(path);
        if (![".ts", ".mts"].includes(extname(path)) || NEEDS_LOADER.test(text))
          return reader.turnDown({ contents: "" });
        // Appending moves no position. The export makes the file a module even if it has none of its own.
        const meta = text.includes("import.meta") ? `import ${META} from "${META}";` : "";
        return { contents: `${text}\n;${meta}export {};`, loader: "ts" };
      });
    },
  };
}

/** Leaves relative paths to esbuild. */
function resolve({ path, importer, kind }: OnResolveArgs, reader: Reader): OnResolveResult | undefined {
  if (path === META) return { path: importer, namespace: META };
  if (kind === "import-statement") {
    if (isBuiltin(path) || OWN_MODULES.has(path)) return { path: OWN_MODULES.get(path) ?? path, external: true };
    // esbuild resolves no path that has a "*", and an entry needs no resolving.
    if (importer === "<stdin>") return { path: realpathSync(path) };
    if (/^\.\.?\/[^?#]*$/.test(path)) return undefined;
  }
  return reader.turnDown({ external: true });
}
