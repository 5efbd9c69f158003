// Opens the page's port and the receiver's as an app starts. It is on the path of every run, so it imports next to nothing.

import { randomBytes } from "node:crypto";
import type { DistributedApplicationBuilder } from "../../hosting/core/builder.js";
import type { Dashboard } from "../../hosting/core/host.js";
import { OTLP_SETTINGS } from "../../hosting/features/environment/telemetry.js";
import type { AppMonitor } from "../monitor.js";
import { listenLazily, localHttpPorts, type Listener } from "./listen.js";

/** Enough for a page to be sent the app's last state. */
const LINGER_MILLISECONDS = 100;

export interface DashboardSettings {
  /** The launch profile's URLs for the page. */
  applicationUrl?: string;
  /** Whether to disregard the ports that settings name. */
  isIsolated?: boolean;
}

/** It outlives the descriptions of its app, so that under `--watch` the addresses and the telemetry stay. */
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
