// The library's entry: everything that apphosts can call. SDKs follow this order, and in Go and Java the first method
// of a name gets the short name for its options. So add at the end.

export { build, DistributedApplication } from "./application.js";
export {
  CommandLineArgsCallbackContext,
  CommandLineArgsEditor,
  withArgs,
  withArgsCallback,
} from "./features/environment/arguments.js";
export { createBuilder } from "./application.js";
export { DistributedApplicationBuilder, DistributedApplicationExecutionContext } from "./core/builder.js";
export { ExecuteCommandContext, UpdateCommandStateContext, withCommand } from "./features/commands/command.js";
export {
  addConnectionString,
  getConnectionProperty,
  withConnectionProperty,
} from "./features/connections/connection-strings.js";
export { EndpointReference, EndpointReferenceExpression } from "./core/endpoint.js";
export {
  excludeFromMcp,
  withChildRelationship,
  withHidden,
  withHiddenOnCompletion,
  withIconName,
  withParentRelationship,
  withRelationship,
} from "./features/display/display.js";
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
export {
  addExternalService,
  ExternalServiceResource,
  withExternalServiceHttpHealthCheck,
} from "./features/connections/external-service.js";
export { addHealthCheck, withHealthCheck, withHttpHealthCheck, withHttpProbe } from "./features/health/health.js";
export { InputsDialogValidationContext, InteractionInputCollection } from "./features/interaction/inputs.js";
export { log, logDebug, logError, LogFacade, Logger, logInformation, logWarning } from "./core/logger.js";
export { withReference, withReferenceEnvironment } from "./features/environment/references.js";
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
export { type ExpressionValue } from "./core/values.js";
export { waitFor, waitForCompletion, waitForStart } from "./features/lifecycle/waits.js";
export { withExplicitStart, withReplicas, withRestartPolicy } from "./features/lifecycle/starting.js";
export { type ComputeResource } from "./core/workload.js";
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
export { createCertificateFile } from "./features/certificates/container-files.js";
export { withHttpCommand, HttpCommandPrepareRequestContext } from "./features/commands/http.js";
export { withProcessCommand, withProcessCommandFactory } from "./features/commands/process.js";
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
export {
  withLifetime,
  withLifetimeOf,
  withParentProcessLifetime,
  withPersistentLifetime,
  withSessionLifetime,
} from "./features/containers/lifetime.js";
export { withBindMount, withVolume } from "./features/containers/mounts.js";
export {
  withDockerfile,
  withDockerfileFactory,
  withDockerfileBuilder,
  addDockerfile,
  addDockerfileFactory,
  addDockerfileBuilder,
  withBuildArg,
  withBuildSecret,
  DockerfileFactoryContext,
  DockerfileBuilderCallbackContext,
} from "./features/containers/build.js";
export {
  dockerfileBuilderArg,
  dockerfileBuilderFrom,
  dockerfileStageArg,
  env,
  workDir,
  dockerfileStageRun,
  runWithMounts,
  dockerfileStageCopy,
  dockerfileStageCopyFrom,
  expose,
  user,
  cmd,
  entrypoint,
  comment,
  emptyLine,
  DockerfileBuilder,
  DockerfileStage,
} from "./features/containers/dockerfile.js";
export {
  createFile,
  createDirectory,
  withContainerFilesCallback,
  withContainerFiles,
  ContainerFileSystemItem,
  ContainerFileSystemCallbackContext,
} from "./features/containers/files.js";
export { addCustomResource, CustomResource } from "./features/lifecycle/starting.js";
export {
  createProjectResourceOptions,
  ProjectResourceOptions,
  addProject,
  addCSharpApp,
  withEndpointsInEnvironment,
  disableForwardedHeaders,
  ProjectResource,
  CSharpAppResource,
} from "./features/dotnet/project.js";
export {
  addDotnetTool,
  withToolPackage,
  withToolVersion,
  withToolPrerelease,
  withToolSource,
  withToolIgnoreExistingFeeds,
  withToolIgnoreFailedSources,
  DotnetToolResource,
} from "./features/dotnet/tool.js";
export {
  withEndpointCallback,
  withHttpEndpointCallback,
  withHttpsEndpointCallback,
  EndpointUpdateContext,
} from "./features/endpoints/callbacks.js";
export {
  onInitializeResource,
  onResourceEndpointsAllocated,
  onConnectionStringAvailable,
  onBeforeResourceStarted,
  onResourceReady,
  onResourceStopped,
  subscribeBeforeStart,
  subscribeAfterResourcesCreated,
  BeforeStartEvent,
  InitializeResourceEvent,
  ResourceEndpointsAllocatedEvent,
  ConnectionStringAvailableEvent,
  BeforeResourceStartedEvent,
  ResourceReadyEvent,
  AfterResourcesCreatedEvent,
  ResourceStoppedEvent,
} from "./core/events.js";
export { uriEncoded, ReferenceExpression, ReferenceExpressionBuilder } from "./core/expression.js";
export {
  InteractionLoadingInput,
  InteractionInputLoadContext,
  InteractionInputBuilder,
} from "./features/interaction/input-builder.js";
export { addParameterWithValue, withEnvironmentParameter, withServiceReference } from "./aspire/older-names.js";
export {
  addParameter,
  addParameterFromConfiguration,
  addParameterWithGeneratedValue,
  withDescription,
  withCustomInput,
  ParameterResource,
} from "./features/parameters/parameters.js";
export {
  withRequiredCommand,
  withRequiredCommandValidation,
  RequiredCommandValidationResult,
  RequiredCommandValidationContext,
} from "./features/processes/required-commands.js";
export {
  excludeFromManifest,
  publishAsConnectionString,
  publishAsContainer,
} from "./features/publishing/publish-options.js";
export { publishAsDockerFile } from "./features/images/published-image.js";
export { publishProjectAsDockerFileWithConfigure } from "./features/dotnet/project.js";
export { withComputeEnvironment, type ComputeEnvironmentResource } from "./publish/targets/environment.js";
export {
  clearContainerFilesSources,
  dockerfileBuilderAddContainerFilesStages,
  dockerfileStageAddContainerFiles,
  publishWithContainerFilesFromResource,
  withContainerFilesSource,
  type ContainerFilesDestinationResource,
  type ResourceWithContainerFiles,
} from "./features/images/copies.js";
export { addContainerRegistry, ContainerRegistryResource, withContainerRegistry } from "./publish/targets/registry.js";
export { PipelineStep, WellKnownPipelineSteps, WellKnownPipelineTags } from "./core/pipeline.js";
export {
  generateArchitectureDiagramOnPublish,
  withArchitectureDiagramNodeDetails,
  excludeFromArchitectureDiagram,
} from "./publish/diagram.js";
export { subscribeBeforePublish, subscribeAfterPublish, BeforePublishEvent, AfterPublishEvent } from "./core/events.js";
export {
  withContainerBuildOptions,
  withImagePushOptions,
  withRemoteImageName,
  withRemoteImageTag,
  withDockerfileBaseImage,
} from "./features/images/options.js";
export { withBuildProperty } from "./features/dotnet/project.js";
export {
  ContainerBuildOptionsCallbackContext,
  ContainerImagePushOptions,
  ContainerImagePushOptionsCallbackContext,
} from "./features/images/options.js";
export { PipelineContext, PipelineStepContext } from "./core/step-context.js";
export {
  addStep,
  configure,
  disableBuildOnlyContainerValidation,
  withPipelineStepFactory,
  withPipelineConfiguration,
  DistributedApplicationPipeline,
  PipelineEditor,
  PipelineConfigurationContext,
} from "./core/pipeline.js";
export {
  addMarkdown,
  logStep,
  logStepMarkdown,
  completeStep,
  completeStepMarkdown,
  createTask,
  createMarkdownTask,
  updateTask,
  updateTaskMarkdown,
  completeTask,
  completeTaskMarkdown,
  ReportingStep,
  ReportingTask,
  PipelineSummary,
} from "./core/step-context.js";
export { ContainerImageReference, ContainerMountAnnotation } from "./publish/targets/description.js";
export { getResourceCommandService, executeCommandAsync, ResourceCommandService } from "./aspire/services.js";
export {
  getConfiguration,
  getConfigValue,
  getConnectionString,
  getSection,
  getChildren,
  exists,
  Configuration,
  ConfigurationSection,
} from "./aspire/configuration.js";
export { isEnvironment, isDevelopment, isStaging, isProduction } from "./aspire/services.js";
export { HostEnvironment } from "./core/services.js";
export {
  createExecutionConfiguration,
  withArgumentsConfig,
  withEnvironmentVariablesConfig,
  withCertificateTrustConfig,
  withHttpsCertificateConfig,
  buildExecutionConfiguration,
  ExecutionConfigurationBuilder,
  getEnvironmentVariables,
  getArguments,
  getCertificateTrustData,
  getHttpsCertificateData,
  ExecutionConfigurationResult,
} from "./aspire/execution-configuration.js";
export {
  createTextInput,
  createSecretInput,
  createBooleanInput,
  createNumberInput,
  createFileInput,
  createChoiceInput,
  getInteractionService,
  isAvailable,
  promptConfirmation,
  promptMessageBox,
  promptNotification,
  promptProgress,
  promptInputs,
  promptInput,
  InteractionService,
  ProgressContext,
  InputsInteractionResult,
} from "./aspire/interaction.js";
export {
  getLoggerFactory,
  getResourceLoggerService,
  createLogger,
  completeLog,
  completeLogByName,
  LoggerFactory,
  ResourceLoggerService,
  getResources,
  findResourceByName,
} from "./aspire/services.js";
export { DistributedApplicationModel } from "./core/services.js";
export {
  tryGetResourceState,
  publishResourceUpdate,
  waitForResourceStates,
  waitForResourceState,
  waitForResourceHealthy,
  waitForDependencies,
} from "./aspire/notifications.js";
export { ResourceNotificationService } from "./core/services.js";
export { getDistributedApplicationModel, getResourceNotificationService, getEventing } from "./aspire/services.js";
export { ServiceProvider } from "./core/services.js";
export { getAspireStore, getFileNameWithContent, AspireStore } from "./aspire/services.js";
export {
  addEventingSubscriber,
  tryAddEventingSubscriber,
  EventingSubscriberRegistrationContext,
} from "./aspire/subscribers.js";
export { getUserSecretsManager, getOrSetSecret, saveStateJson } from "./aspire/configuration.js";
export { UserSecretsManager } from "./core/services.js";
