// Finds free ports, and keeps other polyhost apps from being given the same ones.

import { randomInt } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer } from "node:net";
import { IPV4, listenOnLoopback } from "../../../platform/loopback.js";
import { OperationError } from "../../../protocol/ats.js";
import { ProtocolType } from "../../core/endpoint.js";

/** Below the range from which systems pick the ports of outgoing connections. */
const FIRST_PORT = 20_000;
const LAST_PORT = 32_767;
const ATTEMPTS = 500;

type Release = () => Promise<unknown>;

async function bind(protocol: ProtocolType, port: number): Promise<Release> {
  if (protocol === ProtocolType.Tcp) {
    const servers = await listenOnLoopback(port, () => createServer((socket) => socket.destroy()));
    return () => Promise.all(servers.map((server) => once(server.close(), "close")));
  }
  const socket = createSocket("udp4");
  await once(socket.bind(port, IPV4), "listening").catch((error: unknown) => {
    socket.close();
    throw error;
  });
  return () => once(socket.close(), "close");
}

/** Fails with the system's error if the port cannot be listened on. */
export async function checkFree(protocol: ProtocolType, port: number): Promise<void> {
  const release = await bind(protocol, port);
  await release();
}

export class Ports {
  readonly #claims: Release[] = [];

  /** @param fixed The ports that the apphost has chosen itself. */
  constructor(public fixed: ReadonlySet<number>) {}

  /**
   * A process binds its port some time after it is given it. Meanwhile the same number is held in the other
   * protocol, as a claim that every polyhost respects and that the system drops however we exit.
   */
  async allot(protocol: ProtocolType): Promise<number> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const port = randomInt(FIRST_PORT, LAST_PORT + 1);
      if (!this.fixed.has(port) && (await this.#claim(protocol, port))) return port;
    }
    throw new OperationError(`No free port was found from ${FIRST_PORT} to ${LAST_PORT}.`);
  }

  async release(): Promise<void> {
    await Promise.all(this.#claims.splice(0).map((release) => release()));
  }

  async #claim(protocol: ProtocolType, port: number): Promise<boolean> {
    let claim: Release | undefined;
    try {
      claim = await bind(protocol === ProtocolType.Tcp ? ProtocolType.Udp : ProtocolType.Tcp, port);
      await checkFree(protocol, port);
      this.#claims.push(claim);
      return true;
    } catch {
      await claim?.();
      return false;
    }
  }
}
