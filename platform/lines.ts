import { StringDecoder } from "node:string_decoder";
import { stripVTControlCharacters } from "node:util";

export const MAX_LINE_LENGTH = 64 * 1024;

/** A line that was meant for a terminal, as a log can show it: without escape codes, and as it was last drawn. */
export function plainLine(line: string): string {
  // Node's readline, for one, goes back to the first column by an escape code.
  const drawn = stripVTControlCharacters(line.replaceAll("\x1b[1G", "\r")).split("\r").findLast(Boolean) ?? "";
  return drawn.replace(/(?!\t)\p{Cc}/gu, "");
}

/** Decodes a stream as UTF-8 and splits it into lines, in bounded memory. */
export class LineSplitter {
  readonly #decoder = new StringDecoder("utf8");
  #partial = "";
  /** How many characters of the current line have been dropped. */
  #cut = 0;

  constructor(private readonly onLines: (lines: string[]) => void) {}

  write(chunk: Buffer): void {
    const pieces = this.#decoder.write(chunk).split("\n");
    const rest = pieces.pop() ?? "";
    const lines = pieces.map((piece) => this.#finish(piece));
    this.#append(rest);
    if (lines.length > 0) this.onLines(lines);
  }

  end(): void {
    const rest = this.#decoder.end();
    if (this.#partial + rest !== "") this.onLines([this.#finish(rest)]);
  }

  #append(piece: string): void {
    const room = MAX_LINE_LENGTH - this.#partial.length;
    this.#partial += piece.slice(0, room);
    this.#cut += Math.max(0, piece.length - room);
  }

  #finish(piece: string): string {
    this.#append(piece);
    const line = this.#cut > 0 ? `${this.#partial} [${this.#cut} more characters cut]` : this.#partial;
    this.#partial = "";
    this.#cut = 0;
    return line.endsWith("\r") ? line.slice(0, -1) : line;
  }
}
