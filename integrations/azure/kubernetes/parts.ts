// What a plain Kubernetes environment can do, for this one.

import * as k8s from "polyhost/kubernetes";
import type { AzureKubernetesEnvironmentResource } from "./environment.js";

/** Adds an Ingress. @ats @atsTarget builder */
export function addIngress(resource: AzureKubernetesEnvironmentResource, name: string): k8s.KubernetesIngressResource {
  return k8s.addIngress(resource, name);
}

/** Adds a Gateway. @ats @atsTarget builder */
export function addGateway(resource: AzureKubernetesEnvironmentResource, name: string): k8s.KubernetesGatewayResource {
  return k8s.addGateway(resource, name);
}

/** Adds a claim on storage, which by default is a managed disk. @ats @atsTarget builder */
export function addPersistentVolume(
  resource: AzureKubernetesEnvironmentResource,
  name: string,
): k8s.KubernetesPersistentVolumeResource {
  return k8s.addPersistentVolume(resource, name);
}

/** Has `deploy` install a chart before the app's. @ats @atsTarget builder */
export function addHelmChart(
  resource: AzureKubernetesEnvironmentResource,
  name: string,
  chartReference: string,
  chartVersion: string,
): k8s.KubernetesHelmChartResource {
  return k8s.addHelmChart(resource, name, chartReference, chartVersion);
}

/** Has `deploy` install cert-manager, and `destroy` remove it. @ats @atsTarget builder */
export function addCertManager(
  resource: AzureKubernetesEnvironmentResource,
  name: string,
  chartVersion?: string,
): k8s.CertManagerResource {
  return k8s.addCertManager(resource, name, chartVersion);
}

/**
 * Calls back at once, to name the chart, its release and its namespace.
 * @ats @atsTarget builder
 * @atsName withHelm
 */
export async function withClusterHelm(
  resource: AzureKubernetesEnvironmentResource,
  configure?: (helm: k8s.HelmChartOptions) => Promise<void>,
): Promise<AzureKubernetesEnvironmentResource> {
  await k8s.withHelm(resource, configure);
  return resource;
}

/**
 * Says whether the dashboard is deployed.
 * @ats @atsTarget builder
 * @atsName withDashboard
 */
export function withClusterDashboard(
  resource: AzureKubernetesEnvironmentResource,
  enabled = true,
): AzureKubernetesEnvironmentResource {
  k8s.withDashboard(resource, enabled);
  return resource;
}
