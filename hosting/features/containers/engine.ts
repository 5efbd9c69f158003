// What running and publishing both ask of the user's container engine.

import type { Engine } from "../../../platform/container-engine/engine.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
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
