import { ArgumentError, type Int } from "polyhost/ats";
import {
  checkEditable,
  ContainerResource,
  DockerfileBuilder,
  dockerfileBuilderAddContainerFilesStages,
  dockerfileBuilderFrom,
  dockerfileStageAddContainerFiles,
  dockerfileStageCopy,
  EndpointProperty,
  expression,
  formatImage,
  getEndpoint,
  publishWithContainerFilesFromResource,
  setHostPort,
  subscribeBeforeStart,
  subscribeHttpsEndpointsUpdate,
  user,
  withArgs,
  withContainerFiles,
  withDockerfileFactory,
  withEntrypoint,
  withEnvironment,
  withEnvironmentCallback,
  withHttpEndpoint,
  withHttpsCertificateConfiguration,
  withHttpsEndpoint,
  withOtlpExporter,
  workDir,
  type ContainerFilesDestinationResource,
  type DistributedApplicationBuilder,
  type ResourceWithContainerFiles,
} from "polyhost/hosting";
import type { YarpCluster } from "./clusters.js";
import type { YarpRoute } from "./routes.js";
import { variablesOf, type Section } from "./settings.js";

const WEB_ROOT = "/app/wwwroot";
/** .NET's images have this user, but run as root. */
const DOTNET_USER = "1654:1654";

/**
 * A YARP reverse proxy.
 * @ats
 * @atsId Aspire.Hosting.Yarp.YarpResource
 */
export class YarpResource extends ContainerResource implements ContainerFilesDestinationResource {
  readonly takesContainerFiles = true;
  /** When publishing, it is built into the image. */
  staticFolder: string | undefined;
  readonly routes: YarpRoute[] = [];
  readonly clusters: YarpCluster[] = [];
  /** Set once the apphost has asked for HTTPS. */
  https: { port: Int | null } | undefined;
}

/**
 * Adds a YARP reverse proxy. Give it routes with `withConfiguration`.
 * @ats
 */
export function addYarp(builder: DistributedApplicationBuilder, name: string): YarpResource {
  const yarp = builder.add(new YarpResource(builder, name, "mcr.microsoft.com/dotnet/nightly/yarp:2.3-preview"));
  withArgs(withEntrypoint(yarp, "dotnet"), ["/app/yarp.dll"]);
  withHttpEndpoint(yarp, { targetPort: 5000 });
  withEnvironment(yarp, "ASPNETCORE_ENVIRONMENT", builder.environment.environmentName);
  withEnvironmentCallback(yarp, async ({ environment }) => {
    for (const [variable, value] of variablesOf("REVERSEPROXY", settingsOf(yarp))) environment.set(variable, value);
  });
  if (builder.executionContext.isPublishMode) subscribeBeforeStart(builder, async () => buildIfCopying(yarp));
  return withOtlpExporter(yarp);
}

function settingsOf({ routes, clusters }: YarpResource): Section {
  const routeSettings = ({ cluster, settings, match, transforms }: YarpRoute) => ({
    clusterId: cluster.id,
    match,
    transforms,
    ...settings,
  });
  const clusterSettings = ({ addresses, settings }: YarpCluster) => ({
    destinations: new Map(addresses().map((address, index) => [`destination${index + 1}`, { address }])),
    ...settings,
  });
  return {
    routes: new Map(routes.map((route, index) => [`route${index}`, routeSettings(route)])),
    clusters: new Map(clusters.map((cluster) => [cluster.id, clusterSettings(cluster)])),
  };
}

/**
 * Fixes the HTTP port on this machine, or with none leaves it to be allotted.
 * @ats @atsTarget builder
 */
export function withHostPort<T extends YarpResource>(resource: T, port: Int | null): T {
  return setHostPort(resource, "http", port);
}

/**
 * Has it serve HTTPS too, with the development certificate, on an endpoint named `https`. A published app does not.
 * @param port The port on this machine, or none for a free one.
 * @ats @atsTarget builder
 */
export function withHostHttpsPort<T extends YarpResource>(resource: T, port: Int | null): T {
  checkEditable(resource);
  if (port !== null && (port < 1 || port > 65535)) throw new ArgumentError("port", `${port} is not a port.`);
  if (!resource.https && resource.builder.executionContext.isRunMode) {
    subscribeHttpsEndpointsUpdate(resource, async () => serveHttps(resource));
  }
  resource.https = { port };
  return resource;
}

function serveHttps(yarp: YarpResource): void {
  const http = getEndpoint(yarp, "http");
  const https = getEndpoint(yarp, "https");
  const targetPort = (https.exists ? https.endpoint.targetPort : undefined) ?? 5001;
  withHttpsEndpoint(yarp, { port: yarp.https?.port ?? undefined, targetPort });
  const urls = expression`https://*:${https.property(EndpointProperty.TargetPort)};http://*:${http.property(EndpointProperty.TargetPort)}`;
  withEnvironment(yarp, "ASPNETCORE_URLS", urls);
  withHttpsCertificateConfiguration(yarp, async ({ environment, certificatePath, keyPath, password }) => {
    environment.set("Kestrel__Certificates__Default__Path", certificatePath);
    environment.set("Kestrel__Certificates__Default__KeyPath", keyPath);
    if (password) environment.set("Kestrel__Certificates__Default__Password", password);
  });
}

/**
 * Has it serve static files, for requests that match no route.
 * @param sourcePath A folder to copy them from, relative to the apphost's. By default, those in its image.
 * @ats @atsTarget builder
 */
export function withStaticFiles<T extends YarpResource>(resource: T, sourcePath?: string): T {
  withEnvironment(resource, "YARP_ENABLE_STATIC_FILES", "true");
  if (sourcePath === undefined) return resource;
  if (resource.builder.executionContext.isRunMode) return withContainerFiles(resource, "/wwwroot", sourcePath);
  resource.staticFolder = sourcePath;
  return withBuiltImage(resource);
}

/**
 * Once published, it serves what another resource builds, such as a front end, as its static files.
 * @ats @atsTarget builder
 */
export function publishWithStaticFiles<T extends YarpResource>(
  resource: T,
  resourceWithFiles: ResourceWithContainerFiles,
): T {
  if (resource.builder.executionContext.isRunMode) return resource;
  return publishWithContainerFilesFromResource(withStaticFiles(resource), resourceWithFiles, WEB_ROOT);
}

/** `publishWithContainerFiles` may have given it files, which an image that is only pulled would not have. */
function buildIfCopying(yarp: YarpResource): void {
  const { stages } = dockerfileBuilderAddContainerFilesStages(new DockerfileBuilder(), yarp);
  if (stages.length > 0 && !yarp.build) withBuiltImage(yarp);
}

function withBuiltImage<T extends YarpResource>(yarp: T): T {
  const { staticFolder } = yarp;
  withDockerfileFactory(yarp, staticFolder ?? ".", async () => {
    const dockerfile = dockerfileBuilderAddContainerFilesStages(new DockerfileBuilder(), yarp);
    const stage = workDir(dockerfileBuilderFrom(dockerfile, formatImage(yarp.image)), "/app");
    if (staticFolder !== undefined) dockerfileStageCopy(stage, ".", WEB_ROOT, DOTNET_USER);
    user(dockerfileStageAddContainerFiles(stage, yarp, "/app"), DOTNET_USER);
    return dockerfile.text();
  });
  // The apphost's folder is then the context only because a build needs one.
  if (yarp.build && staticFolder === undefined) yarp.build.ignored = ["*"];
  return yarp;
}
