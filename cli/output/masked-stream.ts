import type { Secrets } from "../../hosting/core/masking.js";

const NEWLINE = 0x0a;
/** An unfinished line may be a prompt, so it waits only this long for its end. */
const PROMPT_MILLISECONDS = 20;
/** A line waits this many times as long if it ends in the start of a secret. */
const MOST_WAITS = 50;

/** Masks output that comes in arbitrary pieces. What holds no secret passes byte for byte. */
export class MaskedStream {
  #pending: Buffer[] = [];
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly secrets: () => Secrets,
    private readonly emit: (bytes: Buffer) => void,
  ) {}

  write(chunk: Buffer): void {
    const end = chunk.lastIndexOf(NEWLINE) + 1;
    if (end > 0) {
      this.#pending.push(chunk.subarray(0, end));
      this.flush();
    }
    if (end === chunk.length) return;
    this.#pending.push(chunk.subarray(end));
    if (!this.#timer) this.#flushSoon(MOST_WAITS);
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const bytes = Buffer.concat(this.#pending.splice(0));
    if (bytes.length === 0) return;
    const text = bytes.toString();
    const masked = this.secrets().mask(text);
    this.emit(masked === text ? bytes : Buffer.from(masked));
  }

  #flushSoon(waits: number): void {
    this.#timer = setTimeout(() => {
      const text = Buffer.concat(this.#pending).toString();
      // One character is too little to go by: the echo of a key would lag whenever a secret starts with it.
      if (waits > 1 && this.secrets().unfinishedIn(text) > 1) this.#flushSoon(waits - 1);
      else this.flush();
    }, PROMPT_MILLISECONDS);
  }
}
