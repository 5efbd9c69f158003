// `polyhost/hosting`: what a library that builds on the hosting library imports. It can do all that an apphost can.

export * from "./library.js";
export {
  withEndpoint,
  withHttpEndpoint,
  withHttpsEndpoint,
  withHttpEndpointCallback,
  withHttpsEndpointCallback,
  withMcpServer,
  withHttpHealthCheck,
  withExternalServiceHttpHealthCheck,
  withHttpProbe,
  withRestartPolicy,
  withHiddenOnCompletion,
  publishResourceUpdate,
  withReference,
  addParameter,
  addParameterWithGeneratedValue,
  withVolume,
  addDockerfile,
  withDockerfile,
  withDockerfileBaseImage,
  createFile,
  createCertificateFile,
  createDirectory,
  withContainerCertificatePaths,
  addStep,
  withPipelineStepFactory,
} from "./options.js";
export { type CreateBuilderOptions } from "./application.js";
export {
  type CertificateTrustExecutionConfigurationContext,
  type CertificateTrustExecutionConfigurationExportData,
  type HttpsCertificateExecutionConfigurationContext,
  type HttpsCertificateExecutionConfigurationExportData,
  type HttpsCertificateInfo,
} from "./aspire/execution-result.js";
export { type CreateInteractionInputOptions } from "./aspire/interaction-inputs.js";
export {
  type BoolInteractionResult,
  type InputInteractionResult,
  type InteractionInputsDialogOptions,
  type InteractionMessageBoxOptions,
  type InteractionNotificationOptions,
  type InteractionProgressOptions,
} from "./aspire/interaction.js";
export { type ResourceEventDto } from "./aspire/notifications.js";
export { DistributedApplicationOperation } from "./core/builder.js";
export { EndpointProperty, ProtocolType } from "./core/endpoint.js";
export { StartContext } from "./core/events.js";
export { ProbeType, type HealthCheckResult } from "./core/health.js";
export { dashboardLink } from "./core/host.js";
export {
  InputType,
  MessageIntent,
  type InteractionInput,
  type InteractionInputFile,
  type InteractionInputOption,
} from "./core/interactor.js";
export { loggerOf, warnAbout } from "./core/logger.js";
export { type StepAction, type StepOptions } from "./core/pipeline.js";
export { BaseResource, checkEditable, guardProperties, hasConnectionString } from "./core/resource.js";
export { appSetting, appState, resourceSetting, resourceState } from "./core/slots.js";
export { HealthStatus, type Status } from "./core/status.js";
export {
  type ListedStep,
  type Outcome,
  type PipelineEvent,
  type PipelineReporter,
  type PublishedFile,
  type Text,
} from "./core/step-context.js";
export { NotProvisionedError, type Term } from "./core/values.js";
export { RestartPolicy, WaitBehavior, type ReferenceEnvironmentInjectionOptions } from "./core/workload.js";
export { addCertificateNames, CertificateTrustScope } from "./features/certificates/settings.js";
export {
  CommandResultFormat,
  ResourceCommandState,
  ResourceCommandVisibility,
  type CommandOptions,
  type CommandProgressOptions,
  type CommandResultData,
  type ExecuteCommandResult,
  type UpdateCommandStateResourceSnapshot,
} from "./features/commands/command.js";
export {
  HttpCommandResultMode,
  type HttpCommandExportOptions,
  type HttpCommandRequestExportData,
} from "./features/commands/http.js";
export {
  type ProcessCommandExportOptions,
  type ProcessCommandResultExportOptions,
  type ProcessCommandSpecExportData,
} from "./features/commands/process.js";
export { type Build } from "./features/containers/build.js";
export { ImagePullPolicy, type AddContainerOptions } from "./features/containers/container.js";
export { dataVolumeName } from "./features/containers/data-mounts.js";
export { runInContainer } from "./features/containers/exec.js";
export {
  type ContainerFile,
  type ContainerFilesOptions,
  type Defaults,
  type FileStep,
  type Permissions,
} from "./features/containers/files.js";
export { formatImage } from "./features/containers/image.js";
export { ContainerLifetime } from "./features/containers/lifetime.js";
export {
  addChild,
  connectionValue,
  expression,
  propertiesOf,
  resourcesOf,
  setHostPort,
  withCompanion,
  type Companion,
  type Slot,
} from "./features/data-services/data-services.js";
export {
  DatabaseResource,
  databasesOf,
  LoginServerResource,
  PasswordServerResource,
  ServerResource,
  withFirstStartScript,
  type LoginServerOptions,
  type PasswordServerOptions,
  type ServerOptions,
} from "./features/data-services/servers.js";
export { IconVariant, isHidden, referencesOf, relationshipsOf } from "./features/display/display.js";
export { UrlDisplayLocation, type ResourceUrlAnnotation } from "./features/display/urls.js";
export { OtlpProtocol } from "./features/environment/telemetry.js";
export { withCommandHealthCheck } from "./features/health/health.js";
export { withProtocolHealthCheck, type Exchange } from "./features/health/protocol-health.js";
export { type HttpClient } from "./features/images/http-checks.js";
export {
  baseImagesOf,
  ContainerImageDestination,
  ContainerImageFormat,
  ContainerTargetPlatform,
} from "./features/images/options.js";
export {
  publishAsImage,
  type BuildStage,
  type ImageContext,
  type ImageRecipe,
  type RuntimeStage,
} from "./features/images/recipes.js";
export { type DynamicLoadingOptions, type InteractionChoiceOption } from "./features/interaction/input-builder.js";
export { generatedPassword, type ParameterCustomInputOptions } from "./features/parameters/parameters.js";
export { type GenerateParameterDefault } from "./features/parameters/passwords.js";
export { addSetupStep, requirePath, type SetupStep } from "./features/processes/setup.js";
export { isPublished } from "./features/publishing/publish-options.js";
export { describeEnvironment } from "./publish/describe.js";
export { ArchitectureDiagramDirection, type ArchitectureDiagramOptions } from "./publish/diagram.js";
export { containerEngineOf } from "./publish/images/build.js";
export { deployedImageOf } from "./publish/images/names.js";
export { withManifestEntry } from "./publish/manifest.js";
export {
  ContainerMountType,
  type EnvironmentDescription,
  type PublishedMount,
  type PublishedProbe,
  type PublishedWait,
  type PublishedWorkload,
} from "./publish/targets/description.js";
export {
  addForPublishing,
  ComputeEnvironment,
  deployedEnvironmentOf,
  TelemetryDashboard,
  type Address,
} from "./publish/targets/environment.js";
export { deployedPortsOf, type PublishedPort } from "./publish/targets/ports.js";
export { containerRegistryOf, type ContainerRegistry } from "./publish/targets/registry.js";
export {
  confirmDestruction,
  deploymentStateOf,
  outputFolderOf,
  publishFiles,
  runTool,
  startServers,
  type ServersToStart,
  type ToolContext,
  type ToolOptions,
} from "./publish/targets/step-tools.js";
export {
  isSecretValue,
  lowerValue,
  resolveValue,
  textOf,
  type Placeholder,
  type PublishedValue,
} from "./publish/targets/values.js";
export { yamlText } from "./publish/targets/yaml.js";
export {
  forwardContainerPorts,
  type OpenForwards,
  type PortForward,
  type PortForwarder,
} from "./run/containers/port-forwarders.js";
export { developmentCertificateText, findContainerEngine, startProgram } from "./run/for-integrations.js";
export { type ContainerEngine, type Program } from "../platform/container-engine/engine.js";
export { replaceFile } from "../platform/files.js";
export { lastingPrivateFile, withPrivateFiles } from "../platform/private-files.js";
export { findProgram } from "../platform/processes.js";
export { shellLine } from "../platform/shell.js";
