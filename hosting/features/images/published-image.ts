// What an apphost chooses about how each resource is published.

import { join } from "node:path";
import { ArgumentError } from "../../../protocol/ats.js";
import { editApp, hasConnectionString, type Resource } from "../../core/resource.js";
import { ContainerResource } from "../containers/container.js";
import { ProjectResource } from "../dotnet/project.js";
import { ParameterResource } from "../parameters/parameters.js";
import type { ExecutableResource, ProcessResource } from "../processes/executable.js";
import { choicesOf } from "../publishing/exclusion.js";

/**
 * Leaves the resource out of all that is published.
 * @ats
 */
export function excludeFromManifest<T extends Resource>(builder: T): T {
  return editApp(builder, () => (choicesOf(builder).isExcluded = true));
}

/**
 * Publishes only a secret parameter for the container's connection string, for a service that runs elsewhere.
 * @ats
 */
export function publishAsConnectionString<T extends ContainerResource>(builder: T): T {
  if (!hasConnectionString(builder)) throw new ArgumentError("builder", `'${builder.name}' has no connection string.`);
  const source = { key: `ConnectionStrings:${builder.name}`, isSecret: true };
  return editApp(builder, () => {
    choicesOf(builder).connectionString = new ParameterResource(builder.builder, builder.name, source);
  });
}

/**
 * Publishes the container itself, whatever `excludeFromManifest` and `publishAsConnectionString` said before.
 * @ats
 */
export function publishAsContainer<T extends ContainerResource>(builder: T): T {
  return editApp(builder, () => Object.assign(choicesOf(builder), { isExcluded: false, connectionString: undefined }));
}

/**
 * The container that takes a process's place once it is published. They share endpoints, variables, waits and health
 * checks. The arguments so far are dropped, since they were for the command on this machine.
 */
export function publishedContainerOf(app: ProcessResource): ContainerResource {
  const choices = choicesOf(app);
  if (choices.container) return choices.container;
  const { builder, name, workingDirectory, endpoints, environmentSteps, argumentSteps, waits, healthChecks } = app;
  const container = new ContainerResource(builder, name, { repository: name.toLowerCase() });
  const dockerfile = join(workingDirectory, "Dockerfile");
  container.build = { context: workingDirectory, dockerfile, stage: undefined, args: new Map(), secrets: new Map() };
  if (builder.executionContext.isPublishMode) {
    Object.assign(container, { endpoints, environmentSteps, argumentSteps, waits, healthChecks });
    argumentSteps.push((args) => void args.splice(0));
  }
  return (choices.container = container);
}

/**
 * Publishes the program as a container, built from the `Dockerfile` in its folder, and without its arguments so far.
 * @param configure Changes that container. It is called only when publishing.
 * @ats
 */
export async function publishAsDockerFile<T extends ExecutableResource>(
  builder: T,
  configure: (container: ContainerResource) => Promise<void>,
): Promise<T> {
  builder.builder.checkEditable();
  if (builder.builder.executionContext.isPublishMode) await configure(publishedContainerOf(builder));
  return builder;
}

/**
 * Builds the project's image from the `Dockerfile` in its folder, rather than with `dotnet publish`.
 * @param configure Changes that container. It is called only when publishing.
 * @ats
 * @atsName publishAsDockerFile
 */
export async function publishProjectAsDockerFileWithConfigure<T extends ProjectResource>(
  builder: T,
  configure?: (container: ContainerResource) => Promise<void>,
): Promise<T> {
  builder.builder.checkEditable();
  if (builder.builder.executionContext.isRunMode) return builder;
  const container = publishedContainerOf(builder);
  await configure?.(container);
  return builder;
}

/** The container that the resource is published as, if any. */
export function containerOf(resource: Resource): ContainerResource | undefined {
  return resource instanceof ContainerResource ? resource : choicesOf(resource).container;
}

/** Whether it is, or gets, an image that a target can run. */
export function hasImage(resource: Resource): boolean {
  return resource instanceof ProjectResource || containerOf(resource) !== undefined;
}
