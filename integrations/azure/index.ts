// `polyhost/azure`: what a library of Azure resources imports. It joins the Azure libraries that others build on.
// Those cannot import it without a cycle, so they import each other's entries.
// Every name here is promised for good. docs/extend/azure-resource.md says what each is for.

// Resources, their templates, identities and roles.
export * from "./core/index.js";

// Logs and telemetry.
export { addAzureApplicationInsights, AzureApplicationInsightsResource } from "./application-insights/index.js";
export * from "./operational-insights/index.js";

// For a service that runs workloads: its registry, its network, and what all such services share.
export {
  addAzureContainerRegistry,
  AzureContainerRegistryResource,
  AzureContainerRegistryRole,
  getAzureContainerRegistry,
  withAzureContainerRegistry,
} from "./container-registry/index.js";
export {
  addManagedEnvironment,
  identityVariablesOf,
  ManagedEnvironment,
} from "./container-registry/managed-environment.js";
export { AzureSubnetResource, withServiceDelegation } from "./network/index.js";
