// Private endpoints, and the DNS zones that send a network's clients to them.

import { UsageError } from "polyhost/ats";
import type { DistributedApplicationBuilder } from "polyhost/hosting";
import {
  addForDeployment,
  AzureProvisioningResource,
  type AzurePrivateEndpointTarget,
  type AzureResourceInfrastructure,
  type PrivateLink,
} from "../core/index.js";
import { networkType, tagsOf } from "./names.js";
import type { AzureSubnetResource, AzureVirtualNetworkResource } from "./networks.js";

const ZONE_TYPE = "Microsoft.Network/privateDnsZones";
const ZONE_VERSION = "2024-06-01";

class PrivateDnsZone extends AzureProvisioningResource {
  readonly type = `${ZONE_TYPE}@${ZONE_VERSION}`;
  readonly networks = new Set<AzureVirtualNetworkResource>();

  constructor(
    builder: DistributedApplicationBuilder,
    readonly domain: string,
  ) {
    super(builder, domain.replaceAll(".", "-"));
  }

  protected describe(infrastructure: AzureResourceInfrastructure): void {
    const zone = infrastructure.declareOwner(this.domain, () => ({ location: "global", tags: tagsOf(this) }));
    for (const network of this.networks) {
      infrastructure.resource(`${network.symbol}_link`, `${ZONE_TYPE}/virtualNetworkLinks@${ZONE_VERSION}`, {
        parent: zone,
        name: `${network.name}-link`,
        location: "global",
        properties: { registrationEnabled: false, virtualNetwork: { id: infrastructure.value(network.output("id")) } },
      });
    }
    infrastructure.output("id", zone.at("id"));
    infrastructure.output("name", zone.at("name"));
  }
}

/**
 * An address in a subnet that leads to a resource.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzurePrivateEndpointResource
 */
export class AzurePrivateEndpointResource extends AzureProvisioningResource {
  readonly type = networkType("privateEndpoints");

  constructor(
    name: string,
    private readonly subnet: AzureSubnetResource,
    private readonly link: PrivateLink,
    private readonly zone: AzureProvisioningResource,
  ) {
    super(subnet.builder, name);
  }

  protected describe(infrastructure: AzureResourceInfrastructure): void {
    const { subnet, link, zone } = this;
    if (subnet.delegation)
      throw new UsageError(
        `The subnet '${subnet.name}' is for ${subnet.delegation.serviceName}, so it can have no private endpoint.`,
      );
    const endpoint = infrastructure.declareOwner({ maxLength: 64, separator: "-" }, () => {
      const properties = {
        privateLinkServiceId: infrastructure.value(link.owner.output("id")),
        groupIds: [link.groupId],
      };
      return {
        properties: {
          subnet: { id: infrastructure.value(subnet.id) },
          privateLinkServiceConnections: [{ name: `${this.name}-connection`, properties }],
        },
        tags: tagsOf(this),
      };
    });
    const privateDnsZoneId = infrastructure.value(zone.output("id"));
    infrastructure.resource(`${this.symbol}_dnsgroup`, networkType("privateEndpoints/privateDnsZoneGroups"), {
      parent: endpoint,
      name: "default",
      properties: { privateDnsZoneConfigs: [{ name: zone.symbol, properties: { privateDnsZoneId } }] },
    });
    infrastructure.output("id", endpoint.at("id"));
    infrastructure.output("name", endpoint.at("name"));
  }
}

/**
 * Gives the target an address in the subnet, which its usual name resolves to there. A deployment then closes the
 * target to the public network.
 * @ats
 */
export function addPrivateEndpoint(
  subnet: AzureSubnetResource,
  target: AzurePrivateEndpointTarget,
): AzurePrivateEndpointResource {
  const { builder } = subnet;
  const link = target.privateLink;
  const zone =
    builder.resources.filter((one) => one instanceof PrivateDnsZone).find(({ domain }) => domain === link.zone) ??
    addForDeployment(new PrivateDnsZone(builder, link.zone));
  const endpoint = addForDeployment(
    new AzurePrivateEndpointResource(`${subnet.name}-${target.name}-pe`, subnet, link, zone),
  );
  zone.networks.add(subnet.network);
  // While the app runs, its processes reach the target from this machine.
  link.owner.hasPrivateEndpoint = builder.executionContext.isPublishMode;
  return endpoint;
}
