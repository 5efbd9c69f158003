// Aspire.Hosting.Azure.ApplicationInsights

import type { DistributedApplicationBuilder, ResourceWithConnectionString, Term } from "polyhost/hosting";
import {
  addAzureResource,
  AzureProvisioningResource,
  getOutput,
  type AzureResourceInfrastructure,
  type AzureValue,
  type BicepCode,
} from "../core/index.js";
import {
  declareOwnWorkspace,
  WORKSPACE_NAME,
  type AzureLogAnalyticsWorkspaceResource,
} from "../operational-insights/index.js";

/**
 * Application Insights, which takes an app's telemetry.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureApplicationInsightsResource
 */
export class AzureApplicationInsightsResource
  extends AzureProvisioningResource
  implements ResourceWithConnectionString
{
  readonly type = "Microsoft.Insights/components@2020-02-02";
  override readonly term: Term = getOutput(this, "appInsightsConnectionString").term;
  readonly connectionProperties = new Map<string, Term>();
  readonly connectionVariable = "APPLICATIONINSIGHTS_CONNECTION_STRING";
  workspace: AzureLogAnalyticsWorkspaceResource | undefined;
  /** The base of the name of the workspace that is created if the apphost gives none. */
  ownWorkspaceName = `law-${this.name}`;
  /** By default, the app's location. */
  location: AzureValue | undefined;

  protected describe(infrastructure: AzureResourceInfrastructure): void {
    const component = infrastructure.declareOwner({ maxLength: 260, separator: "-", isFreeText: true }, () => ({
      location: this.location === undefined ? infrastructure.location : infrastructure.value(this.location),
      kind: "web",
      properties: { Application_Type: "web", WorkspaceResourceId: this.#workspaceId(infrastructure) },
      tags: { "aspire-resource-name": this.name },
    }));
    infrastructure.output("appInsightsConnectionString", component.at("properties.ConnectionString"));
    infrastructure.output("name", component.at("name"));
    infrastructure.output("id", component.at("id"));
  }

  #workspaceId(infrastructure: AzureResourceInfrastructure): string | BicepCode {
    if (this.workspace) return infrastructure.value(this.workspace.output("id"));
    return declareOwnWorkspace(infrastructure, infrastructure.uniqueName(this.ownWorkspaceName, WORKSPACE_NAME)).at(
      "id",
    );
  }
}

/**
 * Adds Application Insights. What refers to it gets `APPLICATIONINSIGHTS_CONNECTION_STRING`.
 * @ats
 */
export function addAzureApplicationInsights(
  builder: DistributedApplicationBuilder,
  name: string,
): AzureApplicationInsightsResource {
  return addAzureResource(new AzureApplicationInsightsResource(builder, name));
}

/**
 * Keeps the telemetry in this workspace, in place of one of its own.
 * @ats @atsTarget builder
 */
export function withLogAnalyticsWorkspace(
  resource: AzureApplicationInsightsResource,
  logAnalyticsWorkspace: AzureLogAnalyticsWorkspaceResource,
): AzureApplicationInsightsResource {
  resource.builder.checkEditable();
  resource.workspace = logAnalyticsWorkspace;
  return resource;
}
