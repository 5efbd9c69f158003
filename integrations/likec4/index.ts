// Polyhost.Hosting.LikeC4

import { dirname } from "node:path";
import { ArgumentError, UsageError } from "polyhost/ats";
import {
  appSetting,
  resourceSetting,
  subscribeBeforeStart,
  type DistributedApplicationBuilder,
  type Resource,
} from "polyhost/hosting";
import { ModelFile } from "./model-file.js";
import { checkOptions, type AspireC4Options } from "./options.js";
import { addServer } from "./server.js";

const visibilityOf = resourceSetting(() => ({ isExcluded: false }));
const diagramOf = appSetting(() => ({ isAdded: false }));

/**
 * A live diagram of the app.
 * @ats
 */
export class LikeC4Diagram {
  localCommand: string[] | undefined;

  constructor(
    readonly builder: DistributedApplicationBuilder,
    readonly options: AspireC4Options,
  ) {}
}

/**
 * Keeps a LikeC4 model of the resources and their states in a file while the app runs, and serves it as the
 * resource `likec4`. Publishing is not affected.
 * @ats
 */
export function addAspireC4(builder: DistributedApplicationBuilder, options: AspireC4Options = {}): LikeC4Diagram {
  builder.checkEditable();
  checkOptions(options);
  if (diagramOf(builder).isAdded) throw new ArgumentError("builder", "The app has a LikeC4 diagram already.");
  diagramOf(builder).isAdded = true;
  const diagram = new LikeC4Diagram(builder, { ...options });
  if (!builder.executionContext.isRunMode) return diagram;
  subscribeBeforeStart(builder, async () => {
    try {
      start(diagram);
    } catch (error) {
      // The apphost sees this at its `run` call, so the message has to name the diagram.
      throw new UsageError(`Cannot set up the LikeC4 diagram: ${(error as Error).message}`, { cause: error });
    }
  });
  return diagram;
}

function start({ builder, options, localCommand }: LikeC4Diagram): void {
  for (const name of Object.keys(options.icons ?? {})) builder.named("icons", name);
  const file = new ModelFile(builder, options, (resource) => !visibilityOf(resource).isExcluded);
  file.startUpdating();
  for (const own of addServer(builder, { ...options, localCommand, folder: dirname(file.path) }))
    visibilityOf(own).isExcluded = true;
}

/**
 * Serves the diagram from a process, in place of a container.
 * @param command What starts LikeC4 in the apphost's folder, such as `["pnpm", "exec", "likec4"]`. By default, npx.
 * @ats
 */
export function withLocalCLI<T extends LikeC4Diagram>(diagram: T, command?: string[]): T {
  diagram.builder.checkEditable();
  if (command && !command[0]) throw new ArgumentError("command", "Name a program.");
  diagram.localCommand = command ?? ["npx", "--yes", "likec4"];
  return diagram;
}

/**
 * Hides the diagram's server, and gives each process a link to the diagram instead.
 * @ats
 */
export function withHideFromDashboard<T extends LikeC4Diagram>(diagram: T): T {
  diagram.builder.checkEditable();
  diagram.options.hideFromDashboard = true;
  return diagram;
}

/**
 * Leaves the resource, and the arrows to and from it, out of the LikeC4 diagram.
 * @ats @atsTarget builder
 */
export function excludeFromLikeC4<T extends Resource>(resource: T): T {
  resource.builder.checkEditable();
  visibilityOf(resource).isExcluded = true;
  return resource;
}
