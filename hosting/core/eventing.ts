// Who is told of what happens to an app. `events.ts` has the capabilities that subscribe.

import type { Resource } from "./resource.js";

/** In the order in which they first come. */
export type AppMoment = "subscribe" | "beforeStart" | "afterResourcesCreated" | "beforePublish" | "afterPublish";
export type ResourceMoment =
  "initialize" | "endpointsAllocated" | "connectionStringAvailable" | "beforeStarted" | "ready" | "stopped";

/**
 * A callback's subscription to an event, which can be ended.
 * @ats
 * @atsId Aspire.Hosting.Eventing.DistributedApplicationEventSubscription
 */
export class DistributedApplicationEventSubscription {
  constructor(
    readonly moment: AppMoment | ResourceMoment,
    readonly resource: Resource | undefined,
    readonly handle: () => Promise<void>,
  ) {}
}

/**
 * The subscriptions to an app's events.
 * @ats
 * @atsId Aspire.Hosting.Eventing.IDistributedApplicationEventing
 * @atsName java IDistributedApplicationEventing
 * @atsAlias python AbstractDistributedApplicationEventing
 */
export class DistributedApplicationEventing {
  readonly #subscriptions = new Map<Resource | undefined, Set<DistributedApplicationEventSubscription>>();

  subscribe(
    moment: AppMoment | ResourceMoment,
    resource: Resource | undefined,
    handle: () => Promise<void>,
  ): DistributedApplicationEventSubscription {
    const subscription = new DistributedApplicationEventSubscription(moment, resource, handle);
    this.#subscriptions.set(resource, (this.#subscriptions.get(resource) ?? new Set()).add(subscription));
    return subscription;
  }

  /** Ends a subscription, so that its callback is not called again. @ats */
  unsubscribe(subscription: DistributedApplicationEventSubscription): void {
    this.#subscriptions.get(subscription.resource)?.delete(subscription);
  }

  hasHandlers(moment: ResourceMoment, resource: Resource): boolean {
    return [...(this.#subscriptions.get(resource) ?? [])].some((subscription) => subscription.moment === moment);
  }

  /** Runs the handlers one after another, those that they add included, and stops at the first that fails. */
  async publish(moment: AppMoment | ResourceMoment, resource?: Resource): Promise<void> {
    for (const subscription of this.#subscriptions.get(resource) ?? []) {
      if (subscription.moment === moment) await subscription.handle();
    }
  }
}
