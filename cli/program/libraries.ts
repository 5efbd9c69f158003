// The commands for library authors.

import { Option, type Command } from "commander";
import { LANGUAGES } from "../../protocol/schema.js";
import type { DiffOptions } from "../commands/diff.js";
import type { DumpOptions } from "../commands/dump.js";
import type { GenerateOptions } from "../commands/generate.js";
import type { ServeOptions } from "../commands/serve.js";
import { addCommand, format, type Done } from "./parts.js";

const LIBRARIES = "bundled names, .ts files, package folders or installed npm packages (default: Aspire.Hosting)";
const SERVE = "Serve libraries to SDKs, on REMOTE_APP_HOST_SOCKET_PATH with ASPIRE_REMOTE_APPHOST_TOKEN";
const DIFF = "List the changes between two versions of a library, and fail if one would break its callers";
const ALL = "export the whole public API, whether or not it is tagged";
const STRICT = "fail if anything has to be left out";

export function addLibraryCommands(program: Command, rest: string[], done: Done): void {
  addCommand(program, "serve", SERVE, "serve counter.ts")
    .argument("[library...]", LIBRARIES)
    .option("--all", ALL)
    .addOption(new Option("--for-sdk <directory>").hideHelp())
    .action(async (libraries: string[], options: ServeOptions) =>
      done(await (await import("../commands/serve.js")).serve(libraries, options, rest)),
    );

  const example = "sdk generate counter.ts -l python -o sdk";
  const sdk = addCommand(program, "sdk", "Generate SDKs for libraries, and describe their APIs", example);

  addCommand(sdk, "generate", "Write an SDK", example)
    .argument("[library...]", LIBRARIES)
    .requiredOption("-l, --language <language>", LANGUAGES.join(", "))
    .requiredOption("-o, --output <directory>", "where to write it")
    .option("--name <name>", "the name of its module or package (default: the library's)")
    .option("--all", ALL)
    .option("--strict", STRICT)
    .option("--check", "write nothing, and fail if the SDK is out of date")
    .action(async (libraries: string[], options: GenerateOptions) =>
      done(await (await import("../commands/generate.js")).generate(libraries, options)),
    );

  addCommand(sdk, "dump", "Check libraries and print what they export", "sdk dump counter.ts --format ci -o api.txt")
    .argument("[library...]", LIBRARIES)
    .option("--all", ALL)
    .option("--strict", STRICT)
    .addOption(format(["pretty", "json", "ci"]))
    .option("-o, --output <file>", "write to a file")
    .option("--output-directory <directory>", "write <library>.ats.txt for each library (needs --format ci)")
    .action(async (libraries: string[], options: DumpOptions) =>
      done(await (await import("../commands/dump.js")).dump(libraries, options)),
    );

  addCommand(sdk, "diff", DIFF, "sdk diff api.json counter.ts")
    .argument("<old>", "a json or ci dump, or a library")
    .argument("<new>", "likewise")
    .option("--all", ALL)
    .addOption(format(["pretty", "json"]))
    .action(async (oldSide: string, newSide: string, options: DiffOptions) =>
      done(await (await import("../commands/diff.js")).diff(oldSide, newSide, options)),
    );
}
