import { ArgumentError, UsageError } from "../../protocol/ats.js";
import { DistributedApplicationEventing } from "./eventing.js";
import type { DashboardOptions, Host } from "./host.js";
import { LiveApp } from "./live.js";
import { checkName } from "./names.js";
import { DistributedApplicationPipeline } from "./pipeline.js";
import type { Resource } from "./resource.js";
import { HostEnvironment, ServiceProvider, UserSecretsManager } from "./services.js";
import type { Configuration } from "./settings/configuration.js";
import type { DeploymentState } from "./settings/deployment-state.js";
import type { AppIdentity } from "./settings/identity.js";
import type { AppSettings, PublishRequest } from "./settings/sources.js";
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
    readonly host: Host,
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
    if (this.#hasStarted) throw new UsageError("The app has already started. Make this call before run().");
  }

  markStarted(): void {
    this.#hasStarted = true;
  }

  /** For a change that a running app can still take: publishing reads the resources only once. */
  checkNotDescribed(): void {
    if (!this.#isDescribed) return;
    throw new UsageError(
      "The app has already been read for publishing. Make this call before run(), or in BeforePublish.",
    );
  }

  markDescribed(): void {
    this.#isDescribed = true;
  }
}
