import type { DistributedApplicationBuilder } from "../core/builder.js";
import type { Resource } from "../core/resource.js";
import type { ServiceProvider } from "../core/services.js";
import type { ExecuteCommandResult } from "../features/commands/command.js";
import { executeCommand } from "../features/commands/execute.js";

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
