// Aspire's dashboard, as App Service hosts it: a site of a kind of its own, to which the others send telemetry.

import {
  addAzureUserAssignedIdentity,
  assignRole,
  AzureProvisioningResource,
  call,
  getOutput,
  interpolate,
  objectOf,
  UNIQUE_TO_GROUP,
  type AzureResourceInfrastructure,
  type AzureUserAssignedIdentityResource,
  type BicepCode,
  type BicepFields,
} from "polyhost/azure";
import type { AzureAppServiceEnvironmentResource } from "./environment.js";
import { webType } from "./types.js";

const READER = "acdd72a7-3385-48ef-bd42-f606fba81ae7";
const WEBSITE_CONTRIBUTOR = "de139f84-1756-47ae-9be6-808fbbe84772";

export class HostedDashboard extends AzureProvisioningResource {
  readonly type = webType("sites");
  readonly url = getOutput(this, "url");
  readonly #identity: AzureUserAssignedIdentityResource;

  constructor(private readonly environment: AzureAppServiceEnvironmentResource) {
    super(environment.builder, `${environment.name}-dashboard`);
    this.#identity = addAzureUserAssignedIdentity(this.builder, `${environment.name}-contributor-mi`);
    getOutput(this.#identity, "principalId");
  }

  /** The variables that turn on a site's telemetry collector. It signs in to the dashboard with the pull identity. */
  variablesFor(
    template: AzureResourceInfrastructure,
    serviceName: string | BicepCode,
  ): Record<string, string | BicepCode> {
    return {
      OTEL_SERVICE_NAME: serviceName,
      OTEL_EXPORTER_OTLP_PROTOCOL: "grpc",
      OTEL_EXPORTER_OTLP_ENDPOINT: "http://localhost:6001",
      WEBSITE_ENABLE_ASPIRE_OTEL_SIDECAR: "true",
      OTEL_COLLECTOR_URL: template.value(this.url),
      OTEL_CLIENT_ID: this.environment.pullOutput(template, "clientId"),
      ASPIRE_ENVIRONMENT_NAME: this.environment.name,
    };
  }

  allowManaging(template: AzureResourceInfrastructure, site: BicepCode): void {
    this.#allow(template, site, WEBSITE_CONTRIBUTOR);
  }

  protected describe(template: AzureResourceInfrastructure): void {
    const { name, platform, subnetId } = this.environment;
    const siteName = call("take", interpolate(`${name.toLowerCase()}-aspiredashboard-`, UNIQUE_TO_GROUP), 60);
    const site = template.declareOwner(siteName, () => ({
      kind: "app,linux,aspiredashboard",
      identity: {
        type: "UserAssigned",
        userAssignedIdentities: objectOf([[template.value(this.#identity.output("id")), {}]]),
      },
      properties: {
        serverFarmId: template.value(platform.output("id")),
        virtualNetworkSubnetId: subnetId && template.value(subnetId),
        siteConfig: this.#siteConfig(template),
      },
    }));
    this.#allow(template, call("resourceGroup"), READER);
    template.output("url", interpolate("https://", site.at("properties.defaultHostName")));
    template.output("name", site.at("name"));
    template.output("id", site.at("id"));
  }

  #siteConfig(template: AzureResourceInfrastructure): BicepFields {
    const sender = this.environment.pullOutput(template, "clientId");
    const settings = {
      // App Service signs users and senders in before a request reaches a site of this kind.
      Dashboard__Frontend__AuthMode: "Unsecured",
      Dashboard__Otlp__AuthMode: "Unsecured",
      Dashboard__Otlp__SuppressUnsecuredMessage: "true",
      Dashboard__ResourceServiceClient__AuthMode: "Unsecured",
      Dashboard__UI__DisableImport: "true",
      ALLOWED_MANAGED_IDENTITIES: sender,
      WEBSITES_PORT: "5000",
      HTTP20_ONLY_PORT: "4317",
      WEBSITE_START_SCM_WITH_PRELOAD: "true",
      AZURE_CLIENT_ID: template.value(this.#identity.output("clientId")),
      ASPIRE_ENVIRONMENT_NAME: this.environment.name,
    };
    return {
      linuxFxVersion: "ASPIREDASHBOARD|1.0",
      acrUseManagedIdentityCreds: true,
      acrUserManagedIdentityID: sender,
      http20Enabled: true,
      http20ProxyFlag: 1,
      // The dashboard keeps telemetry in memory, so exactly one instance has to run.
      alwaysOn: true,
      numberOfWorkers: 1,
      functionAppScaleLimit: 1,
      elasticWebAppScaleLimit: 1,
      appSettings: Object.entries(settings).map(([name, value]) => ({ name, value })),
    };
  }

  #allow(template: AzureResourceInfrastructure, scope: BicepCode, roleId: string): void {
    assignRole(template, `${template.bicepName}_dashboard_role`, {
      scope,
      roleId,
      principalId: template.value(this.#identity.output("principalId")),
      principalType: "ServicePrincipal",
      namedAfter: template.value(this.#identity.output("id")),
    });
  }
}
