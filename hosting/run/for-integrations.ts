// What `polyhost/hosting` offers to integrations that work with programs and containers which are not resources.

import { inheritedVariables, startProcess } from "../../platform/child-processes.js";
import type { ContainerEngine, OnLines, Program } from "../../platform/container-engine/engine.js";
import type { DistributedApplicationBuilder } from "../core/builder.js";
import { findEngine } from "../features/containers/engine.js";

export function startProgram(
  { appHostDirectory: directory }: DistributedApplicationBuilder,
  command: string,
  args: string[],
  onLines: OnLines,
): Promise<Program> {
  return startProcess({ command, args, directory, env: inheritedVariables(), onLines });
}

/** The engine that runs the app's containers. It fails if none answers. */
export function findContainerEngine(builder: DistributedApplicationBuilder): Promise<ContainerEngine> {
  return findEngine(builder);
}

/** For integrations: the app's development certificate in PEM, without its key. It is made if there is none. */
export async function developmentCertificateText(builder: DistributedApplicationBuilder): Promise<string> {
  const { developmentCertificateOf } = await import("./certificates/store.js");
  return (await developmentCertificateOf(builder)).certificate.toString();
}
