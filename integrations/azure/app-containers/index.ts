// Aspire.Hosting.Azure.AppContainers

export {
  configureContainerAppScale,
  configureCustomDomain,
  ContainerApp,
  ContainerAppJob,
  publishAsAzureContainerAppJob,
  publishAsScheduledAzureContainerAppJob,
  publishContainerAsAzureContainerApp,
  publishExecutableAsAzureContainerApp,
  publishProjectAsAzureContainerApp,
} from "./customising.js";
export * from "./environment.js";
