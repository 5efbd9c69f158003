// An AKS cluster in miniblue, and its kubeconfig.

import { ArgumentError, OperationError } from "polyhost/ats";
import {
  addChild,
  BaseResource,
  ContainerResource,
  createFile,
  expression,
  lastingPrivateFile,
  propertiesOf,
  waitFor,
  withContainerFilesCallback,
  withEnvironment,
  withEnvironmentCallback,
  type ResourceWithConnectionString,
  type ResourceWithEnvironment,
  type ResourceWithWaitSupport,
} from "polyhost/hosting";
import type { MiniblueResource } from "./emulator.js";

const SUBSCRIPTION = "00000000-0000-0000-0000-000000000000";
const LOCATION = "westeurope";
/** The server of a cluster that is only a record. */
const STUB_HOST = "miniblue-aks.invalid";
const CREDENTIAL = /^ *(?:client-key-data|token): (\S+)/gm;
/** Pulling k3s's image may be part of it. */
const TIMEOUT_MILLISECONDS = 300_000;

/**
 * An AKS cluster in miniblue. Its connection string is its URL in Resource Manager.
 * @ats
 */
export class MiniblueAksClusterResource extends BaseResource implements ResourceWithConnectionString {
  readonly groupPath: string;
  readonly path: string;
  readonly term;
  readonly connectionProperties;
  /** Empty until the cluster is ready. */
  kubeconfig = "";

  constructor(
    readonly parent: MiniblueResource,
    name: string,
    resourceGroup: string,
  ) {
    super(parent.builder, name);
    this.groupPath = `/subscriptions/${SUBSCRIPTION}/resourcegroups/${resourceGroup}`;
    this.path = `${this.groupPath}/providers/Microsoft.ContainerService/managedClusters/${name}`;
    this.term = expression`${parent}${this.path}`.term;
    this.connectionProperties = propertiesOf({
      Uri: parent,
      SubscriptionId: SUBSCRIPTION,
      ResourceGroup: resourceGroup,
      ClusterName: name,
    });
  }
}

/**
 * Adds a cluster. Unless the emulator has `withK3s`, it is only a record, whose kubeconfig leads nowhere.
 * @ats @atsTarget builder
 */
export function addAksCluster(
  resource: MiniblueResource,
  name: string,
  resourceGroup = "local",
): MiniblueAksClusterResource {
  if (name.length > 63) throw new ArgumentError("name", "A cluster's name has at most 63 characters.");
  if (!/^[\w()-][\w().-]{0,89}$/.test(resourceGroup) || resourceGroup.endsWith(".")) {
    throw new ArgumentError("resourceGroup", `Azure refuses '${resourceGroup}' as the name of a resource group.`);
  }
  const cluster = new MiniblueAksClusterResource(resource, name, resourceGroup);
  return addChild(cluster, () => provide(cluster));
}

async function ask(
  { parent, builder }: MiniblueAksClusterResource,
  method: string,
  path: string,
  body: object = {},
): Promise<unknown> {
  const response = await fetch(`http://127.0.0.1:${parent.primaryEndpoint.port}${path}?api-version=2024-01-01`, {
    method,
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
    signal: AbortSignal.any([builder.live.stopping, AbortSignal.timeout(TIMEOUT_MILLISECONDS)]),
  });
  if (response.ok) return response.json();
  throw new OperationError(
    `miniblue answered ${response.status} to ${method} ${path}: ${(await response.text()).slice(0, 500)}`,
  );
}

async function create(cluster: MiniblueAksClusterResource): Promise<void> {
  const pool = { name: "system", count: 1, vmSize: "Standard_D2s_v5", mode: "System" };
  const properties = { dnsPrefix: cluster.name, agentPoolProfiles: [pool] };
  await ask(cluster, "PUT", cluster.groupPath, { location: LOCATION });
  await ask(cluster, "PUT", cluster.path, { location: LOCATION, identity: { type: "SystemAssigned" }, properties });
}

async function kubeconfigOf(cluster: MiniblueAksClusterResource): Promise<string> {
  const answer = (await ask(cluster, "POST", `${cluster.path}/listClusterAdminCredential`)) as {
    kubeconfigs?: { value?: string }[];
  };
  const kubeconfig = Buffer.from(answer.kubeconfigs?.[0]?.value ?? "", "base64").toString();
  if (kubeconfig === "") throw new OperationError("miniblue gave no kubeconfig.");
  return kubeconfig;
}

/** Creating a cluster again replaces its k3s with an empty one, so one that answers, as after a reload, is kept. */
async function provide(cluster: MiniblueAksClusterResource): Promise<void> {
  cluster.kubeconfig = await kubeconfigOf(cluster).catch(async () => {
    await create(cluster);
    return kubeconfigOf(cluster);
  });
  for (const [, secret = ""] of cluster.kubeconfig.matchAll(CREDENTIAL)) cluster.builder.live.secrets.add(secret);
  if (cluster.parent.hasK3s && cluster.kubeconfig.includes(STUB_HOST)) {
    throw new OperationError("miniblue cannot use the engine, so it made no k3s. Check withK3s's image and socket.");
  }
}

/** k3s is on a port of this machine, with a certificate for `localhost`. */
function forContainer(kubeconfig: string): string {
  return kubeconfig.replace(
    /^( *)server: https:\/\/localhost:(\d+)/m,
    "$1server: https://host.docker.internal:$2\n$1tls-server-name: localhost",
  );
}

/**
 * Waits for the cluster, and sets `KUBECONFIG` to a file with its administrator's credentials.
 * @ats @atsTarget builder
 */
export function withKubeconfig<T extends ResourceWithEnvironment>(resource: T, cluster: MiniblueAksClusterResource): T {
  if (resource.builder.executionContext.isPublishMode) return resource;
  if ("waits" in resource) waitFor(resource as T & ResourceWithWaitSupport, cluster);
  if (!(resource instanceof ContainerResource)) {
    return withEnvironmentCallback(resource, async ({ environment }) =>
      environment.set("KUBECONFIG", lastingPrivateFile(cluster.kubeconfig)),
    );
  }
  const name = `${cluster.name}.kubeconfig`;
  withContainerFilesCallback(resource, "/", async (context) => [
    createFile(context, name, forContainer(cluster.kubeconfig)),
  ]);
  return withEnvironment(resource, "KUBECONFIG", `/${name}`);
}
