// Other people's charts, which `deploy` installs before the app's.

import { WellKnownPipelineSteps as Steps, type PipelineStepContext } from "polyhost/hosting";
import { addForPublishing } from "polyhost/hosting/publish";
import { ClusterPart, partsOf, type KubernetesEnvironmentResource } from "./environment.js";
import { TrackedRelease } from "./helm.js";
import { checked, objectName, RELEASE_LENGTH, RULES } from "./names.js";

const REFERENCE = { pattern: /^[^-\s]/, expected: "a chart's URL, path, or name in a repository" };
const KEY = { pattern: /^\w(\\\.|[\w./[\]-])*$/, expected: "the key of a value, such as image.tag" };

/**
 * A chart that is installed beside the app's.
 * @ats
 * @atsId Aspire.Hosting.Kubernetes.KubernetesHelmChartResource
 */
export class KubernetesHelmChartResource extends ClusterPart {
  namespace = objectName(this.name);
  releaseName = objectName(this.name, "", RELEASE_LENGTH);
  readonly values = new Map<string, () => string>();
  isDestroyed = false;
  forcesConflicts = false;

  constructor(
    environment: KubernetesEnvironmentResource,
    name: string,
    readonly reference: string,
    readonly version: string,
  ) {
    super(environment, name);
  }
}

function releaseOf(context: PipelineStepContext, { environment, name }: KubernetesHelmChartResource): TrackedRelease {
  return new TrackedRelease(context, environment, `HelmChart:${environment.name}:${name}`);
}

/** `--set` gives booleans and whole numbers their types, but would split text at its commas. */
function valueOption(key: string, value: string): string {
  const isTyped = /^(true|false|null|0|-?[1-9]\d{0,17})$/.test(value);
  return isTyped ? `--set=${key}=${value}` : `--set-json=${key}=${JSON.stringify(value)}`;
}

function install(context: PipelineStepContext, chart: KubernetesHelmChartResource): Promise<void> {
  return releaseOf(context, chart).install({ name: chart.releaseName, namespace: chart.namespace }, [
    chart.reference,
    `--version=${chart.version}`,
    ...(chart.forcesConflicts ? ["--server-side=true", "--force-conflicts"] : []),
    ...[...chart.values].map(([key, value]) => valueOption(key, value())),
  ]);
}

async function uninstall(context: PipelineStepContext, chart: KubernetesHelmChartResource): Promise<void> {
  const kept = "It is left as it is. To have it removed, call withHelmChartDestroy.";
  context.summary.add(chart.name, chart.isDestroyed ? await releaseOf(context, chart).uninstall() : kept);
}

/** A chart may bring the kinds of object that later ones use, so they come in order and go in reverse. */
function addSteps(chart: KubernetesHelmChartResource): void {
  const { name, environment, builder } = chart;
  const earlier = partsOf(environment, KubernetesHelmChartResource).slice(-2, -1);
  builder.pipeline.add(`helm-install-${name}`, {
    description: `Installs the chart ${chart.reference}`,
    action: (context) => install(context, chart),
    dependsOn: [Steps.DeployPrereq, `prepare-${environment.name}`, ...earlier.map((one) => `helm-install-${one.name}`)],
    requiredBy: [`helm-deploy-${environment.name}`],
  });
  builder.pipeline.add(`helm-uninstall-${name}`, {
    description: `Removes the release of ${name}, if it is to go with the app`,
    action: (context) => uninstall(context, chart),
    dependsOn: [Steps.DestroyPrereq, `check-helm-prereqs-${environment.name}`],
    after: [`helm-uninstall-${environment.name}`],
    requiredBy: [`destroy-helm-${environment.name}`, ...earlier.map((one) => `helm-uninstall-${one.name}`)],
  });
}

/**
 * Has `deploy` install a chart before the app's.
 * @param chartReference As `helm install` takes it. A path is relative to the apphost's folder.
 * @ats @atsTarget builder
 */
export function addHelmChart(
  resource: KubernetesEnvironmentResource,
  name: string,
  chartReference: string,
  chartVersion: string,
): KubernetesHelmChartResource {
  checked("chartReference", chartReference, REFERENCE);
  checked("chartVersion", chartVersion, RULES.version);
  const chart = addForPublishing(new KubernetesHelmChartResource(resource, name, chartReference, chartVersion));
  if (resource.builder.executionContext.isPublishMode) addSteps(chart);
  return chart;
}

/**
 * Sets a value of the chart. It goes on Helm's command line, so it is no place for a secret.
 * @param value `true`, `false`, `null` and whole numbers are those. Anything else is text.
 * @ats @atsTarget builder
 */
export function withHelmValue(
  resource: KubernetesHelmChartResource,
  key: string,
  value: string,
): KubernetesHelmChartResource {
  resource.values.set(checked("key", key, KEY), () => value);
  return resource;
}

/**
 * The chart's namespace. By default, the resource's name.
 * @ats @atsTarget builder
 */
export function withHelmChartNamespace(
  resource: KubernetesHelmChartResource,
  namespace: string,
): KubernetesHelmChartResource {
  resource.namespace = checked("namespace", namespace, RULES.namespace);
  return resource;
}

/**
 * The name of the chart's release. By default, the resource's.
 * @ats @atsTarget builder
 */
export function withHelmChartReleaseName(
  resource: KubernetesHelmChartResource,
  releaseName: string,
): KubernetesHelmChartResource {
  resource.releaseName = checked("releaseName", releaseName, RULES.release);
  return resource;
}

/**
 * Has `destroy` remove the chart too. By default it stays, since other apps may use it.
 * @ats @atsTarget builder
 */
export function withHelmChartDestroy(resource: KubernetesHelmChartResource): KubernetesHelmChartResource {
  resource.isDestroyed = true;
  return resource;
}

/**
 * Has an upgrade take back the fields that something else in the cluster has changed.
 * @ats @atsTarget builder
 */
export function withHelmChartForceConflicts(resource: KubernetesHelmChartResource): KubernetesHelmChartResource {
  resource.forcesConflicts = true;
  return resource;
}
