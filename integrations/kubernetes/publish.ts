// Writes a chart's files.

import { UsageError } from "polyhost/ats";
import { warnAbout, type PipelineStepContext, type Resource } from "polyhost/hosting";
import {
  describeEnvironment,
  outputFolderOf,
  publishFiles,
  yamlText,
  type PublishedFile,
} from "polyhost/hosting/publish";
import { addIssuerObject, CertManagerIssuerResource } from "./cert-manager.js";
import { Chart, type ChartAdditions } from "./chart.js";
import { partsOf, type KubernetesEnvironmentResource } from "./environment.js";
import { KubernetesHelmChartResource } from "./external-charts.js";
import { addGatewayObjects } from "./gateway.js";
import { addIngressObject, KubernetesIngressResource } from "./ingress.js";
import { addManifests } from "./manifests.js";
import { objectName, readSetting } from "./names.js";
import { nodePoolsOf } from "./node-pools.js";
import { addClaim, bindingsOf, KubernetesPersistentVolumeResource } from "./persistent-volumes.js";
import { Router } from "./routing.js";
import { serviceTypeOf } from "./services.js";
import { HELPERS, templateText } from "./template.js";
import { addWorkload, SALT_KEY } from "./workloads.js";

/** Helm packs all else in the folder into the chart. The first is where `deploy` writes secrets. */
const IGNORED = ["values.*.yaml", ".env*", ".polyhost-published", "*Dockerfile*", "*.bicep"];

export async function publish(context: PipelineStepContext, chart: Chart): Promise<void> {
  const { environment } = chart;
  const files: PublishedFile[] = [
    { path: "Chart.yaml", content: await yamlText(await metadataOf(environment)) },
    { path: "values.yaml", content: await yamlText(chart.values.published().set(SALT_KEY, "")) },
    { path: ".helmignore", content: IGNORED.map((pattern) => `${pattern}\n`).join("") },
    { path: "templates/_helpers.tpl", content: HELPERS },
  ];
  for (const [path, object] of chart.templates) {
    files.push({ path: `templates/${path}`, content: await templateText(object) });
  }
  const folder = outputFolderOf(context, environment);
  publishFiles(context, folder, "Chart.yaml", files);
  context.summary.add(environment.name, folder);
  for (const { name, reference, version } of partsOf(environment, KubernetesHelmChartResource)) {
    context.summary.add(name, `${reference} ${version}, a chart of its own that is installed first`);
  }
}

export function defaultChartNameOf(environment: KubernetesEnvironmentResource): string {
  // Aspire takes the app's name. Here that is its folder's, which differs between checkouts.
  return objectName(environment.name);
}

async function metadataOf(environment: KubernetesEnvironmentResource): Promise<object> {
  // Chart.yaml is no template, so it can have no placeholders.
  const field = async (name: "name" | "version" | "description", fallback: string) => {
    const setting = environment.helm.settings[name] ?? fallback;
    if (typeof setting === "string" || setting.parameter.value.find() !== undefined) return readSetting(setting);
    warnAbout(environment, `'${setting.parameter.name}' has no value, so the chart's ${name} is '${fallback}'.`);
    return fallback;
  };
  const version = await field("version", "0.1.0");
  return {
    apiVersion: "v2",
    name: await field("name", defaultChartNameOf(environment)),
    version,
    appVersion: version,
    description: await field("description", "Published by polyhost"),
    type: "application",
  };
}

export async function assembleChart(
  environment: KubernetesEnvironmentResource,
  additions: ChartAdditions,
): Promise<Chart> {
  const chart = new Chart(environment, await describeEnvironment(environment), additions);
  for (const setting of Object.values(environment.helm.settings)) chart.require(setting);
  for (const workload of chart.description.workloads) {
    await naming(workload.resource, () => addWorkload(chart, workload));
    await naming(workload.resource, () => addManifests(chart, workload.resource));
  }
  for (const volume of partsOf(environment, KubernetesPersistentVolumeResource)) {
    await naming(volume, () => addVolume(chart, volume));
  }
  for (const router of partsOf(environment, Router)) await naming(router, () => addRouter(chart, router));
  for (const issuer of partsOf(environment, CertManagerIssuerResource)) {
    await naming(issuer, () => addIssuerObject(chart, issuer));
  }
  additions.addObjects?.(chart);
  warnOfUnreachable(chart);
  warnOfUnusedPools(chart);
  return chart;
}

async function naming(resource: Resource, add: () => void | Promise<void>): Promise<void> {
  try {
    await add();
  } catch (error) {
    throw new UsageError(`Cannot publish '${resource.name}': ${(error as Error).message}`, { cause: error });
  }
}

function addVolume(chart: Chart, volume: KubernetesPersistentVolumeResource): void {
  const bindings = chart.description.workloads.flatMap(({ resource }) => bindingsOf(resource));
  if (!bindings.some((binding) => binding.volume === volume)) {
    warnAbout(volume, "Nothing mounts it. Where storage is bound on first use, deploy waits for it in vain.");
  }
  addClaim(chart, volume, volume.claimName, volume);
}

function addRouter(chart: Chart, router: Router): void {
  if (router.backends.length === 0) warnAbout(router, "It has no routes, so it is left out.");
  else if (router instanceof KubernetesIngressResource) addIngressObject(chart, router);
  else addGatewayObjects(chart, router);
}

function warnOfUnreachable({ environment, description }: Chart): void {
  if (serviceTypeOf(environment) !== "ClusterIP") return;
  const endpoints = partsOf(environment, Router).flatMap((router) => router.backends);
  const routed = new Set(endpoints.map(({ resource }) => resource.name));
  for (const { resource, ports } of description.workloads) {
    if (resource === environment.dashboard || routed.has(resource.name) || !ports.some((port) => port.isExternal))
      continue;
    warnAbout(
      resource,
      "Nothing leads to it from outside the cluster. Add an ingress or a gateway, or set defaultServiceType.",
    );
  }
}

function warnOfUnusedPools({ environment, description }: Chart): void {
  const deployed = new Set(description.workloads.map(({ resource }) => resource));
  for (const resource of environment.builder.resources.filter((one) => !deployed.has(one))) {
    if (nodePoolsOf(resource).at(-1)?.environment !== environment) continue;
    warnAbout(resource, `It has no pods in '${environment.name}', so its node pool changes nothing.`);
  }
}
