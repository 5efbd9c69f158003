// Prints a workload as a container app, or as a job.

import { isUtf8 } from "node:buffer";
import { UsageError } from "polyhost/ats";
import {
  getAzureContainerRegistry,
  identityVariablesOf,
  InlineProvisioningResource,
  interpolate,
  type AzureProvisioningResource,
  type AzureResourceInfrastructure,
  type BicepFields,
  type ManagedEnvironment,
} from "polyhost/azure";
import { hasConnectionString, ProbeType, warnAbout } from "polyhost/hosting";
import {
  isSecretValue,
  textOf,
  type PublishedPort,
  type PublishedProbe,
  type PublishedWorkload,
} from "polyhost/hosting/publish";
import { ContainerApp, ContainerAppJob, customisationsOf } from "./customising.js";
import { APP_VERSION, storageNameOf } from "./volumes.js";

const JOB_SECONDS = 1800;
const PROBE_TYPES = {
  [ProbeType.Startup]: "Startup",
  [ProbeType.Readiness]: "Readiness",
  [ProbeType.Liveness]: "Liveness",
};

export function appModuleOf(environment: ManagedEnvironment, workload: PublishedWorkload): AzureProvisioningResource {
  const { job, appCallbacks } = customisationsOf(workload.resource);
  const isJob = job !== undefined || workload.isJob || workload.startsExplicitly;
  const type = `Microsoft.App/${isJob ? "jobs" : "containerApps"}@${APP_VERSION}`;
  const module = new InlineProvisioningResource(environment, workload.resource.name, type, (template) =>
    new AppWriter(environment, workload, template).write(isJob),
  );
  module.configurations.push(async (template) => {
    const app = new ContainerApp(template, environment, workload);
    if (isJob && appCallbacks.length > 0)
      throw new UsageError("It becomes a job, so publishAsAzureContainerApp does not apply.");
    for (const callback of appCallbacks) await callback(template, app);
    await job?.configure?.(template, new ContainerAppJob(template));
  });
  return module;
}

function unlessEmpty<T>(items: T[]): T[] | undefined {
  return items.length > 0 ? items : undefined;
}

class AppWriter {
  readonly #secrets: BicepFields[] = [];
  readonly #volumes: BicepFields[] = [];

  constructor(
    private readonly environment: ManagedEnvironment,
    private readonly workload: PublishedWorkload,
    private readonly template: AzureResourceInfrastructure,
  ) {}

  write(isJob: boolean): void {
    const { environment, workload, template } = this;
    const { name, replicas } = workload;
    if (name.length < 2 || name.length > 32) throw new UsageError("Container Apps takes a name of 2 to 32 characters.");
    if (workload.waits.length > 0) this.#warn("Container Apps starts it without waiting for anything.");
    const ingress = isJob ? undefined : ingressOf(workload.ports, environment.upgradesToHttps);
    const containers = [this.#container(isJob)];
    const server = () => template.value(getAzureContainerRegistry(workload.resource).output("loginServer"));
    const registries =
      textOf(workload.image) === undefined
        ? [{ server: server(), identity: environment.pullOutput(template, "id") }]
        : undefined;
    const app = template.declareOwner(name, () => ({
      identity: environment.identitiesOf(template, workload),
      properties: {
        environmentId: template.value(environment.platform.output("id")),
        configuration: {
          ...(isJob ? this.#trigger() : { activeRevisionsMode: "Single", ingress }),
          registries,
          secrets: unlessEmpty(this.#secrets),
        },
        template: { containers, volumes: unlessEmpty(this.#volumes), scale: isJob ? undefined : this.#scale(replicas) },
      },
    }));
    if (ingress?.external)
      template.output("url", interpolate("https://", app.at("properties.configuration.ingress.fqdn")));
  }

  /** Azure would otherwise add up to ten, which a database with one volume would not survive. */
  #scale(replicas: number): BicepFields {
    const store = this.workload.mounts.find(({ dataStore }) => dataStore)?.dataStore;
    if (replicas > 1 && store) throw new UsageError(`Its replicas would share ${store}, and destroy its data.`);
    const holdsData = this.workload.mounts.length > 0 || hasConnectionString(this.workload.resource);
    return { minReplicas: replicas, maxReplicas: holdsData || replicas > 10 ? replicas : undefined };
  }

  #trigger(): BicepFields {
    const { job } = customisationsOf(this.workload.resource);
    const runs = { parallelism: this.workload.replicas, replicaCompletionCount: this.workload.replicas };
    if (!job) this.#warn("It becomes a job that you start, with 'az containerapp job start'.");
    if (this.workload.ports.length > 0) this.#warn("A job cannot be reached, so its endpoints are not served.");
    const trigger = job?.cron
      ? { triggerType: "Schedule", scheduleTriggerConfig: { cronExpression: job.cron, ...runs } }
      : { triggerType: "Manual", manualTriggerConfig: runs };
    return { ...trigger, replicaTimeout: JOB_SECONDS };
  }

  #container(isJob: boolean): BicepFields {
    const { workload, template } = this;
    const { name, image, entrypoint, args, environment, probes } = workload;
    if (args.some(isSecretValue))
      this.#warn("An argument holds a secret, which anyone who can read the app in Azure sees.");
    const parts = [...args, ...environment.values()].flat();
    if (parts.some((part) => typeof part === "string" && /\$[$(]/.test(part)))
      this.#warn("A variable or an argument has $$ or $(, which Container Apps may not pass on as it is.");
    const variables = [...environment].map(([variable, value]): BicepFields =>
      isSecretValue(value)
        ? { name: variable, secretRef: this.#secret(variable, template.use(value)) }
        : { name: variable, value: template.use(value) },
    );
    const byType = new Map(probes.flatMap((probe) => this.#probe(probe)).map((probe) => [probe.type, probe]));
    return {
      name,
      image: template.use(image),
      command: entrypoint === undefined ? undefined : [entrypoint],
      args: unlessEmpty(args.map((arg) => template.use(arg))),
      env: unlessEmpty([...variables, ...identityVariablesOf(template, workload)]),
      probes: isJob ? undefined : unlessEmpty([...byType.values()]),
      volumeMounts: unlessEmpty([...this.#mounts(), ...this.#files()]),
    };
  }

  /** Adds a secret and returns its name, which may have only lower-case letters, digits and hyphens. */
  #secret(label: string, value: BicepFields[string]): string {
    const name = `s${this.#secrets.length}-${label
      .toLowerCase()
      .replace(/[^a-z\d]+/g, "-")
      .slice(0, 40)}`
      .replace(/-+$/, "")
      .replace("--", "-");
    this.#secrets.push({ name, value });
    return name;
  }

  #probe(probe: PublishedProbe): BicepFields[] {
    if (probe.kind === "command") {
      this.#warn("Container Apps cannot run a command as a health check, so it only checks that the port is open.");
      return [];
    }
    const { initialDelay, period, timeout, failureThreshold, successThreshold } = probe.timing;
    const seconds = (milliseconds: number | undefined) => (milliseconds ? milliseconds / 1000 : undefined);
    const port = probe.port.targetPort;
    const how =
      probe.kind === "tcp"
        ? { tcpSocket: { port } }
        : { httpGet: { path: probe.path, port, scheme: probe.port.scheme.toUpperCase() } };
    const timing = {
      initialDelaySeconds: seconds(initialDelay),
      periodSeconds: seconds(period),
      timeoutSeconds: seconds(timeout),
    };
    return [
      { type: PROBE_TYPES[probe.type ?? ProbeType.Readiness], ...how, ...timing, failureThreshold, successThreshold },
    ];
  }

  #mounts(): BicepFields[] {
    return this.workload.mounts.flatMap((mount, index) => {
      if (mount.type === "bind")
        throw new UsageError(
          `Container Apps cannot mount a path of this machine at ${mount.target}. Use a volume, or withContainerFiles.`,
        );
      if (mount.isReadOnly) this.#warn(`Container Apps mounts ${mount.target} for writing too.`);
      const storage =
        mount.name === undefined
          ? { storageType: "EmptyDir" }
          : { storageType: "AzureFile", storageName: storageNameOf(mount.name) };
      this.#volumes.push({ name: `v${index}`, ...storage });
      return { volumeName: `v${index}`, mountPath: mount.target };
    });
  }

  /** Secrets are the only files that Container Apps can be handed. */
  #files(): BicepFields[] {
    const files = this.workload.files.filter((file) => file.type === "file");
    const secrets = files.map(({ path, content }, index) => {
      if (content.length === 0 || !isUtf8(content))
        throw new UsageError(`Container Apps can be given only files of text, which ${path} is not.`);
      return { secretRef: this.#secret("file", content.toString()), path: `f${index}` };
    });
    if (secrets.length > 0) this.#volumes.push({ name: "files", storageType: "Secret", secrets });
    return files.map(({ path }, index) => ({ volumeName: "files", mountPath: path, subPath: `f${index}` }));
  }

  #warn(message: string): void {
    warnAbout(this.workload.resource, message);
  }
}

const MOST_FURTHER_PORTS = 5;

export function isHttp({ transport }: PublishedPort): boolean {
  return transport === "http" || transport === "http2";
}

export function mainPortOf(ports: readonly PublishedPort[]): PublishedPort | undefined {
  return ports.find(({ isExternal }) => isExternal) ?? ports.find(isHttp) ?? ports[0];
}

export function ingressOf(ports: readonly PublishedPort[], upgradesToHttps: boolean): BicepFields | undefined {
  const main = mainPortOf(ports);
  if (!main) return undefined;
  const further = new Map(
    ports.filter(({ targetPort }) => targetPort !== main.targetPort).map((port) => [port.targetPort, port]),
  );
  for (const port of ports) {
    const isReachable = isHttp(port) && port.targetPort === main.targetPort;
    if (port.protocol === "udp")
      throw new UsageError(`Its endpoint '${port.name}' uses UDP, which Container Apps does not carry.`);
    if (port.isExternal && !isReachable)
      throw new UsageError(`Its endpoint '${port.name}' cannot be external: an app has one such, for HTTP.`);
  }
  if (further.size > MOST_FURTHER_PORTS)
    throw new UsageError(`A container app has at most ${MOST_FURTHER_PORTS + 1} ports.`);
  const mappings = [...further.values()].map(({ port, targetPort }) => ({
    external: false,
    targetPort,
    exposedPort: port ?? targetPort,
  }));
  return {
    external: main.isExternal,
    targetPort: main.targetPort,
    transport: isHttp(main) ? main.transport : "tcp",
    exposedPort: isHttp(main) ? undefined : (main.port ?? main.targetPort),
    allowInsecure: isHttp(main) && !upgradesToHttps ? true : undefined,
    additionalPortMappings: mappings.length > 0 ? mappings : undefined,
  };
}
