// Role assignments: what each workload's identity, or the developer, may do with the resources that it uses.

import {
  checkEditable,
  referencesOf,
  resourceSetting,
  warnAbout,
  type ComputeResource,
  type DistributedApplicationBuilder,
  type Resource,
} from "polyhost/hosting";
import { deployedEnvironmentOf } from "polyhost/hosting/publish";
import { call, type BicepCode } from "./bicep.js";
import { AzureUserAssignedIdentityResource, identityOf, withAzureUserAssignedIdentity } from "./identity.js";
import { AzureProvisioningResource, type AzureResourceInfrastructure } from "./infrastructure.js";
import { getOutput, type AzureResource, type AzureValue } from "./resource.js";

/** From each role's name to its id. */
export type Roles = Record<string, string>;
type Assignments = Map<AzureProvisioningResource, Roles>;

const ROLE_ASSIGNMENT = "Microsoft.Authorization/roleAssignments@2022-04-01";
const explicitRolesOf = resourceSetting((): Assignments => new Map());

export interface Principal {
  id: AzureValue;
  type: "User" | "ServicePrincipal";
}

/** Gives the consumer these roles, in place of the target's default ones. */
export function withRoleAssignments<T extends Resource>(
  consumer: T,
  target: AzureProvisioningResource,
  roles: Roles,
): T {
  consumer.builder.checkEditable();
  const assignments = explicitRolesOf(consumer);
  assignments.set(target, { ...assignments.get(target), ...roles });
  return consumer;
}

/**
 * Gives those who refer to the resource no role on it, unless they ask for one.
 * @ats @atsTarget builder
 */
export function clearDefaultRoleAssignments<T extends AzureResource>(resource: T): T {
  checkEditable(resource);
  resource.defaultRoles = {};
  return resource;
}

interface RoleAssignment {
  scope: BicepCode;
  roleId: string;
  principalId: string | BicepCode;
  principalType: Principal["type"];
  /** Azure refuses a role that is there under another name, so it has to be the one that Aspire gives. */
  namedAfter?: string | BicepCode;
}

/** Declares one role of a principal on a resource of the same module. */
export function assignRole(
  infrastructure: AzureResourceInfrastructure,
  symbol: string,
  { scope, roleId, principalId, principalType, namedAfter = principalId }: RoleAssignment,
): void {
  const roleDefinitionId = call("subscriptionResourceId", "Microsoft.Authorization/roleDefinitions", roleId);
  const name = call("guid", scope.at("id"), namedAfter, roleDefinitionId);
  infrastructure.resource(symbol, ROLE_ASSIGNMENT, {
    name,
    scope,
    properties: { principalId, roleDefinitionId, principalType },
  });
}

export class RoleAssignments extends AzureProvisioningResource {
  readonly type = ROLE_ASSIGNMENT;

  constructor(
    name: string,
    private readonly target: AzureProvisioningResource,
    private readonly principal: Principal,
    readonly roles: Roles,
  ) {
    super(target.builder, name.slice(0, 64).replace(/-$/, ""));
    // Role assignments have to be deployed in their target's scope.
    this.existing = target.existing;
  }

  protected describe(infrastructure: AzureResourceInfrastructure): void {
    const { target, principal } = this;
    const common = {
      scope: infrastructure.refer(target),
      principalId: infrastructure.value(principal.id),
      principalType: principal.type,
    };
    for (const [role, roleId] of Object.entries(this.roles))
      assignRole(infrastructure, `${target.symbol}_${role}`, { ...common, roleId });
  }
}

/** A reference to a blob container is one to its account. */
function accountOf(resource: Resource | undefined): AzureProvisioningResource | undefined {
  return resource === undefined || resource instanceof AzureProvisioningResource
    ? resource
    : accountOf(resource.parent);
}

export function assignmentsOf(consumer: Resource): Assignments {
  const used = referencesOf(consumer).flatMap((resource) => accountOf(resource) ?? []);
  const defaults = used.map((target): [AzureProvisioningResource, Roles] => [target, target.defaultRoles]);
  const all = new Map([...defaults, ...explicitRolesOf(consumer)]);
  return new Map([...all].filter(([, roles]) => Object.keys(roles).length > 0));
}

/** A compute environment in Azure whose workloads can have managed identities. */
export interface AzureIdentityHost {
  readonly givesAzureIdentities: boolean;
}

/** Adds an identity for each workload that needs one, and a module for its roles on each resource. */
export function addIdentitiesAndRoles(builder: DistributedApplicationBuilder): void {
  const modules = new Map<string, RoleAssignments>();
  for (const consumer of builder.resources) {
    const assignments = assignmentsOf(consumer);
    if (assignments.size === 0 && !identityOf(consumer)) continue;
    const environment = deployedEnvironmentOf(consumer) as Partial<AzureIdentityHost> | undefined;
    if (!environment?.givesAzureIdentities && !(consumer instanceof AzureUserAssignedIdentityResource)) {
      if (environment || explicitRolesOf(consumer).size > 0)
        warnAbout(consumer, "It does not run in Azure with an identity, so it gets no roles there.");
      continue;
    }
    const identity =
      identityOf(consumer) ?? builder.add(new AzureUserAssignedIdentityResource(builder, `${consumer.name}-identity`));
    if (identity !== consumer) withAzureUserAssignedIdentity(consumer as ComputeResource, identity);
    for (const output of ["id", "clientId"]) getOutput(identity, output);
    for (const [target, roles] of assignments) {
      // Workloads that share an identity share its roles, and Azure refuses to assign one twice.
      const key = `${identity.name} ${target.name}`;
      const principal: Principal = { id: identity.output("principalId"), type: "ServicePrincipal" };
      const module =
        modules.get(key) ??
        builder.add(new RoleAssignments(`${consumer.name}-roles-${target.name}`, target, principal, {}));
      modules.set(key, module);
      Object.assign(module.roles, roles);
    }
  }
}
