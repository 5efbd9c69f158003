// The functions of Aspire's service locator, and of the smaller services that it gives.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, statSync } from "node:fs";
import { join, parse, resolve } from "node:path";
import { replaceFile } from "../../platform/files.js";
import { ArgumentError } from "../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../core/builder.js";
import type { DistributedApplicationEventing } from "../core/eventing.js";
import { Logger } from "../core/logger.js";
import { checkNotEmpty, isSameName } from "../core/names.js";
import type { Resource } from "../core/resource.js";
import {
  DistributedApplicationModel,
  HostEnvironment,
  ResourceNotificationService,
  type ServiceProvider,
} from "../core/services.js";
import type { ExecuteCommandResult } from "../features/commands/command.js";
import { executeCommand } from "../features/commands/execute.js";

/**
 * Makes loggers that belong to no resource.
 * @ats
 * @atsId Microsoft.Extensions.Logging.Abstractions/Microsoft.Extensions.Logging.ILoggerFactory
 * @atsName java ILoggerFactory
 * @atsAlias python AbstractLoggerFactory
 */
export class LoggerFactory {
  constructor(readonly builder: DistributedApplicationBuilder) {}
}

/**
 * The logs of resources.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ResourceLoggerService
 */
export class ResourceLoggerService {
  constructor(readonly builder: DistributedApplicationBuilder) {}
}

/** The service that makes loggers. @ats */
export function getLoggerFactory(serviceProvider: ServiceProvider): LoggerFactory {
  return new LoggerFactory(serviceProvider.builder);
}

/** The service that keeps the logs of resources. @ats */
export function getResourceLoggerService(serviceProvider: ServiceProvider): ResourceLoggerService {
  return new ResourceLoggerService(serviceProvider.builder);
}

/** Makes a logger whose lines are shown under the given name. @ats */
export function createLogger(loggerFactory: LoggerFactory, categoryName: string): Logger {
  return new Logger((text) => loggerFactory.builder.live.log(categoryName, text.split(/\r?\n/)));
}

/** Ends a resource's log: nothing that it writes from now on is shown. @ats */
export function completeLog(loggerService: ResourceLoggerService, resource: Resource): void {
  loggerService.builder.live.closeLog(resource);
}

/** Ends a resource's log: nothing that it writes from now on is shown. @ats */
export function completeLogByName(loggerService: ResourceLoggerService, resourceName: string): void {
  completeLog(loggerService, loggerService.builder.named("resourceName", resourceName));
}

/**
 * Runs the commands of resources.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ResourceCommandService
 */
export class ResourceCommandService {
  constructor(readonly builder: DistributedApplicationBuilder) {}
}

/** The service that runs the commands of resources. @ats */
export function getResourceCommandService(serviceProvider: ServiceProvider): ResourceCommandService {
  return new ResourceCommandService(serviceProvider.builder);
}

/**
 * Runs a command, such as `restart`, without asking for confirmation. If it fails, the result says why.
 * @param resource A resource, or its name.
 * @param arguments_ The command's arguments, by name.
 * @ats
 * @atsId executeResourceCommand
 * @atsName rust execute_command
 */
export function executeCommandAsync(
  resourceCommandService: ResourceCommandService,
  resource: string | Resource,
  commandName: string,
  arguments_?: Record<string, string>,
  cancellationToken?: AbortSignal,
): Promise<ExecuteCommandResult> {
  const target = typeof resource === "string" ? resourceCommandService.builder.named("resource", resource) : resource;
  return executeCommand(target, commandName, arguments_, cancellationToken);
}

/** The app's resources. @ats */
export function getDistributedApplicationModel(serviceProvider: ServiceProvider): DistributedApplicationModel {
  return serviceProvider.model;
}

/** The service that sets the states of resources, and waits for them. @ats */
export function getResourceNotificationService(serviceProvider: ServiceProvider): ResourceNotificationService {
  return serviceProvider.notifications;
}

/** The app's subscriptions. @ats */
export function getEventing(serviceProvider: ServiceProvider): DistributedApplicationEventing {
  return serviceProvider.builder.eventing;
}

/** All the resources, in the order in which they were added. @ats */
export function getResources(model: DistributedApplicationModel): Resource[] {
  return model.builder.resources;
}

/** The resource of this name, in any case, if there is one. @ats */
export function findResourceByName(model: DistributedApplicationModel, name: string): Resource | undefined {
  return model.builder.find(name);
}

/** Whether the environment has this name, in any case. @ats */
export function isEnvironment(environment: HostEnvironment, environmentName: string): boolean {
  return isSameName(environment.environmentName, environmentName);
}

/** Whether the environment is `Development`. @ats */
export function isDevelopment(environment: HostEnvironment): boolean {
  return isEnvironment(environment, "Development");
}

/** Whether the environment is `Staging`. @ats */
export function isStaging(environment: HostEnvironment): boolean {
  return isEnvironment(environment, "Staging");
}

/** Whether the environment is `Production`. @ats */
export function isProduction(environment: HostEnvironment): boolean {
  return isEnvironment(environment, "Production");
}

/**
 * A folder for files that the apphost keeps from one run to the next.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.IAspireStore
 * @atsName java IAspireStore
 * @atsAlias python AbstractAspireStore
 */
export class AspireStore {
  constructor(
    readonly builder: DistributedApplicationBuilder,
    /** The folder, which exists. @ats */
    readonly basePath: string,
  ) {}
}

/** The app's store: `.aspire/store` beside the apphost, or `.aspire` in the folder that `Aspire:Store:Path` names. @ats */
export function getAspireStore(serviceProvider: ServiceProvider): AspireStore {
  const { builder } = serviceProvider;
  const given = builder.configuration.get("Aspire:Store:Path")?.trim();
  const folder = resolve(builder.appHostDirectory, given ? join(given, ".aspire") : ".aspire/store");
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return new AspireStore(builder, folder);
}

/**
 * Copies a file into the store, and gives the copy's path, which changes only if the content does.
 * @param filenameTemplate The copy's name, which gets a hash before its ending.
 * @ats
 */
export function getFileNameWithContent(
  aspireStore: AspireStore,
  filenameTemplate: string,
  sourceFilename: string,
): string {
  checkNotEmpty("filenameTemplate", filenameTemplate);
  const source = resolve(aspireStore.builder.environment.contentRootPath, sourceFilename);
  if (!statSync(source, { throwIfNoEntry: false })?.isFile()) {
    throw new ArgumentError("sourceFilename", `There is no file ${source}.`);
  }
  const content = readFileSync(source);
  const hash = createHash("sha256").update(content).digest("hex").slice(0, 12);
  const { name, ext } = parse(filenameTemplate);
  const copy = join(aspireStore.basePath, `${name}.${hash}${ext}`);
  replaceFile(copy, content);
  return copy;
}
