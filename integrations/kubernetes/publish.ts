// Writes a chart's files.

import { warnAbout, type PipelineStepContext } from "polyhost/hosting";
import { outputFolderOf, publishFiles, yamlText, type PublishedFile } from "polyhost/hosting/publish";
import type { Chart } from "./chart.js";
import { partsOf, type KubernetesEnvironmentResource } from "./environment.js";
import { KubernetesHelmChartResource } from "./external-charts.js";
import { objectName } from "./names.js";
import { readSetting } from "./settings.js";
import { HELPERS, templateText } from "./template.js";
import { SALT_KEY } from "./workloads.js";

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
