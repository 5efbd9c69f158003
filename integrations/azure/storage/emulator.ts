// Azurite, which runs in a storage account's place.

import { UsageError, type Int } from "polyhost/ats";
import {
  addChild,
  addHealthCheck,
  checkEditable,
  ContainerResource,
  dataVolumeName,
  HealthStatus,
  setHostPort,
  withArgsCallback,
  withBindMount,
  withEndpoint,
  withHealthCheck,
  withVolume,
} from "polyhost/hosting";
import type { AzureStorageResource } from "./account.js";
import { ask } from "./azurite.js";

const PORTS = { blob: 10000, queue: 10001, table: 10002 };

/**
 * The container that runs Azurite.
 * @ats
 * @atsId Aspire.Hosting.Azure.AzureStorageEmulatorResource
 */
export class AzureStorageEmulatorResource extends ContainerResource {
  override readonly dataFolder = "/data";
  checksApiVersion = false;

  constructor(readonly account: AzureStorageResource) {
    super(account.builder, `${account.name}-emulator`, "mcr.microsoft.com/azure-storage/azurite:3.35.0");
  }
}

/**
 * Has the app run Azurite, as the container `<name>-emulator`, in place of the account. It changes nothing that is published.
 * @ats @atsTarget builder
 */
export async function runAsEmulator(
  resource: AzureStorageResource,
  configureContainer?: (emulator: AzureStorageEmulatorResource) => Promise<void>,
): Promise<AzureStorageResource> {
  if (resource.builder.executionContext.isPublishMode) return resource;
  if (resource.hasDataLake) throw new UsageError("Azurite has no Data Lake.");
  const emulator = resource.parent instanceof AzureStorageEmulatorResource ? resource.parent : addEmulator(resource);
  await configureContainer?.(emulator);
  return resource;
}

function addEmulator(account: AzureStorageResource): AzureStorageEmulatorResource {
  const emulator = account.builder.add(new AzureStorageEmulatorResource(account));
  for (const [name, port] of Object.entries(PORTS)) withEndpoint(emulator, { targetPort: port, scheme: "http", name });
  withArgsCallback(emulator, async ({ args }) => {
    const hosts = Object.keys(PORTS).flatMap((name) => [`--${name}Host`, "0.0.0.0"]);
    const lenience = emulator.checksApiVersion ? [] : ["--skipApiVersionCheck"];
    for (const arg of ["azurite", "-l", "/data", ...hosts, "--disableProductStyleUrl", ...lenience]) args.add(arg);
  });
  const key = `${emulator.name}_check`;
  addHealthCheck(account.builder, key, async () => {
    const list = { method: "GET", path: "/", query: { comp: "list", maxresults: "1" }, expected: [200] };
    await Promise.all([ask(emulator, "blob", list), ask(emulator, "queue", list)]);
    return { status: HealthStatus.Healthy };
  });
  addChild(Object.assign(account, { parent: emulator }), () => createContents(account, emulator));
  return withHealthCheck(emulator, key);
}

async function createContents({ contents }: AzureStorageResource, emulator: ContainerResource): Promise<void> {
  // 204 and 409 say that it is there already.
  const create = { method: "PUT", expected: [201, 204, 409] };
  for (const name of contents.containers)
    await ask(emulator, "blob", { ...create, path: `/${name}`, query: { restype: "container" } });
  for (const name of contents.queues) await ask(emulator, "queue", { ...create, path: `/${name}` });
}

/**
 * Keeps the data from run to run, in a volume.
 * @param name By default, one that is this app's own.
 * @ats @atsTarget builder
 */
export function withDataVolume(
  resource: AzureStorageEmulatorResource,
  name?: string,
  isReadOnly = false,
): AzureStorageEmulatorResource {
  return withVolume(resource, "/data", name ?? dataVolumeName(resource.account), isReadOnly);
}

/**
 * Keeps the data from run to run, in a folder.
 * @param path Relative to the apphost's folder. By default, `.azurite/<name>`.
 * @ats @atsTarget builder
 */
export function withDataBindMount(
  resource: AzureStorageEmulatorResource,
  path?: string,
  isReadOnly = false,
): AzureStorageEmulatorResource {
  return withBindMount(resource, path ?? `.azurite/${resource.account.name}`, "/data", isReadOnly);
}

/** Fixes the port of blobs on this machine. @ats @atsTarget builder */
export function withBlobPort(resource: AzureStorageEmulatorResource, port: Int): AzureStorageEmulatorResource {
  return setHostPort(resource, "blob", port);
}

/** Fixes the port of queues on this machine. @ats @atsTarget builder */
export function withQueuePort(resource: AzureStorageEmulatorResource, port: Int): AzureStorageEmulatorResource {
  return setHostPort(resource, "queue", port);
}

/** Fixes the port of tables on this machine. @ats @atsTarget builder */
export function withTablePort(resource: AzureStorageEmulatorResource, port: Int): AzureStorageEmulatorResource {
  return setHostPort(resource, "table", port);
}

/** Has Azurite refuse a client whose API version is newer than its own. By default it serves any. @ats @atsTarget builder */
export function withApiVersionCheck(
  resource: AzureStorageEmulatorResource,
  enable = true,
): AzureStorageEmulatorResource {
  checkEditable(resource);
  resource.checksApiVersion = enable;
  return resource;
}
