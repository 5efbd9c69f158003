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

// The rest is for authors only. `polyhost/azure` exports all of this file.
export { az, azText, azureTargetOf, type AzureTarget } from "./az.js";
export {
  call,
  conditional,
  identifierOf,
  interpolate,
  objectOf,
  type BicepCode,
  type BicepExpression,
  type BicepFields,
} from "./bicep.js";
export { identityOf } from "./identity.js";
export { InlineProvisioningResource, UNIQUE_TO_GROUP, type NameRule } from "./infrastructure.js";
export { modulePathOf } from "./main-file.js";
export type { BicepModule } from "./module.js";
export type { PrivateLink, SubnetNeeds } from "./networking.js";
export { deployModule } from "./provision.js";
export type { AzureValue } from "./resource.js";
export { assignRole, RoleAssignments, withRoleAssignments, type AzureIdentityHost, type Roles } from "./roles.js";
export { AZURE_DESTROY_STEP, AZURE_SIGN_IN_STEP } from "./steps.js";
