// `polyhost/hosting`: what a library that builds on the hosting library imports. It can do all that an apphost can.

export * from "./library.js";
export { EndpointProperty, ProtocolType } from "./model/endpoint.js";
export { WaitBehavior } from "./model/waits.js";
export { IconVariant } from "./model/display.js";
export { ProbeType } from "./model/health.js";
export { HealthStatus } from "./model/status.js";
export { UrlDisplayLocation } from "./model/urls.js";
export { RestartPolicy } from "./model/workload.js";
export { CommandResultFormat, ResourceCommandState, ResourceCommandVisibility } from "./model/commands/command.js";
export { InputType } from "./model/inputs.js";
export { MessageIntent } from "./model/interaction/interactor.js";
export { generatedPassword } from "./model/settings/generated.js";
export { ImagePullPolicy } from "./model/containers/container.js";
export { ContainerLifetime } from "./model/containers/lifetime.js";
export { dashboardLink } from "./model/dashboard.js";
export { OtlpProtocol } from "./model/telemetry.js";
export { CertificateTrustScope } from "./model/certificates/settings.js";
export { addSetupStep, requirePath, type SetupStep } from "./model/setup.js";
export { replaceFile } from "../platform/files.js";
export { findProgram } from "../platform/processes.js";
export { runInContainer, withCommandHealthCheck } from "./model/containers/exec.js";
export * from "./model/data-services.js";
export * from "./model/servers.js";
export { BaseResource, checkEditable, guardProperties, hasConnectionString } from "./model/resource.js";
export { withProtocolHealthCheck, type Exchange } from "./model/protocol-health.js";
export { formatImage } from "./model/containers/image.js";
export { isHidden, relationshipsOf } from "./model/display.js";
export * from "./run/for-integrations.js";
export {
  forwardContainerPorts,
  type OpenForwards,
  type PortForward,
  type PortForwarder,
} from "./run/port-forwarders.js";
export * from "./publish/for-targets.js";

// What the functions above take and give, so that a library can name it, as its declaration files have to.
export { DistributedApplicationOperation, type CreateBuilderOptions } from "./model/builder.js";
export type {
  CommandOptions,
  CommandProgressOptions,
  CommandResultData,
  ExecuteCommandResult,
  UpdateCommandStateResourceSnapshot,
} from "./model/commands/command.js";
export type { AddContainerOptions } from "./model/containers/container.js";
export type { HealthCheckResult } from "./model/health.js";
export type { InteractionInput, InteractionInputFile, InteractionInputOption } from "./model/inputs.js";
export type { ReferenceEnvironmentInjectionOptions } from "./model/references.js";
export type { GenerateParameterDefault } from "./model/settings/passwords.js";
export type { Status } from "./model/status.js";
export type { ResourceUrlAnnotation } from "./model/urls.js";
export type { Term } from "./model/values.js";
export { addCertificateNames } from "./model/certificates/names.js";
export { developmentCertificateText } from "./run/certificates/text.js";
