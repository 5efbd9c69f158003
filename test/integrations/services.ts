// What the tests of data services share.

import { join } from "node:path";
import { startRun } from "../support/apphosts.js";
import { BUSYBOX } from "../support/podman.js";

/** The value of the parameter `password`. */
export const PASSWORD = `p@ss/w#1%; "$x' y`;

export function shell(name: string, script: string): string {
  return `builder.addExecutable("${name}", "sh", ".", ["-c", ${JSON.stringify(script)}])`;
}

/** A `configureContainer` that has a companion run a script in place of its image. */
export function standIn(script: string): string {
  return `async (one) => void (await one.withImage("${BUSYBOX}").withEntrypoint("sh").withArgs(["-c", ${JSON.stringify(script)}]))`;
}

/** Runs the app until these resources have ended, and gives its output. */
export async function runUntil(cwd: string, ...names: string[]): Promise<string> {
  const env = { POLYHOST_CERTIFICATE_DIRECTORY: join(cwd, ".certificates") };
  const run = startRun({ cwd, env }, ["--", `--Parameters:password=${PASSWORD}`]);
  for (const name of names) await run.waitFor(new RegExp(`^${name} +\\* (Finished|Exited|Failed)`, "m"), 200_000);
  return (await run.stop()).output;
}
