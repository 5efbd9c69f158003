// The handles through which Aspire's API reaches an app. They hold nothing of their own; `aspire/` has their functions.

import type { DistributedApplicationBuilder } from "./builder.js";
import { checkNotEmpty } from "./names.js";
import type { AppIdentity } from "./settings/identity.js";

/**
 * Gives the app's services.
 * @ats
 * @atsId System.ComponentModel/System.IServiceProvider
 * @atsName java IServiceProvider
 * @atsAlias python AbstractServiceProvider
 */
export class ServiceProvider {
  readonly model: DistributedApplicationModel;
  readonly notifications: ResourceNotificationService;

  constructor(readonly builder: DistributedApplicationBuilder) {
    this.model = new DistributedApplicationModel(builder);
    this.notifications = new ResourceNotificationService(builder);
  }
}

/**
 * The resources of an app.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.DistributedApplicationModel
 */
export class DistributedApplicationModel {
  constructor(readonly builder: DistributedApplicationBuilder) {}
}

/**
 * The environment that the apphost runs in.
 * @ats
 * @atsId Microsoft.Extensions.Hosting.Abstractions/Microsoft.Extensions.Hosting.IHostEnvironment
 * @atsName java IHostEnvironment
 * @atsAlias python AbstractHostEnvironment
 */
export class HostEnvironment {
  constructor(
    private readonly identity: AppIdentity,
    /** Such as `Development`. The settings have been read by now, so a change does not affect which are. @ats */
    public environmentName: string,
    /** The folder that the store finds files in. By default, the apphost's. @ats */
    public contentRootPath: string,
  ) {}

  /** The app's name. By default, that of the apphost's folder. @ats */
  get applicationName(): string {
    return this.identity.name;
  }

  set applicationName(value: string) {
    this.identity.name = value;
  }
}

/**
 * Sets the states of resources, and waits for them.
 * @ats
 * @atsId Aspire.Hosting.ApplicationModel.ResourceNotificationService
 */
export class ResourceNotificationService {
  constructor(readonly builder: DistributedApplicationBuilder) {}
}

/**
 * The settings that are stored for this apphost outside its repository.
 * @ats
 * @atsId Aspire.Hosting.IUserSecretsManager
 * @atsName java IUserSecretsManager
 * @atsAlias python AbstractUserSecretsManager
 * @atsExpose properties methods
 */
export class UserSecretsManager {
  constructor(
    /** @atsIgnore */
    readonly builder: DistributedApplicationBuilder,
  ) {}

  /** Whether secrets can be stored. */
  get isAvailable(): boolean {
    return this.builder.userSecrets.isAvailable;
  }

  /** The file that they are stored in. */
  get filePath(): string {
    return this.builder.userSecrets.file;
  }

  /** Stores a secret, and says whether that worked. If not, the log says why. */
  trySetSecret(name: string, value: string): Promise<boolean> {
    checkNotEmpty("name", name);
    return succeeds(this.builder, this.builder.userSecrets.set([[name, value]]));
  }

  /** Deletes a secret, and says whether it is now gone. If not, the log says why. */
  tryDeleteSecret(name: string): Promise<boolean> {
    return succeeds(this.builder, this.builder.userSecrets.delete(name));
  }
}

async function succeeds({ live }: DistributedApplicationBuilder, change: Promise<unknown>): Promise<boolean> {
  try {
    await change;
    return true;
  } catch (error) {
    live.log("secrets", [`warning: ${(error as Error).message}`]);
    return false;
  }
}
