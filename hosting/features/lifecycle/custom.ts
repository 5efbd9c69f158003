import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { BaseResource, type ResourceWithWaitSupport } from "../../core/resource.js";
import type { Wait } from "./waits.js";

/**
 * A resource that the apphost drives itself.
 * @ats
 */
export class CustomResource extends BaseResource implements ResourceWithWaitSupport {
  readonly waits: Wait[] = [];
}

/**
 * Adds a resource for which polyhost starts nothing. Drive it from `onInitializeResource`: `waitForDependencies`
 * waits for what it was told to, and `publishResourceUpdate` sets its state. The app runs until it has ended.
 * @ats
 */
export function addCustomResource(builder: DistributedApplicationBuilder, name: string): CustomResource {
  return builder.add(new CustomResource(builder, name));
}
