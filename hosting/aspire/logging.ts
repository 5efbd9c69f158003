import type { DistributedApplicationBuilder } from "../core/builder.js";
import { Logger } from "../core/logger.js";
import type { Resource } from "../core/resource.js";
import type { ServiceProvider } from "../core/services.js";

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
