import type { DistributedApplicationBuilder } from "../core/builder.js";
import { checkNotEmpty } from "../core/names.js";
import type { Resource } from "../core/resource.js";
import type { ServiceProvider } from "../core/services.js";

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

/** The secrets that are stored for this apphost. @ats */
export function getUserSecretsManager(serviceProvider: ServiceProvider): UserSecretsManager {
  return serviceProvider.builder.userSecretsManager;
}

/**
 * Makes sure that a setting has a value, and the same in later runs: if it has none, it gets `value`, which is stored.
 * @param resourceBuilder Any resource of the app whose setting it is.
 * @ats
 */
export async function getOrSetSecret(
  userSecretsManager: UserSecretsManager,
  resourceBuilder: Resource,
  name: string,
  value: string,
): Promise<void> {
  checkNotEmpty("name", name);
  const { configuration } = resourceBuilder.builder;
  const { userSecrets } = userSecretsManager.builder;
  if (configuration.get(name) !== undefined) return;
  configuration.set(name, userSecrets.isAvailable ? await userSecrets.getOrSet(name, value) : value);
}

/**
 * Stores each value in a JSON object as a secret. Other secrets stay.
 * @ats
 */
export async function saveStateJson(
  userSecretsManager: UserSecretsManager,
  json: string,
  cancellationToken?: AbortSignal,
): Promise<void> {
  cancellationToken?.throwIfAborted();
  await userSecretsManager.builder.userSecrets.setFromJson(json);
}
