// The latest lines of every log, in bounded memory. When memory is full, the largest log loses its oldest lines.

const MAX_BYTES = 16 * 1024 * 1024;
/** About what a batch takes beside its text. */
const BATCH_BYTES = 96;
/** Room is made for many batches at a time, so that a flood does not pay for it with each. */
const SLACK = 1 / 64;

/** Lines that came together. */
export interface Batch {
  source: string;
  /** How many lines its source wrote before it. */
  offset: number;
  time: number;
  isError: boolean;
  lines: string[];
}

interface Stored extends Omit<Batch, "source" | "lines"> {
  /** Its place among all batches, from 1. */
  order: number;
  /** Where its text is on the buffer. */
  position: number;
  length: number;
}

interface Log {
  buffer: PagedBuffer;
  batches: Stored[];
  bytes: number;
  lineCount: number;
}

export class LogHistory {
  readonly #logs = new Map<string, Log>();
  readonly #sparePages: Buffer[] = [];
  #bytes = 0;
  #order = 0;

  constructor(private readonly maxBytes = MAX_BYTES) {}

  /** The order of the newest batch. */
  get latest(): number {
    return this.#order;
  }

  add(source: string, given: string[], isError = false): void {
    if (given.length === 0) return;
    const log = this.#logs.get(source) ?? {
      buffer: new PagedBuffer(this.#sparePages),
      batches: [],
      bytes: 0,
      lineCount: 0,
    };
    this.#logs.set(source, log);
    const lines = given.some((line) => line.includes("\n")) ? given.flatMap((line) => line.split("\n")) : given;
    const text = Buffer.from(lines.join("\n"));
    const place = { position: log.buffer.write(text), length: text.length };
    log.batches.push({ order: ++this.#order, offset: log.lineCount, time: Date.now(), isError, ...place });
    log.lineCount += lines.length;
    log.bytes += text.length + BATCH_BYTES;
    this.#bytes += text.length + BATCH_BYTES;
    while (this.#bytes > this.maxBytes) this.#makeRoom();
  }

  /** What is kept of the batches after the one of this order, oldest first. */
  after(order: number, isWanted: (source: string) => boolean): Batch[] {
    const found: (Batch & { order: number })[] = [];
    for (const [source, { buffer, batches }] of this.#logs) {
      const newer = batches.slice(batches.findLastIndex((batch) => batch.order <= order) + 1);
      if (newer.length === 0 || !isWanted(source)) continue;
      for (const { position, length, ...batch } of newer) {
        found.push({ ...batch, source, lines: buffer.read(position, length).toString().split("\n") });
      }
    }
    return found.sort((a, b) => a.order - b.order);
  }

  #makeRoom(): void {
    const largest = [...this.#logs.values()].reduce((a, b) => (b.bytes > a.bytes ? b : a));
    let [count, freed] = [0, 0];
    for (const { length } of largest.batches) {
      count++;
      freed += length + BATCH_BYTES;
      if (freed >= this.maxBytes * SLACK || freed >= largest.bytes / 2) break;
    }
    largest.batches.splice(0, count);
    largest.buffer.dropBefore(largest.batches[0]?.position);
    largest.bytes -= freed;
    this.#bytes -= freed;
  }
}

const PAGE_BYTES = 4096;

export class PagedBuffer {
  readonly #pages: Buffer[] = [];
  /** The position of the first page's first byte. */
  #start = 0;
  #end = 0;

  /** @param spare The free pages, which tapes share. */
  constructor(private readonly spare: Buffer[]) {}

  /** Gives the position of the first byte. */
  write(bytes: Buffer): number {
    const position = this.#end;
    for (let done = 0; done < bytes.length;) {
      const offset = this.#end % PAGE_BYTES;
      if (offset === 0) this.#pages.push(this.spare.pop() ?? Buffer.allocUnsafeSlow(PAGE_BYTES));
      const count = bytes.copy(this.#pages.at(-1) as Buffer, offset, done);
      done += count;
      this.#end += count;
    }
    return position;
  }

  read(position: number, length: number): Buffer {
    const offset = position % PAGE_BYTES;
    const first = (position - offset - this.#start) / PAGE_BYTES;
    const pages = this.#pages.slice(first, first + Math.ceil((offset + length) / PAGE_BYTES));
    return Buffer.concat(
      pages.map((page, index) => (index === 0 ? page.subarray(offset) : page)),
      length,
    );
  }

  /** By default, drops all. */
  dropBefore(position = this.#end): void {
    const dropped = this.#pages.splice(0, Math.floor((position - this.#start) / PAGE_BYTES));
    this.#start += dropped.length * PAGE_BYTES;
    for (const page of dropped) this.spare.push(page);
  }
}
