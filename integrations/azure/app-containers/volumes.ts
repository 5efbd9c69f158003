// Named volumes, as shares of Azure Files that the environment can mount.

import { createHash } from "node:crypto";
import { UsageError } from "polyhost/ats";
import { InlineProvisioningResource, type AzureProvisioningResource } from "polyhost/azure";
import type { PublishedWorkload } from "polyhost/hosting/publish";
import type { AzureContainerAppEnvironmentResource } from "./environment.js";
import { accountNameOf, shareNameOf, type FirstMount } from "./naming.js";

export const APP_VERSION = "2025-07-01";
export const ENVIRONMENT_TYPE = `Microsoft.App/managedEnvironments@${APP_VERSION}`;
const ACCOUNT = "Microsoft.Storage/storageAccounts";

/** A volume's name in the environment. It is short, and valid whatever the volume is called. */
export function storageNameOf(volume: string): string {
  return `volume${createHash("sha256").update(volume).digest("hex").slice(0, 12)}`;
}

function firstMountsOf(workloads: readonly PublishedWorkload[]): FirstMount[] {
  const first = new Map<string, FirstMount>();
  for (const { name: workload, mounts } of workloads) {
    for (const [index, { name: volume }] of mounts.filter((one) => one.type === "volume").entries()) {
      if (volume !== undefined && !first.has(volume)) first.set(volume, { volume, workload, index });
    }
  }
  return [...first.values()];
}

export function volumesModuleOf(
  environment: AzureContainerAppEnvironmentResource,
  workloads: readonly PublishedWorkload[],
): AzureProvisioningResource | undefined {
  const mounts = firstMountsOf(workloads);
  if (mounts.length === 0) return undefined;
  return new InlineProvisioningResource(
    environment,
    `${environment.name}-volumes`,
    `${ACCOUNT}@2024-01-01`,
    (template) => {
      const name = accountNameOf(environment, template);
      const properties = { largeFileSharesState: "Enabled", minimumTlsVersion: "TLS1_2" };
      const account = template.declareOwner(name, () => ({
        kind: "StorageV2",
        sku: { name: "Standard_LRS" },
        properties,
      }));
      const service = template.existing("files", `${ACCOUNT}/fileServices@2024-01-01`, {
        parent: account,
        name: "default",
      });
      const parent = template.refer(environment.platform);
      const accountKey = account.call("listKeys").at("keys").item(0).at("value");
      const volumes = new Map<unknown, string>();
      for (const mount of mounts) {
        const shareName = shareNameOf(environment, template, mount);
        const twin = volumes.get(shareName);
        if (twin !== undefined)
          throw new UsageError(`The volumes '${twin}' and '${mount.volume}' would be one share. Rename one.`);
        volumes.set(shareName, mount.volume);
        const storage = storageNameOf(mount.volume);
        const share = template.resource(`${storage}_share`, `${ACCOUNT}/fileServices/shares@2024-01-01`, {
          parent: service,
          name: shareName,
          properties: { enabledProtocols: "SMB", shareQuota: 1024 },
        });
        const azureFile = {
          accountName: account.at("name"),
          accountKey,
          accessMode: "ReadWrite",
          shareName: share.at("name"),
        };
        template.resource(storage, `Microsoft.App/managedEnvironments/storages@${APP_VERSION}`, {
          parent,
          name: storage,
          properties: { azureFile },
        });
      }
    },
  );
}
