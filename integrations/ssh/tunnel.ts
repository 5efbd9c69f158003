// Keeps one container's ports forwarded, connecting again whenever the connection drops.

import { setTimeout as sleep } from "node:timers/promises";
import { OperationError } from "polyhost/ats";
import type { DistributedApplicationBuilder, OpenForwards, PortForward } from "polyhost/hosting";
import { connect, type Connection } from "./connection.js";
import type { Destination } from "./destination.js";

const FIRST_DELAY_MILLISECONDS = 250;
const LONGEST_DELAY_MILLISECONDS = 10_000;
const FIRST_ATTEMPTS = 4;
/** How sshd turns clients away when many sign in at once, as when an app's containers start together. */
const BUSY = /kex_exchange_identification|Connection (closed|reset) by/;

export class Tunnel implements OpenForwards {
  problem: string | undefined;
  readonly #closing = new AbortController();
  #kept: Promise<void> = Promise.resolve();

  private constructor(
    private readonly host: string,
    private readonly connect: (signal: AbortSignal) => Promise<Connection>,
  ) {}

  /** Fails if the first connection does, since that is seldom cured by waiting. */
  static async open(
    builder: DistributedApplicationBuilder,
    destination: Destination,
    forwards: PortForward[],
    signal: AbortSignal,
  ): Promise<Tunnel> {
    const tunnel = new Tunnel(destination.host, (closing) => connect(builder, destination, forwards, closing));
    if (forwards.length === 0) return tunnel;
    const giveUp = () => tunnel.#closing.abort();
    signal.throwIfAborted();
    signal.addEventListener("abort", giveUp);
    const first = await tunnel.#connectFirst().finally(() => signal.removeEventListener("abort", giveUp));
    tunnel.#kept = tunnel.#keep(first);
    return tunnel;
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.#kept;
  }

  async #connectFirst(): Promise<Connection> {
    const { signal } = this.#closing;
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.connect(signal);
      } catch (error) {
        const { message } = error as Error;
        if (attempt === FIRST_ATTEMPTS || !BUSY.test(message)) {
          throw new OperationError(`Cannot open an SSH tunnel to ${this.host}: ${message}${adviceOn(message)}`, {
            cause: error,
          });
        }
      }
      await sleep(delayBefore(attempt), undefined, { signal });
    }
  }

  async #keep(first: Connection): Promise<void> {
    const { signal } = this.#closing;
    let reason = await first.ended;
    for (let attempt = 1; ; attempt++) {
      this.problem = `The SSH tunnel to ${this.host} is down, and is being opened again: ${reason}`;
      await sleep(delayBefore(attempt), undefined, { signal }).catch(() => {});
      if (signal.aborted) return;
      try {
        const { ended } = await this.connect(signal);
        this.problem = undefined;
        attempt = 0;
        reason = await ended;
      } catch (error) {
        reason = (error as Error).message;
      }
    }
  }
}

/** The spread keeps an app's tunnels from all coming back at the same moment. */
function delayBefore(attempt: number): number {
  return Math.min(FIRST_DELAY_MILLISECONDS * 2 ** (attempt - 1), LONGEST_DELAY_MILLISECONDS) * (1 + Math.random() / 2);
}

function adviceOn(message: string): string {
  if (message.includes("Host key verification failed")) return " Sign in once with ssh, and check the host's key.";
  return message.includes("Permission denied") ? " Nothing can be asked for here, so add your key to ssh-agent." : "";
}
