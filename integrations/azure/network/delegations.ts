// Subnets that are handed over to a service.

import { ArgumentError, UsageError } from "polyhost/ats";
import { getOutput, type AzureDelegatedSubnetResource } from "../core/index.js";
import { checkedName, isSameName } from "./names.js";
import type { AzureSubnetResource } from "./networks.js";

/**
 * Hands the subnet over to a service of Azure's, in place of any other.
 * @param serviceName Such as `Microsoft.App/environments`.
 * @param name The delegation's. By default, the service's.
 * @ats @atsTarget builder
 */
export function withServiceDelegation(
  resource: AzureSubnetResource,
  serviceName: string,
  name?: string,
): AzureSubnetResource {
  resource.builder.checkEditable();
  if (!/^\w+(\.\w+)+(\/\w+)+$/.test(serviceName)) {
    const example = "such as Microsoft.App/environments";
    throw new ArgumentError("serviceName", `'${resource.name}' needs a service ${example}, and not '${serviceName}'.`);
  }
  if (name !== undefined && name !== serviceName) checkedName(resource.name, "name", name);
  const [occupant] = resource.delegatedResources;
  if (occupant && !isSameName(occupant.subnetNeeds.serviceName, serviceName))
    throw new UsageError(
      `'${occupant.name}' is in the subnet '${resource.name}', so that cannot be for ${serviceName}.`,
    );
  resource.delegation = { name: name ?? serviceName, serviceName };
  return resource;
}

/**
 * Puts an environment's workloads in the subnet, and hands that over to its service.
 * @ats @atsTarget builder
 * @atsId withSubnetDelegatedSubnet
 */
export function withDelegatedSubnet<T extends AzureDelegatedSubnetResource>(
  resource: T,
  subnet: AzureSubnetResource,
): T {
  resource.builder.checkEditable();
  if (subnet.delegatedResources.has(resource)) return resource;
  const problem = obstacleOf(resource, subnet);
  if (problem)
    throw new ArgumentError("subnet", `'${resource.name}' cannot be in the subnet '${subnet.name}': ${problem}.`);
  if (!subnet.delegation) withServiceDelegation(subnet, resource.subnetNeeds.serviceName);
  subnet.delegatedResources.add(resource);
  resource.subnetId = getOutput(subnet.network, subnet.id.name);
  return resource;
}

function obstacleOf(
  { subnetId, subnetNeeds }: AzureDelegatedSubnetResource,
  { delegation, range, delegatedResources }: AzureSubnetResource,
): string | undefined {
  const { serviceName, prefixLength, isExclusive } = subnetNeeds;
  const [occupant] = delegatedResources;
  if (subnetId) return "it is in another already";
  if (delegation && !isSameName(delegation.serviceName, serviceName)) return `that is for ${delegation.serviceName}`;
  if (occupant && isExclusive) return `'${occupant.name}' needs that to itself`;
  if (range && range.last - range.first + 1 < 2 ** (32 - prefixLength)) return `it needs at least a /${prefixLength}`;
  return undefined;
}
