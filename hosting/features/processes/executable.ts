import { resolve } from "node:path";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { checkNotEmpty } from "../../core/names.js";
import { edit } from "../../core/resource.js";
import { Workload } from "../../core/workload.js";
import { withArgs } from "../environment/arguments.js";

/** A workload that runs as a process on this machine. */
export abstract class ProcessResource extends Workload {
  workingDirectory: string;

  /** @param workingDirectory Relative to the apphost's folder. */
  constructor(
    builder: DistributedApplicationBuilder,
    name: string,
    public command: string,
    workingDirectory: string,
  ) {
    super(builder, name);
    checkNotEmpty("command", command);
    this.workingDirectory = resolve(builder.appHostDirectory, workingDirectory);
  }
}

/**
 * A program that runs as a process on this machine.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ExecutableResource
 */
export class ExecutableResource extends ProcessResource {}

/**
 * Adds a program to run as a process.
 * @param command A program on `PATH`, or a path relative to the working directory.
 * @param workingDirectory Relative to the apphost's folder.
 * @param args Each reaches the program as it is: no shell is involved.
 * @ats
 */
export function addExecutable(
  builder: DistributedApplicationBuilder,
  name: string,
  command: string,
  workingDirectory: string,
  args: string[],
): ExecutableResource {
  return withArgs(builder.add(new ExecutableResource(builder, name, command, workingDirectory)), args);
}

/**
 * Replaces the program to run.
 * @ats @atsTarget builder
 */
export function withExecutableCommand<T extends ExecutableResource>(resource: T, command: string): T {
  checkNotEmpty("command", command);
  return edit(resource, () => (resource.command = command));
}

/**
 * Replaces the folder to run in, relative to the apphost's.
 * @ats @atsTarget builder
 */
export function withWorkingDirectory<T extends ExecutableResource>(resource: T, workingDirectory: string): T {
  return edit(
    resource,
    () => (resource.workingDirectory = resolve(resource.builder.appHostDirectory, workingDirectory)),
  );
}
