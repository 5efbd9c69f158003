// A storage account, and its template.

import {
  addAzureResource,
  AzureProvisioningResource,
  withRoleAssignments,
  type AzureResourceInfrastructure,
  type BicepCode,
  type Roles,
} from "polyhost/azure";
import type { ContainerResource, DistributedApplicationBuilder, Resource } from "polyhost/hosting";
import { AzureStorageRole } from "./roles.js";

const TYPE = "Microsoft.Storage/storageAccounts";
const VERSION = "2024-01-01";

function rolesOf(roles: AzureStorageRole[]): Roles {
  return Object.fromEntries(Object.entries(AzureStorageRole).filter(([, id]) => roles.includes(id)));
}

/**
 * A storage account.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureStorageResource
 */
export class AzureStorageResource extends AzureProvisioningResource {
  readonly type = `${TYPE}@${VERSION}`;
  declare parent: ContainerResource | undefined;
  override defaultRoles = rolesOf([
    AzureStorageRole.StorageBlobDataContributor,
    AzureStorageRole.StorageQueueDataContributor,
    AzureStorageRole.StorageTableDataContributor,
  ]);
  /** The names of what is created in it. */
  readonly contents = { containers: new Set<string>(), queues: new Set<string>() };
  hasDataLake = false;

  protected describe(infrastructure: AzureResourceInfrastructure): void {
    const account = infrastructure.declareOwner({ maxLength: 24, invalid: /_/g, isLowerCase: true }, () => ({
      kind: "StorageV2",
      sku: { name: "Standard_GRS" },
      properties: {
        accessTier: "Hot",
        allowSharedKeyAccess: false,
        isHnsEnabled: this.hasDataLake,
        minimumTlsVersion: "TLS1_2",
        networkAcls: { defaultAction: this.hasPrivateEndpoint ? "Deny" : "Allow" },
        publicNetworkAccess: this.hasPrivateEndpoint ? "Disabled" : undefined,
      },
      tags: { "aspire-resource-name": this.name },
    }));
    this.#describeContents(infrastructure, account, "blobServices", "containers");
    this.#describeContents(infrastructure, account, "queueServices", "queues");
    for (const [output, endpoint] of Object.entries({
      blob: "blob",
      dataLake: "dfs",
      queue: "queue",
      table: "table",
    })) {
      infrastructure.output(`${output}Endpoint`, account.at(`properties.primaryEndpoints.${endpoint}`));
    }
    infrastructure.output("name", account.at("name"));
    infrastructure.output("id", account.at("id"));
  }

  /** The service is only referred to, since declaring it would reset the settings of an account that exists. */
  #describeContents(
    infrastructure: AzureResourceInfrastructure,
    account: BicepCode,
    service: string,
    kind: "containers" | "queues",
  ): void {
    if (this.contents[kind].size === 0) return;
    const parent = infrastructure.existing(`${this.symbol}_${service}`, `${TYPE}/${service}@${VERSION}`, {
      parent: account,
      name: "default",
    });
    for (const name of this.contents[kind]) {
      const symbol = `${this.symbol}_${kind}_${name.replaceAll("-", "_")}`;
      infrastructure.resource(symbol, `${TYPE}/${service}/${kind}@${VERSION}`, { parent, name });
    }
  }
}

/**
 * Adds a storage account. Call `runAsEmulator` to run the app without Azure.
 * @ats
 */
export function addAzureStorage(builder: DistributedApplicationBuilder, name: string): AzureStorageResource {
  return addAzureResource(new AzureStorageResource(builder, name));
}

/**
 * Gives the resource's identity these roles on a storage account, in place of those to use all its data.
 * @ats @atsTarget builder
 */
export function withStorageRoleAssignments<T extends Resource>(
  resource: T,
  target: AzureStorageResource,
  roles: AzureStorageRole[],
): T {
  return withRoleAssignments(resource, target, rolesOf(roles));
}
