// Aspire.Hosting.Azure.Kubernetes

export {
  AzureKubernetesEnvironmentResource,
  configureClusterInfrastructure,
  getClusterOutput,
  withContainerRegistry,
  withSubnet,
  withWorkloadIdentity,
} from "./environment.js";
export {
  addLoadBalancer,
  AzureKubernetesLoadBalancerResource,
  withLoadBalancer,
  withLoadBalancerOnIngress,
} from "./load-balancers.js";
export * from "./node-pools.js";
export * from "./parts.js";
export { addAzureKubernetesEnvironment } from "./steps.js";
export { AksNodeVmSizes } from "./vm-sizes.js";
