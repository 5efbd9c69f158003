// Callbacks that subscribe to an app's events as it is run.

import type { DistributedApplicationBuilder, DistributedApplicationExecutionContext } from "../core/builder.js";
import type { DistributedApplicationEventSubscription } from "../core/eventing.js";
import {
  subscribeAfterPublish,
  subscribeAfterResourcesCreated,
  subscribeBeforePublish,
  subscribeBeforeStart,
  type AfterPublishEvent,
  type AfterResourcesCreatedEvent,
  type BeforePublishEvent,
  type BeforeStartEvent,
} from "../core/events.js";
import { appSetting } from "../core/slots.js";

/**
 * What an eventing subscriber is given.
 * @ats
 * @atsId Aspire.Hosting.Ats.EventingSubscriberRegistrationContext
 */
export class EventingSubscriberRegistrationContext {
  /** Whether the app is being run or published. @ats */
  readonly executionContext: DistributedApplicationExecutionContext;
  /** Fires as the app begins to stop. @ats */
  readonly cancellationToken: AbortSignal;

  constructor(private readonly builder: DistributedApplicationBuilder) {
    this.executionContext = builder.executionContext;
    this.cancellationToken = builder.live.stopping;
  }

  /**
   * Calls back as the app is about to start.
   * @ats
   * @atsId Aspire.Hosting/eventingSubscriberOnBeforeStart
   */
  onBeforeStart(callback: (event: BeforeStartEvent) => Promise<void>): DistributedApplicationEventSubscription {
    return subscribeBeforeStart(this.builder, callback);
  }

  /**
   * Calls back once every resource has started, failed or begun to wait.
   * @ats
   * @atsId Aspire.Hosting/eventingSubscriberOnAfterResourcesCreated
   */
  onAfterResourcesCreated(
    callback: (event: AfterResourcesCreatedEvent) => Promise<void>,
  ): DistributedApplicationEventSubscription {
    return subscribeAfterResourcesCreated(this.builder, callback);
  }

  /**
   * Calls back as the pipeline is about to run.
   * @ats
   * @atsId Aspire.Hosting/eventingSubscriberOnBeforePublish
   */
  onBeforePublish(callback: (event: BeforePublishEvent) => Promise<void>): DistributedApplicationEventSubscription {
    return subscribeBeforePublish(this.builder, callback);
  }

  /**
   * Calls back once the pipeline has succeeded.
   * @ats
   * @atsId Aspire.Hosting/eventingSubscriberOnAfterPublish
   */
  onAfterPublish(callback: (event: AfterPublishEvent) => Promise<void>): DistributedApplicationEventSubscription {
    return subscribeAfterPublish(this.builder, callback);
  }
}

type Subscriber = (context: EventingSubscriberRegistrationContext) => Promise<void>;

const subscribersOf = appSetting(() => new Set<Subscriber>());

/**
 * Calls back before any event, so that the callback can subscribe to them.
 * @ats
 */
export function addEventingSubscriber(builder: DistributedApplicationBuilder, subscribe: Subscriber): void {
  builder.checkEditable();
  subscribersOf(builder).add(subscribe);
  const handle = () => subscribe(new EventingSubscriberRegistrationContext(builder));
  builder.eventing.subscribe("subscribe", undefined, handle);
}

/**
 * Like `addEventingSubscriber`, unless a library has added the very same function. An apphost's callback is a new one
 * each time that it is passed.
 * @ats
 */
export function tryAddEventingSubscriber(builder: DistributedApplicationBuilder, subscribe: Subscriber): void {
  if (!subscribersOf(builder).has(subscribe)) addEventingSubscriber(builder, subscribe);
}
