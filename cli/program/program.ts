// The command line. This folder only declares it: each command's code is imported when it runs.

import { join } from "node:path";
import { Command } from "commander";
import { LOG_LEVELS, setLogLevel } from "../../platform/log.js";
import { BUILD, MANUAL } from "../process/installation.js";
import { addAppHostCommands, addPipelineCommands, addSecretCommands } from "./apphost.js";
import { addControlCommands } from "./control.js";
import { addLibraryCommands } from "./libraries.js";
import { choice, exampleText, type Done } from "./parts.js";

/** Runs a command line and gives its exit code. What follows `--` is for the apphost, or is a secret's value. */
export async function runProgram(argv: string[]): Promise<number> {
  let exitCode = 0;
  const done = (code: number) => void (exitCode = code);
  const split = argv.includes("--") && argv[0] !== "secret" ? argv.indexOf("--") : argv.length;
  await createProgram(argv.slice(split + 1), done).parseAsync(argv.slice(0, split), { from: "user" });
  return exitCode;
}

/** @param rest What followed `--`. */
export function createProgram(rest: string[], done: Done): Command {
  const program = new Command("polyhost")
    .description("Runs multi-service apps, and generates SDKs for TypeScript libraries.")
    .version(BUILD.version)
    .showHelpAfterError("Add --help to see how it is used.")
    .addHelpText("after", exampleText(["init --language python", "run"]))
    .addHelpText(
      "after",
      `\nThe manual: ${join(MANUAL, "README.md")}\nThe exit codes: ${join(MANUAL, "reference/codes.md")}`,
    );

  addAppHostCommands(program, rest, done);
  addPipelineCommands(program, rest, done);
  addControlCommands(program, rest, done);
  addSecretCommands(program);
  addLibraryCommands(program, rest, done);

  addLogOptions(program);
  return program;
}

function addLogOptions(command: Command): void {
  for (const child of command.commands) addLogOptions(child);
  // The options of `resource` belong to the command that it runs, which may have a `--debug` of its own.
  if (command.commands.length > 0 || command.name() === "resource") return;
  command
    .option("--debug", "say what polyhost is doing, and where an error came from")
    .addOption(
      choice("--log-level <level>", "how much polyhost says of its own work", [...LOG_LEVELS]).default(undefined),
    )
    .hook("preAction", () => {
      const { debug, logLevel = debug && "debug" } = command.opts<{ debug?: true; logLevel?: string }>();
      if (logLevel) setLogLevel(logLevel);
    });
}
