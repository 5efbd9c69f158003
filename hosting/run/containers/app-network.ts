// The network that an app's containers share, and their way from it to this machine.

import { randomInt } from "node:crypto";
import { isIPv4 } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Engine } from "../../../platform/container-engine/engine.js";
import { labelArguments } from "../../../platform/container-engine/labels.js";
import { sweepPrivateFiles } from "../../../platform/private-files.js";
import { OperationError, UsageError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { addressAt, EndpointProperty, ProtocolType, type EndpointReference } from "../../core/endpoint.js";
import type { Resolver } from "../../core/values.js";
import { ContainerResource } from "../../features/containers/container.js";
import { findEngine } from "../../features/containers/engine.js";
import { isProxied } from "../../features/endpoints/endpoints.js";
import { runLifetimeOf } from "../launch/overrides.js";
import type { Ports } from "../network/ports.js";
import { startProxy, type Proxy } from "../network/proxy.js";
import { recordEngine } from "./engine-records.js";
import { sweep } from "./sweep.js";

const BRIDGE_POLL_MILLISECONDS = 5;

export function randomSuffix(): string {
  return Array.from({ length: 8 }, () => String.fromCharCode(randomInt(97, 123))).join("");
}

/** A port on the network's gateway that leads to one on loopback, which containers cannot reach. */
interface Tunnel {
  targetPort: number;
  proxy?: Proxy;
}

export class AppNetwork {
  readonly #tunnels = new Map<number, Tunnel>();
  #opening: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly engine: Engine,
    readonly name: string,
    private readonly gateway: string | undefined,
    private readonly isPersistent: boolean,
    private readonly forgetEngine: () => void,
  ) {}

  /** An app with a persistent container keeps one network, since that container stays on it. */
  static async open(builder: DistributedApplicationBuilder): Promise<AppNetwork> {
    const { identity } = builder;
    sweepPrivateFiles();
    const engine = await findEngine(builder);
    await sweep(engine, identity);
    const forgetEngine = recordEngine(identity, engine.name);
    const isPersistent = builder.resources.some((resource) => runLifetimeOf(resource).isPersistent);
    const name = `polyhost-${identity.hash.slice(0, 8)}-${isPersistent ? "persistent" : randomSuffix()}`;
    const inspect = ["network", "inspect", name];
    const existing = isPersistent ? await engine.attempt(inspect) : undefined;
    if (existing === undefined) {
      await engine.run(["network", "create", ...labelArguments(identity, isPersistent), name]).catch(async (error) => {
        // Another run of the app may have made it meanwhile.
        if ((await engine.attempt(inspect)) === undefined) throw error;
      });
    }
    const gateways = (existing ?? (await engine.run(inspect))).matchAll(/"gateway":\s*"([^"]+)"/gi);
    const gateway = [...gateways].map(([, address = ""]) => address).find((address) => isIPv4(address));
    return new AppNetwork(engine, name, engine.isVirtual ? undefined : gateway, isPersistent, forgetEngine);
  }

  /** What containers call this machine. */
  get hostName(): string {
    return this.engine.isPodman ? "host.containers.internal" : "host.docker.internal";
  }

  /** The arguments that put a container on the network. */
  joinArguments(aliases: string[]): string[] {
    const hosts = this.gateway === undefined ? [] : ["host.docker.internal", "host.containers.internal"];
    return [
      `--network=${this.name}`,
      ...aliases.map((alias) => `--network-alias=${alias}`),
      ...hosts.map((host) => `--add-host=${host}:${this.gateway}`),
    ];
  }

  /**
   * The port at which containers reach a port on loopback.
   * @param choosePort Gives a port that is free on the gateway.
   */
  async tunnelTo(targetPort: number, choosePort: () => Promise<number>): Promise<number> {
    if (this.gateway === undefined) return targetPort;
    const find = () => [...this.#tunnels].find(([, tunnel]) => tunnel.targetPort === targetPort)?.[0];
    const port = find() ?? (await choosePort());
    if (find() === undefined) this.#tunnels.set(port, { targetPort });
    return find() ?? port;
  }

  /**
   * Starts a container, with the tunnels open in time for it. Podman makes the gateway's address only as the first
   * container starts, so listening is tried all through that. Gives whether the tunnels are open.
   */
  async start(id: string): Promise<boolean> {
    if (await this.#openTunnels()) return this.engine.run(["start", id]).then(() => true);
    // This sets up the container's network without running it, which leaves no gap at all.
    if (this.engine.name === "podman") await this.engine.attempt(["init", id]).then(() => this.#openTunnels());
    let isStarting = true;
    const started = this.engine.run(["start", id]).finally(() => (isStarting = false));
    const keepTrying = async () => {
      while (isStarting && !(await this.#openTunnels())) await sleep(BRIDGE_POLL_MILLISECONDS);
    };
    await Promise.all([started, keepTrying()]);
    return this.#openTunnels();
  }

  async close(): Promise<void> {
    for (const { proxy } of this.#tunnels.values()) proxy?.close();
    if (!this.isPersistent) await this.engine.run(["network", "rm", this.name]);
    this.forgetEngine();
  }

  /** One attempt at a time, or two containers that start together would each try the same port. */
  #openTunnels(): Promise<boolean> {
    const attempt = this.#opening.then(() => this.#listen());
    this.#opening = attempt.catch(() => {});
    return attempt;
  }

  async #listen(): Promise<boolean> {
    for (const [port, tunnel] of this.#tunnels) {
      try {
        tunnel.proxy ??= await startProxy(port, () => [tunnel.targetPort], [this.gateway ?? ""]);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === "EADDRNOTAVAIL") return false;
        throw new OperationError(`Cannot listen for containers: ${(error as Error).message}`, { cause: error });
      }
    }
    return true;
  }
}

const WITH_PORT = [EndpointProperty.Url, EndpointProperty.Port, EndpointProperty.HostAndPort];
const LOOPBACK = /^((.+\.)?localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;

export function containerResolver(network: AppNetwork, ports: Ports): Resolver {
  const allot = () => ports.allot(ProtocolType.Tcp);

  function tunnelTo(reference: EndpointReference): Promise<number> {
    const { endpoint, resource, port } = reference;
    if (endpoint.protocol === ProtocolType.Udp) {
      throw new UsageError(
        `The ${reference.toString()} uses UDP, which cannot be carried from a container to a process.`,
      );
    }
    // The same number is free on the gateway only if it is we who listen on it, and on loopback alone.
    const isFree = isProxied(resource, endpoint) && endpoint.host === undefined;
    return network.tunnelTo(port, isFree ? async () => port : allot);
  }

  return {
    parameter: (parameter) => parameter.read(),
    async endpoint(reference, property) {
      const { resource } = reference;
      if (resource instanceof ContainerResource) {
        return addressAt(reference, property, resource.hostName, () => reference.targetPort);
      }
      const port = WITH_PORT.includes(property) ? await tunnelTo(reference) : reference.port;
      return addressAt(reference, property, network.hostName, () => port);
    },
    async hostUrl(text) {
      const url = new URL(text);
      if (!LOOPBACK.test(url.hostname)) return text;
      url.port = String(await network.tunnelTo(Number(url.port || (url.protocol === "https:" ? 443 : 80)), allot));
      url.hostname = network.hostName;
      return text.endsWith("/") ? url.href : url.href.replace(/\/$/, "");
    },
  };
}
