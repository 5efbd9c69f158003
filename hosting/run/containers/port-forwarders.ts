// How an integration leads to the ports of containers that run on another machine.

import type { ContainerEngine } from "../../../platform/container-engine/engine.js";
import type { DistributedApplicationBuilder } from "../../core/builder.js";
import { appSetting } from "../../core/slots.js";

/** A TCP port that an engine has published on its own machine, and the port on this one that is to lead there. */
export interface PortForward {
  localPort: number;
  remoteAddress: string;
  remotePort: number;
}

export interface OpenForwards {
  /** Why they do not work at the moment. The container is unhealthy meanwhile. */
  readonly problem: string | undefined;
  close(): Promise<void>;
}

/** Settles once the forwards work, or with nothing if the engine needs none. `signal` gives up on opening them. */
export type PortForwarder = (
  engine: ContainerEngine,
  forwards: PortForward[],
  signal: AbortSignal,
) => Promise<OpenForwards | undefined>;

const forwardingOf = appSetting((): { forwarder?: PortForwarder } => ({}));

/** Has `forwarder` lead to the ports of each container. It is called at each start, before the container is `Running`. */
export function forwardContainerPorts(builder: DistributedApplicationBuilder, forwarder: PortForwarder): void {
  builder.checkEditable();
  forwardingOf(builder).forwarder = forwarder;
}

export function portForwarderOf(builder: DistributedApplicationBuilder): PortForwarder | undefined {
  return forwardingOf(builder).forwarder;
}
