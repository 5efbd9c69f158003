// Runs an apphost for a test, in a process of its own, and steers it through its control API.

import { finished } from "node:stream/promises";
import { ArgumentError, UsageError, type Duration } from "polyhost/ats";
import type { CommandResultFormat, ExecuteCommandResult } from "polyhost/hosting";
import { unlessAborted } from "../../hosting/core/values.js";
import { runAsChild, type ChildApp } from "../control/child.js";
import type { ControlClient } from "../control/client.js";
import { linesOf } from "../control/shapes.js";
import { waitUntil } from "../control/waiting.js";

const KEPT_OUTPUT_CHARACTERS = 20_000;
const DRAIN_MILLISECONDS = 1000;

/** What to wait for a resource to be. */
export enum WaitStatus {
  /** Running, healthy and ready, as for `waitFor` in an apphost. */
  Healthy = "healthy",
  /** Running, whatever its health. */
  Up = "up",
  /** Ended, with any exit code. */
  Down = "down",
}

/**
 * An app that a test has started. It is stopped at the latest when the test's process ends.
 * @ats
 */
export class AppUnderTest {
  constructor(
    private readonly run: ChildApp,
    private readonly client: ControlClient,
  ) {}

  /**
   * Waits for a resource. It fails as soon as that, or one that it waits for, has failed, and quotes the log.
   * @ats
   */
  async waitFor(
    resourceName: string,
    status: WaitStatus = WaitStatus.Healthy,
    timeout: Duration = 120_000,
  ): Promise<void> {
    await waitUntil(this.client, resourceName, status, checkTimeout(timeout));
  }

  /**
   * The URL of a resource's endpoint, with no slash at its end.
   * @param endpointName By default the HTTPS endpoint, or else the HTTP one, or else the only one.
   * @ats
   */
  async getUrl(resourceName: string, endpointName?: string): Promise<string> {
    const path = ["resources", resourceName, "endpoint"];
    return (await this.client.call<{ url: string }>(path, { query: { name: endpointName } })).url;
  }

  /** A resource's connection string, with its password. @ats */
  async getConnectionString(resourceName: string): Promise<string> {
    const path = ["resources", resourceName, "connection-string"];
    return (await this.client.call<{ connectionString: string }>(path)).connectionString;
  }

  /** The lines that a resource has logged so far, without colours or secrets. @ats */
  async getLogs(resourceName: string): Promise<string[]> {
    const lines: string[][] = [];
    for await (const chunk of this.client.logs({ resource: resourceName })) lines.push(linesOf(chunk));
    return lines.flat();
  }

  /**
   * Runs one of a resource's commands, such as `restart`. If the command fails, the result says why.
   * @param values The command's arguments, by name.
   * @ats
   */
  async runCommand(
    resourceName: string,
    commandName: string,
    values?: Record<string, string>,
  ): Promise<ExecuteCommandResult> {
    const { data, ...result } = await this.client.runCommand(resourceName, commandName, values);
    return { ...result, data: data && { ...data, format: data.format as CommandResultFormat } };
  }

  /** Stops the app, and returns once nothing of it is left. To call it again does no harm. @ats */
  stop(): Promise<void> {
    return stopChild(this.run);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.stop();
  }
}

/**
 * Runs an apphost of any language, as `polyhost run --isolated` does, so that several tests can at once.
 * It returns once the resources have begun to start.
 * @param appHost The apphost's file or folder, relative to the working directory.
 * @param args For the apphost, such as `--Parameters:greeting=Hi`.
 * @param variables Added to the environment of the apphost and its processes.
 * @param timeout How long the apphost may take to be built and to describe its app.
 * @ats
 */
export async function startApp(
  appHost: string,
  args: string[] = [],
  variables: Record<string, string> = {},
  timeout: Duration = 600_000,
): Promise<AppUnderTest> {
  const late = AbortSignal.timeout(checkTimeout(timeout));
  const flags = [`--apphost=${appHost}`, "--isolated", "--for-test", "--", ...args];
  const run = runAsChild(flags, "pipe", { ...process.env, ...variables });
  const output = keepOutput(run);
  const client = await unlessAborted(run.started, late).catch(() => undefined);
  if (client) return new AppUnderTest(run, client);
  const outcome = late.aborted ? `did not start in ${timeout / 1000} s` : "did not start";
  await stopChild(run);
  throw new UsageError(`The app ${outcome}.\n${await output()}`);
}

function checkTimeout(timeout: Duration): number {
  if (timeout >= 1 && timeout < 2 ** 31) return Math.ceil(timeout);
  throw new ArgumentError("timeout", `Use 1 to ${2 ** 31 - 1} ms.`);
}

/** The child stops when its IPC channel closes, which also happens if this process is killed. */
async function stopChild({ child, ended }: ChildApp): Promise<void> {
  if (child.connected) child.disconnect();
  await ended;
}

/** Gives a function that gives the end of the output, once the process has gone. */
function keepOutput({ child }: ChildApp): () => Promise<string> {
  let output = "";
  const streams = [child.stdout, child.stderr].filter((stream) => stream !== null);
  for (const stream of streams) {
    stream.setEncoding("utf8").on("data", (text: string) => (output = (output + text).slice(-KEPT_OUTPUT_CHARACTERS)));
  }
  return async () => {
    const signal = AbortSignal.timeout(DRAIN_MILLISECONDS);
    await Promise.allSettled(streams.map((stream) => finished(stream, { signal, writable: false })));
    return output.trimEnd();
  };
}
