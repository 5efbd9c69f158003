// A Container Apps environment.

import {
  addManagedEnvironment,
  AzureSubnetServiceDelegations,
  declareOwnWorkspace,
  InlineProvisioningResource,
  interpolate,
  ManagedEnvironment,
  UNIQUE_TO_GROUP,
  type AzureDelegatedSubnetResource,
  type AzureLogAnalyticsWorkspaceResource,
  type AzureProvisioningResource,
  type AzureResourceInfrastructure,
  type AzureUserAssignedIdentityResource,
} from "polyhost/azure";
import {
  checkEditable,
  expression,
  type ComputeEnvironmentResource,
  type DistributedApplicationBuilder,
  type ResourceWithEndpoints,
} from "polyhost/hosting";
import {
  deployedPortsOf,
  type Address,
  type EnvironmentDescription,
  type PublishedPort,
} from "polyhost/hosting/publish";
import { appModuleOf, isHttp, mainPortOf } from "./app.js";
import { environmentNameOf, workspaceNameOf, type NamingScheme } from "./naming.js";
import { ENVIRONMENT_TYPE, volumesModuleOf } from "./volumes.js";

/**
 * An environment of Azure Container Apps.
 * @ats
 * @atsId Aspire.Hosting.Azure.AppContainers.AzureContainerAppEnvironmentResource
 */
export class AzureContainerAppEnvironmentResource
  extends ManagedEnvironment
  implements ComputeEnvironmentResource, AzureDelegatedSubnetResource
{
  readonly subnetNeeds = {
    serviceName: AzureSubnetServiceDelegations.ContainerAppEnvironments,
    prefixLength: 27,
    isExclusive: true,
  };
  hasDashboard = true;
  readonly naming = new Set<NamingScheme>();
  workspace: AzureLogAnalyticsWorkspaceResource | undefined;
  readonly platform = new InlineProvisioningResource(this, `${this.name}-environment`, ENVIRONMENT_TYPE, (template) =>
    this.#describe(template),
  );
  readonly #domain = this.platformOutput("defaultDomain");

  addressOf(workload: string, port: PublishedPort): Address {
    const main = mainPortOf(deployedPortsOf(this.builder.find(workload) as ResourceWithEndpoints));
    if (main?.targetPort !== port.targetPort) return { host: workload, port: port.port ?? port.targetPort };
    if (!isHttp(main)) return { host: workload, port: main.port ?? main.targetPort };
    const host = expression`${workload}${main.isExternal ? "" : ".internal"}.${this.#domain}`;
    return this.upgradesToHttps || port.scheme === "https"
      ? { host, port: 443, scheme: "https" }
      : { host, port: 80, scheme: "http" };
  }

  modulesOf({ workloads }: EnvironmentDescription): AzureProvisioningResource[][] {
    const volumes = volumesModuleOf(this, workloads);
    return [volumes ? [volumes] : [], workloads.map((workload) => appModuleOf(this, workload))];
  }

  #describe(template: AzureResourceInfrastructure): void {
    const logs = this.workspace
      ? template.refer(this.workspace)
      : declareOwnWorkspace(template, workspaceNameOf(this, template));
    const logAnalyticsConfiguration = {
      customerId: logs.at("properties.customerId"),
      sharedKey: logs.call("listKeys").at("primarySharedKey"),
    };
    const name = environmentNameOf(this, template);
    const environment = template.declareOwner(name, () => ({
      properties: {
        appLogsConfiguration: { destination: "log-analytics", logAnalyticsConfiguration },
        workloadProfiles: [{ name: "consumption", workloadProfileType: "Consumption" }],
        vnetConfiguration: this.subnetId && { infrastructureSubnetId: template.value(this.subnetId) },
      },
    }));
    if (this.hasDashboard) {
      const dashboard = {
        parent: environment,
        name: "aspire-dashboard",
        properties: { componentType: "AspireDashboard" },
      };
      template.resource(
        "dashboard",
        "Microsoft.App/managedEnvironments/dotNetComponents@2025-10-02-preview",
        dashboard,
      );
    }
    template.output("name", environment.at("name"));
    template.output("id", environment.at("id"));
    template.output("defaultDomain", environment.at("properties.defaultDomain"));
  }
}

/**
 * Has the app deployed to Azure Container Apps, with a registry `<name>-acr`. It does nothing when the app is run.
 * @ats
 */
export function addAzureContainerAppEnvironment(
  builder: DistributedApplicationBuilder,
  name: string,
): AzureContainerAppEnvironmentResource {
  const environment = new AzureContainerAppEnvironmentResource(builder, name);
  environment.platformOutput("id");
  return addManagedEnvironment(environment);
}

/**
 * Says whether the environment has Aspire's dashboard, which Azure hosts. By default it has.
 * @ats @atsTarget builder
 */
export function withDashboard(
  resource: AzureContainerAppEnvironmentResource,
  enable = true,
): AzureContainerAppEnvironmentResource {
  checkEditable(resource);
  resource.hasDashboard = enable;
  return resource;
}

/**
 * Says whether HTTP endpoints are served, and referred to, only over HTTPS. By default they are.
 * @ats @atsTarget builder
 */
export function withHttpsUpgrade(
  resource: AzureContainerAppEnvironmentResource,
  upgrade = true,
): AzureContainerAppEnvironmentResource {
  checkEditable(resource);
  resource.upgradesToHttps = upgrade;
  return resource;
}

/**
 * Has images pulled with this identity, which has to have the role AcrPull on the registry.
 * @ats @atsTarget builder
 */
export function withAcrPullIdentity(
  resource: AzureContainerAppEnvironmentResource,
  identityBuilder: AzureUserAssignedIdentityResource,
): AzureContainerAppEnvironmentResource {
  checkEditable(resource);
  resource.pullIdentity = identityBuilder;
  return resource;
}

/**
 * Sends the apps' logs to this workspace, in place of one of the environment's own.
 * @ats @atsTarget builder
 */
export function withAzureLogAnalyticsWorkspace(
  resource: AzureContainerAppEnvironmentResource,
  workspaceBuilder: AzureLogAnalyticsWorkspaceResource,
): AzureContainerAppEnvironmentResource {
  checkEditable(resource);
  resource.workspace = workspaceBuilder;
  return resource;
}

/**
 * Names the environment and its parts as `azd` does, to take over what that has deployed. It outranks other schemes.
 * @ats @atsTarget builder
 */
export function withAzdResourceNaming(
  resource: AzureContainerAppEnvironmentResource,
): AzureContainerAppEnvironmentResource {
  checkEditable(resource);
  resource.naming.add("azd");
  resource.ownNames = { registry: interpolate("acr", UNIQUE_TO_GROUP), identity: interpolate("mi-", UNIQUE_TO_GROUP) };
  return resource;
}

/**
 * Shortens the name of the volumes' storage account, so that it stays unique however long the environment's is.
 * @ats @atsTarget builder
 */
export function withCompactResourceNaming(
  resource: AzureContainerAppEnvironmentResource,
): AzureContainerAppEnvironmentResource {
  checkEditable(resource);
  resource.naming.add("compact");
  return resource;
}

/**
 * Keeps the digits of the environment's name, so that `env1` and `env2` differ in Azure.
 * @ats @atsTarget builder
 */
export function withUniqueResourceNaming(
  resource: AzureContainerAppEnvironmentResource,
): AzureContainerAppEnvironmentResource {
  checkEditable(resource);
  resource.naming.add("unique");
  return resource;
}
