import { randomBytes } from "node:crypto";
import { createServer } from "node:net";
import { RpcCode } from "../protocol/errors.js";
import { Connection, type Service, type Shared } from "./connection.js";
import { Catalog, type ServedLibrary } from "./session/catalog.js";
import { Disposal } from "./session/disposal.js";
import { DEFAULT_LIMITS, type Limits } from "./session/limits.js";
import type { Spell } from "./session/session.js";
import { listen } from "./transport/listener.js";

export interface ServerOptions {
  libraries: readonly ServedLibrary[];
  /** By default, a socket in a new private directory. */
  socketPath?: string;
  /** By default, and in place of an empty one, a new random token. */
  token?: string;
  services?: readonly Service[];
  limits?: Partial<Limits>;
  /** For a server whose clients are all of one language. */
  spell?: Spell;
  /** Hears of failures that belong to no call. */
  onError?(this: void, error: unknown): void;
}

export interface RunningServer {
  socketPath: string;
  token: string;
  /** Closes every connection, disposes of their objects and removes the socket. */
  close(): Promise<void>;
}

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const onError = options.onError ?? (() => {});
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const shared: Shared = {
    token: options.token || randomBytes(32).toString("hex"),
    catalog: new Catalog(options.libraries),
    services: options.services ?? [],
    limits,
    spell: options.spell,
    disposal: new Disposal(onError, limits.disposalMilliseconds),
  };
  // A connection gives up its slot with its socket, but lasts until its objects have been disposed of.
  const slots = new Set<Connection>();
  const connections = new Set<Connection>();
  const server = createServer((socket) => {
    const connection = new Connection(socket, shared);
    slots.add(connection);
    connections.add(connection);
    socket.once("close", () => slots.delete(connection));
    void connection.closed.then(() => connections.delete(connection));
    if (slots.size > limits.connections) freeSlot(slots, limits.connections);
  });

  const address = await listen(server, options.socketPath || undefined);
  server.on("error", onError);
  return {
    socketPath: address.path,
    token: shared.token,
    async close() {
      server.close();
      address.remove();
      for (const connection of connections) connection.peer.close();
      await Promise.all([...connections].map((connection) => connection.closed));
    },
  };
}

/** Turns away the oldest connection that has not authenticated, so that those cannot keep out a client with the token. */
function freeSlot(slots: Set<Connection>, limit: number): void {
  for (const connection of slots) {
    if (connection.isAuthenticated) continue;
    slots.delete(connection);
    connection.peer.refuse(RpcCode.serverError, `The server has ${limit} connections, which is the limit.`);
    return;
  }
}
