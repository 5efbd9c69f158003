// The library's entry: everything that apphosts can call.

export { build, DistributedApplication } from "./application.js";
export {
  CommandLineArgsCallbackContext,
  CommandLineArgsEditor,
  withArgs,
  withArgsCallback,
} from "./features/environment/arguments.js";
export {
  createBuilder,
  DistributedApplicationBuilder,
  DistributedApplicationExecutionContext,
} from "./core/builder.js";
export * from "./library.js";
export { ExecuteCommandContext, UpdateCommandStateContext, withCommand } from "./features/commands/command.js";
export * from "./features/commands/http.js";
export * from "./features/commands/process.js";
export {
  addConnectionString,
  getConnectionProperty,
  withConnectionProperty,
} from "./features/connections/connection-strings.js";
export { EndpointReference, EndpointReferenceExpression } from "./core/endpoint.js";
export * from "./library.js";
export * from "./features/lifecycle/custom.js";
export {
  excludeFromMcp,
  withChildRelationship,
  withHidden,
  withHiddenOnCompletion,
  withIconName,
  withParentRelationship,
  withRelationship,
} from "./features/display/display.js";
export * from "./library.js";
export * from "./features/endpoints/callbacks.js";
export {
  asHttp2Service,
  getEndpoint,
  withEndpoint,
  withEndpointProxySupport,
  withExternalHttpEndpoints,
  withHttpEndpoint,
  withHttpsEndpoint,
} from "./features/endpoints/endpoints.js";
export { DistributedApplicationEventing, DistributedApplicationEventSubscription } from "./core/eventing.js";
export * from "./core/events.js";
export {
  EnvironmentCallbackContext,
  EnvironmentEditor,
  withEnvironment,
  withEnvironmentCallback,
} from "./features/environment/variables.js";
export {
  addExecutable,
  ExecutableResource,
  withExecutableCommand,
  withWorkingDirectory,
} from "./features/processes/executable.js";
export * from "./core/expression.js";
export {
  addExternalService,
  ExternalServiceResource,
  withExternalServiceHttpHealthCheck,
} from "./features/connections/external-service.js";
export { addHealthCheck, withHealthCheck, withHttpHealthCheck, withHttpProbe } from "./features/health/health.js";
export { InputsDialogValidationContext, InteractionInputCollection } from "./features/interaction/inputs.js";
export { log, logDebug, logError, LogFacade, Logger, logInformation, logWarning } from "./core/logger.js";
export * from "./features/interaction/input-builder.js";
export * from "./aspire/older-names.js";
export * from "./features/parameters/parameters.js";
export { withReference, withReferenceEnvironment } from "./features/environment/references.js";
export * from "./features/processes/required-commands.js";
export {
  getResourceName,
  type Resource,
  type ResourceWithArgs,
  type ResourceWithConnectionString,
  type ResourceWithEndpoints,
  type ResourceWithEnvironment,
  type ResourceWithWaitSupport,
} from "./core/resource.js";
export {
  ResourceUrlsCallbackContext,
  ResourceUrlsEditor,
  withMcpServer,
  withUrl,
  withUrlForEndpoint,
  withUrls,
} from "./features/display/urls.js";
export { withOtlpExporter } from "./features/environment/telemetry.js";
export { withTerminal } from "./features/processes/terminal.js";
export type { ExpressionValue } from "./core/values.js";
export { waitFor, waitForCompletion, waitForStart } from "./features/lifecycle/waits.js";
export { withExplicitStart, withReplicas, withRestartPolicy, type ComputeResource } from "./core/workload.js";
export * from "./library.js";
export * from "./aspire/commands.js";
export * from "./aspire/configuration.js";
export * from "./core/services.js";
export * from "./aspire/execution-configuration.js";
export * from "./aspire/execution-result.js";
export * from "./aspire/interaction-inputs.js";
export * from "./aspire/interaction.js";
export * from "./aspire/logging.js";
export * from "./core/services.js";
export * from "./aspire/notifications.js";
export * from "./core/services.js";
export * from "./aspire/store.js";
export * from "./aspire/subscribers.js";
export * from "./aspire/user-secrets.js";

export * from "./features/containers/build.js";
export {
  addContainer,
  ContainerResource,
  withContainerName,
  withContainerNetworkAlias,
  withContainerRuntimeArgs,
  withEntrypoint,
  withImage,
  withImagePullPolicy,
  withImageRegistry,
  withImageSHA256,
  withImageTag,
} from "./features/containers/container.js";
export * from "./features/containers/dockerfile.js";
export * from "./features/containers/files.js";
export {
  withLifetime,
  withLifetimeOf,
  withParentProcessLifetime,
  withPersistentLifetime,
  withSessionLifetime,
} from "./features/containers/lifetime.js";
export { withBindMount, withVolume } from "./features/containers/mounts.js";

export * from "./features/certificates/container-files.js";
export {
  HttpsCertificateConfigurationCallbackAnnotationContext,
  HttpsEndpointUpdateCallbackContext,
  subscribeHttpsEndpointsUpdate,
  withHttpsCertificateConfiguration,
  withHttpsDeveloperCertificate,
  withoutHttpsCertificate,
} from "./features/certificates/serving.js";
export {
  withCertificateTrustScope,
  withContainerCertificatePaths,
  withDeveloperCertificateTrust,
} from "./features/certificates/trust.js";

export * from "./features/dotnet/options.js";
export * from "./features/dotnet/project.js";
export * from "./features/dotnet/tool.js";

export {
  excludeFromManifest,
  publishAsConnectionString,
  publishAsContainer,
  publishAsDockerFile,
  publishProjectAsDockerFileWithConfigure,
} from "./features/images/published-image.js";
export * from "./publish/diagram.js";
export { withComputeEnvironment, type ComputeEnvironmentResource } from "./publish/targets/environment.js";
export * from "./core/events.js";
export {
  clearContainerFilesSources,
  dockerfileBuilderAddContainerFilesStages,
  dockerfileStageAddContainerFiles,
  publishWithContainerFilesFromResource,
  withContainerFilesSource,
  type ContainerFilesDestinationResource,
  type ResourceWithContainerFiles,
} from "./features/images/copies.js";
export * from "./features/images/options.js";
export { addContainerRegistry, ContainerRegistryResource, withContainerRegistry } from "./publish/targets/registry.js";
export * from "./core/step-context.js";
export * from "./core/pipeline.js";
export * from "./core/step-context.js";
export { PipelineStep, WellKnownPipelineSteps, WellKnownPipelineTags } from "./core/pipeline.js";
export * from "./publish/targets/description.js";
