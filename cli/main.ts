#!/usr/bin/env node
import { WriteError } from "../platform/files.js";
import { UserError } from "../protocol/errors.js";
import { exit, printError } from "./process/terminal.js";
import { runProgram } from "./program/program.js";

// A reader such as `head` may go away, and so may the terminal. Neither is a reason to skip cleaning up.
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});

try {
  await exit(await runProgram(process.argv.slice(2)));
} catch (error) {
  // Anything else is a fault of polyhost's own, and its stack trace is what a bug report needs.
  if (error instanceof UserError || error instanceof WriteError) printError(error.message);
  else console.error(error);
  await exit(error instanceof UserError ? error.exitCode : 1);
}
