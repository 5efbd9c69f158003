// One run of `ssh` that forwards ports.

import { createConnection } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { OperationError } from "polyhost/ats";
import { startProgram, type DistributedApplicationBuilder, type PortForward } from "polyhost/hosting";
import type { Destination } from "./destination.js";

const READY = "polyhost-tunnel-ready";
const PROBE_MILLISECONDS = 2000;
const OUTPUT_MILLISECONDS = 20;

// ExitOnForwardFailure is off, since forwards in the user's own configuration clash from the second connection on.
const SETTINGS = [
  "BatchMode=yes",
  "StrictHostKeyChecking=yes",
  // A shared connection would keep the forwards after we have gone.
  "ControlPath=none",
  "ExitOnForwardFailure=no",
  "ClearAllForwardings=no",
  "ConnectTimeout=15",
  "ServerAliveInterval=5",
  "ServerAliveCountMax=3",
  "LogLevel=INFO",
  // ssh runs this once it has signed in and is listening.
  "PermitLocalCommand=yes",
  `LocalCommand=echo ${READY}`,
];

export interface Connection {
  /** Says why it ended. */
  ended: Promise<string>;
}

/** Settles once the forwards work, and fails in ssh's own words. The connection lasts until `signal` fires. */
export async function connect(
  builder: DistributedApplicationBuilder,
  destination: Destination,
  forwards: PortForward[],
  signal: AbortSignal,
): Promise<Connection> {
  let lastLine = "ssh gave no reason.";
  let fault: string | undefined;
  let markReady = () => {};
  const ready = new Promise<void>((resolve) => (markReady = resolve));
  const ssh = await startProgram(builder, "ssh", argumentsFor(destination, forwards), (lines) => {
    for (const line of lines.map((one) => one.trim()).filter(Boolean)) {
      if (line === READY) markReady();
      else if (!/^channel \d+:/.test(line)) lastLine = line;
      fault ??= errorIn(line, forwards);
    }
    if (fault) ssh.stop();
  });
  const stop = () => ssh.stop();
  if (signal.aborted) stop();
  signal.addEventListener("abort", stop);
  const ended = ssh.ended.then(() => fault ?? lastLine).finally(() => signal.removeEventListener("abort", stop));

  const probed = ready.then(() => probe(forwards)).then(() => fault);
  if ((await Promise.race([probed, ended])) !== undefined) throw new OperationError(await ended);
  return { ended };
}

function argumentsFor({ host, options }: Destination, forwards: PortForward[]): string[] {
  const local = forwards.flatMap(({ localPort, remoteAddress, remotePort }) => [
    "-L",
    `127.0.0.1:${localPort}:[${remoteAddress}]:${remotePort}`,
  ]);
  return ["-N", ...SETTINGS.flatMap((setting) => ["-o", setting]), ...local, ...options, "--", host];
}

/** Recognises the failures that ssh reports without exiting. */
function errorIn(line: string, forwards: PortForward[]): string | undefined {
  if (line.includes("administratively prohibited")) return "The server does not allow port forwarding.";
  const port = Number(/cannot listen to port: (\d+)/.exec(line)?.[1]);
  return forwards.some(({ localPort }) => localPort === port) ? `Port ${port} is in use on this machine.` : undefined;
}

/** A server's refusal to forward shows only once a connection is tried. */
async function probe([first]: PortForward[]): Promise<void> {
  if (!first) return;
  const socket = createConnection({ port: first.localPort, host: "127.0.0.1", timeout: PROBE_MILLISECONDS });
  const drop = () => socket.destroy();
  await new Promise((resolve) =>
    socket.on("error", drop).on("timeout", drop).on("data", drop).on("close", resolve).end(),
  );
  await sleep(OUTPUT_MILLISECONDS);
}
