// The events of publishing.

import type { DistributedApplicationBuilder } from "../model/builder.js";
import type { DistributedApplicationEventSubscription } from "../model/eventing.js";
import type { DistributedApplicationModel } from "../services/model.js";
import type { ServiceProvider } from "../services/provider.js";

abstract class PublishEvent {
  /** The app's resources. */
  readonly model: DistributedApplicationModel;

  constructor(
    /** The app's services. */
    readonly services: ServiceProvider,
  ) {
    this.model = services.model;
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
  return builder.eventing.subscribe("beforePublish", undefined, () =>
    callback(new BeforePublishEvent(builder.services)),
  );
}

/**
 * Calls back once the pipeline has succeeded.
 * @ats
 */
export function subscribeAfterPublish(
  builder: DistributedApplicationBuilder,
  callback: (event: AfterPublishEvent) => Promise<void>,
): DistributedApplicationEventSubscription {
  return builder.eventing.subscribe("afterPublish", undefined, () => callback(new AfterPublishEvent(builder.services)));
}
