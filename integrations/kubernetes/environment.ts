// A Kubernetes environment, its dashboard, and the calls that set them up.

import { resolve } from "node:path";
import { ArgumentError, UsageError, type Int } from "polyhost/ats";
import {
  BaseResource,
  checkEditable,
  getEndpoint,
  guardProperties,
  setHostPort,
  withEnvironment,
  type ComputeEnvironmentResource,
  type DistributedApplicationBuilder,
  type EndpointReference,
  type PipelineStepContext,
} from "polyhost/hosting";
import { ComputeEnvironment, runTool, TelemetryDashboard, type PublishedPort } from "polyhost/hosting/publish";
import { HelmChartOptions } from "./helm-options.js";
import { serviceName } from "./names.js";

/**
 * Aspire's dashboard, which is deployed with the app and gets its telemetry.
 * @ats
 * @atsId Aspire.Hosting.Kubernetes.KubernetesAspireDashboardResource
 */
export class KubernetesAspireDashboardResource extends TelemetryDashboard {
  /** Its name. @ats */
  declare readonly name: string;
  /** Its web page. @ats */
  readonly primaryEndpoint: EndpointReference = getEndpoint(this, "http");
  /** Where it takes telemetry over gRPC. @ats */
  readonly otlpGrpcEndpoint: EndpointReference = getEndpoint(this, "otlp-grpc");
}

/**
 * The base of all environments with a chart. It is not in SDKs, so that a provider's environment can have calls of
 * its own, as `addNodePool`, with the names of the plain one's.
 */
export abstract class HelmEnvironment extends ComputeEnvironment {
  /** Its name. @ats */
  declare readonly name: string;
  /** What a named volume becomes: `emptyDir` (the default, which loses its data), `pvc` or `hostPath`. @ats */
  defaultStorageType = "emptyDir";
  /** The storage class of claims. By default, the cluster's. @ats */
  defaultStorageClassName: string | undefined;
  /** The size of claims. By default, `1Gi`. @ats */
  defaultStorageSize = "1Gi";
  /** The access mode of claims. By default, `ReadWriteOnce`. @ats */
  defaultStorageReadWritePolicy = "ReadWriteOnce";
  /** `IfNotPresent` (the default), `Always` or `Never`, for a resource without a policy of its own. @ats */
  defaultImagePullPolicy = "IfNotPresent";
  /** How external endpoints are served: `ClusterIP` (the default), `NodePort` or `LoadBalancer`. @ats */
  defaultServiceType = "ClusterIP";
  /** The kubeconfig, relative to the apphost's folder. By default, Helm's own. @ats */
  kubeConfigPath: string | undefined;
  readonly helm = new HelmChartOptions(this);
  readonly ownDashboard = new KubernetesAspireDashboardResource(this);
  override dashboard: TelemetryDashboard | undefined = this.ownDashboard;

  constructor(builder: DistributedApplicationBuilder, name: string) {
    super(builder, name);
    guardProperties<HelmEnvironment>(this, [
      "dashboard",
      "defaultStorageType",
      "defaultStorageClassName",
      "defaultStorageSize",
      "defaultStorageReadWritePolicy",
      "defaultImagePullPolicy",
      "defaultServiceType",
    ]);
  }

  /** Whether the dashboard is deployed. By default it is. @ats */
  get dashboardEnabled(): boolean {
    return this.dashboard !== undefined;
  }

  set dashboardEnabled(isEnabled: boolean) {
    this.dashboard = isEnabled ? this.ownDashboard : undefined;
  }

  addressOf(workload: string, { port, targetPort }: PublishedPort): { host: string; port: number } {
    return { host: serviceName(workload), port: port ?? targetPort };
  }

  /** The pool of the workloads that name none. */
  defaultNodePool(): string | undefined {
    return undefined;
  }

  /** Runs Helm against the cluster. */
  runHelm(context: PipelineStepContext, args: string[], isQuiet: boolean): Promise<string[]> {
    const { kubeConfigPath, builder } = this;
    const cluster = kubeConfigPath ? [`--kubeconfig=${resolve(builder.appHostDirectory, kubeConfigPath)}`] : [];
    return runTool(context, "helm", [...args, ...cluster], { isQuiet });
  }

  /** Whether the cluster is known to have been deleted, and its releases with it. */
  async isClusterGone(_context: PipelineStepContext): Promise<boolean> {
    return false;
  }
}

// It adds no member, so this package's functions take any HelmEnvironment.
/**
 * A Kubernetes cluster, which gets the app as a Helm chart.
 * @ats
 * @atsId Aspire.Hosting.Kubernetes.KubernetesEnvironmentResource
 */
export class KubernetesEnvironmentResource extends HelmEnvironment implements ComputeEnvironmentResource {}

/** A resource that belongs to a cluster and is not a workload, such as an ingress. */
export abstract class ClusterPart extends BaseResource {
  constructor(
    readonly environment: KubernetesEnvironmentResource,
    name: string,
  ) {
    super(environment.builder, name);
  }
}

/** In the order in which they were added. */
export function partsOf<T extends ClusterPart>(
  environment: KubernetesEnvironmentResource,
  kind: abstract new (...args: never[]) => T,
): T[] {
  return environment.builder.resources.filter(
    (one): one is T => one instanceof kind && one.environment === environment,
  );
}

export function checkIsPartOf(environment: KubernetesEnvironmentResource, part: ClusterPart): void {
  if (part.environment === environment) return;
  throw new UsageError(`'${part.name}' belongs to '${part.environment.name}', and not to '${environment.name}'.`);
}

type Choice = "defaultStorageType" | "defaultStorageReadWritePolicy" | "defaultImagePullPolicy" | "defaultServiceType";

/** The property's value, in any case, as Kubernetes spells it. */
export function choiceOf<T extends string>(
  environment: KubernetesEnvironmentResource,
  property: Choice,
  choices: readonly T[],
): T {
  const given = environment[property];
  const choice = choices.find((one) => one.toLowerCase() === given.toLowerCase());
  if (choice !== undefined) return choice;
  throw new ArgumentError(
    property,
    `The ${property} of '${environment.name}' is '${given}'. Use ${choices.join(", ")}.`,
  );
}

/**
 * Calls back at once, to set the environment's properties.
 * @ats @atsTarget builder
 */
export async function withProperties(
  resource: KubernetesEnvironmentResource,
  configure: (environment: KubernetesEnvironmentResource) => Promise<void>,
): Promise<KubernetesEnvironmentResource> {
  await configure(resource);
  return resource;
}

/**
 * Calls back at once, to name the chart, its release and its namespace.
 * @ats @atsTarget builder
 */
export async function withHelm(
  resource: KubernetesEnvironmentResource,
  configure?: (helm: HelmChartOptions) => Promise<void>,
): Promise<KubernetesEnvironmentResource> {
  await configure?.(resource.helm);
  return resource;
}

/**
 * Says whether the dashboard is deployed.
 * @ats @atsTarget builder
 */
export function withDashboard(resource: KubernetesEnvironmentResource, enabled = true): KubernetesEnvironmentResource {
  resource.dashboardEnabled = enabled;
  return resource;
}

/**
 * Has the dashboard deployed, and calls back at once to change it.
 * @ats @atsTarget builder
 */
export async function configureDashboard(
  resource: KubernetesEnvironmentResource,
  configure: (dashboard: KubernetesAspireDashboardResource) => Promise<void>,
): Promise<KubernetesEnvironmentResource> {
  await configure(withDashboard(resource).ownDashboard);
  return resource;
}

/**
 * The port of the dashboard's Service for its web page. By default, 18888.
 * @ats @atsTarget builder
 */
export function withServicePort(
  resource: KubernetesAspireDashboardResource,
  port?: Int,
): KubernetesAspireDashboardResource {
  return setHostPort(resource, "http", port ?? null);
}

/**
 * The ports of the dashboard's Service for telemetry. By default, 18889 and 18890.
 * @ats @atsTarget builder
 */
export function withOtlpServicePort(
  resource: KubernetesAspireDashboardResource,
  grpcPort?: Int,
  httpPort?: Int,
): KubernetesAspireDashboardResource {
  checkEditable(resource);
  if (grpcPort !== undefined) setHostPort(resource, "otlp-grpc", grpcPort);
  if (httpPort !== undefined) setHostPort(resource, "otlp-http", httpPort);
  return resource;
}

/**
 * Has the dashboard trust the `X-Forwarded-` headers of a proxy in front of it.
 * @ats @atsTarget builder
 */
export function withForwardedHeaders(
  resource: KubernetesAspireDashboardResource,
  enabled = true,
): KubernetesAspireDashboardResource {
  return withEnvironment(resource, "ASPIRE_DASHBOARD_FORWARDEDHEADERS_ENABLED", String(enabled));
}
