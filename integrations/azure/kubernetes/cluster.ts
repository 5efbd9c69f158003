// The cluster's template.

import { UsageError } from "polyhost/ats";
import {
  AzureProvisioningResource,
  type AzureResourceInfrastructure,
  type AzureSubnetResource,
  type BicepCode,
  type BicepFields,
} from "polyhost/azure";
import type { DistributedApplicationBuilder } from "polyhost/hosting";

const TYPE = "Microsoft.ContainerService/managedClusters";
/** Where Services may get their addresses: the first three numbers of each /16's address. The first is Azure's default. */
const SERVICE_RANGES = ["10.0.0", "172.16.0", "192.168.0"];

export interface Pool {
  name: string;
  vmSize: string;
  minCount: number;
  maxCount: number;
  subnet?: AzureSubnetResource;
}

const DEFAULT_POOL = { vmSize: "Standard_D2s_v5", minCount: 1, maxCount: 3 };

export class Cluster extends AzureProvisioningResource {
  readonly systemPool: Pool = { name: "system", ...DEFAULT_POOL };
  readonly addedPools: Pool[] = [];
  /** The default subnet of the node pools. */
  subnet: AzureSubnetResource | undefined;
  hasWorkloadIdentity = true;
  hasLoadBalancer = false;

  constructor(
    builder: DistributedApplicationBuilder,
    readonly environmentName: string,
  ) {
    super(builder, `${environmentName}-cluster`);
  }

  get type(): string {
    return `${TYPE}@${this.#version}`;
  }

  /** The load balancer's add-on is in preview. */
  get #version(): string {
    return this.hasLoadBalancer ? "2025-09-02-preview" : "2026-01-01";
  }

  get userPools(): Pool[] {
    return this.addedPools.length > 0 ? this.addedPools : [{ name: "workload", ...DEFAULT_POOL }];
  }

  get nodeSubnets(): AzureSubnetResource[] {
    return [...new Set([this.systemPool, ...this.userPools].flatMap((pool) => pool.subnet ?? this.subnet ?? []))];
  }

  protected describe(infrastructure: AzureResourceInfrastructure): void {
    this.#checkSubnets();
    const name = infrastructure.uniqueName(this.environmentName, { maxLength: 63, separator: "-" });
    const cluster = infrastructure.declareOwner(name, () => ({
      identity: { type: "SystemAssigned" },
      sku: { name: "Base", tier: "Free" },
      properties: this.#properties(infrastructure),
      tags: { "aspire-resource-name": this.environmentName },
    }));
    // Azure refuses a pool that is added to the cluster's own list later, and two changes at a time.
    let previous: BicepCode | undefined;
    for (const pool of this.userPools) {
      previous = infrastructure.resource(`${this.symbol}_${pool.name}`, `${TYPE}/agentPools@${this.#version}`, {
        parent: cluster,
        name: pool.name,
        properties: this.#poolFields(infrastructure, pool, "User"),
        dependsOn: previous && [previous],
      });
    }
    for (const [output, path] of Object.entries(this.#outputPaths())) {
      if (path !== undefined) infrastructure.output(output, cluster.at(path));
    }
  }

  #properties(infrastructure: AzureResourceInfrastructure): BicepFields {
    const { systemPool, hasWorkloadIdentity: enabled } = this;
    const addOns = { gatewayAPI: { installation: "Standard" }, applicationLoadBalancer: { enabled: true } };
    return {
      dnsPrefix: `${this.environmentName}-dns`,
      agentPoolProfiles: [{ name: systemPool.name, ...this.#poolFields(infrastructure, systemPool, "System") }],
      // An issuer cannot be turned off once it is on, so it is only left unsaid.
      oidcIssuerProfile: enabled ? { enabled } : undefined,
      securityProfile: { workloadIdentity: { enabled } },
      networkProfile: this.subnet && { networkPlugin: "azure", ...this.#serviceAddresses() },
      ingressProfile: this.hasLoadBalancer ? addOns : undefined,
    };
  }

  #poolFields(infrastructure: AzureResourceInfrastructure, pool: Pool, mode: "System" | "User"): BicepFields {
    const { vmSize, minCount, maxCount, subnet = this.subnet } = pool;
    const vnetSubnetID = subnet && infrastructure.value(subnet.id);
    return {
      mode,
      osType: "Linux",
      vmSize,
      enableAutoScaling: true,
      count: minCount,
      minCount,
      maxCount,
      vnetSubnetID,
    };
  }

  /** Azure refuses a network that has the Services' addresses, as one with the default range does. */
  #serviceAddresses(): BicepFields {
    const network = this.subnet?.network;
    const start = SERVICE_RANGES.find((range) => !network?.overlaps(`${range}.0/16`));
    if (start === undefined)
      throw new UsageError(`The network '${network?.name}' leaves no addresses for its Services.`);
    return { serviceCidr: `${start}.0/16`, dnsServiceIP: `${start}.10` };
  }

  #outputPaths(): Record<string, string | undefined> {
    const balancer = "properties.ingressProfile.applicationLoadBalancer.identity.objectId";
    return {
      id: "id",
      name: "name",
      clusterFqdn: "properties.fqdn",
      oidcIssuerUrl: this.hasWorkloadIdentity ? "properties.oidcIssuerProfile.issuerURL" : undefined,
      kubeletIdentityObjectId: "properties.identityProfile.kubeletidentity.objectId",
      nodeResourceGroup: "properties.nodeResourceGroup",
      principalId: "identity.principalId",
      loadBalancerPrincipalId: this.hasLoadBalancer ? balancer : undefined,
    };
  }

  #checkSubnets(): void {
    for (const { name, network, delegation } of this.nodeSubnets) {
      if (!this.subnet) {
        const remedy = `Call withSubnet on '${this.environmentName}' too.`;
        throw new UsageError(
          `A pool is in the subnet '${name}', so the system pool needs one in that network. ${remedy}`,
        );
      }
      if (network !== this.subnet.network)
        throw new UsageError(`Its nodes' subnets '${this.subnet.name}' and '${name}' have to be in one network.`);
      if (delegation)
        throw new UsageError(`The subnet '${name}' is for ${delegation.serviceName}, so it can have no nodes.`);
    }
  }
}
