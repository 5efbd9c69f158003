import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, isAbsolute, join, parse } from "node:path";
import { readText } from "../../codegen/documents.js";
import { requireImportablePath } from "../../codegen/scan/source.js";
import type { OutputFile } from "../../codegen/writer.js";
import { DEFAULT_LAYOUT, type AppHost, type Guest, type GuestTools, type SdkLayout } from "../common/guest.js";
import { installDependencies } from "./dependencies.js";
import { APPHOST_TSCONFIG, STATE_DIRECTORY } from "./loader/paths.js";
import { precompile } from "./loader/precompiled.js";

const APPHOST = `import { createBuilder } from "./.aspire/modules/aspire.mjs";

const builder = await createBuilder();

// A small web server, so that there is something to see. Put your own services in its place.
const server = "require('http').createServer((_, response) => response.end('Hello')).listen(process.env.PORT)";
await builder.addExecutable("hello", "node", ".", ["-e", server]).withHttpEndpoint({ env: "PORT" });

await builder.build().run();
`;

export const guest: Guest = {
  layout,
  async prepare(appHost, tools) {
    requireImportablePath(appHost.file);
    await installDependencies(appHost, tools);
    await checkTypes(appHost, tools);
    return { command: process.execPath, args: ["--enable-source-maps", ...(await loadingArguments(appHost))] };
  },
  scaffold: () => [{ path: "apphost.mts", text: APPHOST }],
  runtimeCommands: { Execute: { Command: "npx", Args: ["--no-install", "tsx", "{appHostFile}"] } },
};

async function loadingArguments({ file, directory }: AppHost): Promise<string[]> {
  const [tsconfig] = [join(directory, APPHOST_TSCONFIG)].filter((path) => existsSync(path));
  const prelude = `process.argv[1] = ${JSON.stringify(file)};`;
  const compiled = join(directory, STATE_DIRECTORY, "cache", `${basename(file)}.mjs`);
  if (await precompile({ entries: [file], tsconfig, prelude }, compiled)) return [compiled];
  return ["--import", new URL("./loader/preload.js", import.meta.url).href, file];
}

/** The file's name does not tell which layout an apphost expects; its import does. */
function layout({ file }: AppHost): SdkLayout {
  const isOld = /["']\.\/\.modules\/\w+(\.[jt]s)?["']/.test(readText(file));
  return isOld ? { directory: ".modules", adapt: (files) => files.map(withPlainExtensions) } : DEFAULT_LAYOUT;
}

function withPlainExtensions({ path, text }: OutputFile): OutputFile {
  const renamed = path.endsWith(".json") ? /\.m([jt]s")/g : /(?<=from "\.\/[\w/-]+)\.m(js")/g;
  return { path: path.replace(/\.mts$/, ".ts"), text: text.replace(renamed, ".$1") };
}

/** The module settings are always ours, to match how the apphost is loaded. The rest may be the user's. */
async function checkTypes({ file, directory }: AppHost, tools: GuestTools): Promise<void> {
  const require = createRequire(import.meta.url);
  const own = join(directory, APPHOST_TSCONFIG);
  const config = {
    extends: existsSync(own) ? own : undefined,
    compilerOptions: {
      ...(existsSync(own) ? {} : { strict: true, target: "es2023", lib: ["es2023", "esnext.disposable"] }),
      module: "preserve",
      moduleResolution: "bundler",
      moduleDetection: "force",
      allowImportingTsExtensions: true,
      noEmit: true,
      skipLibCheck: true,
      // Beside an `outDir` it has to hold every source, and by default it is the folder of this configuration.
      rootDir: parse(directory).root,
      types: ["node"],
      typeRoots: [
        join(directory, "node_modules/@types"),
        dirname(dirname(require.resolve("@types/node/package.json"))),
      ],
    },
    files: [file],
    include: [],
  };
  const configFile = join(directory, STATE_DIRECTORY, "tsconfig.json");
  tools.write(configFile, `${JSON.stringify(config, null, 2)}\n`);

  await tools.whenChanged("types", [file, own, configFile], async () => {
    const tsc = [join(dirname(require.resolve("typescript/package.json")), "bin/tsc"), "-p", configFile];
    const [, listed] = await Promise.all([
      tools.run("Checking the apphost's types", { command: process.execPath, args: [...tsc, "--pretty", "false"] }),
      // The files are listed by a separate run, so that a failed check shows only the compiler's messages.
      tools.run("", { command: process.execPath, args: [...tsc, "--listFilesOnly"] }).catch(() => ""),
    ]);
    return listed
      .split(/\r?\n/)
      .filter((line) => isAbsolute(line) && line !== file && !/\/(@typescript|@types\/node|undici-types)\//.test(line));
  });
}
