// A process that is published gets an image. It stays one resource, with the same endpoints, variables and waits.

import { join } from "node:path";
import type { Resource } from "../../core/resource.js";
import { resourceSetting } from "../../core/slots.js";
import { Workload } from "../../core/workload.js";
import { ContainerResource, ImagePullPolicy } from "../containers/container.js";
import type { ExecutableResource, ProcessResource } from "../processes/executable.js";

/** What a container has beyond a process. */
type ImageSettings = Omit<ContainerResource, keyof Workload>;

const publishedImageOf = resourceSetting((): { view?: ContainerResource } => ({}));

/**
 * Gives a process an image, built from the `Dockerfile` in its folder, and gives the process seen as a container.
 * The arguments so far are dropped, since they were for the command on this machine.
 */
export function publishedContainerOf(process: ProcessResource): ContainerResource {
  const published = publishedImageOf(process);
  if (published.view) return published.view;
  if (process.builder.executionContext.isPublishMode) process.argumentSteps.push((args) => void args.splice(0));
  return (published.view = containerView(process, defaultImageOf(process)));
}

function defaultImageOf({ name, workingDirectory: context }: ProcessResource): ImageSettings {
  return {
    image: { repository: name.toLowerCase() },
    pullPolicy: ImagePullPolicy.Default,
    build: { context, dockerfile: join(context, "Dockerfile"), stage: undefined, args: new Map(), secrets: new Map() },
    entrypoint: undefined,
    shellExecution: false,
    containerName: undefined,
    hostName: name.toLowerCase(),
    httpCheckCommand: undefined,
    dataFolder: undefined,
    aliases: [],
    runtimeArgs: [],
    mounts: [],
    fileSteps: [],
  };
}

/**
 * Aspire's API hands the apphost a container, so its handle has to be of that class. The view holds nothing: what is
 * not a setting of the image is read from the process and written to it, so no setting can be lost between the two.
 */
function containerView(process: ProcessResource, image: ImageSettings): ContainerResource {
  const ownerOf = (key: PropertyKey) => (Object.hasOwn(image, key) ? image : process);
  return new Proxy<object>(process, {
    getPrototypeOf: () => ContainerResource.prototype,
    has: (_, key) => key in ownerOf(key),
    get: (_, key): unknown => Reflect.get(ownerOf(key), key),
    set: (_, key, value) => Reflect.set(ownerOf(key), key, value),
  }) as ContainerResource;
}

/**
 * Publishes the program as a container, built from the `Dockerfile` in its folder, and without its arguments so far.
 * @param configure Changes that container. It is called only when publishing.
 * @ats @atsTarget builder
 */
export async function publishAsDockerFile<T extends ExecutableResource>(
  resource: T,
  configure: (container: ContainerResource) => Promise<void>,
): Promise<T> {
  resource.builder.checkEditable();
  if (resource.builder.executionContext.isPublishMode) await configure(publishedContainerOf(resource));
  return resource;
}

/** The resource as a container, if it is one or has been given an image. */
export function containerOf(resource: Resource): ContainerResource | undefined {
  return resource instanceof ContainerResource ? resource : publishedImageOf(resource).view;
}
