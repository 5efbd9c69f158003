// What a command is. `execute.ts` runs one.

import { ArgumentError, type Int } from "../../../protocol/ats.js";
import type { InteractionInput } from "../../core/interactor.js";
import { loggerOf, type Logger } from "../../core/logger.js";
import { checkNotEmpty, isSameName } from "../../core/names.js";
import type { Resource } from "../../core/resource.js";
import type { ServiceProvider } from "../../core/services.js";
import { resourceSetting } from "../../core/slots.js";
import type { HealthStatus } from "../../core/status.js";
import type { IconVariant } from "../display/display.js";
import type { InteractionInputCollection, Validate } from "../interaction/inputs.js";

/**
 * Whether a command can be run.
 * @atsId Aspire.Hosting.ApplicationModel.ResourceCommandState
 */
export enum ResourceCommandState {
  Enabled = "enabled",
  Disabled = "disabled",
  Hidden = "hidden",
}

/**
 * Who is offered a command.
 * @atsId Aspire.Hosting.ApplicationModel.ResourceCommandVisibility
 */
export enum ResourceCommandVisibility {
  /** Only the apphost can run it. */
  None = "none",
  /** People. */
  UI = "ui",
  /** Programs, but not people. */
  Api = "api",
}

/**
 * How a command's data is written.
 * @atsId Aspire.Hosting.ApplicationModel.CommandResultFormat
 */
export enum CommandResultFormat {
  Text = "text",
  Json = "json",
  Markdown = "markdown",
}

/**
 * What a command gives back.
 * @atsId Aspire.Hosting.ApplicationModel.CommandResultData
 */
export interface CommandResultData {
  value?: string;
  format?: CommandResultFormat | null;
  /** Whether a person who ran the command is shown it without asking. */
  displayImmediately?: boolean | null;
}

/**
 * How a command ended.
 * @atsId Aspire.Hosting.ApplicationModel.ExecuteCommandResult
 */
export interface ExecuteCommandResult {
  success: boolean;
  canceled?: boolean | null;
  message?: string | null;
  /** An older name of `message`, for a failure. */
  errorMessage?: string | null;
  data?: CommandResultData | null;
}

/**
 * What a person is shown while a command runs.
 * @atsId Aspire.Hosting.ApplicationModel.CommandProgressOptions
 */
export interface CommandProgressOptions {
  title?: string;
  message?: string;
  hideCancelButton?: boolean;
}

/**
 * A resource's state, for a command to depend on.
 * @atsId Aspire.Hosting.ApplicationModel.UpdateCommandStateResourceSnapshot
 */
export interface UpdateCommandStateResourceSnapshot {
  /** Such as `Executable` or `Container`. */
  resourceType: string;
  state?: string | null;
  stateStyle?: string | null;
  healthStatus?: HealthStatus | null;
  exitCode?: Int | null;
}

/**
 * What a callback that decides a command's state is given.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.UpdateCommandStateContext
 * @atsExpose properties
 */
export class UpdateCommandStateContext {
  /** The resource's state. */
  readonly resourceSnapshot: UpdateCommandStateResourceSnapshot;
  /** The app's services. */
  readonly services: ServiceProvider;

  constructor(resource: Resource) {
    const { state, style, health, exitCode } = resource.builder.live.board.get(resource);
    const resourceType = resource.constructor.name.replace(/Resource$/, "");
    this.resourceSnapshot = { resourceType, state, stateStyle: style, healthStatus: health, exitCode };
    this.services = resource.builder.services;
  }
}

/**
 * Settings of a command.
 * @atsId Aspire.Hosting.ApplicationModel.CommandOptions
 */
export interface CommandOptions {
  description?: string;
  /** What a person is asked before it runs. */
  confirmationMessage?: string;
  /** The name of a Fluent UI icon. The terminal does not show icons. */
  iconName?: string;
  iconVariant?: IconVariant | null;
  /** Whether it is offered before the others. */
  isHighlighted?: boolean;
  /** By default it is offered to all. */
  visibility?: ResourceCommandVisibility;
  progress?: CommandProgressOptions;
  arguments?: InteractionInput[];
  /** Checks the arguments before the command runs. */
  validateArguments?: Validate;
  /** Says whether the command can be run. By default it always can. */
  updateState?: (context: UpdateCommandStateContext) => Promise<ResourceCommandState>;
}

/**
 * What a command's callback is given.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ExecuteCommandContext
 * @atsExpose properties
 */
export class ExecuteCommandContext {
  /** The name of the resource that the command is run on. */
  readonly resourceName: string;
  /** The command's arguments. */
  readonly arguments: InteractionInputCollection;
  /** The resource's log. */
  readonly logger: Logger;
  /** The app's services. */
  readonly services: ServiceProvider;

  constructor(
    resource: Resource,
    inputs: InteractionInputCollection,
    /** Fires if the command is cancelled, or the app stops. */
    readonly cancellationToken: AbortSignal,
  ) {
    this.resourceName = resource.name;
    this.arguments = inputs;
    this.logger = loggerOf(resource);
    this.services = resource.builder.services;
  }
}

export interface Command {
  name: string;
  displayName: string;
  execute(context: ExecuteCommandContext): Promise<ExecuteCommandResult>;
  options: CommandOptions;
}

/** The commands that the apphost and libraries added, by their names in lower case. */
export const addedCommandsOf = resourceSetting(() => new Map<string, Command>());

/**
 * Adds a command that can be run on the resource. It replaces an earlier one of the same name.
 * @param executeCommand Does the work. If it throws, the command has failed.
 * @ats @atsTarget builder
 */
export function withCommand<T extends Resource>(
  resource: T,
  name: string,
  displayName: string,
  executeCommand: (context: ExecuteCommandContext) => Promise<ExecuteCommandResult>,
  commandOptions: CommandOptions = {},
): T {
  checkNotEmpty("name", name);
  checkNotEmpty("displayName", displayName);
  const names = commandOptions.arguments?.map((input) => input.name) ?? [];
  const twice = names.find((one, index) => names.findIndex((other) => isSameName(one, other)) !== index);
  if (twice !== undefined) throw new ArgumentError("commandOptions", `There are two arguments named '${twice}'.`);
  const command = { name, displayName, execute: executeCommand, options: commandOptions };
  addedCommandsOf(resource).set(name.toLowerCase(), command);
  return resource;
}

/** For `updateState`: a command that can be run while the resource's state passes the test. */
export function enabledWhen(test: (state: string) => boolean): CommandOptions["updateState"] {
  return async ({ resourceSnapshot: { state } }) =>
    test(state ?? "") ? ResourceCommandState.Enabled : ResourceCommandState.Disabled;
}
