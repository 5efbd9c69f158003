// A container's files, as a ConfigMap from which each is mounted.

import { isUtf8 } from "node:buffer";
import { posix } from "node:path";
import { UsageError } from "polyhost/ats";
import { warnAbout } from "polyhost/hosting";
import type { PublishedWorkload } from "polyhost/hosting/publish";
import type { Chart } from "./chart.js";
import { objectName } from "./names.js";
import type { Storage } from "./storage.js";

const CONFIG_MAP_BYTES = 1024 * 1024;
const VOLUME = "polyhost-files";

export function addFiles(chart: Chart, workload: PublishedWorkload): Storage & { templates: string[] } {
  warnOfLeftOut(workload);
  const files = workload.files
    .filter((file) => file.type === "file")
    .map((file, index) => ({ ...file, key: `${index}-${objectName(posix.basename(file.path))}` }));
  if (files.length === 0) return { volumes: [], volumeMounts: [], templates: [] };
  const size = files.reduce((sum, { content }) => sum + content.length, 0);
  if (size > CONFIG_MAP_BYTES) {
    throw new UsageError(`Its files have ${size} bytes, and a ConfigMap holds 1 MiB. Put them in its image.`);
  }

  const name = objectName(workload.name, "-files");
  const data = new Map<string, string>();
  const binaryData = new Map<string, string>();
  for (const { key, content } of files) {
    if (isUtf8(content) && !content.includes(0)) data.set(key, content.toString());
    else binaryData.set(key, content.toString("base64"));
  }
  const configMap = { apiVersion: "v1", kind: "ConfigMap", metadata: { name }, data, binaryData };
  const items = files.map(({ key, mode }) => ({ key, path: key, mode: mode & 0o777 }));
  return {
    volumes: [{ name: VOLUME, configMap: { name, items } }],
    volumeMounts: files.map(({ key, path }) => ({ name: VOLUME, mountPath: path, subPath: key, readOnly: true })),
    templates: [chart.add(workload.resource, "files", configMap)],
  };
}

function warnOfLeftOut({ resource, files }: PublishedWorkload): void {
  for (const { type, path, owner, group } of files) {
    if (type === "file") {
      if (owner !== 0 || group !== 0) warnAbout(resource, `In Kubernetes, ${path} belongs to root.`);
    } else if (type === "symlink" || !files.some((other) => other.path.startsWith(`${path}/`))) {
      warnAbout(resource, `Kubernetes cannot make the ${type} ${path}.`);
    }
  }
}
