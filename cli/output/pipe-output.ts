// Writes to a pipe without ever waiting for its reader, since proxies, health checks and Ctrl-C share our thread.
// `process.stdout` will not do: any process that shares the pipe can make it a blocking one.

import { fstatSync, write } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { systemCodeOf } from "../../protocol/errors.js";

const STDOUT = 1;
const RETRY_MILLISECONDS = 2;

export class PipeOutput {
  /** How many bytes have yet to be written. */
  writableLength = 0;
  #queue: Buffer[] = [];
  #writing: Promise<void> | undefined;

  constructor(private readonly descriptor = STDOUT) {}

  static forStdout(): PipeOutput | undefined {
    const stats = fstatSync(STDOUT);
    return stats.isFIFO() || stats.isSocket() ? new PipeOutput() : undefined;
  }

  write(text: string | Buffer): void {
    const bytes = Buffer.from(text);
    this.#queue.push(bytes);
    this.writableLength += bytes.length;
    this.#writing ??= this.#drain();
  }

  async flushed(): Promise<void> {
    await this.#writing;
  }

  async #drain(): Promise<void> {
    while (this.#queue.length > 0) {
      const bytes = Buffer.concat(this.#queue.splice(0));
      await writeAll(this.descriptor, bytes);
      this.writableLength -= bytes.length;
    }
    this.#writing = undefined;
  }
}

/** A reader that has gone, such as `head`, is no reason to stop the app. */
async function writeAll(descriptor: number, bytes: Buffer): Promise<void> {
  for (let offset = 0; offset < bytes.length;) {
    try {
      offset += (await promisify(write)(descriptor, bytes, offset)).bytesWritten;
    } catch (error) {
      if (systemCodeOf(error) !== "EAGAIN") return;
      await sleep(RETRY_MILLISECONDS);
    }
  }
}
