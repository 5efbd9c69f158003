// Using what is in Azure already, in place of creating it.

import { ArgumentError } from "polyhost/ats";
import {
  publishAsConnectionString as replaceConnectionString,
  type ContainerResource,
  type ParameterResource,
  type Resource,
} from "polyhost/hosting";
import { groupNameError } from "./environment.js";
import type { AzureResource, Existing } from "./resource.js";

type Mode = "run" | "publish" | "both";

function use<T extends AzureResource>(resource: T, mode: Mode, existing: Existing): T {
  resource.builder.checkEditable();
  for (const [parameter, value] of Object.entries(existing)) {
    if (value === "") throw new ArgumentError(parameter, `'${parameter}' may not be empty.`);
  }
  const fault = typeof existing.resourceGroup === "string" && groupNameError(existing.resourceGroup);
  if (fault) throw new ArgumentError("resourceGroup", fault);
  if (mode === "both" || (mode === "run") === resource.builder.executionContext.isRunMode) resource.existing = existing;
  return resource;
}

/**
 * Whether the resource is one that exists already.
 * @ats @atsTarget builder
 */
export function isExisting(resource: AzureResource): boolean {
  return resource.existing !== undefined;
}

/** Uses a resource that exists, by default in the app's resource group. @ats @atsTarget builder */
export function asExisting<T extends AzureResource>(
  resource: T,
  name: string | ParameterResource,
  resourceGroup?: string | ParameterResource,
): T {
  return use(resource, "both", { name, resourceGroup });
}

/** Like `asExisting`, in a resource group of another subscription. @ats @atsTarget builder */
export function asExistingInResourceGroup<T extends AzureResource>(
  resource: T,
  name: string | ParameterResource,
  resourceGroup: string | ParameterResource,
  subscription: string | ParameterResource,
): T {
  return use(resource, "both", { name, resourceGroup, subscription });
}

/** Like `asExisting`, for a template whose `targetScope` is a subscription. @ats @atsTarget builder */
export function asExistingInSubscription<T extends AzureResource>(
  resource: T,
  name: string | ParameterResource,
  subscription: string | ParameterResource,
): T {
  return use(resource, "both", { name, subscription, level: "subscription" });
}

/** Like `asExisting`, for a template whose `targetScope` is the tenant. @ats @atsTarget builder */
export function asExistingInTenant<T extends AzureResource>(resource: T, name: string | ParameterResource): T {
  return use(resource, "both", { name, level: "tenant" });
}

/** Uses a resource that exists when the app is run, by default in the app's resource group. @ats @atsTarget builder */
export function runAsExisting<T extends AzureResource>(
  resource: T,
  name: string | ParameterResource,
  resourceGroup?: string | ParameterResource,
): T {
  return use(resource, "run", { name, resourceGroup });
}

/** Like `runAsExisting`, in a resource group of another subscription. @ats @atsTarget builder */
export function runAsExistingInResourceGroup<T extends AzureResource>(
  resource: T,
  name: string | ParameterResource,
  resourceGroup: string | ParameterResource,
  subscription: string | ParameterResource,
): T {
  return use(resource, "run", { name, resourceGroup, subscription });
}

/** Like `runAsExisting`, for a template whose `targetScope` is a subscription. @ats @atsTarget builder */
export function runAsExistingInSubscription<T extends AzureResource>(
  resource: T,
  name: string | ParameterResource,
  subscription: string | ParameterResource,
): T {
  return use(resource, "run", { name, subscription, level: "subscription" });
}

/** Like `runAsExisting`, for a template whose `targetScope` is the tenant. @ats @atsTarget builder */
export function runAsExistingInTenant<T extends AzureResource>(resource: T, name: string | ParameterResource): T {
  return use(resource, "run", { name, level: "tenant" });
}

/** Uses a resource that exists when the app is published, by default in the app's resource group. @ats @atsTarget builder */
export function publishAsExisting<T extends AzureResource>(
  resource: T,
  name: string | ParameterResource,
  resourceGroup?: string | ParameterResource,
): T {
  return use(resource, "publish", { name, resourceGroup });
}

/** Like `publishAsExisting`, in a resource group of another subscription. @ats @atsTarget builder */
export function publishAsExistingInResourceGroup<T extends AzureResource>(
  resource: T,
  name: string | ParameterResource,
  resourceGroup: string | ParameterResource,
  subscription: string | ParameterResource,
): T {
  return use(resource, "publish", { name, resourceGroup, subscription });
}

/** Like `publishAsExisting`, for a template whose `targetScope` is a subscription. @ats @atsTarget builder */
export function publishAsExistingInSubscription<T extends AzureResource>(
  resource: T,
  name: string | ParameterResource,
  subscription: string | ParameterResource,
): T {
  return use(resource, "publish", { name, subscription, level: "subscription" });
}

/** Like `publishAsExisting`, for a template whose `targetScope` is the tenant. @ats @atsTarget builder */
export function publishAsExistingInTenant<T extends AzureResource>(resource: T, name: string | ParameterResource): T {
  return use(resource, "publish", { name, level: "tenant" });
}

/**
 * Publishes only a secret parameter for the resource's connection string, and provisions nothing for it.
 * @ats @atsTarget builder
 */
export function publishAsConnectionString<T extends AzureResource>(resource: T): T {
  // The hosting library offers this for containers, but asks only for a connection string, and fails without one.
  replaceConnectionString(resource as Resource as ContainerResource);
  resource.isOnlyConnectionString = true;
  return resource;
}
