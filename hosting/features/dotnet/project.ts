// .NET projects and single C# files, which run through the user's `dotnet`.

import { dirname } from "node:path";
import { ArgumentError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { EndpointReference, type Endpoint } from "../../core/endpoint.js";
import type { ReferenceExpression } from "../../core/expression.js";
import { isSameName } from "../../core/names.js";
import { edit, editApp } from "../../core/resource.js";
import { resourceSetting } from "../../core/slots.js";
import { termOf, type Term } from "../../core/values.js";
import { ContainerResource } from "../containers/container.js";
import { withUrlForEndpoint } from "../display/urls.js";
import { withArgs } from "../environment/arguments.js";
import { withOtlpExporter } from "../environment/telemetry.js";
import { withEnvironment } from "../environment/variables.js";
import type { ContainerFilesDestinationResource } from "../images/copies.js";
import { publishedContainerOf } from "../images/published-image.js";
import { ParameterResource } from "../parameters/parameters.js";
import { ProcessResource } from "../processes/executable.js";
import { buildInTurn } from "./build.js";
import { appSettingsOf, findProject, isFileBased, launchProfileOf, type LaunchProfile } from "./files.js";
import {
  bindingsOf,
  declareBindings,
  serveThroughKestrel,
  setListeningVariables,
  setPublishedVariables,
  type Binding,
} from "./kestrel.js";

/**
 * A .NET project.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ProjectResource
 */
export class ProjectResource extends ProcessResource implements ContainerFilesDestinationResource {
  readonly takesContainerFiles = true;
  trustsForwardedHeaders = true;
  /** The endpoints that it is told to listen on, if not all. */
  endpointsInEnvironment: string[] | undefined;

  constructor(
    builder: DistributedApplicationBuilder,
    name: string,
    readonly file: string,
  ) {
    super(builder, name, "dotnet", dirname(file));
  }
}

/**
 * A C# project, or one C# file.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.CSharpAppResource
 */
export class CSharpAppResource extends ProjectResource {}

/**
 * Adds a .NET project, with the endpoints, variables and arguments of its launch profile.
 * @param projectPath The project's file or its folder, relative to the apphost's folder.
 * @param launchProfileOrOptions The name of a profile in `launchSettings.json`, or options.
 * @ats
 */
export function addProject(
  builder: DistributedApplicationBuilder,
  name: string,
  projectPath: string,
  launchProfileOrOptions?: string | ProjectResourceOptions,
): ProjectResource {
  const file = findProject("projectPath", builder.appHostDirectory, projectPath);
  const options =
    typeof launchProfileOrOptions === "string"
      ? Object.assign(new ProjectResourceOptions(), { launchProfileName: launchProfileOrOptions })
      : launchProfileOrOptions;
  return add(new ProjectResource(builder, name, file), options);
}

/**
 * Adds a C# app, as `addProject` does. A single file needs .NET 10.
 * @param path A `.cs` file, a project's file or its folder, relative to the apphost's folder.
 * @ats
 * @atsName python add_c_sharp_app
 */
export function addCSharpApp(
  builder: DistributedApplicationBuilder,
  name: string,
  path: string,
  options?: ProjectResourceOptions,
): CSharpAppResource {
  return add(new CSharpAppResource(builder, name, findProject("path", builder.appHostDirectory, path)), options);
}

/**
 * Tells the project to listen on these endpoints only. By default it is told of all its HTTP and HTTPS ones.
 * @ats
 */
export function withEndpointsInEnvironment<T extends ProjectResource>(resource: T, endpointNames: string[]): T {
  return edit(resource, () => (resource.endpointsInEnvironment = [...endpointNames]));
}

/**
 * Stops the published project from trusting the `X-Forwarded-` headers of a proxy in front of it.
 * @ats @atsTarget builder
 */
export function disableForwardedHeaders<T extends ProjectResource>(resource: T): T {
  return edit(resource, () => (resource.trustsForwardedHeaders = false));
}

function add<T extends ProjectResource>(project: T, options = new ProjectResourceOptions()): T {
  const { builder, file } = project;
  const preferred = builder.configuration.get("AppHost:DefaultLaunchProfileName", "DOTNET_LAUNCH_PROFILE");
  const required = options.launchProfileName || undefined;
  const profile = options.excludeLaunchProfile ? undefined : launchProfileOf(builder.host, file, required, preferred);
  const settings = appSettingsOf(builder.host, file, environmentOf(profile));
  const bindings = bindingsOf(settings, profile, options.excludeKestrelEndpoints);
  if (builder.executionContext.isPublishMode) return addToPublish(project, bindings);
  declareBindings(project, bindings);
  serveThroughKestrel(project, settings);

  // The profile is applied here, since `dotnet` would put its ports back in place of ours.
  withArgs(project, [
    "run",
    isFileBased(file) ? "--file" : "--project",
    file,
    "--no-build",
    "--no-launch-profile",
    "--",
  ]);
  withTelemetry(project);
  if (profile) applyProfile(project, profile, bindings);
  project.environmentSteps.push((variables) => setListeningVariables(project, listenedOn(project), variables));
  builder.eventing.subscribe("beforeStarted", project, () => buildInTurn(project, file));
  return builder.add(project);
}

/** A launch profile is for this machine, so only its endpoints are published, and without their ports. */
function addToPublish<T extends ProjectResource>(project: T, bindings: readonly Binding[]): T {
  const withoutPort = (binding: Binding) => ({ ...binding, address: { scheme: binding.address.scheme } });
  declareBindings(project, bindings.map(withoutPort));
  project.builder.add(project);
  withTelemetry(project);
  project.environmentSteps.push((variables) => {
    const endpoints = listenedOn(project);
    if (endpoints.length === 0) return;
    if (project.trustsForwardedHeaders) variables.set("ASPNETCORE_FORWARDEDHEADERS_ENABLED", { term: termOf("true") });
    setPublishedVariables(project, endpoints, variables);
  });
  return project;
}

/** The environment that the project will take itself to be in. */
function environmentOf(profile: LaunchProfile | undefined): string {
  const variables = { ...process.env, ...Object.fromEntries(profile?.variables ?? []) };
  return variables.DOTNET_ENVIRONMENT || variables.ASPNETCORE_ENVIRONMENT || "Production";
}

function listenedOn(project: ProjectResource): Endpoint[] {
  const chosen = project.endpointsInEnvironment?.map((name) => new EndpointReference(project, name).endpoint);
  return project.endpoints.filter(
    (endpoint) => /^https?$/.test(endpoint.scheme) && (chosen?.includes(endpoint) ?? true),
  );
}

function withTelemetry(project: ProjectResource): void {
  withEnvironment(withOtlpExporter(project), "OTEL_DOTNET_EXPERIMENTAL_OTLP_RETRY", "in_memory");
  if (!isSameName(project.builder.environment.environmentName, "Development")) return;
  withEnvironment(project, "OTEL_DOTNET_EXPERIMENTAL_ASPNETCORE_DISABLE_URL_QUERY_REDACTION", "true");
  withEnvironment(project, "OTEL_DOTNET_EXPERIMENTAL_HTTPCLIENT_DISABLE_URL_QUERY_REDACTION", "true");
}

function applyProfile(project: ProjectResource, profile: LaunchProfile, bindings: readonly Binding[]): void {
  const { name, args, launchUrl } = profile;
  withArgs(project, args);
  project.environmentSteps.push((variables) => {
    for (const [variable, value] of [["DOTNET_LAUNCH_PROFILE", name] as const, ...profile.variables]) {
      if (!variables.has(variable)) variables.set(variable, { term: termOf(value) });
    }
  });
  if (launchUrl === undefined) return;
  for (const binding of bindings.filter(({ key }) => key === undefined)) {
    withUrlForEndpoint(project, binding.name, async (link) => {
      link.url = new URL(launchUrl, link.url).href;
    });
  }
}

/**
 * Builds the project's image from the `Dockerfile` in its folder, rather than with `dotnet publish`.
 * @param configure Changes that container. It is called only when publishing.
 * @ats @atsTarget builder
 * @atsName publishAsDockerFile
 */
export async function publishProjectAsDockerFileWithConfigure<T extends ProjectResource>(
  resource: T,
  configure?: (container: ContainerResource) => Promise<void>,
): Promise<T> {
  resource.builder.checkEditable();
  if (resource.builder.executionContext.isRunMode) return resource;
  const container = publishedContainerOf(resource);
  await configure?.(container);
  return resource;
}

export const buildPropertiesOf = resourceSetting(() => new Map<string, Term>());

/**
 * Sets an MSBuild property for the `dotnet publish` that makes the project's image, such as `ContainerFamily`.
 * @ats @atsTarget builder
 */
export function withBuildProperty<T extends ProjectResource>(
  resource: T,
  name: string,
  value: string | ParameterResource | ReferenceExpression,
): T {
  if (!/^[A-Za-z_][\w-]*$/.test(name)) throw new ArgumentError("name", `'${name}' is not the name of a property.`);
  return editApp(resource, () => buildPropertiesOf(resource).set(name, termOf(value)));
}

/**
 * Says which of a project's own settings count. It is read once, as the project is added.
 * @ats
 * @atsId Aspire.Hosting.ProjectResourceOptions
 * @atsExpose properties
 */
export class ProjectResourceOptions {
  /** The profile in `launchSettings.json`. By default, the first whose `commandName` is `Project`. */
  launchProfileName: string | null = null;
  /** Whether to use no launch profile. */
  excludeLaunchProfile = false;
  /** Whether to declare no endpoints for `Kestrel:Endpoints` in the project's settings. */
  excludeKestrelEndpoints = false;
}

/**
 * Makes options for `addProject` or `addCSharpApp`.
 * @ats
 */
export function createProjectResourceOptions(builder: DistributedApplicationBuilder): ProjectResourceOptions {
  builder.checkEditable();
  return new ProjectResourceOptions();
}
