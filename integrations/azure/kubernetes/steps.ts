// Adds the environment, and fits Helm's steps between Azure's.

import { ArgumentError, UsageError } from "polyhost/ats";
import {
  addAzureContainerRegistry,
  addAzureEnvironment,
  addForDeployment,
  AZURE_DESTROY_STEP,
  AZURE_SIGN_IN_STEP,
  azureTargetOf,
  getOutput,
  withAzureContainerRegistry,
} from "polyhost/azure";
import {
  excludeFromManifest,
  WellKnownPipelineSteps as Steps,
  type DistributedApplicationBuilder,
  type PipelineStepContext,
} from "polyhost/hosting";
import { addForPublishing, containerRegistryOf } from "polyhost/hosting/publish";
import { addHelmSteps, partsOf } from "polyhost/kubernetes";
import { AzureKubernetesEnvironmentResource } from "./environment.js";
import {
  addLoadBalancerObjects,
  AzureKubernetesLoadBalancerResource,
  checkLoadBalancer,
  waitForAddOn,
} from "./load-balancers.js";
import { allowJoining, allowPulling } from "./roles.js";
import { addFederatedCredentials, addServiceAccount } from "./workload-identity.js";

/** A registry's name has 50 characters, of which `acr` and a unique suffix take the rest. */
const MAX_NAME_LENGTH = 43;
const MAX_NODE_GROUP_LENGTH = 80;
/** As long as the result of `uniqueString`. */
const UNIQUE_PART = "x".repeat(13);

/**
 * Has `publish` write Bicep for a cluster and a registry, and a Helm chart for the app, and `deploy` set them all up.
 * It does nothing when the app is run.
 * @ats
 */
export function addAzureKubernetesEnvironment(
  builder: DistributedApplicationBuilder,
  name: string,
): AzureKubernetesEnvironmentResource {
  if (name.length > MAX_NAME_LENGTH)
    throw new ArgumentError("name", `'${name}' is too long for Azure. Use up to ${MAX_NAME_LENGTH} characters.`);
  const environment = addForPublishing(new AzureKubernetesEnvironmentResource(builder, name));
  addForDeployment(environment.cluster);
  const ownRegistry = addAzureContainerRegistry(builder, `${name}-acr`);
  withAzureContainerRegistry(environment, ownRegistry);
  if (builder.executionContext.isRunMode) return environment;

  addHelmSteps(environment, {
    addAccount: (chart, resource) =>
      environment.givesAzureIdentities ? addServiceAccount(chart, resource) : undefined,
    addObjects: addLoadBalancerObjects,
  });
  addClusterSteps(environment);
  addAzureEnvironment(builder).completions.push(() => {
    if (containerRegistryOf(environment) !== ownRegistry) excludeFromManifest(ownRegistry);
    complete(environment);
  });
  return environment;
}

function addClusterSteps(environment: AzureKubernetesEnvironmentResource): void {
  const { name, builder, cluster, credentials } = environment;
  builder.pipeline.add(`check-aks-names-${name}`, {
    description: `Checks that Azure can name the resource group of the nodes of ${name}`,
    isQuiet: true,
    action: (context) => checkNodeGroupName(context, environment),
    dependsOn: [AZURE_SIGN_IN_STEP],
    requiredBy: [Steps.DeployPrereq],
  });
  builder.pipeline.add(`aks-get-credentials-${name}`, {
    description: `Gets a kubeconfig for ${name}`,
    async action(context) {
      const target = await azureTargetOf(context, addAzureEnvironment(builder));
      await credentials.remember(context, target, await cluster.readOutput("name"));
      await credentials.kubeconfig(context);
    },
    dependsOn: [`provision-${cluster.name}`],
    requiredBy: [`prepare-${name}`],
  });
  // A cluster that goes with its resource group need not be reached, so one that is broken can still be destroyed.
  builder.pipeline.steps.get(`helm-uninstall-${name}`)?.after.push(AZURE_DESTROY_STEP);
}

/** Adds what follows from the whole of the app's description. */
function complete(environment: AzureKubernetesEnvironmentResource): void {
  const { name, builder, cluster } = environment;
  // For someone who deploys main.bicep and the chart by hand.
  getOutput(cluster, "name");
  allowPulling(environment);
  if (environment.givesAzureIdentities) addFederatedCredentials(environment);
  const balancers = partsOf(environment, AzureKubernetesLoadBalancerResource);
  const subnets = balancers.map(({ subnet }) => subnet);
  for (const balancer of balancers) checkLoadBalancer(balancer, cluster.subnet);
  for (const { network, id } of subnets) getOutput(network, id.name);
  // The cluster's template refuses nodes in a load balancer's subnet.
  const nodeSubnets = cluster.nodeSubnets.filter((subnet) => !subnets.includes(subnet));
  allowJoining(environment, "principalId", nodeSubnets);
  allowJoining(environment, "loadBalancerPrincipalId", subnets);
  if (balancers.length === 0) return;
  builder.pipeline.add(`aks-wait-for-add-on-${name}`, {
    description: `Waits until ${name} has the load balancer's add-on`,
    action: (context) => waitForAddOn(context, environment),
    dependsOn: [`aks-get-credentials-${name}`, `check-helm-prereqs-${name}`],
    requiredBy: [`prepare-${name}`],
  });
}

/** Azure would refuse it only once the network and the registry have been made. */
async function checkNodeGroupName(
  context: PipelineStepContext,
  { name, builder, cluster }: AzureKubernetesEnvironmentResource,
): Promise<void> {
  // The apphost may have named the cluster, or that group, itself.
  if (cluster.configurations.length > 0) return;
  const { resourceGroup, location } = await azureTargetOf(context, addAzureEnvironment(builder));
  const nodeGroup = `MC_${resourceGroup}_${name}-${UNIQUE_PART}_${location.replaceAll(" ", "")}`;
  if (nodeGroup.length <= MAX_NODE_GROUP_LENGTH) return;
  const excess = nodeGroup.length - MAX_NODE_GROUP_LENGTH;
  const remedy = `Shorten the environment's name, or the setting Azure:ResourceGroup, by ${excess}.`;
  throw new UsageError(`Azure would refuse '${nodeGroup}', the resource group for the nodes of '${name}'. ${remedy}`);
}
