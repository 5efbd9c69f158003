import { ArgumentError, type Int } from "polyhost/ats";
import type { AzureSubnetResource } from "polyhost/azure";
import { addForPublishing } from "polyhost/hosting/publish";
import { KubernetesNodePoolResource } from "polyhost/kubernetes";
import type { Pool } from "./cluster.js";
import type { AzureKubernetesEnvironmentResource } from "./environment.js";

const MAX_NODES = 1000;

/**
 * A pool of a cluster's nodes.
 * @ats
 * @atsId Aspire.Hosting.Azure.Kubernetes.AksNodePoolResource
 */
export class AksNodePoolResource extends KubernetesNodePoolResource {
  constructor(
    environment: AzureKubernetesEnvironmentResource,
    readonly pool: Pool,
  ) {
    super(environment, pool.name);
  }
}

function checkPool(environment: AzureKubernetesEnvironmentResource, pool: Pool, least: number): Pool {
  const { name, vmSize, minCount, maxCount } = pool;
  const refusal = (argument: string, problem: string) =>
    new ArgumentError(argument, `The pool '${name}' of '${environment.name}' ${problem}.`);
  if (!/^[a-z][a-z\d]{0,11}$/.test(name))
    throw refusal("name", "needs a name of up to 12 lower-case letters and digits, with a letter first");
  if (!/^[A-Za-z]+_[\w-]+$/.test(vmSize))
    throw refusal("vmSize", `needs a size such as Standard_D2s_v5, not '${vmSize}'`);
  if (minCount < least) throw refusal("minCount", `cannot have ${minCount} nodes. The least is ${least}`);
  if (maxCount > MAX_NODES) throw refusal("maxCount", `cannot have ${maxCount} nodes. The most is ${MAX_NODES}`);
  if (maxCount < 1) throw refusal("maxCount", `cannot have at most ${maxCount} nodes, or nothing could run there`);
  if (minCount > maxCount) throw refusal("minCount", `cannot have at least ${minCount} nodes and at most ${maxCount}`);
  return pool;
}

/**
 * Adds a pool of Linux nodes that scales by itself. Workloads that name no pool run on the first.
 * @param name `system` is the pool that the cluster has anyway, which this then sizes.
 * @ats @atsTarget builder
 */
export function addNodePool(
  target: AzureKubernetesEnvironmentResource,
  name: string,
  vmSize = "Standard_D2s_v5",
  minCount: Int = 1,
  maxCount: Int = 3,
): AksNodePoolResource {
  const { systemPool, addedPools } = target.cluster;
  if (name === systemPool.name) {
    withSystemNodePool(target, vmSize, minCount, maxCount);
    return addForPublishing(new AksNodePoolResource(target, systemPool));
  }
  const pool = checkPool(target, { name, vmSize, minCount, maxCount }, 0);
  if (addedPools.some((other) => other.name === name))
    throw new ArgumentError("name", `'${target.name}' already has a pool named '${name}'.`);
  const resource = addForPublishing(new AksNodePoolResource(target, pool));
  addedPools.push(pool);
  return resource;
}

/**
 * Sizes the pool `system`, which runs Kubernetes's own pods.
 * @ats @atsTarget builder
 */
export function withSystemNodePool(
  resource: AzureKubernetesEnvironmentResource,
  vmSize = "Standard_D2s_v5",
  minCount: Int = 1,
  maxCount: Int = 3,
): AzureKubernetesEnvironmentResource {
  resource.builder.checkEditable();
  const { systemPool } = resource.cluster;
  Object.assign(systemPool, checkPool(resource, { name: systemPool.name, vmSize, minCount, maxCount }, 1));
  return resource;
}

/**
 * Puts the pool's nodes in a subnet of their own, in the network of the environment's subnet.
 * @ats @atsTarget builder
 * @atsName withSubnet
 */
export function withNodePoolSubnet(resource: AksNodePoolResource, subnet: AzureSubnetResource): AksNodePoolResource {
  resource.builder.checkEditable();
  resource.pool.subnet = subnet;
  return resource;
}
