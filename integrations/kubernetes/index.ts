// Aspire.Hosting.Kubernetes

export { addKubernetesEnvironment } from "./steps.js";
export * from "./cert-manager.js";
export * from "./environment.js";
export * from "./external-charts.js";
export * from "./gateway.js";
export { HelmChartOptions } from "./helm-options.js";
export * from "./ingress.js";
export * from "./manifests.js";
export * from "./node-pools.js";
export * from "./persistent-volumes.js";
