// Forwards TCP connections from an endpoint's port to the ports that its replicas listen on, each in turn.

import { createServer, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { dialLoopback, listenOnLoopback } from "../../../platform/loopback.js";

/** A client that comes before the resource is listening is held for this long, rather than turned away. */
const HOLD_MILLISECONDS = 30_000;
/** A client that finds the resource down is held only for as long as a file watcher takes to restart it. */
const HOLD_WHILE_DOWN_MILLISECONDS = 3000;
const RETRY_MILLISECONDS = 50;

export interface Proxy {
  close(): void;
}

/** Is notified of how the targets answer. */
export interface TargetObserver {
  onConnected(port: number): void;
  /** A target has refused a client, or hung up on one without a word. Called once for each client. */
  onRefused(): void;
  /** Whether the target was up before. */
  hasGoneDown(port: number): boolean;
}

/**
 * @param targets The loopback ports to share connections among. With none, a client is not worth holding.
 * @param hosts The addresses to listen on. By default, loopback.
 */
export async function startProxy(
  port: number,
  targets: () => number[],
  hosts?: string[],
  observer?: TargetObserver,
): Promise<Proxy> {
  let turn = 0;
  const nextTarget = () => {
    const ports = targets();
    return ports[turn++ % ports.length];
  };
  const sockets = new Set<Socket>();
  const track = (socket: Socket) => {
    sockets.add(socket);
    socket.on("error", () => socket.destroy()).on("close", () => sockets.delete(socket));
  };

  async function dialWithRetries(client: Socket): Promise<Socket | undefined> {
    const startedAt = Date.now();
    for (let refusals = 0; !client.destroyed; refusals++) {
      const target = nextTarget();
      if (target === undefined) break;
      const socket = await dialLoopback(target).catch(() => undefined);
      if (socket) {
        observer?.onConnected(target);
        return socket;
      }
      if (refusals === 0) observer?.onRefused();
      const isDown = targets().every((one) => observer?.hasGoneDown(one));
      if (Date.now() - startedAt > (isDown ? HOLD_WHILE_DOWN_MILLISECONDS : HOLD_MILLISECONDS)) break;
      await sleep(RETRY_MILLISECONDS);
    }
    return undefined;
  }

  async function forward(client: Socket): Promise<void> {
    track(client);
    const target = await dialWithRetries(client);
    if (!target || client.destroyed) {
      client.destroy();
      target?.destroy();
      return;
    }
    track(target);
    // A container engine accepts connections on behalf of a service that is down, and then drops them.
    const checkAnswered = () => {
      if (target.bytesRead === 0 && client.readable) observer?.onRefused();
    };
    target.once("end", checkAnswered).once("error", checkAnswered);
    client.on("close", () => target.destroySoon()).pipe(target);
    target.on("close", () => client.destroySoon()).pipe(client);
  }

  const create = () => createServer({ allowHalfOpen: true, noDelay: true }, (client) => void forward(client));
  const servers = await listenOnLoopback(port, create, hosts);
  return {
    close() {
      for (const server of servers) server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
