// Joins the compiled modules in dist/ into a few files. Node takes about a millisecond to load a module, however small,
// and a command needs hundreds. The parts that several entries share, or that `import()` loads, become dist/chunks/.
// So there is still one copy of each class, and a command still loads only what it uses.

import { fileURLToPath } from "node:url";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { build } from "esbuild";

/** Stands for the way up to dist/, until it is known which file a module's code has gone to. */
const TO_DIST = "<to-dist>";

/** Large CommonJS packages. To import one, Node parses it twice more than to require it: for its format and its exports. */
const REQUIRED = /^(ts-morph|commander)$/;
const LOADER = `import { createRequire } from "node:module"; export const load = createRequire(import.meta.url);`;

/**
 * Replaces each entry. The other modules stay as they are, for what is started by its path, such as a loader's hooks.
 * @param entries Every module that a process may import alongside another of them.
 */
export async function bundle(entries) {
  const { outputFiles } = await build({
    entryPoints: entries,
    outbase: "dist",
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    allowOverwrite: true,
    write: false,
    bundle: true,
    splitting: true,
    packages: "external",
    format: "esm",
    platform: "node",
    plugins: [{ name: "polyhost", setup }],
  });
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text.replaceAll(TO_DIST, urlPath(dirname(path), "dist") || "."));
  }
}

function setup(hooks) {
  // A bundled library gets the chunks behind a public entry, and so does not load the entry's own file too.
  hooks.onResolve({ filter: /^polyhost\// }, ({ path }) => ({ path: fileURLToPath(import.meta.resolve(path)) }));
  hooks.onResolve({ filter: REQUIRED }, ({ path }) => ({ path, namespace: "required" }));
  hooks.onLoad({ filter: /./, namespace: "required" }, ({ path }) => ({
    contents: `module.exports = require("<loader>").load(${JSON.stringify(path)});`,
  }));
  hooks.onResolve({ filter: /^<loader>$/ }, ({ path }) => ({ path, namespace: "loader" }));
  hooks.onLoad({ filter: /./, namespace: "loader" }, () => ({ contents: LOADER }));
  hooks.onLoad({ filter: /\.js$/, namespace: "file" }, withOwnUrl);
}

/** A module finds the files beside it as if it had not moved. */
function withOwnUrl({ path }) {
  const url = `new URL(${JSON.stringify(`${TO_DIST}/${urlPath("dist", path)}`)}, import.meta.url).href`;
  return { contents: readFileSync(path, "utf8").replaceAll("import.meta.url", url) };
}

function urlPath(from, to) {
  return relative(resolve(from), resolve(to)).replaceAll(sep, "/");
}
