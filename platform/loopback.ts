// Listening and dialling on `localhost`, which is two addresses, of which a machine or a service may have only one.

import { once } from "node:events";
import { connect, type Server, type Socket } from "node:net";

export const IPV4 = "127.0.0.1";
const IPV6 = "::1";

function isMissingAddress(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === "EADDRNOTAVAIL" || code === "EAFNOSUPPORT";
}

/** Listens on both addresses, or on IPv4 alone where there is no IPv6. Fails if the port is taken on either. */
export async function listenOnLoopback(port: number, create: () => Server, hosts = [IPV4, IPV6]): Promise<Server[]> {
  const servers: Server[] = [];
  for (const host of hosts) {
    const server = create();
    try {
      await once(server.listen(port, host), "listening");
      servers.push(server);
    } catch (error) {
      if (servers.length > 0 && isMissingAddress(error)) continue;
      for (const listening of servers) listening.close();
      throw error;
    }
  }
  return servers;
}

export async function dialLoopback(port: number): Promise<Socket> {
  // If neither answers, the first refusal is the one to report: the second may only say that there is no IPv6.
  return dial(IPV4, port).catch((error: unknown) => dial(IPV6, port).catch(() => Promise.reject(error as Error)));
}

export async function dial(host: string, port: number): Promise<Socket> {
  const socket = connect({ host, port, allowHalfOpen: true, noDelay: true });
  await once(socket, "connect");
  return socket;
}
