// What a cluster's own identities may do. Each role is a module, since its target may be in another resource group.
import {
  assignRole,
  AzureContainerRegistryResource,
  AzureContainerRegistryRole,
  AzureProvisioningResource,
  getOutput,
  RoleAssignments,
  type AzureResourceInfrastructure,
  type AzureSubnetResource,
  type AzureValue,
} from "polyhost/azure";
import { containerRegistryOf, deployedEnvironmentOf } from "polyhost/hosting/publish";
import { objectName } from "polyhost/kubernetes";
import type { AzureKubernetesEnvironmentResource } from "./environment.js";

const NETWORK_CONTRIBUTOR = "4d97b98b-1d4f-4787-a291-c67834d212e7";

/** Lets the nodes pull from the environment's registry, and from any that a workload has chosen. */
export function allowPulling(environment: AzureKubernetesEnvironmentResource): void {
  const { builder, cluster } = environment;
  const workloads = builder.resources.filter((resource) => deployedEnvironmentOf(resource) === environment);
  const kubelet = { id: cluster.output("kubeletIdentityObjectId"), type: "ServicePrincipal" } as const;
  for (const registry of new Set([environment, ...workloads].map(containerRegistryOf))) {
    if (!(registry instanceof AzureContainerRegistryResource)) continue;
    getOutput(registry, "loginServer");
    const name = objectName(`${environment.name}-roles-${registry.name}`);
    builder.add(new RoleAssignments(name, registry, kubelet, { AcrPull: AzureContainerRegistryRole.AcrPull }));
  }
}

/** Lets the cluster's identity whose id is this output put things in each subnet. */
export function allowJoining(
  { builder, cluster, name }: AzureKubernetesEnvironmentResource,
  output: "principalId" | "loadBalancerPrincipalId",
  subnets: AzureSubnetResource[],
): void {
  for (const subnet of new Set(subnets)) {
    builder.add(new SubnetRole(objectName(`${name}-roles-${subnet.name}`), subnet, cluster.output(output)));
  }
}

class SubnetRole extends AzureProvisioningResource {
  readonly type = "Microsoft.Authorization/roleAssignments@2022-04-01";

  constructor(
    name: string,
    private readonly subnet: AzureSubnetResource,
    private readonly principalId: AzureValue,
  ) {
    super(subnet.builder, name);
    this.existing = subnet.network.existing;
  }

  protected describe(infrastructure: AzureResourceInfrastructure): void {
    const { network, subnetName } = this.subnet;
    const parent = infrastructure.refer(network);
    assignRole(infrastructure, `${network.symbol}_NetworkContributor`, {
      scope: infrastructure.existing(`${network.symbol}_subnet`, this.subnet.type, { parent, name: subnetName }),
      roleId: NETWORK_CONTRIBUTOR,
      principalId: infrastructure.value(this.principalId),
      principalType: "ServicePrincipal",
    });
  }
}
