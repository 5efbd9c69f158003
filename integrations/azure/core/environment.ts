// The subscription, the location and the resource group that an app's Azure resources go to.

import { UsageError } from "polyhost/ats";
import { BaseResource, ParameterResource, type DistributedApplicationBuilder } from "polyhost/hosting";

/**
 * Where an app's Azure resources go.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureEnvironmentResource
 */
export class AzureEnvironmentResource extends BaseResource {
  location = new ParameterResource(this.builder, "azure-location", { key: "Azure:Location", isSecret: false });
  resourceGroup: ParameterResource | undefined;
  /** Called once the workloads have their identities, to add the resources that follow from those. */
  readonly completions: (() => void)[] = [];

  constructor(builder: DistributedApplicationBuilder) {
    super(builder, "azure");
  }

  async resourceGroupName(): Promise<string> {
    const { configuration, identity, environment } = this.builder;
    const own = ["rg", identity.name.slice(0, 40), environment.environmentName, identity.hash.slice(0, 6)].join("-");
    const given = (await this.resourceGroup?.read()) ?? configuration.get("Azure:ResourceGroup");
    const name = given ?? own.toLowerCase().replace(/[^\w-]/g, "-");
    const fault = groupNameError(name);
    if (fault) throw new UsageError(fault);
    return name;
  }
}

export function groupNameError(name: string): string | undefined {
  if (/^[\p{L}\p{Nd}_().-]{1,90}$/u.test(name) && !name.endsWith(".")) return undefined;
  return `'${name}' is not a resource group's name: up to 90 letters, digits and _().-, with no final dot.`;
}

/**
 * Takes the location, such as `westeurope`, from a parameter in place of the setting `Azure:Location`.
 * @ats @atsTarget builder
 */
export function withLocation(
  resource: AzureEnvironmentResource,
  location: ParameterResource,
): AzureEnvironmentResource {
  resource.location = location;
  return resource;
}

/**
 * Takes the resource group's name from a parameter in place of the setting `Azure:ResourceGroup`.
 * @ats @atsTarget builder
 */
export function withResourceGroup(
  resource: AzureEnvironmentResource,
  resourceGroup: ParameterResource,
): AzureEnvironmentResource {
  resource.resourceGroup = resourceGroup;
  return resource;
}
