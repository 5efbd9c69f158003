// What an app holds on this machine while it runs: its ports, its proxies, its processes and its containers.

import type { DistributedApplicationBuilder } from "../core/builder.js";
import type { Resource } from "../core/resource.js";
import { evaluate, unlessAborted, type ExpressionValue } from "../core/values.js";
import type { Workload } from "../core/workload.js";
import { ContainerResource } from "../features/containers/container.js";
import { ProcessResource } from "../features/processes/executable.js";
import type { ContainerLauncher } from "./containers/launcher.js";
import { hostResolver } from "./launch/inputs.js";
import type { Instance, Launcher, Plan } from "./launch/launcher.js";
import { planProcess } from "./launch/process.js";
import { Network } from "./network/network.js";
import type { Ports } from "./network/ports.js";

export interface LocalRuntime {
  /** Called for an app before any of its callbacks has run. */
  expect?(builder: DistributedApplicationBuilder): void;
  /** Gives the app's endpoints their ports. */
  open(builder: DistributedApplicationBuilder): Promise<Launcher>;
  /** Comes once the app's run is over, also if `open` failed. */
  close(builder: DistributedApplicationBuilder): Promise<void>;
}

/** A runtime for one run. `reload/` has the one that outlasts runs. */
export function newLocalRuntime(): LocalRuntime {
  const network = new Network();
  const launcher = new LocalLauncher(network.ports);
  return {
    async open({ resources }) {
      await network.check(resources);
      await network.connect(resources);
      return launcher;
    },
    async close() {
      await Promise.all([network.close(), launcher.close()]);
    },
  };
}

type Begin = (resource: Workload, replica: number, plan: Plan, signal: AbortSignal) => Promise<Instance>;

export class LocalLauncher implements Launcher {
  #containers: Promise<ContainerLauncher> | undefined;

  constructor(
    private readonly ports: Ports,
    private readonly begin: Begin = (_resource, _replica, plan) => plan.start(),
  ) {}

  async launch(resource: Resource, replica: number, signal: AbortSignal): Promise<Instance | undefined> {
    if (resource instanceof ProcessResource) {
      return this.begin(resource, replica, await planProcess(resource, replica, signal), signal);
    }
    if (resource instanceof ContainerResource) {
      this.#containers ??= import("./containers/launcher.js").then(
        ({ ContainerLauncher }) => new ContainerLauncher(resource.builder, this.ports),
      );
      return this.begin(resource, replica, await (await this.#containers).plan(resource, replica, signal), signal);
    }
    await unlessAborted(evaluate((resource as Resource & ExpressionValue).term, hostResolver()), signal);
    return undefined;
  }

  async close(): Promise<void> {
    await (await this.#containers)?.close();
  }
}
