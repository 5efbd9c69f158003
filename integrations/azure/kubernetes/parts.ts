// What a plain Kubernetes environment can do, for this one.

import * as k8s from "../../kubernetes/index.js";
import type { AzureKubernetesEnvironmentResource } from "./environment.js";

/** Adds an Ingress. @ats */
export function addIngress(builder: AzureKubernetesEnvironmentResource, name: string): k8s.KubernetesIngressResource {
  return k8s.addIngress(builder, name);
}

/** Adds a Gateway. @ats */
export function addGateway(builder: AzureKubernetesEnvironmentResource, name: string): k8s.KubernetesGatewayResource {
  return k8s.addGateway(builder, name);
}

/** Adds a claim on storage, which by default is a managed disk. @ats */
export function addPersistentVolume(
  builder: AzureKubernetesEnvironmentResource,
  name: string,
): k8s.KubernetesPersistentVolumeResource {
  return k8s.addPersistentVolume(builder, name);
}

/** Has `deploy` install a chart before the app's. @ats */
export function addHelmChart(
  builder: AzureKubernetesEnvironmentResource,
  name: string,
  chartReference: string,
  chartVersion: string,
): k8s.KubernetesHelmChartResource {
  return k8s.addHelmChart(builder, name, chartReference, chartVersion);
}

/** Has `deploy` install cert-manager, and `destroy` remove it. @ats */
export function addCertManager(
  builder: AzureKubernetesEnvironmentResource,
  name: string,
  chartVersion?: string,
): k8s.CertManagerResource {
  return k8s.addCertManager(builder, name, chartVersion);
}

/**
 * Calls back at once, to name the chart, its release and its namespace.
 * @ats
 * @atsName withHelm
 */
export async function withClusterHelm(
  builder: AzureKubernetesEnvironmentResource,
  configure?: (helm: k8s.HelmChartOptions) => Promise<void>,
): Promise<AzureKubernetesEnvironmentResource> {
  await k8s.withHelm(builder, configure);
  return builder;
}

/**
 * Says whether the dashboard is deployed.
 * @ats
 * @atsName withDashboard
 */
export function withClusterDashboard(
  builder: AzureKubernetesEnvironmentResource,
  enabled = true,
): AzureKubernetesEnvironmentResource {
  k8s.withDashboard(builder, enabled);
  return builder;
}
