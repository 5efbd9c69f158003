// Whether a resource is published, and as what.

import { ArgumentError } from "../../../protocol/ats.js";
import { editApp, hasConnectionString, type Resource } from "../../core/resource.js";
import { resourceSetting } from "../../core/slots.js";
import { ContainerResource } from "../containers/container.js";
import { ParameterResource } from "../parameters/parameters.js";

interface PublishOptions {
  isExcluded?: boolean;
  /** The parameter that is published in the resource's place. */
  connectionString?: ParameterResource;
}

export const publishOptionsOf = resourceSetting((): PublishOptions => ({}));

/** Whether only its connection string, or its server's, is published. */
export function isOnlyConnectionString(resource: Resource | undefined): boolean {
  if (!resource?.builder.executionContext.isPublishMode) return false;
  return publishOptionsOf(resource).connectionString !== undefined || isOnlyConnectionString(resource.parent);
}

/** Whether the apphost has not left it out. */
export function isPublished(resource: Resource): boolean {
  return !isExcluded(resource);
}

/** A resource that lives in another is left out with it. */
export function isExcluded(resource: Resource | undefined): boolean {
  return resource !== undefined && (publishOptionsOf(resource).isExcluded === true || isExcluded(resource.parent));
}

/**
 * Leaves the resource out of all that is published.
 * @ats @atsTarget builder
 */
export function excludeFromManifest<T extends Resource>(resource: T): T {
  return editApp(resource, () => (publishOptionsOf(resource).isExcluded = true));
}

/**
 * Publishes only a secret parameter for the container's connection string, for a service that runs elsewhere.
 * @ats @atsTarget builder
 */
export function publishAsConnectionString<T extends ContainerResource>(resource: T): T {
  if (!hasConnectionString(resource))
    throw new ArgumentError("builder", `'${resource.name}' has no connection string.`);
  const source = { key: `ConnectionStrings:${resource.name}`, isSecret: true };
  return editApp(resource, () => {
    publishOptionsOf(resource).connectionString = new ParameterResource(resource.builder, resource.name, source);
  });
}

/**
 * Publishes the container itself, whatever `excludeFromManifest` and `publishAsConnectionString` said before.
 * @ats @atsTarget builder
 */
export function publishAsContainer<T extends ContainerResource>(resource: T): T {
  return editApp(resource, () =>
    Object.assign(publishOptionsOf(resource), { isExcluded: false, connectionString: undefined }),
  );
}
