// Builds dist/: compiles the source, copies what is not TypeScript, bundles the dashboard's page, scans the bundled
// libraries and joins the modules. Does nothing if dist/ was built from the source as it is now.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const FOLDERS = [
  "protocol",
  "platform",
  "codegen",
  "generators",
  "guests",
  "server",
  "hosting",
  "integrations",
  "dashboard",
  "cli",
];
const PAGE = join("dashboard", "page");
const BUILD_PRODUCTS = /(^|[\\/])(target|__pycache__|\.\w+_cache)([\\/]|$)/;

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const sources = FOLDERS.flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
  .filter((entry) => entry.isFile())
  .map((entry) => join(entry.parentPath, entry.name))
  .filter((file) => !BUILD_PRODUCTS.test(file))
  .toSorted();
const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const stamp = JSON.stringify({ version: manifest.version, id: hashOf(sources) });

if (!existsSync("dist/build.json") || readFileSync("dist/build.json", "utf8") !== stamp) await build();

function hashOf(files) {
  const hash = createHash("sha256");
  for (const file of [
    ...files,
    "tsconfig.json",
    "package-lock.json",
    "scripts/build.js",
    "scripts/bundle.js",
    "scripts/page.js",
  ])
    hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

async function build() {
  rmSync("dist", { recursive: true, force: true });
  try {
    execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
  } catch {
    process.exit(1);
  }
  const copied = sources.filter((name) => !name.endsWith(".ts") && !name.startsWith(PAGE));
  for (const file of copied) cpSync(file, join("dist", file));
  await (await import("./page.js")).buildPage(PAGE, join("dist", PAGE));
  chmodSync("dist/cli/main.js", 0o755);
  await prebuildSchemas();
  const { CONFIG_SCHEMA } = await import("../dist/cli/project/config-schema.js");
  writeFileSync("dist/aspire.config.schema.json", `${JSON.stringify(CONFIG_SCHEMA, null, 2)}\n`);
  await (await import("./bundle.js")).bundle(await entries());
  writeFileSync("dist/build.json", stamp);
}

/** What the package offers, and each bundled library's entry, which is imported by its path. */
async function entries() {
  const { BUNDLED } = await import("../dist/cli/libraries/bundled.js");
  const { libraryAt } = await import("../dist/codegen/scan/libraries.js");
  const libraries = [...BUNDLED.values()].map((folder) => libraryAt(resolve("dist", folder)).moduleFile);
  const offered = [...Object.values(manifest.bin), ...Object.values(manifest.exports)].map((file) => resolve(file));
  return [...new Set([...offered, ...libraries])];
}

/** Scans the source rather than the declaration files, which have lost the parameters' defaults. */
async function prebuildSchemas() {
  const { BUNDLED } = await import("../dist/cli/libraries/bundled.js");
  const { formatDiagnostic } = await import("../dist/codegen/diagnostics.js");
  const { withoutLocations } = await import("../dist/codegen/dump/json.js");
  const { libraryAt, PREBUILT_FILE } = await import("../dist/codegen/scan/libraries.js");
  const { scanLibrary } = await import("../dist/codegen/scan/scanner.js");
  const { validateSchema } = await import("../dist/codegen/validate.js");

  for (const folder of BUNDLED.values()) {
    const { schema, diagnostics, dependencies } = scanLibrary(libraryAt(join(process.cwd(), folder)));
    if (diagnostics.length > 0) {
      console.error(diagnostics.map(formatDiagnostic).join("\n\n"));
      process.exit(1);
    }
    const prebuilt = {
      schema: validateSchema(withoutLocations(schema), folder),
      // A public entry resolves into dist/, and a relative import into the source.
      dependencies: [
        ...new Set(dependencies.map((path) => relative(folder, resolve(path).replace(resolve("dist"), resolve())))),
      ],
    };
    writeFileSync(join("dist", folder, PREBUILT_FILE), JSON.stringify(prebuilt));
  }
}
