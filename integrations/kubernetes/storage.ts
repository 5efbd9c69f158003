// What a workload's volumes become in its pod.

import { posix } from "node:path";
import { UsageError } from "polyhost/ats";
import { warnAbout } from "polyhost/hosting";
import type { PublishedMount, PublishedWorkload } from "polyhost/hosting/publish";
import type { Chart } from "./chart.js";
import { checkIsPartOf, choiceOf } from "./environment.js";
import { objectName } from "./names.js";
import { addClaim, bindingsOf, type KubernetesPersistentVolumeResource } from "./persistent-volumes.js";

export interface Storage {
  volumes: ({ name: string } & Record<string, unknown>)[];
  volumeMounts: object[];
}

type Mount = PublishedMount & { type: "volume"; claim?: KubernetesPersistentVolumeResource };

export function addStorage(chart: Chart, workload: PublishedWorkload): Storage {
  const storage: Storage = { volumes: [], volumeMounts: [] };
  const sources = new Map<string, string>();
  for (const [index, mount] of mountsOf(chart, workload).entries()) {
    const source = mount.claim?.name ?? mount.name ?? `unnamed-${index}`;
    const name = objectName(source);
    const earlier = sources.get(name);
    if (earlier === undefined) storage.volumes.push({ name, ...volumeSourceOf(chart, workload, mount) });
    else if (earlier !== source)
      throw new UsageError(`Its volumes '${earlier}' and '${source}' would both be '${name}'.`);
    sources.set(name, source);
    storage.volumeMounts.push({ name, mountPath: mount.target, readOnly: mount.isReadOnly || undefined });
  }
  return storage;
}

function mountsOf(chart: Chart, { resource, mounts }: PublishedWorkload): Mount[] {
  const byTarget = new Map<string, PublishedMount | Mount>(mounts.map((mount) => [mount.target, mount]));
  for (const { volume, mount } of bindingsOf(resource)) {
    checkIsPartOf(chart.environment, volume);
    const namesakes = mounts.filter(
      (one) => one.type === "volume" && one.name?.toLowerCase() === volume.name.toLowerCase(),
    );
    if (!mount && namesakes.length === 0) {
      throw new UsageError(
        `It has no volume named '${volume.name}'. Name one so, or call withKubernetesPersistentVolumeMount.`,
      );
    }
    for (const { target: given, isReadOnly } of mount ? [mount] : namesakes) {
      const target = posix.resolve(given);
      byTarget.set(target, { type: "volume", name: volume.name, target, isReadOnly, claim: volume });
    }
  }
  for (const { type, target } of byTarget.values()) {
    if (type !== "bind") continue;
    warnAbout(
      resource,
      `A cluster cannot mount this machine's files, so ${target} is left out. Use withContainerFiles, or a volume.`,
    );
  }
  return [...byTarget.values()].filter((mount) => mount.type === "volume");
}

function volumeSourceOf(chart: Chart, { resource }: PublishedWorkload, { claim, name, target }: Mount): object {
  if (claim) return { persistentVolumeClaim: { claimName: claim.claimName } };
  if (name === undefined) return { emptyDir: {} };
  const type = choiceOf(chart.environment, "defaultStorageType", ["emptyDir", "pvc", "hostPath"]);

  if (type === "hostPath") {
    const isOtherVolumeThere = (mount: PublishedMount) =>
      mount.type === "volume" && mount.target === target && mount.name !== undefined && mount.name !== name;
    const rival = chart.description.workloads.find(
      (other) => other.resource !== resource && other.mounts.some(isOtherVolumeThere),
    );
    if (rival) {
      const clash = `'${rival.resource.name}' keeps another volume in the same folder of the node, ${target}.`;
      warnAbout(resource, `${clash} Use addPersistentVolume.`);
    }
    return { hostPath: { path: target, type: "DirectoryOrCreate" } };
  }
  const sharer = chart.volumeUsers.get(name)?.find((user) => user !== resource);
  if (sharer) warnAbout(resource, `Its volume '${name}' is not shared with '${sharer.name}'. Use addPersistentVolume.`);
  if (type === "emptyDir") {
    const remedy = "Set defaultStorageType to pvc, or use addPersistentVolume.";
    warnAbout(
      resource,
      `Its volume at ${target} is an emptyDir, so its data is lost whenever its pod is replaced. ${remedy}`,
    );
    return { emptyDir: {} };
  }
  const claimName = objectName(`${resource.name}-${name}`, "-pvc", 253);
  addClaim(chart, resource, claimName);
  return { persistentVolumeClaim: { claimName } };
}
