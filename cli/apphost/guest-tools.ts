// The effects that a language's guest may have while it prepares an apphost.

import { join } from "node:path";
import type { AppHost, Command, GuestTools } from "../../guests/common/guest.js";
import { startProcess } from "../../platform/child-processes.js";
import { replaceFile } from "../../platform/files.js";
import { findProgram } from "../../platform/processes.js";
import { messageOf, UserError } from "../../protocol/errors.js";
import { progress } from "../process/terminal.js";
import { whenChanged } from "./stamps.js";

export function guestTools({ directory }: AppHost): GuestTools {
  return {
    which: (program) => findProgram(program, directory),
    run: (label, command) => runStep(label, command, directory),
    whenChanged: (key, inputs, step, salt) =>
      whenChanged(join(directory, ".aspire/stamps", `${key}.json`), inputs, step, salt),
    write: replaceFile,
  };
}

async function runStep(label: string, { command, args, env }: Command, directory: string): Promise<string> {
  if (label !== "") progress(`${label}...`);
  const chunks: string[] = [];
  const onLines = (lines: string[]) => void chunks.push(lines.join("\n"));
  const step = await startProcess({ command, args, directory, env: { ...process.env, ...env }, onLines }).catch(
    (error: unknown) => Promise.reject(new UserError(messageOf(error))),
  );
  const code = await step.ended;
  const output = chunks.join("\n");
  if (code !== 0) throw new UserError(`${label || command} failed:\n${output}`);
  return output;
}
