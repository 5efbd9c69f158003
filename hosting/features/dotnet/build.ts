// Builds projects one at a time. Left to `dotnet run`, replicas, and projects that share a library, would write the
// same files at once.

import { endOf, inheritedVariables, startProcess } from "../../../platform/child-processes.js";
import { findProgram } from "../../../platform/processes.js";
import { OperationError } from "../../../protocol/ats.js";
import { appState } from "../../core/slots.js";
import type { ProcessResource } from "../processes/executable.js";

const buildsOf = appState((): { last: Promise<unknown> } => ({ last: Promise.resolve() }));

export function checkDotnet({ command, workingDirectory }: ProcessResource): void {
  if (findProgram(command, workingDirectory) !== undefined) return;
  throw new OperationError(
    `The command '${command}' was not found. Install the .NET SDK, from https://dot.net, on PATH.`,
  );
}

export function buildInTurn(resource: ProcessResource, project: string): Promise<void> {
  const { builder } = resource;
  const turn = buildsOf(builder).last.then(() => build(resource, project));
  buildsOf(builder).last = Promise.allSettled([turn]);
  return builder.live.finishBeforeExit(turn);
}

async function build(resource: ProcessResource, project: string): Promise<void> {
  const { live } = resource.builder;
  live.stopping.throwIfAborted();
  checkDotnet(resource);
  const running = await startProcess({
    command: resource.command,
    args: ["build", project],
    directory: resource.workingDirectory,
    env: inheritedVariables(),
    onLines: (lines) => live.log(resource, lines),
  });
  const code = await endOf(running, live.stopping);
  if (code !== 0) throw new OperationError(`'dotnet build' failed with exit code ${code}. Its log says why.`);
}
