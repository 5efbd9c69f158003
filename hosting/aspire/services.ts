// The functions of Aspire's service locator, and of the smaller services that it gives.

import type { DistributedApplicationBuilder } from "../core/builder.js";
import type { DistributedApplicationEventing } from "../core/eventing.js";
import { Logger } from "../core/logger.js";
import { isSameName } from "../core/names.js";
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
