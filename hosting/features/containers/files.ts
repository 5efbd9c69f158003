// Files that are put into a container before it starts. Unlike a bind mount, that also works on a remote engine.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, posix, resolve } from "node:path";
import { ArgumentError, UsageError, type Int } from "../../../protocol/ats.js";
import { warnAbout } from "../../core/logger.js";
import { edit, type Resource } from "../../core/resource.js";
import type { ServiceProvider } from "../../core/services.js";
import type { ContainerResource } from "./container.js";
import { checkContainerPath } from "./mounts.js";

export interface Permissions {
  owner?: Int;
  group?: Int;
  mode?: Int;
}

export type ContainerFile = { path: string } & Required<Permissions> &
  ({ type: "file"; content: Buffer } | { type: "directory" } | { type: "symlink"; target: string });

export type FileStep = () => Promise<ContainerFile[]>;

/**
 * The owner and the permissions of files that have none of their own.
 * @atsId Aspire.Hosting.Ats.ContainerFilesOptions
 */
export interface ContainerFilesOptions {
  /** By default, root. */
  defaultOwner?: Int | null;
  defaultGroup?: Int | null;
  /** The permissions to withhold. By default, 0o022. */
  umask?: Int | null;
}

export interface Defaults {
  owner: number;
  group: number;
  umask: number;
}

/**
 * A file or a folder for a container.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ContainerFileSystemItem
 */
export class ContainerFileSystemItem {
  constructor(readonly filesIn: (folder: string, defaults: Defaults) => ContainerFile[]) {}
}

/**
 * What a callback that gives a container's files is given.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ContainerFileSystemCallbackContext
 * @atsExpose properties
 */
export class ContainerFileSystemCallbackContext {
  /** The app's services. */
  readonly services: ServiceProvider;
  /** The links to certificates that the callback has described, without their numbers. @atsIgnore */
  readonly linkStems: string[] = [];

  constructor(
    /** The container. */
    readonly model: Resource,
  ) {
    this.services = model.builder.services;
  }
}

function checkItem(name: string, permissions: Permissions): void {
  if (/^\.{0,2}$|[/\0]/.test(name)) throw new ArgumentError("name", `'${name}' is not the name of one file or folder.`);
  for (const [parameter, value = 0] of Object.entries(permissions) as [string, number | undefined][]) {
    const most = parameter === "mode" ? 0o7777 : 2 ** 32 - 2;
    if (value < 0 || value > most) throw new ArgumentError(parameter, `'${parameter}' must be from 0 to ${most}.`);
  }
}

function place(
  path: string,
  given: Permissions,
  defaults: Defaults,
  fullMode: number,
): Required<Permissions> & { path: string } {
  const { owner = defaults.owner, group = defaults.group, mode = fullMode & ~defaults.umask } = given;
  return { path, owner, group, mode };
}

/**
 * Describes a file, by its text or by a file on this machine.
 * @param sourcePath Relative to the apphost's folder.
 * @param continueOnError Whether to start without the file if it cannot be read.
 * @ats
 */
export function createFile(
  context: ContainerFileSystemCallbackContext,
  name: string,
  contents?: string,
  sourcePath?: string,
  owner?: Int,
  group?: Int,
  mode?: Int,
  continueOnError = false,
): ContainerFileSystemItem {
  const permissions = { owner, group, mode };
  checkItem(name, permissions);
  if (contents !== undefined && sourcePath !== undefined) {
    throw new ArgumentError("sourcePath", "Give either contents or sourcePath.");
  }
  const container = context.model;
  const source = sourcePath === undefined ? undefined : resolve(container.builder.appHostDirectory, sourcePath);
  return new ContainerFileSystemItem((folder, defaults) => {
    try {
      const content = source === undefined ? Buffer.from(contents ?? "") : readFileSync(source);
      return [{ ...place(posix.join(folder, name), permissions, defaults, 0o666), type: "file", content }];
    } catch (error) {
      const problem = `Cannot read ${source} for the container: ${(error as Error).message}`;
      if (!continueOnError) throw new UsageError(problem, { cause: error });
      warnAbout(container, `${problem}`);
      return [];
    }
  });
}

/**
 * Describes a folder. What is in it has its owner and group by default.
 * @ats
 */
export function createDirectory(
  context: ContainerFileSystemCallbackContext,
  name: string,
  entries: ContainerFileSystemItem[],
  owner?: Int,
  group?: Int,
  mode?: Int,
): ContainerFileSystemItem {
  const permissions = { owner, group, mode };
  checkItem(name, permissions);
  return new ContainerFileSystemItem((folder, defaults) => {
    const placed = place(posix.join(folder, name), permissions, defaults, 0o777);
    const inherited = { ...defaults, owner: placed.owner, group: placed.group };
    return [{ ...placed, type: "directory" }, ...entries.flatMap((entry) => entry.filesIn(placed.path, inherited))];
  });
}

/**
 * Puts the files that a callback describes into the container, each time that it is made.
 * @ats @atsTarget builder
 */
export function withContainerFilesCallback<T extends ContainerResource>(
  resource: T,
  destinationPath: string,
  callback: (
    context: ContainerFileSystemCallbackContext,
    cancellationToken: AbortSignal,
  ) => Promise<ContainerFileSystemItem[]>,
  options: ContainerFilesOptions = {},
): T {
  const folder = checkContainerPath("destinationPath", destinationPath);
  const defaults = {
    owner: options.defaultOwner ?? 0,
    group: options.defaultGroup ?? 0,
    umask: options.umask ?? 0o022,
  };
  checkItem("defaults", { owner: defaults.owner, group: defaults.group, mode: defaults.umask });
  const step: FileStep = async () => {
    const items = await callback(new ContainerFileSystemCallbackContext(resource), resource.builder.live.stopping);
    return items.flatMap((item) => item.filesIn(folder, defaults));
  };
  return edit(resource, () => resource.fileSteps.push(step));
}

/**
 * Copies a file, or what is in a folder, into the container each time that it is made. Programs stay executable.
 * @param destinationPath A folder in the container.
 * @param sourcePath Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withContainerFiles<T extends ContainerResource>(
  resource: T,
  destinationPath: string,
  sourcePath: string,
  options: ContainerFilesOptions = {},
): T {
  const source = resolve(resource.builder.appHostDirectory, sourcePath);
  const executable = 0o777 & ~(options.umask ?? 0o022);

  function describe(context: ContainerFileSystemCallbackContext, path: string): ContainerFileSystemItem {
    const stats = statSync(path);
    if (stats.isDirectory()) return createDirectory(context, basename(path), describeEach(context, path));
    if (!stats.isFile()) throw new UsageError(`${path} is neither a file nor a folder, so it cannot be copied.`);
    const mode = stats.mode & 0o100 ? executable : undefined;
    return createFile(context, basename(path), undefined, path, undefined, undefined, mode);
  }

  function describeEach(context: ContainerFileSystemCallbackContext, folder: string): ContainerFileSystemItem[] {
    const names = readdirSync(folder).toSorted();
    return names.map((name) => describe(context, join(folder, name)));
  }

  async function describeSource(context: ContainerFileSystemCallbackContext): Promise<ContainerFileSystemItem[]> {
    const stats = statSync(source, { throwIfNoEntry: false });
    if (!stats) throw new UsageError(`${source}, which is to be copied into the container, does not exist.`);
    return stats.isDirectory() ? describeEach(context, source) : [describe(context, source)];
  }
  return withContainerFilesCallback(resource, destinationPath, describeSource, options);
}
