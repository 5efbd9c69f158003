// Virtual networks and their subnets.

import { isIPv4 } from "node:net";
import { ArgumentError, UsageError } from "polyhost/ats";
import { BaseResource, type DistributedApplicationBuilder, type ParameterResource } from "polyhost/hosting";
import { addForPublishing } from "polyhost/hosting/publish";
import {
  addForDeployment,
  AzureProvisioningResource,
  identifierOf,
  type AzureDelegatedSubnetResource,
  type AzureResourceInfrastructure,
  type BicepCode,
  type BicepFields,
  type BicepOutputReference,
} from "../core/index.js";
import { checkedName, isSameName, networkType, tagsOf } from "./names.js";
import type { AzureNetworkSecurityGroupResource } from "./security-groups.js";

/** A /29. Azure keeps five addresses of each subnet for itself. */
const LEAST_ADDRESSES = 8;

/**
 * A virtual network.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureVirtualNetworkResource
 */
export class AzureVirtualNetworkResource extends AzureProvisioningResource {
  readonly type = networkType("virtualNetworks");
  readonly subnets: AzureSubnetResource[] = [];

  constructor(
    builder: DistributedApplicationBuilder,
    name: string,
    readonly addressPrefix: string | ParameterResource | undefined,
  ) {
    super(builder, name);
  }

  /** Undefined if the prefix is not known yet, or if the network exists and the apphost gives no prefix. */
  get range(): Range | undefined {
    return this.existing && this.addressPrefix === undefined ? undefined : rangeOf(this, this.#prefix);
  }

  /** Whether the network or a subnet is known to have any address of a range such as 10.0.0.0/16. */
  overlaps(prefix: string): boolean {
    const other = rangeOf(this, prefix);
    return [this, ...this.subnets].some(({ range }) => range && other && overlaps(range, other));
  }

  get #prefix(): string | ParameterResource {
    return this.addressPrefix ?? "10.0.0.0/16";
  }

  protected describe(infrastructure: AzureResourceInfrastructure): void {
    const { range } = this;
    for (const subnet of this.subnets) checkPlace(subnet, range);
    const network = infrastructure.declareOwner({ maxLength: 64, separator: "-" }, () => ({
      properties: { addressSpace: { addressPrefixes: [infrastructure.value(this.#prefix)] } },
      tags: tagsOf(this),
    }));
    let previous: BicepCode | undefined;
    for (const subnet of this.subnets) {
      previous = infrastructure.resource(`${this.symbol}_${identifierOf(subnet.name)}`, subnet.type, {
        parent: network,
        name: subnet.subnetName,
        properties: propertiesOf(infrastructure, subnet),
        // Azure refuses two changes to one network at a time.
        dependsOn: previous && [previous],
      });
      infrastructure.output(subnet.id.name, previous.at("id"));
    }
    infrastructure.output("id", network.at("id"));
    infrastructure.output("name", network.at("name"));
  }
}

/**
 * A subnet of a virtual network.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureSubnetResource
 */
export class AzureSubnetResource extends BaseResource {
  readonly type = networkType("virtualNetworks/subnets");
  delegation: { name: string; serviceName: string } | undefined;
  securityGroup: AzureNetworkSecurityGroupResource | undefined;
  /** Whether rules have been added to that group through the subnet. */
  hasOwnRules = false;
  natGateway: AzureProvisioningResource | undefined;
  /** The resources that the subnet is delegated to. */
  readonly delegatedResources = new Set<AzureDelegatedSubnetResource>();

  constructor(
    readonly network: AzureVirtualNetworkResource,
    name: string,
    readonly addressPrefix: string | ParameterResource,
    readonly subnetName: string,
  ) {
    super(network.builder, name);
  }

  get id(): BicepOutputReference {
    return this.network.output(`${identifierOf(this.name)}_Id`);
  }

  /** Undefined if the prefix is not known yet. */
  get range(): Range | undefined {
    return rangeOf(this, this.addressPrefix);
  }
}

function propertiesOf(infrastructure: AzureResourceInfrastructure, subnet: AzureSubnetResource): BicepFields {
  const { addressPrefix, delegation, securityGroup, natGateway } = subnet;
  return {
    addressPrefix: infrastructure.value(addressPrefix),
    delegations: delegation && [{ name: delegation.name, properties: { serviceName: delegation.serviceName } }],
    networkSecurityGroup: securityGroup && { id: infrastructure.value(securityGroup.output("id")) },
    natGateway: natGateway && { id: infrastructure.value(natGateway.output("id")) },
  };
}

function rangeOf({ name }: BaseResource, prefix: string | ParameterResource): Range | undefined {
  if (typeof prefix !== "string" && prefix.isSecret) return undefined;
  const text = typeof prefix === "string" ? prefix : prefix.value.find();
  if (text === undefined) return undefined;
  const range = parseRange(text);
  if (typeof range === "string") throw new ArgumentError("addressPrefix", `The addresses of '${name}': ${range}`);
  if (range.last - range.first + 1 >= LEAST_ADDRESSES) return range;
  throw new ArgumentError("addressPrefix", `'${name}' (${text}) is smaller than a /29, the least that Azure takes.`);
}

function checkPlace(subnet: AzureSubnetResource, whole: Range | undefined): void {
  const { range, network } = subnet;
  if (!range) return;
  const refusal = (problem: string) =>
    new ArgumentError("addressPrefix", `The subnet '${subnet.name}' (${range.text}) ${problem}.`);
  if (whole && !contains(whole, range)) throw refusal(`lies outside its network '${network.name}' (${whole.text})`);
  for (const other of network.subnets.filter((one) => one !== subnet)) {
    if (other.range && overlaps(range, other.range)) throw refusal(`overlaps '${other.name}' (${other.range.text})`);
  }
}

/**
 * Adds a virtual network, for a deployment.
 * @param addressPrefix By default, `10.0.0.0/16`.
 * @ats
 */
export function addAzureVirtualNetwork(
  builder: DistributedApplicationBuilder,
  name: string,
  addressPrefix?: string | ParameterResource,
): AzureVirtualNetworkResource {
  const network = new AzureVirtualNetworkResource(builder, name, addressPrefix);
  if (addressPrefix !== undefined) rangeOf(network, addressPrefix);
  return addForDeployment(network);
}

/**
 * Adds a subnet.
 * @param addressPrefix A part of the network's addresses, such as `10.0.1.0/24`.
 * @param subnetName Its name in Azure. By default, the resource's.
 * @ats @atsTarget builder
 */
export function addSubnet(
  resource: AzureVirtualNetworkResource,
  name: string,
  addressPrefix: string | ParameterResource,
  subnetName?: string,
): AzureSubnetResource {
  const subnet = new AzureSubnetResource(resource, name, addressPrefix, subnetName ?? name);
  checkedName(name, subnetName === undefined ? "name" : "subnetName", subnet.subnetName);
  const twin = resource.subnets.find((other) => isSameName(other.subnetName, subnet.subnetName));
  if (twin)
    throw new UsageError(`'${name}' and '${twin.name}' would both be the subnet '${twin.subnetName}'. Rename one.`);
  // A later call may say that the network exists, and then the default range is not its own.
  checkPlace(subnet, resource.addressPrefix === undefined ? undefined : resource.range);
  resource.subnets.push(addForPublishing(subnet));
  return subnet;
}

export interface Range {
  text: string;
  first: number;
  last: number;
}

/** Returns the range, or a message that says why the text is not one. */
export function parseRange(text: string): Range | string {
  const [, address = "", length = ""] = /^(.*)\/(\d|[12]\d|3[0-2])$/.exec(text) ?? [];
  if (!isIPv4(address)) return `'${text}' is not a range of IPv4 addresses, such as 10.0.0.0/16.`;
  const size = 2 ** (32 - Number(length));
  const first = address.split(".").reduce((sum, part) => sum * 256 + Number(part), 0);
  if (first % size === 0) return { text, first, last: first + size - 1 };
  return `'${text}' does not start its range. That is ${addressOf(first - (first % size))}/${length}.`;
}

function addressOf(number: number): string {
  return [24, 16, 8, 0].map((shift) => (number >>> shift) & 255).join(".");
}

export function overlaps(one: Range, other: Range): boolean {
  return one.first <= other.last && other.first <= one.last;
}

export function contains(outer: Range, inner: Range): boolean {
  return outer.first <= inner.first && inner.last <= outer.last;
}
