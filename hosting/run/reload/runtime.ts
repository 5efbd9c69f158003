// For `run --watch`: one runtime for an apphost's runs, one after another.
//
// A new run is checked while the old one goes on. Only then is the old one stopped, and it lets go of its processes and
// containers rather than ending them. The new run starts as any does, but takes over each that is as it describes.

import { UsageError } from "../../../protocol/ats.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { hasEnded } from "../../core/status.js";
import { Workload } from "../../core/workload.js";
import { ContainerResource } from "../../features/containers/container.js";
import { parameterOf } from "../../features/parameters/value.js";
import type { Launcher } from "../launch/launcher.js";
import { manualStateOf, runLifetimeOf } from "../launch/overrides.js";
import { LocalLauncher, type LocalRuntime } from "../local-runtime.js";
import { Network } from "../network/network.js";
import { ReloadHandover } from "./handover.js";

interface Run {
  builder: DistributedApplicationBuilder;
  over: Promise<void>;
}

export class ReloadingRuntime implements LocalRuntime {
  readonly #network = new Network();
  readonly #handover = new ReloadHandover();
  readonly #launcher = new LocalLauncher(this.#network.ports, (...args) => this.#handover.startOrTakeOver(...args));
  readonly #markOver = new WeakMap<DistributedApplicationBuilder, () => void>();
  #latest: Run | undefined;
  /** Whether the containers' network is one that outlives the app, once there is one. */
  #isNetworkPersistent: boolean | undefined;
  /** The resources that someone has stopped, and that stay so. */
  #stopped = new Set<string>();

  /** @param onTakeOver Called when a run has passed its checks, and is about to replace the one before. */
  constructor(private readonly onTakeOver: (previousOver: Promise<void> | undefined) => void) {}

  /** A value that was generated or typed in would otherwise change, and restart all that use it. */
  expect(builder: DistributedApplicationBuilder): void {
    const previous = this.#latest?.builder;
    if (!previous) return;
    builder.live.secrets.addAll(previous.live.secrets);
    for (const resource of builder.resources) {
      const earlier = previous.find(resource.name);
      const parameter = earlier && parameterOf(earlier);
      if (parameter) parameterOf(resource)?.value.inherit(parameter.value);
    }
  }

  async open(builder: DistributedApplicationBuilder): Promise<Launcher> {
    await this.#network.check(builder.resources);
    this.#checkLifetimes(builder);
    builder.live.stopping.throwIfAborted();

    const previous = this.#latest;
    this.#latest = { builder, over: new Promise((resolve) => this.#markOver.set(builder, resolve)) };
    this.onTakeOver(previous?.over);
    if (previous) this.#keepStartsAndStops(previous.builder, builder);
    this.#handover.keepFor(builder);
    previous?.builder.live.stop();
    await previous?.over;
    await this.#handover.endUnwanted();
    await this.#network.connect(builder.resources);
    return this.#handover.guard(this.#launcher);
  }

  /** What a run that has failed was running is kept too, for the edit that puts it right. */
  async close(builder: DistributedApplicationBuilder): Promise<void> {
    this.#markOver.get(builder)?.();
  }

  /** Stops the app for good. */
  async end(): Promise<void> {
    this.#handover.keepFor(undefined);
    this.#latest?.builder.live.stop();
    await this.#latest?.over;
    await this.#handover.endUnwanted();
    await Promise.all([this.#network.close(), this.#launcher.close()]);
  }

  #checkLifetimes({ resources }: DistributedApplicationBuilder): void {
    if (!resources.some((resource) => resource instanceof ContainerResource)) return;
    const isPersistent = resources.some((resource) => runLifetimeOf(resource).isPersistent);
    this.#isNetworkPersistent ??= isPersistent;
    if (isPersistent && !this.#isNetworkPersistent) {
      throw new UsageError(
        "The app's first persistent container needs another network. Stop the app, and run it again.",
      );
    }
  }

  /** What someone has started or stopped by a command stays as it is. */
  #keepStartsAndStops(previous: DistributedApplicationBuilder, next: DistributedApplicationBuilder): void {
    const stopped = previous.resources.filter((resource) => {
      const status = previous.live.board.get(resource);
      return status.state === "NotStarted" ? this.#stopped.has(resource.name) : hasEnded(status) && status.isAttended;
    });
    this.#stopped = new Set(stopped.map(({ name }) => name));
    for (const workload of next.resources.filter((resource) => resource instanceof Workload)) {
      if (this.#stopped.has(workload.name)) manualStateOf(workload).isRunning = false;
      else if (this.#handover.isRunning(workload)) manualStateOf(workload).isRunning = true;
    }
  }
}
