// Polyhost.Hosting.Ssh

import { forwardContainerPorts, type DistributedApplicationBuilder } from "polyhost/hosting";
import { destinationOf } from "./destination.js";
import { Tunnel } from "./tunnel.js";

/**
 * If Docker or Podman is on another machine, forwards the containers' ports to this one through your `ssh`.
 * With a local engine it changes nothing.
 * @ats
 */
export function addSshTunneling(builder: DistributedApplicationBuilder): void {
  forwardContainerPorts(builder, async (engine, forwards, signal) => {
    const destination = await destinationOf(builder, engine);
    return destination && Tunnel.open(builder, destination, forwards, signal);
  });
}
