// Addresses as a container sees them.

import { UsageError } from "../../../protocol/ats.js";
import { addressAt, EndpointProperty, ProtocolType, type EndpointReference } from "../../core/endpoint.js";
import type { Resolver } from "../../core/values.js";
import { ContainerResource } from "../../features/containers/container.js";
import { isProxied } from "../../features/endpoints/endpoints.js";
import type { Ports } from "../network/ports.js";
import type { AppNetwork } from "./app-network.js";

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
