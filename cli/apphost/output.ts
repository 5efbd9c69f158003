// Passes on what the apphost itself prints, with secrets masked.

import type { ChildProcess } from "node:child_process";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { isatty } from "node:tty";
import type { DistributedApplicationBuilder } from "../../hosting/core/builder.js";
import { Secrets } from "../../hosting/core/masking.js";
import { parameterOf } from "../../hosting/features/parameters/value.js";
import type { OutputRelay } from "../../platform/child-processes.js";
import { openPseudoTerminal } from "../../platform/pseudo-terminal.js";
import { MaskedStream } from "../output/masked-stream.js";
import { PipeOutput } from "../output/pipe-output.js";

const [STDOUT, STDERR] = [1, 2];
/** With this much unwritten, the apphost has to wait for our reader. */
const MOST_UNWRITTEN_BYTES = 1024 * 1024;
/** How long to wait for the end of the output, which a process that has left the apphost's group can put off. */
const DRAIN_MILLISECONDS = 1000;

export interface SecretCollector {
  /** For the host, which tells it of each app. */
  onCreated(this: void, app: DistributedApplicationBuilder): void;
  /** The secrets that those apps have so far. */
  secrets(this: void): Secrets;
}

/** A secret parameter counts before it is read, since the apphost may have its value from elsewhere. */
export function collectSecrets(): SecretCollector {
  const all = new Secrets();
  const read: Secrets[] = [];
  let latest: DistributedApplicationBuilder | undefined;
  const update = () => {
    for (const secrets of read) all.addAll(secrets);
    for (const resource of latest?.resources ?? []) {
      const parameter = parameterOf(resource);
      if (parameter?.isSecret) all.add(parameter.value.peek() ?? "");
    }
    return all;
  };
  return {
    secrets: update,
    onCreated(app) {
      // Only the latest app is kept, or each reload would leave one behind.
      update();
      read.push(app.live.secrets);
      latest = app;
    },
  };
}

/**
 * Where we print to a terminal, the apphost gets one too, and so keeps its colours and prompts. If none can be made,
 * it shares ours, unmasked.
 */
export async function relayOutput(secrets: () => Secrets): Promise<OutputRelay> {
  const screen = [process.stdout, process.stderr].find(({ isTTY }) => isTTY);
  const terminal = screen && (await openPseudoTerminal(screen));
  const destinationOf = (descriptor: number) => (isatty(descriptor) ? (terminal?.descriptor ?? "inherit") : "pipe");
  return {
    stdio: [destinationOf(STDOUT), destinationOf(STDERR)],
    close: () => terminal?.close(),
    read({ stdout, stderr }: ChildProcess) {
      const drains = [
        stdout && forward(stdout, STDOUT, secrets),
        stderr && forward(stderr, STDERR, secrets),
        terminal && forward(terminal.output, screen.fd, secrets),
      ];
      return async () => {
        terminal?.close();
        await Promise.all(drains.map(async (drain) => drain?.()));
      };
    },
  };
}

/** Gives a function that waits until the last of it has been written. */
function forward(source: Readable, descriptor: number, secrets: () => Secrets): () => Promise<void> {
  const output = new PipeOutput(descriptor);
  const masked = new MaskedStream(secrets, (bytes) => output.write(bytes));
  const closed = new Promise((resolve) => source.on("close", resolve));
  let isDraining = false;
  source.on("data", (chunk: Buffer) => {
    masked.write(chunk);
    if (isDraining || output.writableLength < MOST_UNWRITTEN_BYTES) return;
    source.pause();
    void output.flushed().then(() => source.resume());
  });
  return async () => {
    isDraining = true;
    source.resume();
    await Promise.race([closed, sleep(DRAIN_MILLISECONDS, undefined, { ref: false })]);
    source.destroy();
    masked.flush();
    await output.flushed();
  };
}
