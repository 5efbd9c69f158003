// What an app holds on this machine while it runs: its ports, its proxies and the way to its containers.

import { inheritedVariables, startProcess, type ProcessSpec } from "../../platform/child-processes.js";
import type { DistributedApplicationBuilder } from "../core/builder.js";
import { EndpointProperty, localAddress } from "../core/endpoint.js";
import type { Resource } from "../core/resource.js";
import { evaluate, unlessAborted, type ExpressionValue, type Resolver } from "../core/values.js";
import type { Workload } from "../core/workload.js";
import { ContainerResource } from "../features/containers/container.js";
import { ProcessResource } from "../features/processes/executable.js";
import { terminalsOf } from "../features/processes/terminal.js";
import type { ContainerLauncher } from "./containers/launcher.js";
import { variableParts, type Definition } from "./launch/definition.js";
import { resolveInputs } from "./launch/inputs.js";
import { Network } from "./network/network.js";
import type { Ports } from "./network/ports.js";
import type { Instance, Launcher } from "./supervisor.js";

export interface Site {
  /** Hears of an app before any of its callbacks has run. */
  expect?(builder: DistributedApplicationBuilder): void;
  /** Gives the app's endpoints their ports. */
  open(builder: DistributedApplicationBuilder): Promise<Launcher>;
  /** Comes once the app's run is over, also if `open` failed. */
  close(builder: DistributedApplicationBuilder): Promise<void>;
}

/** A site for one run. `reload/` has the one that outlasts runs. */
export function newSite(): Site {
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

/** Resolves values for a process on this machine. Each replica of `consumer` has target ports of its own. */
export function hostResolver(consumer?: Resource, replica = 0): Resolver {
  return {
    parameter: (parameter) => parameter.read(),
    endpoint(reference, property) {
      const isOwnPort = reference.resource === consumer && property === EndpointProperty.TargetPort;
      const ownPort = isOwnPort ? reference.endpoint.allocation?.replicaPorts[replica] : undefined;
      return ownPort === undefined ? localAddress(reference, property) : String(ownPort);
    },
  };
}

export interface MovableInstance extends Instance {
  /** Makes it that of the same resource in a later run of the apphost. */
  moveTo(resource: Workload): void;
}

/** All that is needed to start a process or a container. */
export interface Plan {
  definition(): Definition;
  start(): Promise<MovableInstance>;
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

async function planProcess(resource: ProcessResource, replica: number, signal: AbortSignal): Promise<Plan> {
  resource.builder.live.board.set(resource, { state: "Starting" }, replica);
  const inputs = await unlessAborted(resolveInputs(resource, replica, hostResolver(resource, replica)), signal);
  signal.throwIfAborted();
  const { command, workingDirectory: directory } = resource;
  const args = inputs.args.map(({ text }) => text);
  const env = {
    ...inheritedVariables(),
    ...Object.fromEntries([...inputs.variables].map(([name, { text }]) => [name, text])),
  };
  return {
    definition: () => [
      ...Object.entries({ command, arguments: args, directory, terminal: terminalsOf(resource).isOn }),
      ...variableParts(Object.entries(env)),
    ],
    start: () => startReplica(resource, replica, { command, args, directory, env }),
  };
}

async function startReplica(resource: Workload, replica: number, spec: ProcessSpec): Promise<MovableInstance> {
  let owner = resource;
  const onLines = (lines: string[], isError: boolean) => owner.builder.live.log(owner, lines, replica, isError);
  if (!terminalsOf(resource).isOn) {
    return { ...(await startProcess({ ...spec, onLines })), moveTo: (next) => (owner = next) };
  }
  const { startInTerminal } = await import("./terminal.js");
  const { terminal, ...running } = await startInTerminal({ ...spec, onLines });
  const moveTo = (next: Workload) => {
    owner = next;
    terminalsOf(owner).openers.set(replica, async () => terminal);
  };
  moveTo(resource);
  return { ...running, ended: running.ended.finally(() => terminalsOf(owner).openers.delete(replica)), moveTo };
}
