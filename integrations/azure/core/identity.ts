// The identities that an app's workloads have in Azure.

import {
  resourceSetting,
  type ComputeResource,
  type ExpressionValue,
  type Resource,
  type Term,
} from "polyhost/hosting";
import { AzureProvisioningResource, type AzureResourceInfrastructure } from "./infrastructure.js";

/**
 * A managed identity. As a value, it is its client id.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureUserAssignedIdentityResource
 */
export class AzureUserAssignedIdentityResource extends AzureProvisioningResource implements ExpressionValue {
  override readonly term: Term = this.output("clientId").term;
  readonly type = "Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30";

  protected describe(infrastructure: AzureResourceInfrastructure): void {
    const identity = infrastructure.declareOwner({ maxLength: 128, separator: "-" }, () => ({}));
    infrastructure.output("id", identity.at("id"));
    infrastructure.output("clientId", identity.at("properties.clientId"));
    infrastructure.output("principalId", identity.at("properties.principalId"));
    infrastructure.output("principalName", identity.at("name"));
    infrastructure.output("name", identity.at("name"));
  }
}

const runsAs = resourceSetting((): { identity?: AzureUserAssignedIdentityResource } => ({}));

/** A workload's managed identity. One that needs an identity has it before any pipeline step runs. */
export function identityOf(resource: Resource): AzureUserAssignedIdentityResource | undefined {
  return resource instanceof AzureUserAssignedIdentityResource ? resource : runsAs(resource).identity;
}

/**
 * Has the workload run as this identity, in place of one of its own.
 * @ats @atsTarget builder
 * @atsId withUserAssignedIdentityAzureUserAssignedIdentity
 */
export function withAzureUserAssignedIdentity<T extends ComputeResource>(
  resource: T,
  identityResourceBuilder: AzureUserAssignedIdentityResource,
): T {
  resource.builder.checkEditable();
  runsAs(resource).identity = identityResourceBuilder;
  return resource;
}
