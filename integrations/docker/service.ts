// A service of a Compose file. Each property is printed under its name in snake case.

import type { Int, List } from "polyhost/ats";

/**
 * A service, with the fields that the Compose specification gives it.
 * @ats
 * @atsId Aspire.Hosting.Docker.Resources.ComposeNodes.Service
 * @atsExpose properties
 */
export class Service {
  image: string | undefined;
  pullPolicy: string | undefined;
  containerName: string | undefined;
  entrypoint: List<string> = [];
  command: List<string> = [];
  workingDir: string | undefined;
  user: string | undefined;
  environment = new Map<string, string>();
  envFile: List<string> = [];
  ports: List<string> = [];
  expose: List<string> = [];
  volumes: List<Volume> = [];
  configs: List<ConfigReference> = [];
  secrets: List<SecretReference> = [];
  dependsOn = new Map<string, ServiceDependency>();
  /** @atsIgnore */
  healthcheck: Record<string, string | string[] | number> | undefined;
  networks: List<string> = [];
  restart: string | undefined;
  /** @atsIgnore */
  deploy: { replicas: number } | undefined;
  profiles: List<string> = [];
  labels = new Map<string, string>();
  capAdd: List<string> = [];
  capDrop: List<string> = [];
  cgroupParent: string | undefined;
  devices: List<string> = [];
  dns: List<string> = [];
  dnsSearch: List<string> = [];
  domainName: string | undefined;
  externalLinks: List<string> = [];
  extraHosts = new Map<string, string>();
  groupAdd: List<string> = [];
  hostname: string | undefined;
  init: boolean | undefined;
  ipc: string | undefined;
  isolation: string | undefined;
  links: List<string> = [];
  macAddress: string | undefined;
  networkMode: string | undefined;
  pid: string | undefined;
  privileged: boolean | undefined;
  readOnly: boolean | undefined;
  securityOpt: List<string> = [];
  shmSize: string | undefined;
  stdinOpen: boolean | undefined;
  stopGracePeriod: string | undefined;
  stopSignal: string | undefined;
  sysctls = new Map<string, string>();
  tmpfs: List<string> = [];
  tty: boolean | undefined;
  ulimits = new Map<string, Ulimit>();
  /**
   * Its further host names, on each of its networks.
   * @atsIgnore
   */
  aliases: string[] = [];

  constructor(
    /** Its key in the file. */
    public name: string,
  ) {}
}

/**
 * What a service waits for of another.
 * @ats
 * @atsId Aspire.Hosting.Docker.Resources.ComposeNodes.ServiceDependency
 * @atsExpose properties
 */
export class ServiceDependency {
  constructor(
    /** `service_started`, `service_healthy` or `service_completed_successfully`. */
    public condition: string,
  ) {}
}

/**
 * A volume of the file, or a mount of a service.
 * @ats
 * @atsId Aspire.Hosting.Docker.Resources.ServiceNodes.Volume
 * @atsExpose properties
 */
export class Volume {
  type: string | undefined;
  source: string | undefined;
  target: string | undefined;
  readOnly: boolean | undefined;
  driver: string | undefined;
  driverOpts = new Map<string, string>();
  external: boolean | undefined;
  labels = new Map<string, string>();

  constructor(
    /** Its key in the file. */
    public name: string,
  ) {}
}

/**
 * A config as a service is given it.
 * @ats
 * @atsId Aspire.Hosting.Docker.Resources.ServiceNodes.ConfigReference
 * @atsExpose properties
 */
export class ConfigReference {
  source: string | undefined;
  target: string | undefined;
  uid: string | undefined;
  gid: string | undefined;
  mode: Int | undefined;
}

/**
 * A secret as a service is given it.
 * @ats
 * @atsId Aspire.Hosting.Docker.Resources.ServiceNodes.SecretReference
 * @atsExpose properties
 */
export class SecretReference {
  source: string | undefined;
  target: string | undefined;
  uid: Int | undefined;
  gid: Int | undefined;
  mode: Int | undefined;
}

/**
 * A limit of a service's processes.
 * @ats
 * @atsId Aspire.Hosting.Docker.Resources.ServiceNodes.Ulimit
 * @atsExpose properties
 */
export class Ulimit {
  soft: Int | undefined;
  hard: Int | undefined;
}

/**
 * Mounts a volume or a path.
 * @param type By default, `bind` if the source starts as a path does, and otherwise `volume`.
 * @ats
 * @atsName addVolume
 */
export async function addComposeServiceVolume(
  service: Service,
  source: string,
  target: string,
  type?: string,
  isReadOnly?: boolean,
  configure?: (volume: Volume) => Promise<void>,
): Promise<Service> {
  const fields = { type: type ?? (/^[./~]/.test(source) ? "bind" : "volume"), source, target, readOnly: isReadOnly };
  const volume = Object.assign(new Volume(source), fields);
  await configure?.(volume);
  service.volumes.push(volume);
  return service;
}

/**
 * Gives the service one of the file's configs.
 * @ats
 * @atsName addConfig
 */
export function addComposeServiceConfig(service: Service, source: string, target?: string): Service {
  service.configs.push(Object.assign(new ConfigReference(), { source, target }));
  return service;
}

/**
 * Gives the service one of the file's secrets.
 * @param target By default, a file in `/run/secrets`.
 * @ats
 * @atsName addSecret
 */
export function addComposeServiceSecret(service: Service, source: string, target?: string): Service {
  service.secrets.push(Object.assign(new SecretReference(), { source, target }));
  return service;
}

/**
 * Sets a limit, such as `nofile`.
 * @ats
 * @atsName addUlimit
 */
export function addComposeServiceUlimit(service: Service, name: string, soft: Int, hard: Int): Service {
  service.ulimits.set(name, Object.assign(new Ulimit(), { soft, hard }));
  return service;
}
