// Passes a container's log on, each line once, however often the container or the engine starts again.

import type { ContainerEngine, Program, Resource } from "polyhost/hosting";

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
