// Serves an app's control API on a private socket. HTTP and the routes are loaded only when a client first connects.

import type { Server as HttpServer } from "node:http";
import { createServer, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { AppMonitor } from "../../dashboard/monitor.js";
import { listen } from "../../server/transport/listener.js";

/** How long clients get to read the last of the logs. */
const LINGER_MILLISECONDS = 1000;

export interface ControlSocket {
  path: string;
  close(): Promise<void>;
}

export async function serveControl(monitor: AppMonitor): Promise<ControlSocket> {
  let http: Promise<HttpServer> | undefined;
  const sockets = new Set<Socket>();

  async function accept(socket: Socket): Promise<void> {
    sockets.add(socket);
    socket.on("error", () => socket.destroy()).on("close", () => sockets.delete(socket));
    (await (http ??= loadHttp(monitor))).emit("connection", socket);
    socket.resume();
  }

  const server = createServer({ pauseOnConnect: true }, (socket) => void accept(socket));
  const address = await listen(server, undefined);
  return {
    path: process.platform === "win32" ? `\\\\.\\pipe\\${address.path}` : address.path,
    async close() {
      const drained = new Promise((resolve) => server.close(resolve));
      address.remove();
      monitor.close();
      if (sockets.size > 0) await Promise.race([drained, sleep(LINGER_MILLISECONDS, undefined, { ref: false })]);
      for (const socket of sockets) socket.destroy();
    },
  };
}

async function loadHttp(monitor: AppMonitor): Promise<HttpServer> {
  const [http, { handlerFor }, { controlRoutes }] = await Promise.all([
    import("node:http"),
    import("../../dashboard/http.js"),
    import("../../dashboard/web/routes.js"),
  ]);
  return http.createServer(handlerFor(controlRoutes(monitor), monitor.mask));
}
