// A chart while it is put together: its objects, by the template that each is in, and its values.

import { UsageError } from "polyhost/ats";
import type { Resource } from "polyhost/hosting";
import type { EnvironmentDescription } from "polyhost/hosting/publish";
import type { KubernetesEnvironmentResource } from "./environment.js";
import { labelValue, type Setting } from "./names.js";
import { HelmExpression, type Text } from "./template.js";
import { ChartValues } from "./values.js";

export interface KubernetesObject {
  apiVersion: string;
  kind: string;
  metadata: { name: Text; namespace?: string; labels?: Map<string, Text>; annotations?: Map<string, Text> };
  [field: string]: unknown;
}

/** An object's labels, which also select a workload's pods. */
export function labelsOf(owner: Resource): Map<string, Text> {
  return new Map<string, Text>([
    ["app.kubernetes.io/name", new HelmExpression(".Chart.Name")],
    ["app.kubernetes.io/component", labelValue(owner.name)],
    ["app.kubernetes.io/instance", new HelmExpression(".Release.Name")],
  ]);
}

/** Who a workload's pods run as. */
export interface PodAccount {
  name: string;
  /** The path of the ServiceAccount's template. */
  template: string;
  podLabels: Map<string, Text>;
}

/** What one provider's clusters need in a chart. */
export interface ChartAdditions {
  addAccount?(chart: Chart, resource: Resource): PodAccount | undefined;
  addObjects?(chart: Chart): void;
}

export class Chart {
  readonly values = new ChartValues();
  /** The chart's objects, by their paths under `templates/`. */
  readonly templates = new Map<string, KubernetesObject>();
  /** The settings that are parameters, which `deploy` checks before it changes anything. */
  readonly openSettings: Setting[] = [];
  /** The resources that mount each named volume. */
  readonly volumeUsers = new Map<string, Resource[]>();
  readonly #owners = new Map<string, Resource>();

  constructor(
    readonly environment: KubernetesEnvironmentResource,
    readonly description: EnvironmentDescription,
    readonly additions: ChartAdditions,
  ) {
    for (const workload of description.workloads) {
      for (const mount of workload.mounts) {
        if (mount.type !== "volume" || mount.name === undefined) continue;
        const users = this.volumeUsers.get(mount.name) ?? [];
        users.push(workload.resource);
        this.volumeUsers.set(mount.name, users);
      }
    }
  }

  /** Labels the object as its owner's, and gives the path of its template. */
  add(owner: Resource, file: string, object: KubernetesObject): string {
    const { kind, metadata } = object;
    const name = typeof metadata.name === "string" ? metadata.name : metadata.name.code;
    const path = `${owner.name}/${file}.yaml`;
    const identity = [kind, metadata.namespace, name].join("/");
    const other = this.#owners.get(identity);
    if (other) throw new UsageError(`The ${kind} '${name}' is already one of '${other.name}'. Rename one.`);
    if (this.templates.has(path)) throw new UsageError(`Two of its objects would be in templates/${path}. Rename one.`);
    this.#owners.set(identity, owner);
    const labels = new Map([...labelsOf(owner), ...(metadata.labels ?? [])]);
    this.templates.set(path, { ...object, metadata: { ...metadata, labels } });
    return path;
  }

  /** Has `deploy` find the setting's value, along with those of the workloads' parameters. */
  require(setting: Setting | undefined): void {
    if (typeof setting !== "object") return;
    this.openSettings.push(setting);
    this.description.lower(setting.parameter);
  }

  textOf(owner: Resource, setting: Setting | HelmExpression): Text {
    if (typeof setting === "string" || setting instanceof HelmExpression) return setting;
    this.require(setting);
    return this.values.expressionOf(owner, "parameters", this.description.lower(setting.parameter));
  }

  textsOf(owner: Resource, settings: ReadonlyMap<string, Setting | HelmExpression>): Map<string, Text> {
    return new Map([...settings].map(([key, setting]) => [key, this.textOf(owner, setting)]));
  }
}
