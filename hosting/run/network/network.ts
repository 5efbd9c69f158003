// Gives every endpoint its ports and its proxy, before anything starts.

import { isIP } from "node:net";
import type { Allocation, Endpoint } from "../../core/endpoint.js";
import { hasEndpoints, replicasOf, type Resource } from "../../core/resource.js";
import { HealthStatus, isFinal, type Status } from "../../core/status.js";
import { ContainerResource } from "../../features/containers/container.js";
import { hasGoneDown, noteConnection } from "../health/watcher.js";
import { plannedEndpointsOf, type PlannedEndpoint } from "../launch/overrides.js";
import { checkFixedPorts, checkReplicas, checkSettings, fixedPortsOf, portError } from "./endpoint-checks.js";
import { Ports } from "./ports.js";
import { startProxy, type Proxy, type TargetObserver } from "./proxy.js";

type Connected = PlannedEndpoint & { allocation: Allocation };

/** A proxy, and the endpoint that it is for now. */
interface Listener {
  proxy?: Proxy;
  planned: Connected;
}

/** After a reload the network is connected again, and endpoints keep the ports and the proxies that they had. */
export class Network {
  readonly ports = new Ports(new Set());
  /** By the address and port that they listen on. */
  readonly #listeners = new Map<string, Listener>();
  #connected: Connected[] = [];

  /** Fails if the endpoints cannot work. It changes nothing. */
  async check(resources: readonly Resource[]): Promise<void> {
    const all = endpointsOf(resources);
    resources.forEach(checkReplicas);
    all.forEach(checkSettings);
    const held = this.#connected.flatMap(({ allocation }) => [allocation.port, ...allocation.replicaPorts]);
    await checkFixedPorts(all, new Set(held));
  }

  async connect(resources: readonly Resource[]): Promise<void> {
    const all = endpointsOf(resources);
    const earlier = new Map(this.#connected.map((planned) => [nameOf(planned), planned]));
    this.ports.fixed = new Set(all.flatMap(fixedPortsOf));
    const connected: Connected[] = [];
    for (const planned of all) {
      const allocation = await allocate(planned, this.ports, earlier.get(nameOf(planned)));
      planned.resource.builder.live.allocations.set(planned.endpoint, allocation);
      connected.push({ ...planned, allocation });
    }
    this.#connected = connected;
    const proxied = connected.filter(({ hasProxy }) => hasProxy);
    this.#closeProxies(new Set(proxied.map(addressOf)));
    for (const planned of proxied) await this.#listenFor(planned);
  }

  async close(): Promise<void> {
    this.#closeProxies(new Set());
    await this.ports.release();
  }

  async #listenFor(planned: Connected): Promise<void> {
    const listener = this.#listeners.get(addressOf(planned)) ?? { planned };
    listener.planned = planned;
    this.#listeners.set(addressOf(planned), listener);
    const { port } = planned.allocation;
    const host = listenAddressOf(planned.endpoint);
    try {
      listener.proxy ??= await startProxy(
        port,
        () => targetsOf(listener.planned),
        host === undefined ? undefined : [host],
        observerFor(listener),
      );
    } catch (error) {
      throw portError(planned, port, error);
    }
  }

  #closeProxies(except: ReadonlySet<string>): void {
    for (const [address, { proxy }] of this.#listeners) {
      if (except.has(address)) continue;
      proxy?.close();
      this.#listeners.delete(address);
    }
  }
}

function endpointsOf(resources: readonly Resource[]): PlannedEndpoint[] {
  return resources.filter(hasEndpoints).flatMap(plannedEndpointsOf);
}

function nameOf({ resource, endpoint }: PlannedEndpoint): string {
  return `${resource.name}/${endpoint.name}/${endpoint.protocol}`.toLowerCase();
}

function addressOf({ endpoint, allocation }: Connected): string {
  return `${listenAddressOf(endpoint) ?? ""} ${allocation.port}`;
}

/** @param earlier The same endpoint before a reload. */
async function allocate(planned: PlannedEndpoint, ports: Ports, earlier: Connected | undefined): Promise<Allocation> {
  const { resource, hasProxy } = planned;
  const had = earlier?.allocation;
  const allot = async (kept?: number) =>
    kept && !ports.fixed.has(kept) ? kept : ports.allot(planned.endpoint.protocol);
  const withPort = async (targetPort: number, replicaPorts: number[]) => {
    const port = planned.port ?? (hasProxy ? await allot(had?.isProxied ? had.port : undefined) : targetPort);
    return { isProxied: hasProxy, port, targetPort, replicaPorts };
  };
  const fixed = planned.targetPort ?? planned.port;
  if (resource instanceof ContainerResource && fixed !== undefined) {
    // The engine gives each replica its port as it starts. Until then, one that has been kept goes on serving.
    return withPort(
      fixed,
      replicasOf(resource).map((replica) => had?.replicaPorts[replica] ?? 0),
    );
  }
  const kept = earlier?.resource instanceof ContainerResource ? [] : (had?.replicaPorts ?? []);
  const targetPort = planned.targetPort ?? (hasProxy ? undefined : planned.port) ?? (await allot(kept[0]));
  const replicaPorts = [targetPort];
  while (replicaPorts.length < replicasOf(resource).length) replicaPorts.push(await allot(kept[replicaPorts.length]));
  return withPort(targetPort, replicaPorts);
}

/** The healthy replicas, or else all that may yet listen. */
function targetsOf({ resource, allocation }: Connected): number[] {
  const statuses = resource.builder.live.board.all(resource);
  const where = (test: (status: Status) => boolean) =>
    allocation.replicaPorts.filter((_, replica) => statuses[replica] && test(statuses[replica]));
  const healthy = where(({ health }) => health === HealthStatus.Healthy);
  return healthy.length > 0 ? healthy : where((status) => !isFinal(status));
}

/** The observer reads `listener.planned` each time, since a reload changes that. */
function observerFor(listener: Listener): TargetObserver {
  const replicaAt = (port: number) => listener.planned.allocation.replicaPorts.indexOf(port);
  return {
    onConnected: (port) => noteConnection(listener.planned.resource, replicaAt(port), port),
    onRefused() {
      const { resource } = listener.planned;
      void resource.builder.live.recheckHealth(resource);
    },
    hasGoneDown: (port) => hasGoneDown(listener.planned.resource, replicaAt(port), port),
  };
}

/** The address to listen on, if that is not loopback. */
export function listenAddressOf({ host }: Endpoint): string | undefined {
  return host !== undefined && isIP(host) ? host : undefined;
}
