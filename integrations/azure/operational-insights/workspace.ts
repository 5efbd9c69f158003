// Log Analytics workspaces.

import type { DistributedApplicationBuilder } from "polyhost/hosting";
import {
  addAzureResource,
  AzureProvisioningResource,
  type AzureResourceInfrastructure,
  type BicepCode,
  type NameRule,
} from "../core/index.js";

const TYPE = "Microsoft.OperationalInsights/workspaces@2025-02-01";
const PROPERTIES = { sku: { name: "PerGB2018" } };
export const WORKSPACE_NAME: NameRule = { maxLength: 63, invalid: /_/g, separator: "-" };

/**
 * A Log Analytics workspace.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureLogAnalyticsWorkspaceResource
 */
export class AzureLogAnalyticsWorkspaceResource extends AzureProvisioningResource {
  readonly type = TYPE;

  protected describe(infrastructure: AzureResourceInfrastructure): void {
    const fields = { properties: PROPERTIES, tags: { "aspire-resource-name": this.name } };
    const workspace = infrastructure.declareOwner(WORKSPACE_NAME, () => fields);
    infrastructure.output("logAnalyticsWorkspaceId", workspace.at("id"));
    infrastructure.output("id", workspace.at("id"));
    infrastructure.output("name", workspace.at("name"));
  }
}

/** Declares a workspace in the module of a resource that needs one and has been given none. */
export function declareOwnWorkspace(infrastructure: AzureResourceInfrastructure, name: string | BicepCode): BicepCode {
  const { location } = infrastructure;
  return infrastructure.resource(`${infrastructure.bicepName}_logs`, TYPE, { name, location, properties: PROPERTIES });
}

/**
 * Adds a Log Analytics workspace, which keeps other resources' logs.
 * @ats
 */
export function addAzureLogAnalyticsWorkspace(
  builder: DistributedApplicationBuilder,
  name: string,
): AzureLogAnalyticsWorkspaceResource {
  return addAzureResource(new AzureLogAnalyticsWorkspaceResource(builder, name));
}
