// `polyhost/hosting`: what an integration imports. A publish target also imports `polyhost/hosting/publish`.
// Every name here is promised for good. docs/extend/integration.md says what each is for.

// All that an apphost can call. The functions named next replace their namesakes, and also take an options object.
export * from "./library.js";
export {
  addDockerfile,
  addParameter,
  addParameterWithGeneratedValue,
  addStep,
  createCertificateFile,
  createDirectory,
  createFile,
  publishResourceUpdate,
  withContainerCertificatePaths,
  withDockerfile,
  withDockerfileBaseImage,
  withEndpoint,
  withExternalServiceHttpHealthCheck,
  withHiddenOnCompletion,
  withHttpEndpoint,
  withHttpEndpointCallback,
  withHttpHealthCheck,
  withHttpProbe,
  withHttpsEndpoint,
  withHttpsEndpointCallback,
  withMcpServer,
  withPipelineStepFactory,
  withReference,
  withRestartPolicy,
  withVolume,
} from "./options.js";

// Resources, and the data that an integration keeps about them.
export { BaseResource, checkEditable, guardProperties, hasConnectionString } from "./core/resource.js";
export { appSetting, appState, resourceSetting, resourceState } from "./core/slots.js";
export { isHidden, referencesOf, relationshipsOf } from "./features/display/display.js";

// Values and connection strings.
export type { Term } from "./core/values.js";
export { connectionValue, expression, propertiesOf, type Slot } from "./features/data-services/data-services.js";
export { generatedPassword } from "./features/parameters/parameters.js";

// Data services.
export {
  defineDataService,
  type DataService,
  type WithDataBindMount,
  type WithDataVolume,
  type WithHostPort,
  type WithPassword,
} from "./features/data-services/define.js";
export { defineRedisLike, type WithPersistence } from "./features/data-services/redis-like.js";
export {
  addChild,
  resourcesOf,
  setHostPort,
  withCompanion,
  type Companion,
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

// Health checks and logs.
export { dashboardLink } from "./core/host.js";
export { loggerOf, warnAbout } from "./core/logger.js";
export type { Status } from "./core/status.js";
export { withCommandHealthCheck, withProtocolHealthCheck, type Exchange } from "./features/health/health.js";

// Containers and certificates.
export type { ContainerEngine, Program } from "../platform/container-engine/engine.js";
export { addCertificateNames } from "./features/certificates/settings.js";
export { dataVolumeName } from "./features/containers/mounts.js";
export { runInContainer } from "./features/containers/engine.js";
export { formatImage } from "./features/containers/image.js";
export {
  forwardContainerPorts,
  type OpenForwards,
  type PortForward,
  type PortForwarder,
} from "./run/containers/port-forwarders.js";
export { developmentCertificateText, findContainerEngine, startProgram } from "./run/for-integrations.js";

// Apps in a language: their installers, and their images.
export type { HttpClient } from "./features/images/recipes.js";
export { baseImagesOf } from "./features/images/options.js";
export {
  publishAsImage,
  type BuildStage,
  type ImageContext,
  type ImageRecipe,
  type RuntimeStage,
} from "./features/images/recipes.js";
export { addSetupStep, requirePath, type SetupStep } from "./features/processes/setup.js";

// Files and programs on this machine.
export { replaceFile } from "../platform/files.js";
export { lastingPrivateFile, withPrivateFiles } from "../platform/private-files.js";
export { findProgram, shellLine } from "../platform/processes.js";

// The enums and the data types that the library's functions take and give.
export type { CreateBuilderOptions } from "./application.js";
export type {
  CertificateTrustExecutionConfigurationContext,
  CertificateTrustExecutionConfigurationExportData,
  HttpsCertificateExecutionConfigurationContext,
  HttpsCertificateExecutionConfigurationExportData,
  HttpsCertificateInfo,
} from "./aspire/execution-configuration.js";
export type {
  CreateInteractionInputOptions,
  BoolInteractionResult,
  InputInteractionResult,
  InteractionInputsDialogOptions,
  InteractionMessageBoxOptions,
  InteractionNotificationOptions,
  InteractionProgressOptions,
} from "./aspire/interaction.js";
export type { ResourceEventDto } from "./aspire/notifications.js";
export { DistributedApplicationOperation } from "./core/builder.js";
export { EndpointProperty, ProtocolType } from "./core/endpoint.js";
export { ProbeType, type HealthCheckResult } from "./core/health.js";
export {
  InputType,
  MessageIntent,
  type InteractionInput,
  type InteractionInputFile,
  type InteractionInputOption,
} from "./core/interactor.js";
export { HealthStatus } from "./core/status.js";
export { RestartPolicy, WaitBehavior, type ReferenceEnvironmentInjectionOptions } from "./core/workload.js";
export { CertificateTrustScope } from "./features/certificates/settings.js";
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
export type {
  ProcessCommandExportOptions,
  ProcessCommandResultExportOptions,
  ProcessCommandSpecExportData,
} from "./features/commands/process.js";
export { ImagePullPolicy, type AddContainerOptions } from "./features/containers/container.js";
export type { ContainerFilesOptions } from "./features/containers/files.js";
export { ContainerLifetime } from "./features/containers/lifetime.js";
export { IconVariant } from "./features/display/display.js";
export { UrlDisplayLocation, type ResourceUrlAnnotation } from "./features/display/urls.js";
export { OtlpProtocol } from "./features/environment/telemetry.js";
export { ContainerImageDestination, ContainerImageFormat, ContainerTargetPlatform } from "./features/images/options.js";
export type { DynamicLoadingOptions, InteractionChoiceOption } from "./features/interaction/input-builder.js";
export type { ParameterCustomInputOptions } from "./features/parameters/parameters.js";
export type { GenerateParameterDefault } from "./features/parameters/passwords.js";
export { ArchitectureDiagramDirection, type ArchitectureDiagramOptions } from "./publish/diagram.js";
export { ContainerMountType } from "./publish/targets/description.js";

export * from "./deprecated.js";
