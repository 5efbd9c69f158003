// Aspire.Hosting.Azure

export * from "./adding.js";
export { AzureEnvironmentResource, withLocation, withResourceGroup } from "./environment.js";
export * from "./existing.js";
export { AzureUserAssignedIdentityResource, withAzureUserAssignedIdentity } from "./identity.js";
export {
  AzureProvisioningResource,
  AzureResourceInfrastructure,
  configureInfrastructure,
  DeploymentScope,
} from "./infrastructure.js";
export {
  AzureBicepResource,
  BicepOutputReference,
  getBicepIdentifier,
  getOutput,
  withParameter,
  type AzureResource,
} from "./resource.js";
export { clearDefaultRoleAssignments } from "./roles.js";
export {
  AzureSubnetServiceDelegations,
  type AzureDelegatedSubnetResource,
  type AzurePrivateEndpointTarget,
} from "./networking.js";
