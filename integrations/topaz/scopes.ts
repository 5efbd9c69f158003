// Subscriptions and resource groups in Topaz.

import { createHash } from "node:crypto";
import { ArgumentError } from "polyhost/ats";
import { addChild, BaseResource, expression, propertiesOf, type ResourceWithConnectionString } from "polyhost/hosting";
import { whileRunning, type TopazResource } from "./emulator.js";
import { ask, put, succeeded } from "./resource-manager.js";

/**
 * A subscription in Topaz. Its connection string is its id.
 * @ats
 */
export class TopazSubscriptionResource extends BaseResource implements ResourceWithConnectionString {
  readonly term;
  readonly connectionProperties;

  constructor(
    readonly parent: TopazResource,
    name: string,
    readonly id: string,
  ) {
    super(parent.builder, name);
    this.term = whileRunning(this, expression`${id}`).term;
    this.connectionProperties = new Map([...parent.connectionProperties, ...propertiesOf({ SubscriptionId: id })]);
  }
}

/**
 * A resource group in Topaz. Its connection string is its id.
 * @ats
 */
export class TopazResourceGroupResource extends BaseResource implements ResourceWithConnectionString {
  readonly path: string;
  readonly term;
  readonly connectionProperties;

  constructor(
    readonly parent: TopazSubscriptionResource,
    name: string,
    readonly location: string,
  ) {
    super(parent.builder, name);
    this.path = `/subscriptions/${parent.id}/resourceGroups/${name}`;
    this.term = whileRunning(this, expression`${this.path}`).term;
    this.connectionProperties = new Map([...parent.connectionProperties, ...propertiesOf({ ResourceGroup: name })]);
  }
}

/** The same from run to run, so that state in a volume is found again. */
function idFor(name: string): string {
  return createHash("sha256")
    .update(name)
    .digest("hex")
    .replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, "$1-$2-$3-$4-$5");
}

/**
 * Adds a subscription, which is created unless it is there.
 * @param id A GUID. By default, one that follows from the name.
 * @ats @atsTarget builder
 */
export function addSubscription(resource: TopazResource, name: string, id?: string): TopazSubscriptionResource {
  const subscriptionId = id ?? idFor(name);
  if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(subscriptionId))
    throw new ArgumentError("id", `'${id}' is not a GUID.`);
  return addChild(new TopazSubscriptionResource(resource, name, subscriptionId), async () => {
    const answer = await ask(resource, "POST", `/subscriptions/${subscriptionId}`, {
      subscriptionId,
      subscriptionName: name,
    });
    if (!answer.body.includes("already exists")) succeeded(answer, `creating the subscription '${name}'`);
  });
}

/**
 * Adds a resource group.
 * @ats @atsTarget builder
 */
export function addResourceGroup(
  resource: TopazSubscriptionResource,
  name: string,
  location = "westeurope",
): TopazResourceGroupResource {
  const group = new TopazResourceGroupResource(resource, name, location);
  return addChild(group, () => put(resource.parent, group.path, { location }));
}
