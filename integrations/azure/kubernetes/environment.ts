// A Kubernetes environment whose cluster is provisioned in Azure.

import {
  configureInfrastructure,
  getOutput,
  withAzureContainerRegistry,
  type AzureContainerRegistryResource,
  type AzureIdentityHost,
  type AzureResourceInfrastructure,
  type AzureSubnetResource,
  type BicepOutputReference,
} from "polyhost/azure";
import type { ComputeEnvironmentResource, PipelineStepContext } from "polyhost/hosting";
import { HelmEnvironment } from "polyhost/kubernetes";
import { Cluster } from "./cluster.js";
import { Credentials } from "./credentials.js";

/**
 * A cluster of Azure Kubernetes Service, which gets the app as a Helm chart.
 * @ats
 * @atsId Aspire.Hosting.Azure.Kubernetes.AzureKubernetesEnvironmentResource
 */
export class AzureKubernetesEnvironmentResource
  extends HelmEnvironment
  implements ComputeEnvironmentResource, AzureIdentityHost
{
  readonly cluster = new Cluster(this.builder, this.name);
  readonly credentials = new Credentials(this.name);

  get givesAzureIdentities(): boolean {
    return this.cluster.hasWorkloadIdentity;
  }

  override defaultNodePool(): string | undefined {
    return this.cluster.userPools[0]?.name;
  }

  override runHelm(context: PipelineStepContext, args: string[], isQuiet: boolean): Promise<string[]> {
    if (this.kubeConfigPath) return super.runHelm(context, args, isQuiet);
    return this.credentials.runHelm(context, args, isQuiet);
  }

  override isClusterGone(context: PipelineStepContext): Promise<boolean> {
    return this.credentials.isClusterGone(context);
  }
}

/**
 * Puts the nodes in a subnet, but for those of a pool that has its own.
 * @ats @atsTarget builder
 */
export function withSubnet(
  resource: AzureKubernetesEnvironmentResource,
  subnet: AzureSubnetResource,
): AzureKubernetesEnvironmentResource {
  resource.builder.checkEditable();
  resource.cluster.subnet = subnet;
  return resource;
}

/**
 * Has the images go to this registry, in place of the environment's own. `withContainerRegistry` does the same.
 * @ats @atsTarget builder
 * @atsName withClusterRegistry
 */
export function withContainerRegistry(
  resource: AzureKubernetesEnvironmentResource,
  registry: AzureContainerRegistryResource,
): AzureKubernetesEnvironmentResource {
  return withAzureContainerRegistry(resource, registry);
}

/**
 * Says whether pods can sign in to Azure as their workloads' identities. By default they can.
 * @ats @atsTarget builder
 */
export function withWorkloadIdentity(
  resource: AzureKubernetesEnvironmentResource,
  enabled = true,
): AzureKubernetesEnvironmentResource {
  resource.builder.checkEditable();
  resource.cluster.hasWorkloadIdentity = enabled;
  return resource;
}

/**
 * An output of the cluster's template, such as `clusterFqdn`.
 * @ats @atsTarget builder
 * @atsName getOutput
 */
export function getClusterOutput(resource: AzureKubernetesEnvironmentResource, name: string): BicepOutputReference {
  return getOutput(resource.cluster, name);
}

/**
 * Calls back to change the cluster's template before it is published or deployed.
 * @ats @atsTarget builder
 * @atsName configureInfrastructure
 */
export function configureClusterInfrastructure(
  resource: AzureKubernetesEnvironmentResource,
  configure: (infrastructure: AzureResourceInfrastructure) => Promise<void>,
): AzureKubernetesEnvironmentResource {
  configureInfrastructure(resource.cluster, configure);
  return resource;
}
