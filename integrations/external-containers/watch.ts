// Keeps a resource's state in step with a container's. Of the engine, it only ever asks `inspect` and `logs`.

import { setTimeout as sleep } from "node:timers/promises";
import {
  findContainerEngine,
  HealthStatus,
  type ContainerEngine,
  type Program,
  type Resource,
  type Status,
} from "polyhost/hosting";

const POLL_MILLISECONDS = 1000;
const ANSWER_MILLISECONDS = 15_000;
const HEALTH_MILLISECONDS = 200;

interface ContainerState {
  Status: string;
  ExitCode: number;
  FinishedAt: string;
  Health?: { Status: string } | null;
  /** What Podman before 4.3 calls `Health`. */
  Healthcheck?: { Status: string } | null;
}

export class ContainerWatch {
  #engine: ContainerEngine | undefined;
  #log: ContainerLog | undefined;
  /** The verdict of the container's own health check, if it has one. */
  #health: string | undefined;
  #shown = "";

  constructor(
    private readonly resource: Resource,
    private readonly nameOrId: string,
  ) {
    resource.healthChecks.push({
      key: "external container",
      timing: { period: HEALTH_MILLISECONDS },
      check: async () =>
        !this.#health || this.#health === "healthy"
          ? { status: HealthStatus.Healthy }
          : { status: HealthStatus.Unhealthy, description: `The container's health check says '${this.#health}'.` },
    });
  }

  async run(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const status = await this.#look().catch((error: Error) => this.#statusAfter(error));
      // Setting `Running` again would wipe out what the health checks have found.
      if (JSON.stringify(status) !== this.#shown) this.resource.builder.live.board.set(this.resource, status);
      this.#shown = JSON.stringify(status);
      await sleep(POLL_MILLISECONDS, undefined, { signal }).catch(() => {});
    }
    await this.#log?.close();
  }

  async #look(): Promise<Status> {
    const engine = (this.#engine ??= await findContainerEngine(this.resource.builder));
    const inspect = ["container", "inspect", "--format={{.Id}} {{json .State}}", this.nameOrId];
    const [id = "", ...json] = (await engine.run(inspect, { timeout: ANSWER_MILLISECONDS })).split(" ");
    const state = JSON.parse(json.join(" ")) as ContainerState;
    this.#health = (state.Health ?? state.Healthcheck)?.Status;

    // A name can pass to a new container.
    if (this.#log?.id !== id) {
      await this.#log?.close();
      this.#log = new ContainerLog(engine, id, this.resource);
    }
    const status = statusOf(state);
    if (status.state === "Running") await this.#log.follow();
    else if (status.exitCode !== undefined) await this.#log.readToEnd(state.FinishedAt);
    return status;
  }

  #statusAfter({ message }: Error): Status {
    if (!/no such (container|object)/i.test(message)) return { state: "RuntimeUnhealthy", detail: message };
    if (this.#log) return { state: "Exited", detail: `The container '${this.nameOrId}' has been removed.` };
    return { state: "FailedToStart", detail: `${this.#engine?.name} has no container '${this.nameOrId}'.` };
  }
}

function statusOf({ Status: state, ExitCode: exitCode }: ContainerState): Status {
  switch (state) {
    case "running":
      return { state: "Running" };
    case "exited":
    case "stopped":
    case "dead":
      return { state: exitCode === 0 ? "Finished" : "Exited", exitCode };
    case "stopping":
    case "removing":
      return { state: "Stopping" };
    case "restarting":
      return { state: "Starting" };
    case "paused":
      return { state: "Paused", style: "warning" };
    default:
      return { state: "NotStarted" };
  }
}

/** How much is shown of what it logged before the app started. */
const EARLIER_LINES = 200;
const STAMP = /^(\d{4}-\d\d-\d\dT[\d:]{8})(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d)(?: |$)/;

export class ContainerLog {
  #reader: Program | undefined;
  /** When the newest line was logged, by the engine's clock. */
  #newest: { nanoseconds: bigint; text: string } | undefined;
  #lastEnd: string | undefined;

  constructor(
    private readonly engine: ContainerEngine,
    readonly id: string,
    private readonly resource: Resource,
  ) {}

  async follow(): Promise<void> {
    if (!this.#reader) await this.#read(["--follow"]);
  }

  /**
   * Podman's follower can drop a container's last lines, or never end.
   * @param end Tells one end of the container from the next.
   */
  async readToEnd(end: string): Promise<void> {
    if (end === this.#lastEnd) return;
    this.#lastEnd = end;
    await this.close();
    await (
      await this.#read([])
    ).ended;
  }

  async close(): Promise<void> {
    this.#reader?.stop();
    await this.#reader?.ended;
  }

  async #read(options: string[]): Promise<Program> {
    const shownUntil = this.#newest?.nanoseconds ?? -1n;
    const from = this.#newest ? `--since=${this.#newest.text}` : `--tail=${EARLIER_LINES}`;
    const reader = await this.engine.start(["logs", "--timestamps", from, ...options, this.id], (lines, isError) => {
      const fresh = lines.flatMap((line) => this.#textOf(line, shownUntil));
      if (fresh.length > 0) this.resource.builder.live.log(this.resource, fresh, undefined, isError);
    });
    this.#reader = reader;
    void reader.ended.then(() => (this.#reader = undefined));
    return reader;
  }

  #textOf(line: string, shownUntil: bigint): string[] {
    const [stamp, seconds, fraction = "", zone] = STAMP.exec(line) ?? [];
    // The engine's own complaint, as about a container that has gone, or else the rest of a line.
    if (stamp === undefined) return /^(error|time=)/i.test(line) ? [] : [line];
    const nanoseconds = BigInt(Date.parse(`${seconds}${zone}`)) * 1_000_000n + BigInt(fraction.padEnd(9, "0"));
    if (nanoseconds > (this.#newest?.nanoseconds ?? -1n)) this.#newest = { nanoseconds, text: stamp.trim() };
    return nanoseconds > shownUntil ? [line.slice(stamp.length)] : [];
  }
}
