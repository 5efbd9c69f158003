// Finding the user's container engine, building with it, and running a command in a container.

import type { Engine } from "../../../platform/container-engine/engine.js";
import { OperationError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { resourceState } from "../../core/slots.js";
import { evaluateForAppHost } from "../../core/values.js";
import type { Build } from "./build.js";
import { ImagePullPolicy, type ContainerResource } from "./container.js";

/** The engine that the setting `ASPIRE_CONTAINER_RUNTIME` names, or else the first that answers. */
export async function findEngine({ configuration, appHostDirectory }: DistributedApplicationBuilder): Promise<Engine> {
  const { findEngineNamed } = await import("../../../platform/container-engine/engine.js");
  return findEngineNamed(configuration.get("ASPIRE_CONTAINER_RUNTIME"), appHostDirectory);
}

/** @param writePrivate Gives the path of a file, for as long as the build takes, that holds a secret. */
export async function buildOptionsFor(
  { name: engine }: Engine,
  { pullPolicy, builder }: ContainerResource,
  { stage, args, secrets }: Build,
  writePrivate: (content: string) => string,
  signal: AbortSignal,
): Promise<string[]> {
  const options = stage ? [`--target=${stage}`] : [];
  if (pullPolicy === ImagePullPolicy.Always) options.push(engine === "podman" ? "--pull-always" : "--pull");
  if (pullPolicy === ImagePullPolicy.Never && engine === "podman") options.push("--pull-never");
  for (const [key, term] of args) options.push(`--build-arg=${key}=${await evaluateForAppHost(term, signal)}`);
  for (const [id, term] of secrets) {
    const value = await evaluateForAppHost(term, signal);
    builder.live.secrets.add(value);
    options.push(`--secret=id=${id},src=${writePrivate(value)}`);
  }
  return options;
}

interface Exec {
  engineName: string;
  run(command: string[], input: string): Promise<string>;
}

/** By replica, from its latest start. */
export const execsOf = resourceState(() => new Map<number, Exec>());

/**
 * Runs a program in a container and gives what it printed. It fails, with the program's complaint, unless that ends
 * with 0. Others can see a command line, so pass secrets as `input`, or have a shell read the container's variables.
 */
export async function runInContainer(
  container: ContainerResource,
  command: string[],
  { input = "", replica = 0 }: { input?: string; replica?: number } = {},
): Promise<string> {
  const exec = execsOf(container).get(replica);
  if (!exec) throw new OperationError(`'${container.name}' is not running.`);
  return exec.run(command, input);
}
