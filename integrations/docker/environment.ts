// A Compose environment, and the calls that customise what is published for it.

import type { Int } from "polyhost/ats";
import {
  checkEditable,
  ComputeEnvironment,
  expression,
  getEndpoint,
  guardProperties,
  setHostPort,
  TelemetryDashboard,
  withEnvironment,
  type ComputeEnvironmentResource,
  type ComputeResource,
  type DistributedApplicationBuilder,
  type EndpointReference,
  type ParameterResource,
  type PublishedPort,
  type ReferenceExpression,
  type Resource,
} from "polyhost/hosting";
import type { ComposeFile } from "./file.js";
import type { Service } from "./service.js";
import type { CapturedEnvironmentVariable } from "./variables.js";

type ServiceCallback = (composeService: DockerComposeServiceResource, service: Service) => Promise<void>;

/**
 * Aspire's dashboard, which is deployed with the app and gets its telemetry.
 * @ats
 * @atsId Aspire.Hosting.Docker.DockerComposeAspireDashboardResource
 */
export class DockerComposeAspireDashboardResource extends TelemetryDashboard {
  /** Its name. @ats */
  declare readonly name: string;
  /** Its web page. @ats */
  readonly primaryEndpoint: EndpointReference = getEndpoint(this, "http");
  /** Where it takes telemetry over gRPC. @ats */
  readonly otlpGrpcEndpoint: EndpointReference = getEndpoint(this, "otlp-grpc");
}

/**
 * A machine that runs the app with Docker Compose.
 * @ats
 * @atsId Aspire.Hosting.Docker.DockerComposeEnvironmentResource
 */
export class DockerComposeEnvironmentResource extends ComputeEnvironment implements ComputeEnvironmentResource {
  /** Its name. @ats */
  declare readonly name: string;
  /** The network that all services are on. By default, `aspire`. @ats */
  defaultNetworkName: string | undefined;
  override needsRegistry = false;
  readonly ownDashboard = new DockerComposeAspireDashboardResource(this);
  override dashboard: TelemetryDashboard | undefined = this.ownDashboard;
  readonly fileCallbacks: ((composeFile: ComposeFile) => Promise<void>)[] = [];
  readonly variableCallbacks: ((variables: Map<string, CapturedEnvironmentVariable>) => Promise<void>)[] = [];
  /** While the services and the file are called back for, a callback can still add others. */
  isCustomising = false;

  constructor(builder: DistributedApplicationBuilder, name: string) {
    super(builder, name);
    guardProperties<DockerComposeEnvironmentResource>(this, ["dashboard", "defaultNetworkName"]);
  }

  /** Whether the dashboard is deployed. By default it is. @ats */
  get dashboardEnabled(): boolean {
    return this.dashboard !== undefined;
  }

  set dashboardEnabled(isEnabled: boolean) {
    this.dashboard = isEnabled ? this.ownDashboard : undefined;
  }

  addressOf(workload: string, { targetPort }: PublishedPort): { host: string; port: number } {
    return { host: workload, port: targetPort };
  }

  /** The host name under which other services reach an endpoint. @ats */
  getHostAddressExpression(endpointReference: EndpointReference): ReferenceExpression {
    return expression`${endpointReference.resource.name.toLowerCase()}`;
  }
}

/**
 * A resource as a service of a Compose environment.
 * @ats
 * @atsId Aspire.Hosting.Docker.DockerComposeServiceResource
 */
export class DockerComposeServiceResource {
  constructor(
    /** The resource's name. @ats */
    readonly name: string,
    /** The environment. @ats */
    readonly parent: DockerComposeEnvironmentResource,
    readonly placeholderOf: (parameter: ParameterResource) => string,
  ) {}
}

const serviceCallbacks = new WeakMap<Resource, ServiceCallback[]>();

export function serviceCallbacksOf(resource: Resource): ServiceCallback[] {
  const own = resource.builder.find(resource.name) ?? resource;
  const callbacks = serviceCallbacks.get(own) ?? [];
  serviceCallbacks.set(own, callbacks);
  return callbacks;
}

/**
 * Calls back to change the resource's service before the Compose file is written.
 * @ats
 */
export function publishAsDockerComposeService<T extends ComputeResource>(
  builder: T,
  configure: (composeService: DockerComposeServiceResource, service: Service) => Promise<void>,
): T {
  builder.builder.checkEditable();
  serviceCallbacksOf(builder).push(configure);
  return builder;
}

/**
 * `${NAME}`, to stand for the parameter in any text of the Compose file. It adds the variable to `.env`.
 * @ats
 */
export function asEnvironmentPlaceholder(
  builder: ParameterResource,
  dockerComposeService: DockerComposeServiceResource,
): string {
  return dockerComposeService.placeholderOf(builder);
}

/**
 * Calls back at once, to set the environment's properties.
 * @ats
 */
export async function withProperties(
  builder: DockerComposeEnvironmentResource,
  configure: (environment: DockerComposeEnvironmentResource) => Promise<void>,
): Promise<DockerComposeEnvironmentResource> {
  await configure(builder);
  return builder;
}

/**
 * Calls back to change the Compose file before it is written.
 * @ats
 */
export function configureComposeFile(
  builder: DockerComposeEnvironmentResource,
  configure: (composeFile: ComposeFile) => Promise<void>,
): DockerComposeEnvironmentResource {
  if (!builder.isCustomising) checkEditable(builder);
  builder.fileCallbacks.push(configure);
  return builder;
}

/**
 * Calls back to change the variables of `.env` before it is written.
 * @ats
 */
export function configureEnvFile(
  builder: DockerComposeEnvironmentResource,
  configure: (variables: Map<string, CapturedEnvironmentVariable>) => Promise<void>,
): DockerComposeEnvironmentResource {
  if (!builder.isCustomising) checkEditable(builder);
  builder.variableCallbacks.push(configure);
  return builder;
}

/**
 * Says whether the dashboard is deployed.
 * @ats
 */
export function withDashboard(
  builder: DockerComposeEnvironmentResource,
  enabled = true,
): DockerComposeEnvironmentResource {
  builder.dashboardEnabled = enabled;
  return builder;
}

/**
 * Has the dashboard deployed, and calls back at once to change it.
 * @ats
 */
export async function configureDashboard(
  builder: DockerComposeEnvironmentResource,
  configure: (dashboard: DockerComposeAspireDashboardResource) => Promise<void>,
): Promise<DockerComposeEnvironmentResource> {
  await configure(withDashboard(builder).ownDashboard);
  return builder;
}

/**
 * Fixes the dashboard's port on the machine. By default it gets a free one.
 * @ats
 */
export function withHostPort(
  builder: DockerComposeAspireDashboardResource,
  port?: Int,
): DockerComposeAspireDashboardResource {
  return setHostPort(builder, "http", port ?? null);
}

/**
 * Has the dashboard trust the `X-Forwarded-` headers of a proxy in front of it.
 * @ats
 */
export function withForwardedHeaders(
  builder: DockerComposeAspireDashboardResource,
  enabled = true,
): DockerComposeAspireDashboardResource {
  return withEnvironment(builder, "ASPIRE_DASHBOARD_FORWARDEDHEADERS_ENABLED", String(enabled));
}
