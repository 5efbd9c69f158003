import { createHash } from "node:crypto";
import { existsSync, statSync } from "node:fs";
import { posix, resolve } from "node:path";
import { ArgumentError } from "../../../protocol/ats.js";
import { warnAbout } from "../../core/logger.js";
import { checkNotEmpty } from "../../core/names.js";
import { edit, type Resource } from "../../core/resource.js";
import { ASPIRE_HOST, aspirePathHash } from "../../core/settings/identity.js";
import { checkEngineName, type ContainerResource } from "./container.js";

export interface Mount {
  type: "bind" | "volume";
  /** A path on this machine, or a volume's name. A volume without one goes with its container. */
  source: string | undefined;
  target: string;
  isReadOnly: boolean;
}

export function checkContainerPath(parameter: string, path: string): string {
  if (path.startsWith("/") && !path.includes("\0")) return posix.resolve(path);
  throw new ArgumentError(parameter, `'${path}' is not an absolute path in the container.`);
}

/** An engine refuses two mounts at one path, so the later takes the earlier's place, as with any other setting. */
function addMount<T extends ContainerResource>(container: T, mount: Mount): T {
  return edit(container, () => {
    const index = container.mounts.findIndex(({ target }) => target === mount.target);
    const [earlier] = index < 0 ? [] : container.mounts.splice(index, 1);
    container.mounts.push(mount);
    if (earlier && earlier.source !== mount.source) {
      const [kept, dropped] = [mount, earlier].map(({ source }) => source ?? "a volume without a name");
      warnAbout(container, `${mount.target} is mounted twice. It gets ${kept}, and not ${dropped}.`);
    }
  });
}

/**
 * Mounts a volume.
 * @param name A named volume keeps its data from run to run, and polyhost never removes it. Without a name, the
 * volume goes with the container.
 * @ats
 */
export function withVolume<T extends ContainerResource>(
  resource: T,
  target: string,
  name?: string,
  isReadOnly = false,
): T {
  if (name !== undefined) checkEngineName("name", name);
  else if (isReadOnly) throw new ArgumentError("isReadOnly", "A volume without a name cannot be read-only.");
  return addMount(resource, { type: "volume", source: name, target: checkContainerPath("target", target), isReadOnly });
}

/**
 * Mounts a file or a folder of this machine. One that does not exist is made, as a folder.
 * @param source Relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function withBindMount<T extends ContainerResource>(
  resource: T,
  source: string,
  target: string,
  isReadOnly = false,
): T {
  checkNotEmpty("source", source);
  const path = resolve(resource.builder.appHostDirectory, source);
  return addMount(resource, { type: "bind", source: path, target: checkContainerPath("target", target), isReadOnly });
}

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

/** A mounted file, such as a configuration file beside the data, holds no data. */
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
