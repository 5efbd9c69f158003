// A port on loopback whose server is loaded only when someone first connects.

import { once } from "node:events";
import { createServer, type AddressInfo, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { IPV4 } from "../../platform/loopback.js";

const MAX_CONNECTIONS = 1024;
const LOOPBACK_NAME = /^(localhost|.+\.localhost|127\.0\.0\.1|\[::1?\]|0\.0\.0\.0|\*|\+)$/i;

export interface Listener {
  /**
   * It has the address rather than `localhost`. Cookies ignore ports, so a browser would otherwise send the
   * dashboard's to each of the app's services.
   */
  url: string;
  /** @param lingerMilliseconds How long clients get to finish. */
  close(lingerMilliseconds?: number): Promise<void>;
}

/** Takes the first of the ports that is free, or else any. `load` gives what to hand each paused socket to. */
export async function listenLazily(ports: number[], load: () => Promise<(socket: Socket) => void>): Promise<Listener> {
  let loaded: ReturnType<typeof load> | undefined;
  const sockets = new Set<Socket>();
  const server = createServer({ pauseOnConnect: true, noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on("error", () => socket.destroy()).on("close", () => sockets.delete(socket));
    void (loaded ??= load()).then((accept) => accept(socket));
  });
  server.maxConnections = MAX_CONNECTIONS;
  for (const port of [...ports, 0]) {
    try {
      await once(server.listen(port, IPV4), "listening");
      break;
    } catch (error) {
      if (port === 0) throw error;
    }
  }
  return {
    url: `http://${IPV4}:${(server.address() as AddressInfo).port}`,
    async close(lingerMilliseconds = 0) {
      const drained = new Promise((resolve) => server.close(resolve));
      if (sockets.size > 0) await Promise.race([drained, sleep(lingerMilliseconds, undefined, { ref: false })]);
      for (const socket of sockets) socket.destroy();
    },
  };
}

/** The ports of those URLs, parted by semicolons, that are plain HTTP on this machine. */
export function localHttpPorts(...settings: (string | undefined)[]): number[] {
  const urls = settings.flatMap((setting) => setting?.split(";") ?? []);
  return urls.flatMap((url) => {
    const [, host = "", port = ""] = /^http:\/\/(.+):(\d+)\/?$/i.exec(url.trim()) ?? [];
    return LOOPBACK_NAME.test(host) && Number(port) < 2 ** 16 ? [Number(port)] : [];
  });
}
