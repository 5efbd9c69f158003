// What other packages' resources have, so that the network package can connect them.

import type { Resource } from "polyhost/hosting";
import type { AzureProvisioningResource } from "./infrastructure.js";
import type { BicepOutputReference } from "./resource.js";

/**
 * Services that a subnet can be handed over to. Give any other as text.
 * @ats
 */
export const AzureSubnetServiceDelegations = {
  AppServiceEnvironments: "Microsoft.Web/serverFarms",
  ApplicationGatewayForContainers: "Microsoft.ServiceNetworking/trafficControllers",
  ContainerAppEnvironments: "Microsoft.App/environments",
  ContainerInstances: "Microsoft.ContainerInstance/containerGroups",
} as const;

/** The part of a resource that a private endpoint leads to, and the DNS zone of its private name. */
export interface PrivateLink {
  owner: AzureProvisioningResource;
  groupId: string;
  zone: string;
}

/**
 * What a private endpoint can lead to.
 * @ats
 * @atsId Aspire.Hosting.Azure.IAzurePrivateEndpointTarget
 * @atsName java IAzurePrivateEndpointTarget
 * @atsAlias python AbstractAzurePrivateEndpointTarget
 */
export interface AzurePrivateEndpointTarget extends Resource {
  readonly privateLink: PrivateLink;
}

/** What a service asks of its subnet. */
export interface SubnetNeeds {
  serviceName: string;
  /** The prefix length of the smallest subnet allowed, such as 27 for /27. */
  prefixLength: number;
  isExclusive: boolean;
}

/**
 * What can be put in a subnet that is handed over to its service.
 * @ats
 * @atsId Aspire.Hosting.Azure.IAzureDelegatedSubnetResource
 * @atsName java IAzureDelegatedSubnetResource
 * @atsAlias python AbstractAzureDelegatedSubnetResource
 */
export interface AzureDelegatedSubnetResource extends Resource {
  readonly subnetNeeds: SubnetNeeds;
  subnetId: BicepOutputReference | undefined;
}
