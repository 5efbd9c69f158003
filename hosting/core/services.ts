// Aspire's service locator. Each service in this folder is a thin face of the model, and holds nothing of its own.

import { ResourceNotificationService } from "../aspire/notifications.js";
import type { DistributedApplicationBuilder } from "./builder.js";
import type { DistributedApplicationEventing } from "./eventing.js";
import { isSameName } from "./names.js";
import type { Resource } from "./resource.js";
import type { AppIdentity } from "./settings/identity.js";

/**
 * Gives the app's services.
 * @ats
 * @atsId System.ComponentModel/System.IServiceProvider
 * @atsName java IServiceProvider
 * @atsAlias python AbstractServiceProvider
 */
export class ServiceProvider {
  readonly model: DistributedApplicationModel;
  readonly notifications: ResourceNotificationService;

  constructor(readonly builder: DistributedApplicationBuilder) {
    this.model = new DistributedApplicationModel(builder);
    this.notifications = new ResourceNotificationService(builder);
  }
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

/**
 * The resources of an app.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.DistributedApplicationModel
 */
export class DistributedApplicationModel {
  constructor(readonly builder: DistributedApplicationBuilder) {}
}

/** All the resources, in the order in which they were added. @ats */
export function getResources(model: DistributedApplicationModel): Resource[] {
  return model.builder.resources;
}

/** The resource of this name, in any case, if there is one. @ats */
export function findResourceByName(model: DistributedApplicationModel, name: string): Resource | undefined {
  return model.builder.find(name);
}

/**
 * The environment that the apphost runs in.
 * @ats
 * @atsId Microsoft.Extensions.Hosting.Abstractions/Microsoft.Extensions.Hosting.IHostEnvironment
 * @atsName java IHostEnvironment
 * @atsAlias python AbstractHostEnvironment
 */
export class HostEnvironment {
  constructor(
    private readonly identity: AppIdentity,
    /** Such as `Development`. The settings have been read by now, so a change does not affect which are. @ats */
    public environmentName: string,
    /** The folder that the store finds files in. By default, the apphost's. @ats */
    public contentRootPath: string,
  ) {}

  /** The app's name. By default, that of the apphost's folder. @ats */
  get applicationName(): string {
    return this.identity.name;
  }

  set applicationName(value: string) {
    this.identity.name = value;
  }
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
