// Objects of any kind that an apphost adds to the chart.

import { ArgumentError } from "polyhost/ats";
import { resourceSetting, warnAbout, type ComputeResource, type Resource } from "polyhost/hosting";
import type { Chart } from "./chart.js";
import type { KubernetesEnvironmentResource } from "./environment.js";
import { setField, type Fields } from "./fields.js";
import { checked, objectName, RULES } from "./names.js";

const API_VERSION = { pattern: /^([a-z\d.-]+\/)?[a-z\d]+$/, expected: "an API version, such as apps/v1" };
const KIND = { pattern: /^[A-Z][A-Za-z\d]*$/, expected: "a kind, such as ConfigMap" };
/** The rule that the names of all kinds of object share. */
const NAME = { pattern: /^[^\s/%]+$/, expected: "an object's name" };

/**
 * An object that is added to the chart as it is given.
 * @ats
 * @atsId Aspire.Hosting.Kubernetes.KubernetesManifestResource
 */
export class KubernetesManifestResource {
  namespace: string | undefined;
  readonly labels = new Map<string, string>();
  readonly annotations = new Map<string, string>();
  readonly fields: Fields = new Map();

  constructor(
    readonly apiVersion: string,
    readonly kind: string,
    readonly name: string,
  ) {}

  /** Its namespace. By default, the release's. @ats @atsId withNamespace */
  withNamespace(namespace: string): this {
    this.namespace = checked("namespace", namespace, RULES.namespace);
    return this;
  }

  /** Sets a label. @ats @atsId withLabel */
  withLabel(key: string, value: string): this {
    this.labels.set(checked("key", key, RULES.key), value);
    return this;
  }

  /** Sets an annotation. @ats @atsId withAnnotation */
  withAnnotation(key: string, value: string): this {
    this.annotations.set(checked("key", key, RULES.key), value);
    return this;
  }

  /**
   * Sets a field.
   * @param path As `spec.triggers[0].type`. A backslash before a dot makes that part of a name.
   * @ats
   * @atsId withField
   */
  withField(path: string, value: string | number | boolean): this {
    if (/^(apiVersion|kind|metadata)($|[.[])/.test(path)) {
      throw new ArgumentError("path", `'${path}' is set by addManifest, withNamespace, withLabel or withAnnotation.`);
    }
    setField(this.fields, path, value);
    return this;
  }
}

/**
 * A resource as a workload of a Kubernetes environment.
 * @ats
 * @atsId Aspire.Hosting.Kubernetes.KubernetesResource
 */
export class KubernetesResource {
  readonly manifests: KubernetesManifestResource[] = [];

  constructor(
    /** The resource's name. @ats */
    readonly name: string,
    /** The environment. @ats */
    readonly parent: KubernetesEnvironmentResource,
  ) {}

  /** Adds an object to the resource's templates, and calls back at once to fill it in. @ats @atsId addManifest */
  async addManifest(
    apiVersion: string,
    kind: string,
    name: string,
    configure?: (manifest: KubernetesManifestResource) => Promise<void>,
  ): Promise<KubernetesManifestResource> {
    const manifest = new KubernetesManifestResource(
      checked("apiVersion", apiVersion, API_VERSION),
      checked("kind", kind, KIND),
      checked("name", name, NAME),
    );
    await configure?.(manifest);
    this.manifests.push(manifest);
    return manifest;
  }
}

const callbacksOf = resourceSetting((): ((service: KubernetesResource) => Promise<void>)[] => []);

/**
 * Calls back to add objects of your own before the chart is written.
 * @ats @atsTarget builder
 */
export function publishAsKubernetesService<T extends ComputeResource>(
  resource: T,
  configure: (service: KubernetesResource) => Promise<void>,
): T {
  resource.builder.checkEditable();
  callbacksOf(resource).push(configure);
  return resource;
}

export async function addManifests(chart: Chart, resource: Resource): Promise<void> {
  const service = new KubernetesResource(resource.name, chart.environment);
  for (const callback of callbacksOf(resource)) await callback(service);
  for (const { apiVersion, kind, name, namespace, labels, annotations, fields } of service.manifests) {
    for (const [key, value] of labels) {
      if (value === "" || RULES.label.pattern.test(value)) continue;
      warnAbout(
        resource,
        `Kubernetes will refuse the label ${key} of '${name}', which is not ${RULES.label.expected}.`,
      );
    }
    const file = objectName([kind, name, namespace].join("-"));
    const metadata = { name, namespace, labels, annotations };
    chart.add(resource, file, { apiVersion, kind, metadata, ...Object.fromEntries(fields) });
  }
}
