#!/usr/bin/env node
import { WriteError } from "../platform/files.js";
import { logOrigin } from "../platform/log.js";
import { messageOf, UserError } from "../protocol/errors.js";
import { exit, printError } from "./process/terminal.js";
import { runProgram } from "./program/program.js";

// A reader such as `head` may go away, and so may the terminal. Neither is a reason to skip cleaning up.
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});

try {
  await exit(await runProgram(process.argv.slice(2)));
} catch (error) {
  const isExpected = error instanceof UserError || error instanceof WriteError;
  printError(isExpected ? error.message : `${messageOf(error)}\nThis may be a fault in polyhost. --debug shows where.`);
  logOrigin("The command failed", error);
  await exit(error instanceof UserError ? error.exitCode : 1);
}
