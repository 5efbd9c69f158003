// NAT gateways and their public addresses, from which a subnet's traffic reaches the internet.

import { ArgumentError, UsageError } from "polyhost/ats";
import type { DistributedApplicationBuilder, Resource } from "polyhost/hosting";
import {
  addForDeployment,
  AzureProvisioningResource,
  type AzureResourceInfrastructure,
  type BicepCode,
  type BicepFields,
} from "../core/index.js";
import { networkType, tagsOf } from "./names.js";
import type { AzureSubnetResource } from "./networks.js";

const ADDRESS_TYPE = networkType("publicIPAddresses");
const ADDRESS_NAME = { maxLength: 80, separator: "-" };
const MOST_ADDRESSES = 16;

function addressFieldsOf(owner: Resource): BicepFields {
  return { sku: { name: "Standard" }, properties: { publicIPAllocationMethod: "Static" }, tags: tagsOf(owner) };
}

/**
 * A public IPv4 address that does not change.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzurePublicIPAddressResource
 */
export class AzurePublicIPAddressResource extends AzureProvisioningResource {
  readonly type = ADDRESS_TYPE;
  gateway: AzureNatGatewayResource | undefined;

  protected describe(infrastructure: AzureResourceInfrastructure): void {
    const address = infrastructure.declareOwner(ADDRESS_NAME, () => addressFieldsOf(this));
    infrastructure.output("id", address.at("id"));
    infrastructure.output("name", address.at("name"));
    infrastructure.output("ipAddress", address.at("properties.ipAddress"));
  }
}

/**
 * A NAT gateway.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureNatGatewayResource
 */
export class AzureNatGatewayResource extends AzureProvisioningResource {
  readonly type = networkType("natGateways");
  readonly addresses = new Set<AzurePublicIPAddressResource>();
  readonly subnets = new Set<AzureSubnetResource>();

  protected describe(infrastructure: AzureResourceInfrastructure): void {
    if (this.existing && this.addresses.size > 0)
      throw new UsageError("It exists already, so it cannot be given addresses.");
    const gateway = infrastructure.declareOwner({ maxLength: 24, invalid: /[^A-Za-z]/g, isLowerCase: true }, () => ({
      sku: { name: "Standard" },
      properties: { publicIpAddresses: this.#addressIds(infrastructure).map((id) => ({ id })) },
      tags: tagsOf(this),
    }));
    infrastructure.output("id", gateway.at("id"));
    infrastructure.output("name", gateway.at("name"));
  }

  #addressIds(infrastructure: AzureResourceInfrastructure): (string | BicepCode)[] {
    if (this.addresses.size > 0)
      return [...this.addresses].map((address) => infrastructure.value(address.output("id")));
    const own = infrastructure.resource(`${this.symbol}_pip`, ADDRESS_TYPE, {
      name: infrastructure.uniqueName(`${this.name}_pip`, ADDRESS_NAME),
      location: infrastructure.location,
      ...addressFieldsOf(this),
    });
    return [own.at("id")];
  }
}

/**
 * Adds a public address, for a deployment. Its output `ipAddress` says which it is.
 * @ats
 */
export function addPublicIPAddress(builder: DistributedApplicationBuilder, name: string): AzurePublicIPAddressResource {
  return addForDeployment(new AzurePublicIPAddressResource(builder, name));
}

/**
 * Adds a NAT gateway, for a deployment. Unless it is given a public address, it gets one of its own.
 * @ats
 */
export function addNatGateway(builder: DistributedApplicationBuilder, name: string): AzureNatGatewayResource {
  return addForDeployment(new AzureNatGatewayResource(builder, name));
}

/**
 * Adds an address that the gateway's traffic comes from.
 * @ats @atsTarget builder
 */
export function withPublicIPAddress(
  resource: AzureNatGatewayResource,
  publicIPAddress: AzurePublicIPAddressResource,
): AzureNatGatewayResource {
  resource.builder.checkEditable();
  const { gateway, name } = publicIPAddress;
  if (gateway === resource) return resource;
  if (gateway) throw new ArgumentError("publicIPAddress", `'${name}' is an address of '${gateway.name}' already.`);
  if (resource.addresses.size === MOST_ADDRESSES)
    throw new ArgumentError(
      "publicIPAddress",
      `'${resource.name}' has ${MOST_ADDRESSES} addresses, the most that Azure takes.`,
    );
  publicIPAddress.gateway = resource;
  resource.addresses.add(publicIPAddress);
  return resource;
}

/**
 * Sends the subnet's traffic to the internet through the gateway.
 * @ats @atsTarget builder
 */
export function withNatGateway(
  resource: AzureSubnetResource,
  natGateway: AzureNatGatewayResource,
): AzureSubnetResource {
  resource.builder.checkEditable();
  const stranger = [...natGateway.subnets].find(
    (one) => one.natGateway === natGateway && one.network !== resource.network,
  );
  if (stranger)
    throw new ArgumentError(
      "natGateway",
      `'${natGateway.name}' serves '${stranger.network.name}', and a gateway serves only one network.`,
    );
  natGateway.subnets.add(resource);
  resource.natGateway = natGateway;
  return resource;
}
