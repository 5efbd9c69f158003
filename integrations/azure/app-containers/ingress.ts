// How a container app is reached. It has one main port, and a few further ones for TCP within its environment.

import { UsageError } from "polyhost/ats";
import type { BicepFields } from "polyhost/azure";
import type { PublishedPort } from "polyhost/hosting/publish";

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
