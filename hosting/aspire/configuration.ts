import type { DistributedApplicationBuilder } from "../core/builder.js";
import { checkNotEmpty } from "../core/names.js";
import type { Resource } from "../core/resource.js";
import { UserSecretsManager, type ServiceProvider } from "../core/services.js";
import { spellingsOf } from "../core/settings/configuration.js";

/**
 * The apphost's settings. Keys ignore case, and `:` separates their parts.
 * @ats
 * @atsId Microsoft.Extensions.Configuration.Abstractions/Microsoft.Extensions.Configuration.IConfiguration
 * @atsName java IConfiguration
 * @atsAlias python AbstractConfiguration
 */
export class Configuration {
  constructor(
    readonly builder: DistributedApplicationBuilder,
    /** What goes before the keys that it is asked for. */
    readonly prefix: string,
  ) {}
}

/**
 * A setting, and those whose keys start with its key.
 * @ats
 * @atsId Microsoft.Extensions.Configuration.Abstractions/Microsoft.Extensions.Configuration.IConfigurationSection
 * @atsName java IConfigurationSection
 * @atsAlias python AbstractConfigurationSection
 */
export class ConfigurationSection extends Configuration {
  constructor(
    builder: DistributedApplicationBuilder,
    /** The whole key. @ats */
    readonly path: string,
  ) {
    super(builder, `${path}:`);
  }

  /** The last part of the key. @ats */
  get key(): string {
    return this.path.slice(this.path.lastIndexOf(":") + 1);
  }

  /** The setting's value. One that is set here outranks every source, for this run. @ats */
  get value(): string | undefined {
    return this.builder.configuration.get(this.path);
  }

  set value(value: string) {
    this.builder.configuration.set(this.path, value);
  }
}

/** The apphost's settings. @ats */
export function getConfiguration(builder: DistributedApplicationBuilder): Configuration {
  return new Configuration(builder, "");
}

/** The value of a setting, if it has one. @ats */
export function getConfigValue(configuration: Configuration, key: string): string | undefined {
  return getSection(configuration, key).value;
}

/** The value of the setting `ConnectionStrings:<name>`, if it has one. It is kept out of logs from now on. @ats */
export function getConnectionString(configuration: Configuration, name: string): string | undefined {
  const { builder, prefix } = configuration;
  const value = builder.configuration.get(...spellingsOf(`${prefix}ConnectionStrings:${name}`));
  if (value !== undefined) builder.live.secrets.add(value);
  return value;
}

/** The section with this key, which may be empty. @ats */
export function getSection(configuration: Configuration, key: string): ConfigurationSection {
  return new ConfigurationSection(configuration.builder, configuration.prefix + key);
}

/** The sections right below, in the order of their keys. @ats */
export function getChildren(configuration: Configuration): ConfigurationSection[] {
  const keys = configuration.builder.configuration.partsAfter(configuration.prefix);
  return keys.map((key) => getSection(configuration, key));
}

/** Whether there is a setting with this key, or any below it. @ats */
export function exists(configuration: Configuration, key: string): boolean {
  const section = getSection(configuration, key);
  return section.value !== undefined || getChildren(section).length > 0;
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
