import { dirname, resolve } from "node:path";
import { ArgumentError } from "../../protocol/ats.js";
import { UserSecretsManager } from "../aspire/user-secrets.js";
import { checkPart } from "../features/containers/image.js";
import { DistributedApplicationEventing } from "./eventing.js";
import { currentHost, type DashboardOptions } from "./host.js";
import type { Interactor } from "./interactor.js";
import { LiveApp } from "./live.js";
import { checkName } from "./names.js";
import { DistributedApplicationPipeline } from "./pipeline.js";
import type { Resource } from "./resource.js";
import { HostEnvironment, ServiceProvider } from "./services.js";
import type { Configuration } from "./settings/configuration.js";
import type { DeploymentState } from "./settings/deployment-state.js";
import { identityOf, type AppIdentity } from "./settings/identity.js";
import type { PublishRequest } from "./settings/publish-request.js";
import { loadSettings, type AppSettings } from "./settings/sources.js";
import type { UserSecrets } from "./settings/user-secrets.js";
import { didYouMean } from "./spelling.js";

/**
 * What the apphost has been started to do.
 * @atsId Aspire.Hosting.DistributedApplicationOperation
 */
export enum DistributedApplicationOperation {
  Run = "Run",
  Publish = "Publish",
}

/**
 * Tells an apphost whether it is running the app or publishing it.
 * @ats
 * @atsId Aspire.Hosting.DistributedApplicationExecutionContext
 * @atsExpose properties
 */
export class DistributedApplicationExecutionContext {
  constructor(
    /** What the apphost has been started to do. */
    readonly operation: DistributedApplicationOperation,
    /** The app's services. */
    readonly services: ServiceProvider,
    /** `manifest` has `publish` write the manifest, in place of the environments' files. */
    public publisherName: string,
  ) {}

  /** The same as `services`. */
  get serviceProvider(): ServiceProvider {
    return this.services;
  }

  /** Whether the app is being run. */
  get isRunMode(): boolean {
    return this.operation === DistributedApplicationOperation.Run;
  }

  /** Whether the app is being published. */
  get isPublishMode(): boolean {
    return this.operation === DistributedApplicationOperation.Publish;
  }
}

/**
 * Collects the resources of an app.
 * @ats
 * @atsId Aspire.Hosting.IDistributedApplicationBuilder
 * @atsName java IDistributedApplicationBuilder
 */
export class DistributedApplicationBuilder {
  readonly live = new LiveApp();
  containerRegistryOverride: string | undefined;
  dashboardOptions: DashboardOptions = {};
  readonly services = new ServiceProvider(this);
  /** The subscriptions to the app's events. @ats */
  readonly eventing = new DistributedApplicationEventing();
  /** Whether the app is being run or published. @ats */
  readonly executionContext: DistributedApplicationExecutionContext;
  /** The steps that publish and deploy the app. @ats */
  readonly pipeline = new DistributedApplicationPipeline(this);
  /** The environment that the apphost runs in, such as `Development`. @ats */
  readonly environment: HostEnvironment;
  /** The secrets that are stored for this apphost. @ats */
  readonly userSecretsManager: UserSecretsManager;
  readonly configuration: Configuration;
  readonly userSecrets: UserSecrets;
  /** Both are there only when publishing. */
  readonly publishRequest: PublishRequest | undefined;
  readonly deploymentState: DeploymentState | undefined;

  readonly #resources = new Map<string, Resource>();
  #hasStarted = false;
  #isDescribed = false;

  constructor(
    /** The folder that relative paths start from. @ats */
    readonly appHostDirectory: string,
    /** What tells this app from others on the machine. */
    readonly identity: AppIdentity,
    settings: AppSettings,
    readonly interactor: Interactor | undefined,
  ) {
    this.configuration = settings.configuration;
    this.userSecrets = settings.userSecrets;
    this.publishRequest = settings.publishRequest;
    this.deploymentState = settings.deploymentState;
    const operation = DistributedApplicationOperation[this.publishRequest ? "Publish" : "Run"];
    const publisher = this.publishRequest?.publisher ?? "";
    this.executionContext = new DistributedApplicationExecutionContext(operation, this.services, publisher);
    this.environment = new HostEnvironment(identity, settings.environmentName, appHostDirectory);
    this.userSecretsManager = new UserSecretsManager(this);
  }

  get resources(): Resource[] {
    return [...this.#resources.values()];
  }

  find(name: string): Resource | undefined {
    return this.#resources.get(name.toLowerCase());
  }

  /** Like `find`, for a name that a caller gave as `parameter`. */
  named(parameter: string, name: string): Resource {
    const resource = this.find(name);
    if (resource) return resource;
    const known = this.resources.map((one) => one.name);
    const message = `There is no resource named '${name}' (there are ${known.join(", ") || "none"}).`;
    throw new ArgumentError(parameter, message + didYouMean(name, known));
  }

  add<T extends Resource>(resource: T): T {
    this.checkEditable();
    checkName("name", resource.name);
    const earlier = this.find(resource.name);
    if (earlier) throw new ArgumentError("name", `There is already a resource named '${earlier.name}'.`);
    this.#resources.set(resource.name.toLowerCase(), resource);
    return resource;
  }

  /** A change that comes too late would otherwise be lost without a word. */
  checkEditable(): void {
    if (this.#hasStarted) throw new Error("The app has already started. Make this call before run().");
  }

  markStarted(): void {
    this.#hasStarted = true;
  }

  /** For a change that a running app can still take: publishing reads the resources only once. */
  checkNotDescribed(): void {
    if (!this.#isDescribed) return;
    throw new Error("The app has already been read for publishing. Make this call before run(), or in BeforePublish.");
  }

  markDescribed(): void {
    this.#isDescribed = true;
  }
}

/**
 * Settings for a new builder.
 * @atsId Aspire.Hosting.Ats.CreateBuilderOptions
 */
export interface CreateBuilderOptions {
  /** Arguments to read settings from, as `--Key=value`. By default, the apphost's own. */
  args?: string[];
  /** The folder that relative paths start from. By default, the apphost's. */
  projectDirectory?: string;
  /** The apphost's file, whose folder is then the default for `projectDirectory`. */
  appHostFilePath?: string;
  /** A registry to pull every image from, in place of its own. */
  containerRegistryOverride?: string;
  /** Whether to run without the dashboard and its telemetry receiver. */
  disableDashboard?: boolean;
  /** What the dashboard calls the app. By default, the name of the apphost's folder. */
  dashboardApplicationName?: string;
}

/**
 * Starts the description of an app.
 * @param argsOrOptions Settings, or only the arguments to read settings from.
 * @ats
 * @atsEntry
 * @atsAlias java DistributedApplication.CreateBuilder
 */
export function createBuilder(argsOrOptions: CreateBuilderOptions | string[] = {}): DistributedApplicationBuilder {
  const host = currentHost();
  const options = Array.isArray(argsOrOptions) ? { args: argsOrOptions } : argsOrOptions;
  const { projectDirectory, appHostFilePath, containerRegistryOverride: registry } = options;
  const args = [...(options.args ?? host.args), ...(host.commandArgs ?? [])];
  const directory = resolve(host.directory, projectDirectory || (appHostFilePath ? dirname(appHostFilePath) : "."));
  const file = appHostFilePath ? resolve(host.directory, appHostFilePath) : host.file;
  const identity = identityOf(directory, file);
  const settings = loadSettings({ directory, identity, args, variables: process.env, files: host.settingsFiles });
  const builder = new DistributedApplicationBuilder(directory, identity, settings, host.interactor);
  if (registry) builder.containerRegistryOverride = checkPart("argsOrOptions", "registry", registry);
  builder.dashboardOptions = {
    isDisabled: options.disableDashboard,
    applicationName: options.dashboardApplicationName,
  };
  builder.live.isAttended = host.isAttended ?? false;
  builder.live.listen((event) => host.onEvent(event, builder));
  host.onCreated?.(builder);
  return builder;
}
