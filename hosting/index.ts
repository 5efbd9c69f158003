// `polyhost/hosting`: what a library that builds on the hosting library imports. It can do all that an apphost can.

export * from "./library.js";
export { EndpointProperty, ProtocolType } from "./core/endpoint.js";
export { WaitBehavior } from "./features/lifecycle/waits.js";
export { IconVariant } from "./features/display/display.js";
export { ProbeType } from "./features/health/health.js";
export { HealthStatus } from "./core/status.js";
export { UrlDisplayLocation } from "./features/display/urls.js";
export { RestartPolicy } from "./core/workload.js";
export { CommandResultFormat, ResourceCommandState, ResourceCommandVisibility } from "./features/commands/command.js";
export { InputType } from "./features/interaction/inputs.js";
export { MessageIntent } from "./core/interactor.js";
export { generatedPassword } from "./features/parameters/parameters.js";
export { ImagePullPolicy } from "./features/containers/container.js";
export { ContainerLifetime } from "./features/containers/lifetime.js";
export { dashboardLink } from "./core/host.js";
export { OtlpProtocol } from "./features/environment/telemetry.js";
export { CertificateTrustScope } from "./features/certificates/settings.js";
export { addSetupStep, requirePath, type SetupStep } from "./features/processes/setup.js";
export { replaceFile } from "../platform/files.js";
export { findProgram } from "../platform/processes.js";
export { runInContainer, withCommandHealthCheck } from "./features/health/in-container.js";
export * from "./features/data-services/data-services.js";
export * from "./features/data-services/servers.js";
export { BaseResource, checkEditable, guardProperties, hasConnectionString } from "./core/resource.js";
export { withProtocolHealthCheck, type Exchange } from "./features/health/protocol-health.js";
export { formatImage } from "./features/containers/image.js";
export { isHidden, relationshipsOf } from "./features/display/display.js";
export * from "./run/for-integrations.js";
export {
  forwardContainerPorts,
  type OpenForwards,
  type PortForward,
  type PortForwarder,
} from "./run/containers/port-forwarders.js";
export * from "./publish/for-targets.js";

// What the functions above take and give, so that a library can name it, as its declaration files have to.
export { DistributedApplicationOperation, type CreateBuilderOptions } from "./core/builder.js";
export type {
  CommandOptions,
  CommandProgressOptions,
  CommandResultData,
  ExecuteCommandResult,
  UpdateCommandStateResourceSnapshot,
} from "./features/commands/command.js";
export type { AddContainerOptions } from "./features/containers/container.js";
export type { HealthCheckResult } from "./features/health/health.js";
export type { InteractionInput, InteractionInputFile, InteractionInputOption } from "./features/interaction/inputs.js";
export type { ReferenceEnvironmentInjectionOptions } from "./features/environment/references.js";
export type { GenerateParameterDefault } from "./features/parameters/passwords.js";
export type { Status } from "./core/status.js";
export type { ResourceUrlAnnotation } from "./features/display/urls.js";
export type { Term } from "./core/values.js";
export { addCertificateNames } from "./features/certificates/settings.js";
export { developmentCertificateText } from "./run/for-integrations.js";
