// Tells the mounts that hold a server's data, which two servers would destroy, from those that can be shared.

import { createHash } from "node:crypto";
import { existsSync, statSync } from "node:fs";
import { posix } from "node:path";
import type { Resource } from "../../core/resource.js";
import { ASPIRE_HOST, aspirePathHash } from "../../core/settings/identity.js";
import type { ContainerResource } from "./container.js";
import type { Mount } from "./mounts.js";

/** For a plain container, by the last part of its image's name. */
const KNOWN_DATA_FOLDERS: [image: RegExp, folder: string][] = [
  [/^(postgres|postgis|pgvector|timescaledb)$/, "/var/lib/postgresql"],
  [/^(mysql|mariadb|percona)(-server)?$/, "/var/lib/mysql"],
  [/^mongo(db-community-server)?$/, "/data/db"],
  [/^(redis|valkey|redis-stack|redis-stack-server|minio)$/, "/data"],
  [/^rabbitmq$/, "/var/lib/rabbitmq"],
];

export type DataMount = Mount & { source: string };

export function dataMountsOf(container: ContainerResource): DataMount[] {
  const imageName = posix.basename(container.image.repository);
  const folder = container.dataFolder ?? KNOWN_DATA_FOLDERS.find(([image]) => image.test(imageName))?.[1];
  const holdsData = ({ source, target }: Mount) =>
    source === dataVolumeName(container) ||
    (folder !== undefined && (isWithin(target, folder) || isWithin(folder, target)));
  return container.mounts.filter(
    (mount): mount is DataMount =>
      mount.source !== undefined && !mount.isReadOnly && holdsData(mount) && !isFile(mount),
  );
}

/** Such as a file of settings that is put beside the data. */
function isFile({ type, source = "" }: Mount): boolean {
  return type === "bind" && existsSync(source) && !statSync(source).isDirectory();
}

function isWithin(path: string, folder: string): boolean {
  return `${path}/`.startsWith(`${folder}/`);
}

/** The name that Aspire gives the resource's data volume, so that someone who switches keeps their data. */
export function dataVolumeName({ builder, name }: Resource): string {
  const hash = builder.executionContext.isRunMode
    ? aspirePathHash(builder.appHostDirectory)
    : createHash("sha256").update(ASPIRE_HOST).digest("hex");
  return `${ASPIRE_HOST}-${hash.slice(0, 10)}-${name}-data`;
}
