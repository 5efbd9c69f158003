// What an app connects to in Topaz. Each is created through Resource Manager once its parent has been.

import { ArgumentError, OperationError } from "polyhost/ats";
import {
  addChild,
  BaseResource,
  expression,
  propertiesOf,
  ReferenceExpression,
  waitForResourceHealthy,
  type Resource,
  type ResourceWithConnectionString,
  type Term,
} from "polyhost/hosting";
import { DOMAIN, PORTS, TENANT, whileRunning, type Emulated, type TopazResource } from "./emulator.js";
import { ask, put, succeeded } from "./resource-manager.js";
import type { TopazResourceGroupResource } from "./scopes.js";

const STORAGE_SERVICES = ["Blob", "Queue", "Table"];
const SHARED_ACCESS =
  "SharedAccessKeyName=RootManageSharedAccessKey;SharedAccessKey=SAS_KEY_VALUE;UseDevelopmentEmulator=true;";

/** Where it is in Resource Manager, and how it is reached. */
interface Placement extends Emulated {
  topaz: TopazResource;
  path: string;
  connectionString: string;
}

abstract class TopazService extends BaseResource implements ResourceWithConnectionString, Emulated {
  term: Term;
  readonly connectionProperties: Map<string, Term>;
  readonly hosts: string[];
  readonly speaksAmqp: boolean;

  constructor(
    readonly parent: Resource,
    name: string,
    readonly placement: Placement,
    properties: Record<string, string>,
  ) {
    super(parent.builder, name);
    this.term = whileRunning(this, expression`${placement.connectionString}`).term;
    this.connectionProperties = propertiesOf(properties);
    this.hosts = placement.hosts;
    this.speaksAmqp = placement.speaksAmqp;
  }
}

/** A Key Vault in Topaz. Its connection string is its URL. @ats */
export class TopazKeyVaultResource extends TopazService {}

/** A storage account in Topaz. @ats */
export class TopazStorageAccountResource extends TopazService {}

/** A namespace of Service Bus in Topaz. @ats */
export class TopazServiceBusResource extends TopazService {}

/** A namespace of Event Hubs in Topaz. @ats */
export class TopazEventHubsResource extends TopazService {}

/** A queue, a topic or an event hub in Topaz. @ats */
export class TopazEntityResource extends TopazService {}

function checkedName(what: string, name: string, rule: RegExp, inWords: string): string {
  if (rule.test(name)) return name;
  throw new ArgumentError("name", `Azure refuses '${name}' as the name of ${what}. Use ${inWords}.`);
}

function place(
  group: TopazResourceGroupResource,
  provider: string,
  service: keyof typeof PORTS,
  hosts: string[],
): Omit<Placement, "connectionString"> {
  const topaz = group.parent.parent;
  topaz.serve(service, hosts);
  return {
    topaz,
    path: `${group.path}/providers/${provider}`,
    hosts,
    speaksAmqp: service === "servicebus" || service === "eventhub",
  };
}

function create<T extends TopazService>(service: T, body: object): T {
  return addChild(service, () => put(service.placement.topaz, service.placement.path, body));
}

/** Adds a Key Vault. @ats @atsTarget builder */
export function addKeyVault(resource: TopazResourceGroupResource, name: string): TopazKeyVaultResource {
  const vault = checkedName("a Key Vault", name, /^.{3,24}$/, "3 to 24 characters").toLowerCase();
  const host = `${vault}.vault.${DOMAIN}`;
  const url = `https://${host}:${PORTS.vault}`;
  const placement = {
    ...place(resource, `Microsoft.KeyVault/vaults/${vault}`, "vault", [host]),
    connectionString: url,
  };
  const properties = { tenantId: TENANT, sku: { family: "A", name: "standard" } };
  return create(new TopazKeyVaultResource(resource, name, placement, { Uri: url }), {
    location: resource.location,
    properties,
  });
}

/** Adds a storage account. Its key exists only once it does, so a resource that refers to it starts no sooner. @ats @atsTarget builder */
export function addStorageAccount(target: TopazResourceGroupResource, name: string): TopazStorageAccountResource {
  checkedName("a storage account", name, /^[a-z\d]{3,24}$/, "3 to 24 lower-case letters and digits");
  const hostOf = (service: string) => `${name}.${service.toLowerCase()}.storage.${DOMAIN}`;
  const endpoints = STORAGE_SERVICES.map(
    (service) => `${service}Endpoint=https://${hostOf(service)}:${PORTS.storage}/;`,
  ).join("");
  const placed = place(target, `Microsoft.Storage/storageAccounts/${name}`, "storage", STORAGE_SERVICES.map(hostOf));
  const account = new TopazStorageAccountResource(
    target,
    name,
    { ...placed, connectionString: "" },
    { AccountName: name },
  );
  const key = new ReferenceExpression({ kind: "output", resource: account, name: "key", read: () => keyOf(account) });
  account.term = whileRunning(
    account,
    expression`DefaultEndpointsProtocol=https;AccountName=${name};AccountKey=${key};${endpoints}`,
  ).term;
  return create(account, {
    location: target.location,
    kind: "StorageV2",
    sku: { name: "Standard_LRS" },
    properties: {},
  });
}

async function keyOf({ builder, name, placement }: TopazStorageAccountResource): Promise<string> {
  await waitForResourceHealthy(builder.services.notifications, name);
  const { body } = succeeded(
    await ask(placement.topaz, "POST", `${placement.path}/listKeys`),
    `listing the keys of '${name}'`,
  );
  const key = (JSON.parse(body) as { keys?: { value?: string }[] }).keys?.[0]?.value;
  if (key === undefined) throw new OperationError(`Topaz gave no key for '${name}'.`);
  builder.live.secrets.add(key);
  return key;
}

function namespaceIn(
  group: TopazResourceGroupResource,
  name: string,
  service: "servicebus" | "eventhub",
): [Placement, Record<string, string>] {
  const namespace = checkedName("a namespace", name, /^.{6,50}$/, "6 to 50 characters").toLowerCase();
  const host = `${namespace}.${service}.${DOMAIN}`;
  const provider = `Microsoft.${service === "eventhub" ? "EventHub" : "ServiceBus"}/namespaces/${namespace}`;
  const connectionString = `Endpoint=sb://${host}:${PORTS[service]};${SHARED_ACCESS}`;
  return [
    { ...place(group, provider, service, [host]), connectionString },
    { Host: host, Port: String(PORTS[service]) },
  ];
}

/** Adds a namespace of Service Bus. @ats @atsTarget builder */
export function addServiceBus(resource: TopazResourceGroupResource, name: string): TopazServiceBusResource {
  const namespace = new TopazServiceBusResource(resource, name, ...namespaceIn(resource, name, "servicebus"));
  return create(namespace, { location: resource.location, sku: { name: "Standard" }, properties: {} });
}

/** Adds a namespace of Event Hubs. @ats @atsTarget builder */
export function addEventHubs(resource: TopazResourceGroupResource, name: string): TopazEventHubsResource {
  const namespace = new TopazEventHubsResource(resource, name, ...namespaceIn(resource, name, "eventhub"));
  return create(namespace, { location: resource.location, sku: { name: "Standard" }, properties: {} });
}

function addEntity(parent: TopazService, name: string, collection: string, property: string): TopazEntityResource {
  const { path, connectionString } = parent.placement;
  const placement = {
    ...parent.placement,
    path: `${path}/${collection}/${name}`,
    connectionString: `${connectionString}EntityPath=${name}`,
  };
  return create(new TopazEntityResource(parent, name, placement, { [property]: name }), { properties: {} });
}

/** Adds a queue. @ats @atsTarget builder */
export function addQueue(resource: TopazServiceBusResource, name: string): TopazEntityResource {
  return addEntity(resource, name, "queues", "QueueName");
}

/** Adds a topic. @ats @atsTarget builder */
export function addTopic(resource: TopazServiceBusResource, name: string): TopazEntityResource {
  return addEntity(resource, name, "topics", "TopicName");
}

/** Adds an event hub. @ats @atsTarget builder */
export function addHub(resource: TopazEventHubsResource, name: string): TopazEntityResource {
  return addEntity(resource, name, "eventhubs", "EventHubName");
}
