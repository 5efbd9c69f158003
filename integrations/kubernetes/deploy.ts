// Fills in a published chart's values, installs it, and removes it again.

import { randomBytes } from "node:crypto";
import { join } from "node:path";
import type { PipelineStepContext } from "polyhost/hosting";
import { deploymentStateOf, outputFolderOf, publishFiles, yamlText } from "polyhost/hosting/publish";
import type { Chart } from "./chart.js";
import type { KubernetesEnvironmentResource } from "./environment.js";
import { shown, TrackedRelease } from "./helm.js";
import { objectName, readSetting, RELEASE_LENGTH } from "./names.js";
import { defaultChartNameOf } from "./publish.js";
import { SALT_KEY } from "./workloads.js";

function valuesFileOf({ name }: KubernetesEnvironmentResource): string {
  return `values.${name}.yaml`;
}

function stateKeyOf({ name }: KubernetesEnvironmentResource): string {
  return `Helm:${name}`;
}

export async function prepare(context: PipelineStepContext, chart: Chart): Promise<void> {
  const { environment } = chart;
  for (const setting of chart.openSettings) await readSetting(setting);
  const saltKey = `${stateKeyOf(environment)}:ChecksumSalt`;
  const salt = await deploymentStateOf(context).getOrSet(saltKey, randomBytes(16).toString("hex"));
  const content = await yamlText((await chart.values.resolved()).set(SALT_KEY, salt));
  const path = valuesFileOf(environment);
  publishFiles(context, outputFolderOf(context, environment), path, [{ path, content, isPrivate: true }]);
}

export async function install(context: PipelineStepContext, environment: KubernetesEnvironmentResource): Promise<void> {
  const { settings } = environment.helm;
  const stage = environment.builder.environment.environmentName;
  const release = {
    name: await readSetting(settings.release ?? objectName(stage, "", RELEASE_LENGTH)),
    namespace: await readSetting(settings.namespace ?? "default"),
    chart: await readSetting(settings.name ?? defaultChartNameOf(environment)),
  };
  const folder = outputFolderOf(context, environment);
  // Helm reads this option as a line of CSV.
  const values = `--values="${join(folder, valuesFileOf(environment)).replaceAll('"', '""')}"`;
  await new TrackedRelease(context, environment, stateKeyOf(environment)).install(release, [folder, values]);
  context.summary.add(environment.name, `Installed the release ${shown(release)}.`);
}

export async function uninstall(
  context: PipelineStepContext,
  environment: KubernetesEnvironmentResource,
): Promise<void> {
  const outcome = await new TrackedRelease(context, environment, stateKeyOf(environment)).uninstall();
  context.summary.add(environment.name, outcome);
}
