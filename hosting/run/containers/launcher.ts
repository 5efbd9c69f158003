// Starts an app's containers. This file is loaded, and an engine looked for, only when the first one is due.

import type { Engine } from "../../../platform/container-engine/engine.js";
import { startWithExclusiveData, type DataRequest } from "../../../platform/container-engine/exclusive-data.js";
import { labelArguments } from "../../../platform/container-engine/labels.js";
import { plainLine } from "../../../platform/lines.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { allocationOf } from "../../core/endpoint.js";
import { logOf } from "../../core/logger.js";
import { unlessAborted } from "../../core/values.js";
import type { Workload } from "../../core/workload.js";
import type { ContainerResource } from "../../features/containers/container.js";
import { execsOf } from "../../features/containers/engine.js";
import { terminalOf, terminalOpenersOf } from "../../features/processes/terminal.js";
import type { MovableInstance, Plan } from "../launch/launcher.js";
import { canIsolate, containerNameOf, exclusiveDataOf, runLifetimeOf } from "../launch/overrides.js";
import type { Ports } from "../network/ports.js";
import { AppNetwork, containerResolver, randomSuffix } from "./app-network.js";
import { isForwarded, PortForwards, type PortBindings } from "./forwarding.js";
import { provideImage, type LocalImage } from "./images.js";
import { discard, watchContainer } from "./instance.js";
import { findOrCreate, removeAfter } from "./persistent.js";
import { create, definitionOf, specOf, type ContainerSpec } from "./spec.js";
import { ContainerTerminal } from "./terminal.js";

const NO_WAY_TO_HOST =
  "warning: It cannot reach processes on this machine, since the engine's network is not this machine's, " +
  "as with a rootless or a remote engine.";

export class ContainerLauncher {
  #network: Promise<AppNetwork> | undefined;
  /** By the signal of one start, so that its replicas and restarts share a pull or a build. */
  readonly #images = new WeakMap<AbortSignal, Promise<LocalImage>>();
  /** This run's containers that nothing watches any more, as when the engine stopped under them. */
  readonly #orphans = new Set<string>();
  readonly #forwards: PortForwards;

  constructor(
    private readonly builder: DistributedApplicationBuilder,
    private readonly ports: Ports,
  ) {
    this.#forwards = new PortForwards(ports);
  }

  async plan(container: ContainerResource, replica: number, signal: AbortSignal): Promise<Plan> {
    container.builder.live.board.set(container, { state: "Starting" }, replica);
    const network = await unlessAborted(this.#openNetwork(container.builder), signal);
    const blameEngine = async (error: unknown): Promise<never> => {
      if (!signal.aborted) await network.engine.checkAnswers();
      throw error;
    };
    const spec = await this.#specOn(network, container, replica, signal).catch(blameEngine);
    return {
      definition: () => [
        ...definitionOf(spec),
        ["name", containerNameOf(container)],
        ["lifetime", runLifetimeOf(container)],
        ["port forwarding", isForwarded(container)],
      ],
      start: () => this.#start(network, container, replica, spec, signal).catch(blameEngine),
    };
  }

  async close(): Promise<void> {
    const network = await this.#network?.catch(() => undefined);
    if (!network) return;
    await this.#discardOrphans(network.engine);
    await network.close().catch((error: Error) => {
      this.builder.live.log("polyhost", [`warning: The next start will clear away what is left. ${error.message}`]);
    });
  }

  async #specOn(
    network: AppNetwork,
    container: ContainerResource,
    replica: number,
    signal: AbortSignal,
  ): Promise<ContainerSpec> {
    await this.#discardOrphans(network.engine);
    const providing = this.#images.get(signal) ?? provideImage(network.engine, container, signal);
    this.#images.set(signal, providing);
    const image = await providing;
    container.builder.live.board.set(container, { state: "Starting" }, replica);
    return unlessAborted(specOf(container, replica, image, network, containerResolver(network, this.ports)), signal);
  }

  async #start(
    network: AppNetwork,
    container: ContainerResource,
    replica: number,
    spec: ContainerSpec,
    signal: AbortSignal,
  ): Promise<MovableInstance> {
    const { isPersistent, untilProcess } = runLifetimeOf(container);
    const { engine } = network;
    const since = new Date();
    const id = await (isPersistent ? findOrCreate : createForRun)(engine, container, spec);
    const abandon = async (error: unknown): Promise<never> => {
      if (!isPersistent && !(await discard(engine, id))) this.#orphans.add(id);
      throw error;
    };
    try {
      if (untilProcess !== undefined) removeAfter(untilProcess, engine, id);
      signal.throwIfAborted();
      if (!(await startExclusively(network, container, id, signal))) logOf(container)(NO_WAY_TO_HOST);
      const published = await bindingsOf(engine, id, container);
      const forward = await this.#forwards.open(engine, container, replica, published, signal);
      let bindings = forward?.bindings ?? published;
      let owner = container;
      const terminal = terminalOf(container).isOn ? new ContainerTerminal(engine, id) : undefined;
      const moveTo = (next: Workload) => {
        owner = next as ContainerResource;
        setPorts(owner, replica, bindings);
        forward?.moveTo(owner);
        if (terminal) terminalOpenersOf(owner).set(replica, () => terminal.open());
        execsOf(owner).set(replica, {
          engineName: engine.name,
          run: (command, input) => engine.run(["exec", "--interactive", id, ...command], { input: Buffer.from(input) }),
        });
      };
      moveTo(container);
      const onLines = (lines: string[], isError?: boolean) =>
        owner.builder.live.log(owner, terminal ? lines.map(plainLine) : lines, replica, isError);
      const instance = watchContainer(engine, { id, isPersistent, since, onLines });
      const ended = instance.ended.catch(abandon).finally(() => {
        setPorts(owner, replica, (bindings = null));
        terminalOpenersOf(owner).delete(replica);
        return Promise.all([forward?.close(), terminal?.close()]);
      });
      return { ...instance, ended, moveTo };
    } catch (error) {
      return abandon(error);
    }
  }

  async #discardOrphans(engine: Engine): Promise<void> {
    const tryOne = async (id: string) => (await discard(engine, id)) && this.#orphans.delete(id);
    await Promise.all([...this.#orphans].map(tryOne));
  }

  /** A failure is not remembered: by the next start, the engine may be running. */
  #openNetwork(builder: DistributedApplicationBuilder): Promise<AppNetwork> {
    this.#network ??= AppNetwork.open(builder).catch((error: unknown) => {
      this.#network = undefined;
      throw error;
    });
    return this.#network;
  }
}

/** Gives whether the container can reach this machine. */
function startExclusively(
  network: AppNetwork,
  container: ContainerResource,
  id: string,
  signal: AbortSignal,
): Promise<boolean> {
  const request: DataRequest = {
    engine: network.engine,
    identity: container.builder.identity,
    stores: exclusiveDataOf(container),
    // Two runs of an app share its persistent container.
    isOwn: ({ Id }) => Id === id,
    canIsolate: exclusiveDataOf(container).every((mount) => canIsolate(container, mount)),
    signal,
  };
  return startWithExclusiveData(request, () => network.start(id));
}

function createForRun(engine: Engine, container: ContainerResource, spec: ContainerSpec): Promise<string> {
  const name = containerNameOf(container) ?? `${container.name}-${randomSuffix()}`;
  return create(engine, name, labelArguments(container.builder.identity, false), spec);
}

async function bindingsOf(engine: Engine, id: string, container: ContainerResource): Promise<PortBindings> {
  if (container.endpoints.length === 0) return null;
  const bindings = await engine.attempt(["container", "inspect", "--format={{json .NetworkSettings.Ports}}", id]);
  return JSON.parse(bindings ?? "null") as PortBindings;
}

/** Port 0 leads nowhere, where the port of a container that has gone could lead to someone else. */
function setPorts(container: ContainerResource, replica: number, bindings: PortBindings): void {
  for (const endpoint of container.endpoints) {
    const allocation = allocationOf(container, endpoint);
    const [binding] = bindings?.[`${allocation?.targetPort}/${endpoint.protocol}`] ?? [];
    if (allocation) allocation.replicaPorts[replica] = Number(binding?.HostPort ?? 0);
  }
}
