// A Compose environment, and the calls that customise what is published for it.

import type { Int } from "polyhost/ats";
import {
  checkEditable,
  expression,
  getEndpoint,
  guardProperties,
  resourceSetting,
  setHostPort,
  withEnvironment,
  type ComputeEnvironmentResource,
  type ComputeResource,
  type DistributedApplicationBuilder,
  type EndpointReference,
  type ParameterResource,
  type ReferenceExpression,
} from "polyhost/hosting";
import { ComputeEnvironment, TelemetryDashboard, type PublishedPort } from "polyhost/hosting/publish";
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

export const serviceCallbacksOf = resourceSetting((): ServiceCallback[] => []);

/**
 * Calls back to change the resource's service before the Compose file is written.
 * @ats @atsTarget builder
 */
export function publishAsDockerComposeService<T extends ComputeResource>(
  resource: T,
  configure: (composeService: DockerComposeServiceResource, service: Service) => Promise<void>,
): T {
  resource.builder.checkEditable();
  serviceCallbacksOf(resource).push(configure);
  return resource;
}

/**
 * `${NAME}`, to stand for the parameter in any text of the Compose file. It adds the variable to `.env`.
 * @ats @atsTarget builder
 */
export function asEnvironmentPlaceholder(
  resource: ParameterResource,
  dockerComposeService: DockerComposeServiceResource,
): string {
  return dockerComposeService.placeholderOf(resource);
}

/**
 * Calls back at once, to set the environment's properties.
 * @ats @atsTarget builder
 */
export async function withProperties(
  resource: DockerComposeEnvironmentResource,
  configure: (environment: DockerComposeEnvironmentResource) => Promise<void>,
): Promise<DockerComposeEnvironmentResource> {
  await configure(resource);
  return resource;
}

/**
 * Calls back to change the Compose file before it is written.
 * @ats @atsTarget builder
 */
export function configureComposeFile(
  resource: DockerComposeEnvironmentResource,
  configure: (composeFile: ComposeFile) => Promise<void>,
): DockerComposeEnvironmentResource {
  if (!resource.isCustomising) checkEditable(resource);
  resource.fileCallbacks.push(configure);
  return resource;
}

/**
 * Calls back to change the variables of `.env` before it is written.
 * @ats @atsTarget builder
 */
export function configureEnvFile(
  resource: DockerComposeEnvironmentResource,
  configure: (variables: Map<string, CapturedEnvironmentVariable>) => Promise<void>,
): DockerComposeEnvironmentResource {
  if (!resource.isCustomising) checkEditable(resource);
  resource.variableCallbacks.push(configure);
  return resource;
}

/**
 * Says whether the dashboard is deployed.
 * @ats @atsTarget builder
 */
export function withDashboard(
  resource: DockerComposeEnvironmentResource,
  enabled = true,
): DockerComposeEnvironmentResource {
  resource.dashboardEnabled = enabled;
  return resource;
}

/**
 * Has the dashboard deployed, and calls back at once to change it.
 * @ats @atsTarget builder
 */
export async function configureDashboard(
  resource: DockerComposeEnvironmentResource,
  configure: (dashboard: DockerComposeAspireDashboardResource) => Promise<void>,
): Promise<DockerComposeEnvironmentResource> {
  await configure(withDashboard(resource).ownDashboard);
  return resource;
}

/**
 * Fixes the dashboard's port on the machine. By default it gets a free one.
 * @ats @atsTarget builder
 */
export function withHostPort(
  resource: DockerComposeAspireDashboardResource,
  port?: Int,
): DockerComposeAspireDashboardResource {
  return setHostPort(resource, "http", port ?? null);
}

/**
 * Has the dashboard trust the `X-Forwarded-` headers of a proxy in front of it.
 * @ats @atsTarget builder
 */
export function withForwardedHeaders(
  resource: DockerComposeAspireDashboardResource,
  enabled = true,
): DockerComposeAspireDashboardResource {
  return withEnvironment(resource, "ASPIRE_DASHBOARD_FORWARDEDHEADERS_ENABLED", String(enabled));
}
