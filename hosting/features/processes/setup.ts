// For integrations: what has to be there, or be done, before a language's app can run.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { UsageError } from "../../../protocol/ats.js";
import { appSetting } from "../../core/slots.js";
import { withParentRelationship } from "../display/display.js";
import { withExplicitStart } from "../lifecycle/starting.js";
import { waitForCompletion } from "../lifecycle/waits.js";
import { addExecutable, ExecutableResource } from "./executable.js";

export interface SetupStep {
  /** Its resource is named `<app>-<suffix>`. */
  suffix: string;
  command: string;
  args: string[];
  /** Whether it is left for someone to start, and the app does not wait for it. */
  isManual?: boolean;
  /** Whether the same command line in the same folder, added for another app, does for this one too. */
  isShared?: boolean;
}

interface AddedStep {
  resource: ExecutableResource;
  commandLine: string;
}

const addedStepsOf = appSetting((): AddedStep[] => []);

/**
 * Adds a program, such as an installer, that has to succeed in the app's folder before the app starts.
 * Steps in one folder run one after another, also those of different apps, since they write the same files.
 * When publishing, the step is not added to the app.
 */
export function addSetupStep(
  app: ExecutableResource,
  { suffix, command, args, isManual, isShared }: SetupStep,
): ExecutableResource {
  const { builder, workingDirectory } = app;
  const added = addedStepsOf(builder);
  const inFolder = added.filter(({ resource }) => resource.workingDirectory === workingDirectory);
  const commandLine = JSON.stringify([command, ...args]);
  const same = isShared && !isManual && inFolder.find((other) => other.commandLine === commandLine);
  if (same) {
    waitForCompletion(app, same.resource);
    return same.resource;
  }

  const name = `${app.name.slice(0, 63 - suffix.length).replace(/-$/, "")}-${suffix}`;
  if (builder.executionContext.isPublishMode) return new ExecutableResource(builder, name, command, workingDirectory);
  const step = withParentRelationship(addExecutable(builder, name, command, workingDirectory, args), app);
  if (isManual) return withExplicitStart(step);

  added.push({ resource: step, commandLine });
  const earlier = inFolder.at(-1);
  if (earlier) waitForCompletion(step, earlier.resource);
  waitForCompletion(app, step);
  return step;
}

/**
 * Fails, naming the path, unless it exists.
 * @param what Such as `script`.
 * @param path Relative to the app's folder.
 */
export function requirePath(app: ExecutableResource, what: string, path: string): void {
  const full = resolve(app.workingDirectory, path);
  if (!existsSync(full)) throw new UsageError(`The ${what} ${full} does not exist.`);
}
