// What `polyhost/hosting` offers to integrations that work with programs and containers which are not resources.

import { inheritedVariables, startProcess } from "../../platform/child-processes.js";
import type { DistributedApplicationBuilder } from "../core/builder.js";

/** A program that has been started. It cannot outlive polyhost, nor can what it starts. */
export interface Program {
  /** Gives its exit code. */
  readonly ended: Promise<number>;
  stop(): void;
}

type OnLines = (lines: string[], isError: boolean) => void;

/** The user's `docker` or `podman` command. */
export interface ContainerEngine {
  readonly name: string;
  /** Gives the command's output, or fails with the engine's reason. */
  run(args: string[], options?: { timeout?: number }): Promise<string>;
  /** Starts a command that takes long. */
  start(args: string[], onLines: OnLines): Promise<Program>;
}

export function startProgram(
  { appHostDirectory: directory }: DistributedApplicationBuilder,
  command: string,
  args: string[],
  onLines: OnLines,
): Promise<Program> {
  return startProcess({ command, args, directory, env: inheritedVariables(), onLines });
}

/** The engine that runs the app's containers. It fails if none answers. */
export async function findContainerEngine(builder: DistributedApplicationBuilder): Promise<ContainerEngine> {
  return (await import("../../platform/container-engine/engine.js")).findEngine(builder);
}

/** For integrations: the app's development certificate in PEM, without its key. It is made if there is none. */
export async function developmentCertificateText(builder: DistributedApplicationBuilder): Promise<string> {
  const { developmentCertificateOf } = await import("./certificates/store.js");
  return (await developmentCertificateOf(builder)).certificate.toString();
}
