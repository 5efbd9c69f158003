// Makes an environment's description into a Compose file.

import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { UsageError } from "polyhost/ats";
import { ImagePullPolicy, RestartPolicy, warnAbout } from "polyhost/hosting";
import type {
  PublishedFile,
  PublishedPort,
  PublishedProbe,
  PublishedValue,
  PublishedWait,
  PublishedWorkload,
} from "polyhost/hosting/publish";
import { ComposeFile, Config, Network } from "./file.js";
import { ConfigReference, Service, ServiceDependency, Volume } from "./service.js";

type Spell = (value: PublishedValue) => string;
type File = PublishedWorkload["files"][number] & { type: "file" };

export function composeFileOf(workloads: readonly PublishedWorkload[], network: string, spell: Spell): ComposeFile {
  const file = new ComposeFile();
  file.networks.set(network, Object.assign(new Network(network), { driver: "bridge" }));
  const checked = new Set(workloads.filter(healthProbeOf).map(({ name }) => name));
  const awaited = awaitedOf(workloads);
  for (const workload of workloads) {
    const service = serviceOf(workload, spell);
    service.networks.push(network);
    if (workload.startsExplicitly && !awaited.has(workload.name)) service.profiles.push(workload.name);
    addWaits(service, workload.waits, checked);
    addMounts(file, service, workload, spell);
    addConfigs(file, service, workload, spell);
    file.services.set(service.name, service);
  }
  return file;
}

function awaitedOf(workloads: readonly PublishedWorkload[]): Set<string> {
  return new Set(workloads.flatMap(({ waits }) => waits.map(({ workload }) => workload)));
}

function serviceOf(workload: PublishedWorkload, spell: Spell): Service {
  const { name, entrypoint, pullPolicy, ports, replicas } = workload;
  const service = new Service(name);
  service.image = spell(workload.image);
  if (pullPolicy !== ImagePullPolicy.Default) service.pullPolicy = pullPolicy;
  service.containerName = workload.containerName;
  if (entrypoint !== undefined) service.entrypoint.push(spell([entrypoint]));
  service.command = workload.args.map(spell);
  service.environment = new Map([...workload.environment].map(([variable, value]) => [variable, spell(value)]));
  const external = ports.filter(({ isExternal }) => isExternal);
  service.ports = [...new Set(external.map((port) => (port.port ? `${port.port}:` : "") + targetOf(port)))];
  service.expose = [...new Set(ports.filter(({ isExternal }) => !isExternal).map(targetOf))];
  service.healthcheck = healthcheckOf(workload, spell);
  service.restart = restartOf(workload);
  if (replicas > 1) service.deploy = { replicas };
  service.aliases = workload.aliases;
  return service;
}

function targetOf({ targetPort, protocol }: PublishedPort): string {
  return protocol === "udp" ? `${targetPort}/udp` : String(targetPort);
}

function restartOf({ restarts }: PublishedWorkload): string | undefined {
  if (restarts === undefined || restarts.policy === RestartPolicy.Never) return undefined;
  if (restarts.policy === RestartPolicy.Always) return "always";
  return Number.isFinite(restarts.limit) ? `on-failure:${restarts.limit}` : "on-failure";
}

function commandOf(probe: PublishedProbe): string[] | undefined {
  return probe.kind === "tcp" ? undefined : probe.command;
}

/** Compose has one check for a service, and it has to be a command in the container. */
function healthProbeOf({ probes }: PublishedWorkload): PublishedProbe | undefined {
  return probes.find(commandOf);
}

function healthcheckOf(workload: PublishedWorkload, spell: Spell): Service["healthcheck"] {
  const probe = healthProbeOf(workload);
  if (!probe) return undefined;
  const { period = 5000, timeout = 10_000, failureThreshold = 3, initialDelay = 0 } = probe.timing;
  return {
    test: testOf(commandOf(probe) ?? []).map((word) => spell([word])),
    interval: `${period / 1000}s`,
    timeout: `${timeout / 1000}s`,
    retries: failureThreshold,
    // Compose gives up on the waiters at the first verdict, and a database's first start is slow.
    start_period: `${initialDelay / 1000 + 120}s`,
  };
}

/** Podman 4 splits the words of a `CMD` at each space, so what needs a shell anyway goes as one line for it. */
function testOf(command: string[]): string[] {
  if (command[0] !== "/bin/sh") return ["CMD", ...command];
  if (command.length === 3 && command[1] === "-c") return ["CMD-SHELL", ...command.slice(2)];
  const quoted = (word: string) => (/^[\w=/.-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);
  return ["CMD-SHELL", command.map(quoted).join(" ")];
}

const CONDITIONS = ["service_started", "service_healthy", "service_completed_successfully"];

/** Of several waits for one service, the strongest counts. */
function addWaits(service: Service, waits: readonly PublishedWait[], checked: Set<string>): void {
  for (const wait of waits) {
    const isHealthy = wait.until === "healthy" && checked.has(wait.workload);
    const rank = wait.until === "completed" && wait.exitCode === 0 ? 2 : isHealthy ? 1 : 0;
    const earlier = CONDITIONS.indexOf(service.dependsOn.get(wait.workload)?.condition ?? "");
    service.dependsOn.set(wait.workload, new ServiceDependency(CONDITIONS[Math.max(rank, earlier)] ?? ""));
  }
}

function addMounts(file: ComposeFile, service: Service, { mounts }: PublishedWorkload, spell: Spell): void {
  for (const mount of mounts) {
    const source = mount.type === "bind" ? spell(mount.source) : mount.name;
    const fields = { type: mount.type, source, target: spell([mount.target]), readOnly: mount.isReadOnly };
    service.volumes.push(Object.assign(new Volume(source ?? ""), fields));
    if (mount.type === "volume" && source)
      file.volumes.set(source, Object.assign(new Volume(source), { driver: "local" }));
  }
}

function filesOf({ files }: PublishedWorkload): File[] {
  return files.filter((file) => file.type === "file");
}

/** Compose copies text into the container. Anything else it has to mount. */
function isInline({ content }: File): boolean {
  return content.length > 0 && isUtf8(content) && !content.includes(0);
}

function configNameOf(workload: PublishedWorkload, { path }: File): string {
  return `${workload.name}_${path.replace(/[^\w.-]/g, "_")}_${digestOf([path]).slice(0, 6)}`;
}

function digestOf(parts: (string | Buffer)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");
}

function addConfigs(file: ComposeFile, service: Service, workload: PublishedWorkload, spell: Spell): void {
  const files = filesOf(workload);
  for (const one of files) {
    const name = configNameOf(workload, one);
    const source = isInline(one) ? { content: spell([one.content.toString()]) } : { file: `./files/${name}` };
    file.configs.set(name, Object.assign(new Config(name), source));
    const owner = one.owner === 0 && one.group === 0 ? {} : { uid: String(one.owner), gid: String(one.group) };
    const reference = {
      source: name,
      target: spell([one.path]),
      ...(isInline(one) ? { ...owner, mode: one.mode } : {}),
    };
    service.configs.push(Object.assign(new ConfigReference(), reference));
  }
  // Compose makes a container anew when its labels change, but not when its configs do.
  if (files.length > 0)
    service.labels.set("polyhost.files", digestOf(files.map(({ content }) => content)).slice(0, 16));
}

/** The files that the Compose file mounts from beside it. */
export function mountedFilesOf(workloads: readonly PublishedWorkload[]): PublishedFile[] {
  return workloads.flatMap((workload) =>
    filesOf(workload)
      .filter((file) => !isInline(file))
      .map((file) => ({ path: `files/${configNameOf(workload, file)}`, content: file.content })),
  );
}

function checkDataIsNotShared(workloads: readonly PublishedWorkload[]): void {
  const owners = new Map<string | undefined, string>();
  for (const { name, mounts, replicas } of workloads.filter((one) => !one.isJob && !one.startsExplicitly)) {
    for (const { dataStore } of mounts.filter((mount) => mount.dataStore)) {
      const other = owners.get(dataStore) ?? name;
      const servers = other === name ? `The replicas of '${name}'` : `'${other}' and '${name}'`;
      if (other !== name || replicas > 1)
        throw new UsageError(`${servers} would share ${dataStore}, and destroy its data.`);
      owners.set(dataStore, name);
    }
  }
}

/** Fails on what Compose would refuse, and warns of what it would do otherwise than `run` does. */
export function checkExpressible(workloads: readonly PublishedWorkload[]): void {
  const byName = new Map(workloads.map((workload) => [workload.name, workload]));
  const awaited = awaitedOf(workloads);
  const hostPorts = new Map<string, string>();
  checkDataIsNotShared(workloads);
  for (const workload of workloads) {
    const { resource, name, replicas, restarts, files } = workload;
    const warn = (message: string) => warnAbout(resource, message);
    const fixed = workload.ports.filter(({ isExternal, port }) => isExternal && port !== undefined);
    if (replicas > 1 && (fixed.length > 0 || workload.containerName !== undefined)) {
      throw new UsageError(
        `'${resource.name}' has replicas, which in Compose cannot share a fixed port or a container's name.`,
      );
    }
    for (const { port, protocol } of fixed) {
      const other = hostPorts.get(`${port}/${protocol}`) ?? name;
      if (other !== name)
        throw new UsageError(`'${other}' and '${name}' would both take the port ${port} of the machine.`);
      hostPorts.set(`${port}/${protocol}`, name);
    }
    if (workload.startsExplicitly && awaited.has(name)) warn("Others wait for it, so Compose starts it unasked.");
    if (restarts?.policy === RestartPolicy.Always && Number.isFinite(restarts.limit))
      warn("Compose restarts it without limit.");
    if (workload.probes.length > 1 && healthProbeOf(workload)) warn("Compose takes only one of its health checks.");
    for (const { path, type } of files) {
      const isImplied = type === "directory" && files.some((other) => other.path.startsWith(`${path}/`));
      if (type !== "file" && !isImplied) warn(`Compose cannot make the ${type} ${path}.`);
    }
    for (const wait of workload.waits) warnIfWeakened(wait, byName.get(wait.workload), warn);
  }
}

function warnIfWeakened(wait: PublishedWait, other: PublishedWorkload | undefined, warn: (text: string) => void): void {
  const onlyOrder = `It only starts after '${wait.workload}'`;
  if (wait.until === "completed" && wait.exitCode !== 0) warn(`${onlyOrder}: Compose can wait for no exit code but 0.`);
  if (wait.until === "healthy" && other && other.resource.healthChecks.length > 0 && !healthProbeOf(other)) {
    warn(`${onlyOrder}, whose health check is not a command in its container, as Compose needs.`);
  }
}
