// Module hooks that sit in front of tsx's. They run on Node's loader thread.

import { readFileSync } from "node:fs";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";
import { OWN_MODULES } from "./paths.js";

const OWN_ROOT = new URL("../../../", import.meta.url).href;

let tsconfig: string | undefined;

export const initialize: InitializeHook<{ tsconfig?: string }> = (data) => {
  tsconfig = data.tsconfig;
};

/** tsx takes a "?" in a path for the start of a query, and then compiles TypeScript as if it were JavaScript. */
export const load: LoadHook = async (url, context, next) => {
  if (!/^file:[^?]*%3F[^?]*\.m?tsx?(\?|$)/.test(url)) return next(url, context);
  const { build } = await import("esbuild");
  const { outputFiles } = await build({
    stdin: {
      contents: readFileSync(new URL(url), "utf8"),
      sourcefile: fileURLToPath(url),
      loader: /\.tsx(\?|$)/.test(url) ? "tsx" : "ts",
    },
    ...(tsconfig ? { tsconfig } : { tsconfigRaw: {} }),
    format: "esm",
    target: `node${process.versions.node}`,
    keepNames: true,
    sourcemap: "inline",
    write: false,
    logLevel: "silent",
  });
  return { format: "module", source: outputFiles[0]?.text, shortCircuit: true };
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const resolved = await next(OWN_MODULES.get(specifier) ?? specifier, context);
  const file = /^file:[^?]*?\.tsx?(?=%3F|\?|$)/.exec(resolved.url)?.[0];
  const reload = reloadQueryFor(resolved.url, context.parentURL);
  if (file === undefined)
    return reload && !resolved.url.includes("?") ? { ...resolved, url: resolved.url + reload } : resolved;
  // TypeScript loads as an ES module whatever package.json says, for top-level await and for one copy of each module.
  // tsx adds to the URL of what it takes for CommonJS, so only the importer's own query is kept.
  return { ...resolved, url: file + (/\?.*/.exec(specifier)?.[0] ?? reload), format: "module" };
};

/** A library that is loaded again gets its own modules afresh too, but not polyhost's or installed ones. */
function reloadQueryFor(url: string, importer = ""): string {
  const isEditable = url.startsWith("file:") && !url.startsWith(OWN_ROOT) && !url.includes("/node_modules/");
  return isEditable ? (/\?reload=\d+$/.exec(importer)?.[0] ?? "") : "";
}
