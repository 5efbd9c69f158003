// Storage that outlives pods, as a PersistentVolumeClaim.

import {
  checkEditable,
  resourceSetting,
  type ComputeResource,
  type ParameterResource,
  type Resource,
} from "polyhost/hosting";
import { addForPublishing } from "polyhost/hosting/publish";
import type { Chart } from "./chart.js";
import { choiceOf, ClusterPart, type KubernetesEnvironmentResource } from "./environment.js";
import { checked, objectName, RULES, settingOf, type Setting } from "./names.js";

/**
 * Who may mount a volume at once.
 * @atsId Aspire.Hosting.Kubernetes.PersistentVolumeAccessMode
 */
export enum PersistentVolumeAccessMode {
  ReadWriteOnce = "ReadWriteOnce",
  ReadOnlyMany = "ReadOnlyMany",
  ReadWriteMany = "ReadWriteMany",
  ReadWriteOncePod = "ReadWriteOncePod",
}

/**
 * A claim on storage that outlives pods, and `destroy`.
 * @ats
 * @atsId Aspire.Hosting.Kubernetes.KubernetesPersistentVolumeResource
 */
export class KubernetesPersistentVolumeResource extends ClusterPart {
  storageClass: Setting | undefined;
  capacity: Setting | undefined;
  readonly accessModes = new Set<PersistentVolumeAccessMode>();
  readonly annotations = new Map<string, Setting>();

  get claimName(): string {
    return objectName(this.name, "", 253);
  }
}

interface Binding {
  volume: KubernetesPersistentVolumeResource;
  /** If unset, the persistent volume replaces the workload's volume of the same name. */
  mount?: { target: string; isReadOnly: boolean };
}

export const bindingsOf = resourceSetting((): Binding[] => []);

/** Adds a claim. The environment's defaults fill in whatever `volume` does not set. */
export function addClaim(
  chart: Chart,
  owner: Resource,
  name: string,
  volume?: KubernetesPersistentVolumeResource,
): void {
  const { environment } = chart;
  const storageClass = volume?.storageClass ?? environment.defaultStorageClassName;
  const capacity = volume?.capacity ?? checked("defaultStorageSize", environment.defaultStorageSize, RULES.quantity);
  const modes = Object.values(PersistentVolumeAccessMode);
  const annotations = new Map<string, Setting>([["helm.sh/resource-policy", "keep"], ...(volume?.annotations ?? [])]);
  chart.add(owner, volume ? "claim" : objectName(name), {
    apiVersion: "v1",
    kind: "PersistentVolumeClaim",
    metadata: { name, annotations: chart.textsOf(owner, annotations) },
    spec: {
      accessModes: volume?.accessModes.size
        ? [...volume.accessModes]
        : [choiceOf(environment, "defaultStorageReadWritePolicy", modes)],
      storageClassName: storageClass ? chart.textOf(owner, storageClass) : undefined,
      resources: { requests: { storage: chart.textOf(owner, capacity) } },
    },
  });
}

/**
 * Adds a claim on storage, for workloads to mount.
 * @ats @atsTarget builder
 */
export function addPersistentVolume(
  resource: KubernetesEnvironmentResource,
  name: string,
): KubernetesPersistentVolumeResource {
  return addForPublishing(new KubernetesPersistentVolumeResource(resource, name));
}

/**
 * The storage class. By default, the environment's.
 * @ats @atsTarget builder
 */
export function withStorageClass(
  resource: KubernetesPersistentVolumeResource,
  storageClassName: string,
): KubernetesPersistentVolumeResource {
  checkEditable(resource);
  resource.storageClass = settingOf("storageClassName", storageClassName, RULES.object);
  return resource;
}

/**
 * Like `withStorageClass`, with a parameter.
 * @ats @atsTarget builder
 */
export function withStorageClassParam(
  resource: KubernetesPersistentVolumeResource,
  storageClassName: ParameterResource,
): KubernetesPersistentVolumeResource {
  checkEditable(resource);
  resource.storageClass = settingOf("storageClassName", storageClassName, RULES.object);
  return resource;
}

/**
 * The size, such as `10Gi`. By default, the environment's.
 * @ats @atsTarget builder
 */
export function withCapacity(
  resource: KubernetesPersistentVolumeResource,
  capacity: string,
): KubernetesPersistentVolumeResource {
  checkEditable(resource);
  resource.capacity = settingOf("capacity", capacity, RULES.quantity);
  return resource;
}

/**
 * Like `withCapacity`, with a parameter.
 * @ats @atsTarget builder
 */
export function withCapacityParam(
  resource: KubernetesPersistentVolumeResource,
  capacity: ParameterResource,
): KubernetesPersistentVolumeResource {
  checkEditable(resource);
  resource.capacity = settingOf("capacity", capacity, RULES.quantity);
  return resource;
}

/**
 * Adds an access mode. Without any, it has the environment's.
 * @ats @atsTarget builder
 */
export function withAccessMode(
  resource: KubernetesPersistentVolumeResource,
  accessMode: PersistentVolumeAccessMode,
): KubernetesPersistentVolumeResource {
  checkEditable(resource);
  resource.accessModes.add(accessMode);
  return resource;
}

/**
 * Annotates the claim.
 * @ats @atsTarget builder
 */
export function withVolumeAnnotation(
  resource: KubernetesPersistentVolumeResource,
  key: string,
  value: string,
): KubernetesPersistentVolumeResource {
  checkEditable(resource);
  resource.annotations.set(checked("key", key, RULES.key), value);
  return resource;
}

/**
 * Like `withVolumeAnnotation`, with a parameter.
 * @ats @atsTarget builder
 */
export function withVolumeAnnotationParam(
  resource: KubernetesPersistentVolumeResource,
  key: string,
  value: ParameterResource,
): KubernetesPersistentVolumeResource {
  checkEditable(resource);
  resource.annotations.set(checked("key", key, RULES.key), settingOf("value", value, RULES.text));
  return resource;
}

/**
 * In the cluster, keeps the resource's volume of the same name on this persistent volume.
 * @ats @atsTarget builder
 */
export function withKubernetesPersistentVolume<T extends ComputeResource>(
  resource: T,
  volume: KubernetesPersistentVolumeResource,
): T {
  resource.builder.checkEditable();
  bindingsOf(resource).push({ volume });
  return resource;
}

/**
 * In the cluster, mounts a persistent volume, in place of whatever else is mounted at that path.
 * @ats @atsTarget builder
 */
export function withKubernetesPersistentVolumeMount<T extends ComputeResource>(
  resource: T,
  volume: KubernetesPersistentVolumeResource,
  mountPath: string,
  isReadOnly = false,
): T {
  resource.builder.checkEditable();
  bindingsOf(resource).push({ volume, mount: { target: checked("mountPath", mountPath, RULES.path), isReadOnly } });
  return resource;
}
