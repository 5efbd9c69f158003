// The events of an app and of its resources, and what their callbacks are given.

import type { DistributedApplicationBuilder, DistributedApplicationExecutionContext } from "./builder.js";
import type {
  DistributedApplicationEventing,
  DistributedApplicationEventSubscription,
  ResourceMoment,
} from "./eventing.js";
import { LogFacade, loggerOf, logOf, type Logger } from "./logger.js";
import {
  checkEditable,
  type Resource,
  type ResourceWithConnectionString,
  type ResourceWithEndpoints,
} from "./resource.js";
import type { DistributedApplicationModel, ResourceNotificationService, ServiceProvider } from "./services.js";

abstract class AppEvent {
  /** The app's services. */
  readonly services: ServiceProvider;
  /** The app's resources. */
  readonly model: DistributedApplicationModel;

  constructor({ services }: DistributedApplicationBuilder) {
    this.services = services;
    this.model = services.model;
  }
}

abstract class ResourceEvent {
  /** The app's services. */
  readonly services: ServiceProvider;

  constructor(
    /** The resource that the event is about. */
    readonly resource: Resource,
  ) {
    this.services = resource.builder.services;
  }
}

/**
 * The app is about to start. Its description can still be changed.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.BeforeStartEvent
 * @atsExpose properties
 */
export class BeforeStartEvent extends AppEvent {}

/**
 * A resource has its first state. One that the apphost drives itself is driven from here.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.InitializeResourceEvent
 * @atsExpose properties
 */
export class InitializeResourceEvent extends ResourceEvent {
  /** The app's subscriptions. */
  readonly eventing: DistributedApplicationEventing = this.resource.builder.eventing;
  /** The resource's log. */
  readonly logger: Logger = loggerOf(this.resource);
  /** Sets the states of resources, and waits for them. */
  readonly notifications: ResourceNotificationService = this.services.notifications;
}

/**
 * A resource's endpoints have their ports.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ResourceEndpointsAllocatedEvent
 * @atsExpose properties
 */
export class ResourceEndpointsAllocatedEvent extends ResourceEvent {}

/**
 * A resource's connection string can be read.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ConnectionStringAvailableEvent
 * @atsExpose properties
 */
export class ConnectionStringAvailableEvent extends ResourceEvent {}

/**
 * A resource is about to wait for its dependencies and start.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.BeforeResourceStartedEvent
 * @atsExpose properties
 */
export class BeforeResourceStartedEvent extends ResourceEvent {}

/**
 * A resource is healthy, for the first time since it started.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ResourceReadyEvent
 * @atsExpose properties
 */
export class ResourceReadyEvent extends ResourceEvent {}

/**
 * Every resource has started, failed or begun to wait.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.AfterResourcesCreatedEvent
 * @atsExpose properties
 */
export class AfterResourcesCreatedEvent extends AppEvent {}

/**
 * A resource has ended, or failed to start.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ResourceStoppedEvent
 * @atsExpose properties
 */
export class ResourceStoppedEvent extends ResourceEvent {}

function on<T extends Resource>(resource: T, moment: ResourceMoment, handle: () => Promise<void>): T {
  resource.builder.eventing.subscribe(moment, resource, handle);
  return resource;
}

/**
 * Calls back once the resource has its first state. The app does not wait for the callback.
 * @ats @atsTarget builder
 */
export function onInitializeResource<T extends Resource>(
  resource: T,
  callback: (event: InitializeResourceEvent) => Promise<void>,
): T {
  checkEditable(resource);
  return on(resource, "initialize", () => callback(new InitializeResourceEvent(resource)));
}

/**
 * Calls back once the resource's ports are known, before anything starts.
 * @ats @atsTarget builder
 */
export function onResourceEndpointsAllocated<T extends ResourceWithEndpoints>(
  resource: T,
  callback: (event: ResourceEndpointsAllocatedEvent) => Promise<void>,
): T {
  checkEditable(resource);
  return on(resource, "endpointsAllocated", () => callback(new ResourceEndpointsAllocatedEvent(resource)));
}

/**
 * Calls back once the resource's connection string can be read.
 * @ats @atsTarget builder
 */
export function onConnectionStringAvailable<T extends ResourceWithConnectionString>(
  resource: T,
  callback: (event: ConnectionStringAvailableEvent) => Promise<void>,
): T {
  checkEditable(resource);
  return on(resource, "connectionStringAvailable", () => callback(new ConnectionStringAvailableEvent(resource)));
}

/**
 * Calls back each time that the resource is about to start. It starts only if the callback succeeds.
 * @ats @atsTarget builder
 */
export function onBeforeResourceStarted<T extends Resource>(
  resource: T,
  callback: (event: BeforeResourceStartedEvent) => Promise<void>,
): T {
  return on(resource, "beforeStarted", () => callback(new BeforeResourceStartedEvent(resource)));
}

/**
 * Calls back when the resource is first healthy after a start. Those that wait for it wait for the callback too.
 * @ats @atsTarget builder
 */
export function onResourceReady<T extends Resource>(
  resource: T,
  callback: (event: ResourceReadyEvent) => Promise<void>,
): T {
  return on(resource, "ready", () => callback(new ResourceReadyEvent(resource)));
}

/**
 * Calls back each time that the resource has ended or failed to start.
 * @ats @atsTarget builder
 */
export function onResourceStopped<T extends Resource>(
  resource: T,
  callback: (event: ResourceStoppedEvent) => Promise<void>,
): T {
  return on(resource, "stopped", () => callback(new ResourceStoppedEvent(resource)));
}

/**
 * Calls back as the app is about to start, while its description can still be changed.
 * @ats
 */
export function subscribeBeforeStart(
  builder: DistributedApplicationBuilder,
  callback: (event: BeforeStartEvent) => Promise<void>,
): DistributedApplicationEventSubscription {
  builder.checkEditable();
  return builder.eventing.subscribe("beforeStart", undefined, () => callback(new BeforeStartEvent(builder)));
}

/**
 * Calls back once every resource has started, failed or begun to wait. That says nothing of their health.
 * @ats
 */
export function subscribeAfterResourcesCreated(
  builder: DistributedApplicationBuilder,
  callback: (event: AfterResourcesCreatedEvent) => Promise<void>,
): DistributedApplicationEventSubscription {
  const handle = () => callback(new AfterResourcesCreatedEvent(builder));
  return builder.eventing.subscribe("afterResourcesCreated", undefined, handle);
}

/** What every callback that runs as a resource starts is given. */
export abstract class StartContext {
  /** Whether the app is being run or published. */
  readonly executionContext: DistributedApplicationExecutionContext;
  /** The resource's log. */
  readonly log: LogFacade;

  constructor(
    /** The resource that is starting. */
    readonly resource: Resource,
  ) {
    this.executionContext = resource.builder.executionContext;
    this.log = new LogFacade(logOf(resource));
  }
}

abstract class PublishEvent {
  /** The app's resources. */
  readonly model: DistributedApplicationModel;
  /** The app's services. */
  readonly services: ServiceProvider;

  constructor({ services }: DistributedApplicationBuilder) {
    this.model = services.model;
    this.services = services;
  }
}

/**
 * The pipeline is about to run. The app's description can still be changed.
 * @ats
 * @atsId Aspire.Hosting.Publishing.BeforePublishEvent
 * @atsExpose properties
 */
export class BeforePublishEvent extends PublishEvent {}

/**
 * The pipeline has succeeded.
 * @ats
 * @atsId Aspire.Hosting.Publishing.AfterPublishEvent
 * @atsExpose properties
 */
export class AfterPublishEvent extends PublishEvent {}

/**
 * Calls back as the pipeline is about to run, while the app's description can still be changed.
 * @ats
 */
export function subscribeBeforePublish(
  builder: DistributedApplicationBuilder,
  callback: (event: BeforePublishEvent) => Promise<void>,
): DistributedApplicationEventSubscription {
  builder.checkEditable();
  return builder.eventing.subscribe("beforePublish", undefined, () => callback(new BeforePublishEvent(builder)));
}

/**
 * Calls back once the pipeline has succeeded.
 * @ats
 */
export function subscribeAfterPublish(
  builder: DistributedApplicationBuilder,
  callback: (event: AfterPublishEvent) => Promise<void>,
): DistributedApplicationEventSubscription {
  return builder.eventing.subscribe("afterPublish", undefined, () => callback(new AfterPublishEvent(builder)));
}
