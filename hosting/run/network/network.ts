// Gives every endpoint its ports and its proxy, before anything starts.

import { isIP } from "node:net";
import type { Allocation, Endpoint } from "../../core/endpoint.js";
import { hasEndpoints, replicasOf, type Resource } from "../../core/resource.js";
import { HealthStatus, isFinal, type Status } from "../../core/status.js";
import { ContainerResource } from "../../features/containers/container.js";
import { isProxied } from "../../features/endpoints/endpoints.js";
import { hasGoneDown, noteConnection } from "../health/watcher.js";
import {
  checkFixedPorts,
  checkReplicas,
  checkSettings,
  fixedPortsOf,
  portError,
  type Placed,
} from "./endpoint-checks.js";
import { Ports } from "./ports.js";
import { startProxy, type Proxy, type TargetObserver } from "./proxy.js";

/** A proxy, and the endpoint that it is for now. */
interface Listener {
  proxy?: Proxy;
  placed: Placed;
}

/** After a reload it is connected again, and endpoints keep the ports and the proxies that they had. */
export class Network {
  readonly ports = new Ports(new Set());
  /** By the address and port that they listen on. */
  readonly #listeners = new Map<string, Listener>();
  #connected: Placed[] = [];

  /** Fails if the endpoints cannot work. It changes nothing. */
  async check(resources: readonly Resource[]): Promise<void> {
    const all = endpointsOf(resources);
    resources.forEach(checkReplicas);
    all.forEach(checkSettings);
    const held = this.#connected.flatMap(({ endpoint: { allocation } }) => [
      allocation?.port ?? [],
      allocation?.replicaPorts ?? [],
    ]);
    await checkFixedPorts(all, new Set(held.flat()));
  }

  async connect(resources: readonly Resource[]): Promise<void> {
    const all = endpointsOf(resources);
    const earlier = new Map(this.#connected.map((placed) => [nameOf(placed), placed]));
    this.ports.fixed = new Set(all.flatMap(fixedPortsOf));
    for (const placed of all) {
      placed.endpoint.allocation = await allocate(placed, this.ports, earlier.get(nameOf(placed)));
    }
    this.#connected = all;
    const proxied = all.filter(({ resource, endpoint }) => isProxied(resource, endpoint));
    this.#closeProxies(new Set(proxied.map(addressOf)));
    for (const placed of proxied) await this.#listenFor(placed);
  }

  async close(): Promise<void> {
    this.#closeProxies(new Set());
    await this.ports.release();
  }

  async #listenFor(placed: Placed): Promise<void> {
    const listener = this.#listeners.get(addressOf(placed)) ?? { placed };
    listener.placed = placed;
    this.#listeners.set(addressOf(placed), listener);
    const port = placed.endpoint.allocation?.port ?? 0;
    const host = listenAddressOf(placed.endpoint);
    try {
      listener.proxy ??= await startProxy(
        port,
        () => targetsOf(listener.placed),
        host === undefined ? undefined : [host],
        observerFor(listener),
      );
    } catch (error) {
      throw portError(placed, port, error);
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

function endpointsOf(resources: readonly Resource[]): Placed[] {
  return resources
    .filter(hasEndpoints)
    .flatMap((resource) => resource.endpoints.map((endpoint) => ({ resource, endpoint })));
}

function nameOf({ resource, endpoint }: Placed): string {
  return `${resource.name}/${endpoint.name}/${endpoint.protocol}`.toLowerCase();
}

function addressOf({ endpoint }: Placed): string {
  return `${listenAddressOf(endpoint) ?? ""} ${endpoint.allocation?.port}`;
}

/** @param earlier The same endpoint before a reload. */
async function allocate(
  { resource, endpoint }: Placed,
  ports: Ports,
  earlier: Placed | undefined,
): Promise<Allocation> {
  const hasProxy = isProxied(resource, endpoint);
  const had = earlier?.endpoint.allocation;
  const hadProxyAt = earlier && isProxied(earlier.resource, earlier.endpoint) ? had?.port : undefined;
  const allot = async (kept?: number) => (kept && !ports.fixed.has(kept) ? kept : ports.allot(endpoint.protocol));
  const fixed = endpoint.targetPort ?? endpoint.port;
  if (resource instanceof ContainerResource && fixed !== undefined) {
    const port = endpoint.port ?? (hasProxy ? await allot(hadProxyAt) : fixed);
    // The engine gives each replica its port as it starts. Until then, one that has been kept goes on serving.
    return {
      port,
      targetPort: fixed,
      replicaPorts: replicasOf(resource).map((replica) => had?.replicaPorts[replica] ?? 0),
    };
  }
  const kept = earlier?.resource instanceof ContainerResource ? [] : (had?.replicaPorts ?? []);
  const targetPort = endpoint.targetPort ?? (hasProxy ? undefined : endpoint.port) ?? (await allot(kept[0]));
  const replicaPorts = [targetPort];
  while (replicaPorts.length < replicasOf(resource).length) replicaPorts.push(await allot(kept[replicaPorts.length]));
  return { port: hasProxy ? (endpoint.port ?? (await allot(hadProxyAt))) : targetPort, targetPort, replicaPorts };
}

/** The healthy replicas, or else all that may yet listen. */
function targetsOf({ resource, endpoint }: Placed): number[] {
  const statuses = resource.builder.live.board.all(resource);
  const where = (test: (status: Status) => boolean) =>
    endpoint.allocation?.replicaPorts.filter((_, replica) => statuses[replica] && test(statuses[replica])) ?? [];
  const healthy = where(({ health }) => health === HealthStatus.Healthy);
  return healthy.length > 0 ? healthy : where((status) => !isFinal(status));
}

/** It reads `listener.placed` each time, since a reload changes that. */
function observerFor(listener: Listener): TargetObserver {
  const replicaAt = (port: number) => listener.placed.endpoint.allocation?.replicaPorts.indexOf(port) ?? -1;
  return {
    onConnected: (port) => noteConnection(listener.placed.resource, replicaAt(port), port),
    onTurnedAway() {
      const { resource } = listener.placed;
      void resource.builder.live.recheckHealth(resource);
    },
    hasGoneDown: (port) => hasGoneDown(listener.placed.resource, replicaAt(port), port),
  };
}

/** The address to listen on, if that is not loopback. */
export function listenAddressOf({ host }: Endpoint): string | undefined {
  return host !== undefined && isIP(host) ? host : undefined;
}
