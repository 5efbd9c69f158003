// Hands a container's published ports to the app's forwarder. The forwards last as long as the container, reloads or not.

import type { Engine } from "../../../platform/container-engine/engine.js";
import { IPV4 } from "../../../platform/loopback.js";
import { allocationOf, ProtocolType } from "../../core/endpoint.js";
import { runChecksOf } from "../../core/health.js";
import { warnAbout } from "../../core/logger.js";
import { resourceState } from "../../core/slots.js";
import { HealthStatus } from "../../core/status.js";
import type { ContainerResource } from "../../features/containers/container.js";
import type { Ports } from "../network/ports.js";
import { portForwarderOf, type OpenForwards, type PortForward } from "./port-forwarders.js";

const HEALTH_KEY = "port forwarding";
const HEALTH_MILLISECONDS = 200;

export type PortBindings = Record<string, { HostIp: string; HostPort: string }[] | null> | null;

interface Forwarded {
  /** As they are on this machine. */
  bindings: PortBindings;
  moveTo(container: ContainerResource): void;
  close(): Promise<void>;
}

export function isForwarded({ builder, endpoints }: ContainerResource): boolean {
  return endpoints.length > 0 && portForwarderOf(builder) !== undefined;
}

export class PortForwards {
  /** A port that is free on the engine's machine may be taken on this one. Restarts keep theirs. */
  readonly #localPorts = new Map<string, number>();

  constructor(private readonly ports: Ports) {}

  async open(
    engine: Engine,
    container: ContainerResource,
    replica: number,
    published: PortBindings,
    signal: AbortSignal,
  ): Promise<Forwarded | undefined> {
    const forwarder = portForwarderOf(container.builder);
    if (!forwarder || !published) return undefined;
    const bindings: PortBindings = {};
    const forwards = new Map<number, PortForward>();
    for (const endpoint of container.endpoints.filter(({ protocol }) => protocol === ProtocolType.Tcp)) {
      const allocation = allocationOf(container, endpoint);
      const key = `${allocation?.targetPort}/tcp`;
      const [binding] = published[key] ?? [];
      if (!binding) continue;
      const remotePort = Number(binding.HostPort);
      const fixed = allocation?.isProxied ? undefined : allocation?.port;
      const localPort = fixed ?? (await this.#localPort(`${container.name} ${replica} ${key}`));
      const remoteAddress = ["", "0.0.0.0", "::"].includes(binding.HostIp) ? IPV4 : binding.HostIp;
      forwards.set(localPort, { localPort, remoteAddress, remotePort });
      bindings[key] = [{ HostIp: IPV4, HostPort: String(localPort) }];
    }
    const opened = await forwarder(engine, [...forwards.values()], signal);
    if (!opened) return undefined;
    for (const { name } of container.endpoints.filter(({ protocol }) => protocol === ProtocolType.Udp)) {
      warnAbout(container, `The endpoint '${name}' uses UDP, which is not forwarded to this machine.`);
    }
    return {
      bindings,
      moveTo: (owner) => void checkedForwardsOf(owner).set(replica, opened),
      close: () => opened.close(),
    };
  }

  async #localPort(key: string): Promise<number> {
    const port = this.#localPorts.get(key) ?? (await this.ports.allot(ProtocolType.Tcp));
    this.#localPorts.set(key, port);
    return port;
  }
}

/** Each replica's forwards. The container gets its health check with the first of them. */
const checkedForwardsOf = resourceState((container) => {
  const forwards = new Map<number, OpenForwards>();
  runChecksOf(container).push({
    key: HEALTH_KEY,
    timing: { period: HEALTH_MILLISECONDS },
    async check(_signal, replica) {
      const description = forwards.get(replica)?.problem;
      return { status: description === undefined ? HealthStatus.Healthy : HealthStatus.Unhealthy, description };
    },
  });
  return forwards;
});
