// What an app connects to in a storage account: a service, or one container or queue of it.

import { ArgumentError, UsageError } from "polyhost/ats";
import { getOutput, type AzurePrivateEndpointTarget, type PrivateLink } from "polyhost/azure";
import {
  addChild,
  BaseResource,
  EndpointProperty,
  expression,
  getEndpoint,
  propertiesOf,
  type ReferenceExpression,
  type ResourceWithConnectionString,
  type Term,
} from "polyhost/hosting";
import type { AzureStorageResource } from "./account.js";
import { ACCOUNT, ACCOUNT_KEY, type Service } from "./azurite.js";

/** One container, queue or file system: its name, and what the connection string and the properties call that. */
interface Item {
  name: string;
  key: string;
  property: string;
}

/** `runAsEmulator` may be called after these are added, so each value is worked out when it is used. */
abstract class StoragePart extends BaseResource implements ResourceWithConnectionString {
  readonly term: Term = expression`${() => this.#connectionString()}`.term;
  readonly #properties: Map<string, Term>;

  constructor(
    readonly parent: AzureStorageResource,
    name: string,
    protected readonly service: Service | "dataLake",
    private readonly item?: Item,
  ) {
    super(parent.builder, name);
    this.#properties = propertiesOf({ Uri: () => this.#uri(), ...(item && { [item.property]: item.name }) });
    if (parent.builder.executionContext.isPublishMode) this.#uri();
  }

  get connectionProperties(): Map<string, Term> {
    if (this.parent.parent) this.#properties.set("ConnectionString", expression`${() => this.#emulatorString()}`.term);
    return this.#properties;
  }

  #uri(): ReferenceExpression {
    const { parent, service } = this;
    if (!parent.parent) return expression`${getOutput(parent, `${service}Endpoint`)}`;
    const endpoint = getEndpoint(parent.parent, service);
    return expression`http://${endpoint.property(EndpointProperty.IPV4Host)}:${endpoint.property(EndpointProperty.Port)}/${ACCOUNT}`;
  }

  #emulatorString(): ReferenceExpression {
    const key = `${this.service.charAt(0).toUpperCase()}${this.service.slice(1)}Endpoint`;
    return expression`DefaultEndpointsProtocol=http;AccountName=${ACCOUNT};AccountKey=${ACCOUNT_KEY};${key}=${this.#uri()};`;
  }

  #connectionString(): ReferenceExpression {
    const { item } = this;
    if (!this.parent.parent) return item ? expression`Endpoint=${this.#uri()};${item.key}=${item.name}` : this.#uri();
    return item ? expression`${this.#emulatorString()}${item.key}=${item.name}` : this.#emulatorString();
  }
}

/** A whole service of the account. */
abstract class StorageService extends StoragePart implements AzurePrivateEndpointTarget {
  get privateLink(): PrivateLink {
    const groupId = this.service === "dataLake" ? "dfs" : this.service;
    return { owner: this.parent, groupId, zone: `privatelink.${groupId}.core.windows.net` };
  }
}

/**
 * The blobs of a storage account.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureBlobStorageResource
 */
export class AzureBlobStorageResource extends StorageService {}

/**
 * A container of blobs.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureBlobStorageContainerResource
 */
export class AzureBlobStorageContainerResource extends StoragePart {}

/**
 * The queues of a storage account.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureQueueStorageResource
 */
export class AzureQueueStorageResource extends StorageService {}

/**
 * A queue.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureQueueStorageQueueResource
 */
export class AzureQueueStorageQueueResource extends StoragePart {}

/**
 * The tables of a storage account.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureTableStorageResource
 */
export class AzureTableStorageResource extends StorageService {}

/**
 * The Data Lake of a storage account.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureDataLakeStorageResource
 */
export class AzureDataLakeStorageResource extends StorageService {}

/**
 * A file system of a Data Lake.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureDataLakeStorageFileSystemResource
 */
export class AzureDataLakeStorageFileSystemResource extends StoragePart {}

function checkedName(parameter: string, name: string): string {
  if (/^(?=.{3,63}$)[a-z\d]+(-[a-z\d]+)*$/.test(name)) return name;
  throw new ArgumentError(
    parameter,
    `Azure refuses the name '${name}'. Give ${parameter} 3 to 63 lower-case letters, digits and single hyphens.`,
  );
}

function withDataLake(account: AzureStorageResource): AzureStorageResource {
  if (account.parent) throw new UsageError("Azurite has no Data Lake.");
  account.hasDataLake = true;
  return account;
}

/** Adds the account's blobs, for others to refer to. @ats @atsTarget builder */
export function addBlobs(resource: AzureStorageResource, name: string): AzureBlobStorageResource {
  return addChild(new AzureBlobStorageResource(resource, name, "blob"));
}

/** Adds the account's queues, for others to refer to. @ats @atsTarget builder */
export function addQueues(resource: AzureStorageResource, name: string): AzureQueueStorageResource {
  return addChild(new AzureQueueStorageResource(resource, name, "queue"));
}

/** Adds the account's tables, for others to refer to. @ats @atsTarget builder */
export function addTables(resource: AzureStorageResource, name: string): AzureTableStorageResource {
  return addChild(new AzureTableStorageResource(resource, name, "table"));
}

/** Adds the account's Data Lake, and so gives it a hierarchical namespace. @ats @atsTarget builder */
export function addDataLake(resource: AzureStorageResource, name: string): AzureDataLakeStorageResource {
  return addChild(new AzureDataLakeStorageResource(withDataLake(resource), name, "dataLake"));
}

/**
 * Adds a container of blobs, which is created unless it is there.
 * @param blobContainerName Its name in the account. By default, `name`.
 * @ats @atsTarget builder
 */
export function addBlobContainer(
  resource: AzureStorageResource,
  name: string,
  blobContainerName: string = name,
): AzureBlobStorageContainerResource {
  resource.contents.containers.add(checkedName("blobContainerName", blobContainerName));
  const item = { name: blobContainerName, key: "ContainerName", property: "BlobContainerName" };
  return addChild(new AzureBlobStorageContainerResource(resource, name, "blob", item));
}

/**
 * Adds a queue, which is created unless it is there.
 * @param queueName Its name in the account. By default, `name`.
 * @ats @atsTarget builder
 */
export function addQueue(
  resource: AzureStorageResource,
  name: string,
  queueName: string = name,
): AzureQueueStorageQueueResource {
  resource.contents.queues.add(checkedName("queueName", queueName));
  const item = { name: queueName, key: "QueueName", property: "QueueName" };
  return addChild(new AzureQueueStorageQueueResource(resource, name, "queue", item));
}

/**
 * Adds a file system of the Data Lake, which is created unless it is there.
 * @param dataLakeFileSystemName Its name in the account. By default, `name`.
 * @ats @atsTarget builder
 */
export function addDataLakeFileSystem(
  resource: AzureStorageResource,
  name: string,
  dataLakeFileSystemName: string = name,
): AzureDataLakeStorageFileSystemResource {
  withDataLake(resource).contents.containers.add(checkedName("dataLakeFileSystemName", dataLakeFileSystemName));
  const item = { name: dataLakeFileSystemName, key: "FileSystemName", property: "DataLakeFileSystemName" };
  return addChild(new AzureDataLakeStorageFileSystemResource(resource, name, "dataLake", item));
}
