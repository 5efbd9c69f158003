// Opens the page's port and the receiver's as an app starts. It is on the path of every run, so it imports next to nothing.

import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type AddressInfo, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { DistributedApplicationBuilder } from "../../hosting/core/builder.js";
import type { Dashboard } from "../../hosting/core/host.js";
import { OTLP_SETTINGS } from "../../hosting/features/environment/telemetry.js";
import { IPV4 } from "../../platform/loopback.js";
import type { AppMonitor } from "../monitor.js";

/** Enough for a page to be sent the app's last state. */
const LINGER_MILLISECONDS = 100;

export interface DashboardSettings {
  /** The launch profile's URLs for the page. */
  applicationUrl?: string;
  /** Whether to disregard the ports that settings name. */
  isIsolated?: boolean;
}

/** The server outlives each description of its app, so that under `--watch` the addresses and the telemetry stay. */
export class DashboardServer {
  readonly #token = newSecret();
  readonly #listeners: Listener[] = [];
  #opened: Promise<Dashboard> | undefined;

  constructor(
    private readonly monitor: AppMonitor,
    private readonly settings: DashboardSettings = {},
  ) {}

  async openFor(builder: DistributedApplicationBuilder): Promise<Dashboard> {
    const dashboard = await (this.#opened ??= this.#open(builder));
    // An integration may put a link in a resource's URLs or log, which agents can read.
    builder.live.secrets.add(this.#token);
    this.monitor.facts.name = builder.dashboardOptions.applicationName || this.monitor.facts.name;
    this.monitor.facts.dashboardUrl = dashboard.loginUrl;
    return dashboard;
  }

  async close(): Promise<void> {
    await this.#opened?.catch(() => {});
    const [page, receiver] = this.#listeners;
    await Promise.all([page?.close(LINGER_MILLISECONDS), receiver?.close()]);
  }

  async #open(builder: DistributedApplicationBuilder): Promise<Dashboard> {
    const { monitor } = this;
    const { configuration } = builder;
    const otlpKey = configuration.get(OTLP_SETTINGS.key) || newSecret();
    const page = await this.#listen([this.settings.applicationUrl], async () =>
      (await import("./site.js")).siteOf(monitor, this.#token),
    );
    const otlpUrls = [configuration.get(OTLP_SETTINGS.grpc), configuration.get(OTLP_SETTINGS.http)];
    const receiver = await this.#listen(otlpUrls, async () =>
      (await import("../telemetry/receiver.js")).receiverOf(monitor, otlpKey),
    );
    return { loginUrl: `${page.url}/login?t=${this.#token}`, otlpUrl: receiver.url, otlpKey };
  }

  async #listen(urls: (string | undefined)[], load: Parameters<typeof listenLazily>[1]): Promise<Listener> {
    const listener = await listenLazily(this.settings.isIsolated ? [] : localHttpPorts(...urls), load);
    this.#listeners.push(listener);
    return listener;
  }
}

function newSecret(): string {
  return randomBytes(16).toString("hex");
}

const MAX_CONNECTIONS = 1024;
const LOOPBACK_NAME = /^(localhost|.+\.localhost|127\.0\.0\.1|\[::1?\]|0\.0\.0\.0|\*|\+)$/i;

export interface Listener {
  /**
   * The URL has the IP address rather than `localhost`. Cookies ignore ports, so a browser would otherwise send the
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
