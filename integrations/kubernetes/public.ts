// `polyhost/kubernetes`: what the integration of a managed cluster, such as AKS, imports.
// Every name here is promised for good. docs/extend/publish-target.md says what each is for.

// The environment, and the steps that install its chart.
export { HelmEnvironment } from "./environment.js";
export { addHelmSteps } from "./steps.js";

// Objects of your own in the chart.
export type { Chart, PodAccount } from "./chart.js";
export { checkIsPartOf, ClusterPart, partsOf } from "./environment.js";
export { objectName } from "./names.js";
export type { Router } from "./routing.js";
export { HelmExpression } from "./template.js";

// What apphosts can do with any cluster.
export {
  addCertManager,
  addGateway,
  addHelmChart,
  addIngress,
  addPersistentVolume,
  KubernetesNodePoolResource,
  withDashboard,
  withHelm,
  type CertManagerResource,
  type HelmChartOptions,
  type KubernetesGatewayResource,
  type KubernetesHelmChartResource,
  type KubernetesIngressResource,
  type KubernetesPersistentVolumeResource,
} from "./index.js";
