// An App Service plan, on which each workload is a site.

import { ArgumentError } from "polyhost/ats";
import {
  addAzureApplicationInsights,
  addAzureResource,
  addManagedEnvironment,
  AzureApplicationInsightsResource,
  AzureSubnetServiceDelegations,
  InlineProvisioningResource,
  ManagedEnvironment,
  UNIQUE_TO_GROUP,
  withParameter,
  type AzureDelegatedSubnetResource,
  type AzureProvisioningResource,
  type AzureResourceInfrastructure,
  type AzureTarget,
  type AzureUserAssignedIdentityResource,
  type AzureValue,
  type BicepOutputReference,
} from "polyhost/azure";
import {
  checkEditable,
  expression,
  subscribeBeforeStart,
  WellKnownPipelineSteps,
  type ComputeEnvironmentResource,
  type DistributedApplicationBuilder,
  type ParameterResource,
  type PipelineStepContext,
} from "polyhost/hosting";
import {
  describeEnvironment,
  type Address,
  type EnvironmentDescription,
  type PublishedPort,
} from "polyhost/hosting/publish";
import { HostedDashboard } from "./dashboard.js";
import { siteModuleOf } from "./site.js";
import { slotModuleOf, workloadsInProduction } from "./slots.js";
import { webType } from "./types.js";

/**
 * A Linux plan of Azure App Service.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureAppServiceEnvironmentResource
 */
export class AzureAppServiceEnvironmentResource
  extends ManagedEnvironment
  implements ComputeEnvironmentResource, AzureDelegatedSubnetResource
{
  readonly subnetNeeds = {
    serviceName: AzureSubnetServiceDelegations.AppServiceEnvironments,
    prefixLength: 28,
    isExclusive: false,
  };
  slot: AzureValue | undefined;
  hasDashboard = true;
  /** The Application Insights that the apphost gave, or else the location of the one that the environment adds. */
  insightsOption: AzureApplicationInsightsResource | { location: AzureValue | undefined } | undefined;
  /** These two are there once the app's description is complete. */
  hostedDashboard: HostedDashboard | undefined;
  insights: AzureApplicationInsightsResource | undefined;
  readonly platform = new InlineProvisioningResource(this, `${this.name}-plan`, webType("serverfarms"), (template) =>
    this.#describe(template),
  );
  readonly suffix = this.platformOutput("webSiteSuffix");

  addressOf(workload: string, { scheme }: PublishedPort): Address {
    const host = expression`${workload}-${this.suffix}.azurewebsites.net`;
    return this.upgradesToHttps || scheme === "https"
      ? { host, port: 443, scheme: "https" }
      : { host, port: 80, scheme: "http" };
  }

  modulesOf({ workloads }: EnvironmentDescription): AzureProvisioningResource[][] {
    const { slot } = this;
    const sites = workloads.map((workload) => this.besidePlan(siteModuleOf(this, workload)));
    return slot === undefined
      ? [sites]
      : [sites, workloads.map((workload) => this.besidePlan(slotModuleOf(this, workload, slot)))];
  }

  /** A site has to be where its plan is. */
  besidePlan<T extends AzureProvisioningResource>(site: T): T {
    const location = this.platform.arguments.get("location");
    if (location !== undefined) site.arguments.set("location", location);
    return site;
  }

  override async modulesToSkip(context: PipelineStepContext, target: AzureTarget): Promise<string[]> {
    if (this.slot === undefined) return [];
    const { workloads } = await describeEnvironment(this);
    return (await workloadsInProduction(context, target, this, workloads)).map(({ resource }) => resource.name);
  }

  #describe(template: AzureResourceInfrastructure): void {
    const name = template.uniqueName(`${this.name}asplan`, { maxLength: 60, invalid: /_/g, separator: "-" });
    const fields = {
      kind: "linux",
      sku: { name: "P0V3", tier: "Premium" },
      properties: { perSiteScaling: true, reserved: true },
    };
    const plan = template.declareOwner(name, () => fields);
    template.output("name", plan.at("name"));
    template.output("id", plan.at("id"));
    template.output("webSiteSuffix", UNIQUE_TO_GROUP);
  }
}

/**
 * Has the app deployed to Azure App Service, with a registry `<name>-acr`. It does nothing when the app is run.
 * @ats
 */
export function addAzureAppServiceEnvironment(
  builder: DistributedApplicationBuilder,
  name: string,
): AzureAppServiceEnvironmentResource {
  const environment = new AzureAppServiceEnvironmentResource(builder, name);
  environment.platformOutput("id");
  if (builder.executionContext.isPublishMode) subscribeBeforeStart(builder, async () => addMonitoring(environment));
  return addManagedEnvironment(environment);
}

function addMonitoring(environment: AzureAppServiceEnvironmentResource): void {
  const { builder, name, insightsOption } = environment;
  if (insightsOption instanceof AzureApplicationInsightsResource) environment.insights = insightsOption;
  else if (insightsOption) {
    environment.insights = addAzureApplicationInsights(builder, `${name}-ai`);
    environment.insights.location = insightsOption.location;
    environment.insights.ownWorkspaceName = `${name}-law`;
  }
  if (!environment.hasDashboard) return;
  const dashboard = (environment.hostedDashboard = addAzureResource(
    environment.besidePlan(new HostedDashboard(environment)),
  ));
  builder.pipeline.add(`print-dashboard-url-${name}`, {
    description: `Gives the address of the dashboard of ${name}`,
    action: async ({ summary }) => summary.add(dashboard.name, await dashboard.readOutput(dashboard.url.name)),
    dependsOn: [`deploy-${name}`],
    requiredBy: [WellKnownPipelineSteps.Deploy],
  });
}

/**
 * Says whether the environment has Aspire's dashboard, which Azure hosts. By default it has.
 * @ats @atsTarget builder
 */
export function withDashboard(
  resource: AzureAppServiceEnvironmentResource,
  enable = true,
): AzureAppServiceEnvironmentResource {
  checkEditable(resource);
  resource.hasDashboard = enable;
  return resource;
}

/**
 * Gives each site the connection string of Application Insights.
 * @param applicationInsights One that the apphost has added, or the location of a new one. By default, the app's.
 * @ats @atsTarget builder
 */
export function withAzureApplicationInsights(
  resource: AzureAppServiceEnvironmentResource,
  applicationInsights?: string | ParameterResource | AzureApplicationInsightsResource,
): AzureAppServiceEnvironmentResource {
  checkEditable(resource);
  if (applicationInsights === "") throw new ArgumentError("applicationInsights", "A location may not be empty.");
  resource.insightsOption =
    applicationInsights instanceof AzureApplicationInsightsResource
      ? applicationInsights
      : { location: applicationInsights };
  return resource;
}

/**
 * Deploys to this slot of each site. A site itself is deployed only if it is not there yet.
 * @ats @atsTarget builder
 */
export function withDeploymentSlot(
  resource: AzureAppServiceEnvironmentResource,
  deploymentSlot: string | ParameterResource,
): AzureAppServiceEnvironmentResource {
  checkEditable(resource);
  if (typeof deploymentSlot === "string" && !/^(?!production$)[a-z\d][a-z\d-]*[a-z\d]$/i.test(deploymentSlot)) {
    const rule = "Give two or more letters, digits and inner hyphens, other than 'production'.";
    throw new ArgumentError("deploymentSlot", `'${resource.name}' cannot have the slot '${deploymentSlot}'. ${rule}`);
  }
  resource.slot = deploymentSlot;
  return resource;
}

/**
 * Says whether sites are served, and referred to, only over HTTPS. By default they are.
 * @ats @atsTarget builder
 */
export function withHttpsUpgrade(
  resource: AzureAppServiceEnvironmentResource,
  upgrade = true,
): AzureAppServiceEnvironmentResource {
  checkEditable(resource);
  resource.upgradesToHttps = upgrade;
  return resource;
}

/**
 * Has images pulled with this identity, which has to have the role AcrPull on the registry.
 * @ats @atsTarget builder
 */
export function withAcrPullIdentity(
  resource: AzureAppServiceEnvironmentResource,
  identityBuilder: AzureUserAssignedIdentityResource,
): AzureAppServiceEnvironmentResource {
  checkEditable(resource);
  resource.pullIdentity = identityBuilder;
  return resource;
}

/**
 * Sets a parameter of the plan's template. It has `location`, which moves the plan's sites too.
 * @ats @atsTarget builder
 * @atsName withParameter
 */
export function withAppServiceParameter(
  resource: AzureAppServiceEnvironmentResource,
  name: string,
  value?: string | ParameterResource | BicepOutputReference,
): AzureAppServiceEnvironmentResource {
  withParameter(resource.platform, name, value);
  return resource;
}
