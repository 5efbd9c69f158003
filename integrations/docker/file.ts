// A Compose file, as an apphost can change it.

import { ArgumentError } from "polyhost/ats";
import { NAME } from "./renaming.js";
import { Service, Volume } from "./service.js";

/**
 * A Compose file. Its texts are plain: only `${NAME}` of a variable in `.env` is replaced.
 * @ats
 * @atsId Aspire.Hosting.Docker.Resources.ComposeFile
 * @atsExpose properties
 */
export class ComposeFile {
  name: string | undefined;
  version: string | undefined;
  services = new Map<string, Service>();
  networks = new Map<string, Network>();
  volumes = new Map<string, Volume>();
  configs = new Map<string, Config>();
  secrets = new Map<string, Secret>();
  /** Further fields, whose names start with `x-`. */
  extensions = new Map<string, unknown>();
}

/**
 * A network of the file.
 * @ats
 * @atsId Aspire.Hosting.Docker.Resources.ComposeNodes.Network
 * @atsExpose properties
 */
export class Network {
  driver: string | undefined;
  driverOpts = new Map<string, string>();
  external: boolean | undefined;
  attachable: boolean | undefined;
  internal: boolean | undefined;
  labels = new Map<string, string>();

  constructor(
    /** Its key in the file. */
    public name: string,
  ) {}
}

/**
 * A config of the file.
 * @ats
 * @atsId Aspire.Hosting.Docker.Resources.ComposeNodes.Config
 * @atsExpose properties
 */
export class Config {
  file: string | undefined;
  content: string | undefined;
  external: boolean | undefined;
  labels = new Map<string, string>();

  constructor(
    /** Its key in the file. */
    public name: string,
  ) {}
}

/**
 * A secret of the file.
 * @ats
 * @atsId Aspire.Hosting.Docker.Resources.ComposeNodes.Secret
 * @atsExpose properties
 */
export class Secret {
  file: string | undefined;
  external: boolean | undefined;
  labels = new Map<string, string>();

  constructor(
    /** Its key in the file. */
    public name: string,
  ) {}
}

async function add<T extends { name: string }>(
  members: Map<string, T>,
  member: T,
  fields: Partial<T>,
  configure: ((member: T) => Promise<void>) | undefined,
): Promise<void> {
  const { name } = member;
  if (!NAME.test(name)) throw new ArgumentError("name", `'${name}' may have only letters, digits, and . _ or -.`);
  if (members.has(name)) throw new ArgumentError("name", `The file already has one named '${name}'.`);
  members.set(name, Object.assign(member, fields));
  await configure?.(member);
}

/**
 * Adds a service.
 * @ats
 * @atsName addService
 */
export async function addComposeFileService(
  composeFile: ComposeFile,
  name: string,
  image?: string,
  configure?: (service: Service) => Promise<void>,
): Promise<ComposeFile> {
  await add(composeFile.services, new Service(name), { image }, configure);
  return composeFile;
}

/**
 * Adds a network.
 * @ats
 * @atsName addNetwork
 */
export async function addComposeFileNetwork(
  composeFile: ComposeFile,
  name: string,
  driver?: string,
  external?: boolean,
  configure?: (network: Network) => Promise<void>,
): Promise<ComposeFile> {
  await add(composeFile.networks, new Network(name), { driver, external }, configure);
  return composeFile;
}

/**
 * Adds a volume.
 * @ats
 * @atsName addVolume
 */
export async function addComposeFileVolume(
  composeFile: ComposeFile,
  name: string,
  driver?: string,
  external?: boolean,
  configure?: (volume: Volume) => Promise<void>,
): Promise<ComposeFile> {
  await add(composeFile.volumes, new Volume(name), { driver, external }, configure);
  return composeFile;
}

/**
 * Adds a config, from a file or from text.
 * @ats
 * @atsName addConfig
 */
export async function addComposeFileConfig(
  composeFile: ComposeFile,
  name: string,
  file?: string,
  content?: string,
  external?: boolean,
  configure?: (config: Config) => Promise<void>,
): Promise<ComposeFile> {
  if (file !== undefined && content !== undefined) throw new ArgumentError("content", "Give either file or content.");
  await add(composeFile.configs, new Config(name), { file, content, external }, configure);
  return composeFile;
}

/**
 * Adds a secret.
 * @ats
 * @atsName addSecret
 */
export async function addComposeFileSecret(
  composeFile: ComposeFile,
  name: string,
  file?: string,
  external?: boolean,
  configure?: (secret: Secret) => Promise<void>,
): Promise<ComposeFile> {
  await add(composeFile.secrets, new Secret(name), { file, external }, configure);
  return composeFile;
}
