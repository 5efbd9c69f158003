import { resourceSetting, type Resource } from "polyhost/hosting";
import { addForPublishing } from "polyhost/hosting/publish";
import { checkIsPartOf, ClusterPart, type KubernetesEnvironmentResource } from "./environment.js";
import { checked, RULES } from "./names.js";

/**
 * The nodes of the cluster that have the label `agentpool=<name>`.
 * @ats
 * @atsId Aspire.Hosting.Kubernetes.KubernetesNodePoolResource
 */
export class KubernetesNodePoolResource extends ClusterPart {}

export const nodePoolsOf = resourceSetting((): KubernetesNodePoolResource[] => []);

export function nodeSelectorOf(environment: KubernetesEnvironmentResource, resource: Resource): object | undefined {
  const pool = nodePoolsOf(resource).at(-1);
  if (pool) checkIsPartOf(environment, pool);
  const agentpool = pool?.name ?? environment.defaultNodePool();
  return agentpool === undefined ? undefined : { agentpool };
}

/**
 * Names a pool of nodes that the cluster already has: those with the label `agentpool=<name>`.
 * @ats @atsTarget builder
 */
export function addNodePool(resource: KubernetesEnvironmentResource, name: string): KubernetesNodePoolResource {
  return addForPublishing(new KubernetesNodePoolResource(resource, checked("name", name, RULES.label)));
}

/**
 * Has the resource's pods run only on the pool's nodes.
 * @ats @atsTarget builder
 * @atsName withNodePool
 */
export function withKubernetesNodePool<T extends Resource>(resource: T, nodePool: KubernetesNodePoolResource): T {
  resource.builder.checkEditable();
  nodePoolsOf(resource).push(nodePool);
  return resource;
}
