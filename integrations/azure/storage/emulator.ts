// Azurite, which runs in a storage account's place.

import type { Int } from "polyhost/ats";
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
 * @ats
 */
export async function runAsEmulator(
  builder: AzureStorageResource,
  configureContainer?: (emulator: AzureStorageEmulatorResource) => Promise<void>,
): Promise<AzureStorageResource> {
  if (builder.builder.executionContext.isPublishMode) return builder;
  if (builder.hasDataLake) throw new Error("Azurite has no Data Lake.");
  const emulator = builder.parent instanceof AzureStorageEmulatorResource ? builder.parent : addEmulator(builder);
  await configureContainer?.(emulator);
  return builder;
}

function addEmulator(account: AzureStorageResource): AzureStorageEmulatorResource {
  const emulator = account.builder.add(new AzureStorageEmulatorResource(account));
  for (const [name, port] of Object.entries(PORTS)) withEndpoint(emulator, undefined, port, "http", name);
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
 * @ats
 */
export function withDataVolume(
  builder: AzureStorageEmulatorResource,
  name?: string,
  isReadOnly = false,
): AzureStorageEmulatorResource {
  return withVolume(builder, "/data", name ?? dataVolumeName(builder.account), isReadOnly);
}

/**
 * Keeps the data from run to run, in a folder.
 * @param path Relative to the apphost's folder. By default, `.azurite/<name>`.
 * @ats
 */
export function withDataBindMount(
  builder: AzureStorageEmulatorResource,
  path?: string,
  isReadOnly = false,
): AzureStorageEmulatorResource {
  return withBindMount(builder, path ?? `.azurite/${builder.account.name}`, "/data", isReadOnly);
}

/** Fixes the port of blobs on this machine. @ats */
export function withBlobPort(builder: AzureStorageEmulatorResource, port: Int): AzureStorageEmulatorResource {
  return setHostPort(builder, "blob", port);
}

/** Fixes the port of queues on this machine. @ats */
export function withQueuePort(builder: AzureStorageEmulatorResource, port: Int): AzureStorageEmulatorResource {
  return setHostPort(builder, "queue", port);
}

/** Fixes the port of tables on this machine. @ats */
export function withTablePort(builder: AzureStorageEmulatorResource, port: Int): AzureStorageEmulatorResource {
  return setHostPort(builder, "table", port);
}

/** Has Azurite refuse a client whose API version is newer than its own. By default it serves any. @ats */
export function withApiVersionCheck(
  builder: AzureStorageEmulatorResource,
  enable = true,
): AzureStorageEmulatorResource {
  checkEditable(builder);
  builder.checksApiVersion = enable;
  return builder;
}
