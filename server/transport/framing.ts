// `Content-Length` framing, as in the Language Server Protocol.

const MAX_HEADER_BYTES = 1024;
const HEADER_END = Buffer.from("\r\n\r\n");
const USUAL_START = Buffer.from("Content-Length: ");
const MAX_USUAL_DIGITS = 9;
const DIGIT_ZERO = 0x30;
const EMPTY = Buffer.alloc(0);

/** The stream cannot be read any further. */
export class FrameError extends Error {}

export function frame(body: string, bytes = Buffer.byteLength(body)): string {
  return `Content-Length: ${bytes}\r\n\r\n${body}`;
}

/** The start of a frame that the bytes of an attachment follow. */
export function frameBeforeAttachment(body: string, bytes: number, attached: number): string {
  return `Content-Length: ${bytes}\r\nAttachment-Length: ${attached}\r\n\r\n${body}`;
}

/** Takes chunks as they arrive and gives bodies on demand, so that the caller sets the pace and the size limit. */
export class FrameReader {
  #buffer: Buffer = EMPTY;
  #offset = 0;
  /** A body that spans chunks is copied here as they come. Keeping the chunks could cost far more than their bytes. */
  #unfinished: Buffer | undefined;
  #unfinishedBytes = 0;
  /** The length of the attachment that the latest header announced. */
  #attachedBytes = 0;
  /** A whole body whose attachment is still coming. */
  #waiting: Buffer | undefined;
  /** The attachment of the body that `next` has just given. */
  attachment: Buffer | undefined;

  /** How much has come of a frame that is not yet whole. */
  get unfinishedBytes(): number {
    return this.#unfinishedBytes + (this.#waiting?.length ?? 0);
  }

  push(chunk: Buffer): void {
    const isAlone = this.#buffer.length === 0;
    this.#buffer = isAlone ? chunk : Buffer.concat([this.#buffer.subarray(this.#offset), chunk]);
    this.#offset = 0;
  }

  /** The next whole body, if it has arrived. */
  next(maxBytes: number): Buffer | undefined {
    this.attachment = undefined;
    const body = this.#waiting ?? this.#nextBody(maxBytes);
    if (body === undefined || this.#attachedBytes === 0) return body;
    // It gets memory of its own, so that library code can be given it without a copy.
    this.attachment = this.#fill(this.#unfinished ?? Buffer.allocUnsafeSlow(this.#attachedBytes));
    this.#waiting = this.attachment ? undefined : body;
    if (!this.attachment) return undefined;
    this.#attachedBytes = 0;
    return body;
  }

  #nextBody(maxBytes: number): Buffer | undefined {
    if (this.#unfinished) return this.#fill(this.#unfinished);
    if (this.#buffer.length === 0) return undefined;
    const length = this.#readUsualHeader() ?? this.#readHeader();
    if (length === undefined) return undefined;
    const total = length + this.#attachedBytes;
    if (total > maxBytes) throw new FrameError(`A frame of ${total} bytes is over the limit of ${maxBytes}.`);
    if (this.#buffer.length - this.#offset < length) return this.#fill(Buffer.allocUnsafe(length));
    const body = this.#buffer.subarray(this.#offset, this.#offset + length);
    this.#advance(length);
    return body;
  }

  #fill(body: Buffer): Buffer | undefined {
    const copied = this.#buffer.copy(body, this.#unfinishedBytes, this.#offset);
    this.#advance(copied);
    const isWhole = this.#unfinishedBytes + copied === body.length;
    this.#unfinished = isWhole ? undefined : body;
    this.#unfinishedBytes = isWhole ? 0 : this.#unfinishedBytes + copied;
    return isWhole ? body : undefined;
  }

  /** The one header that every known client sends, read without making a string, for speed. */
  #readUsualHeader(): number | undefined {
    const buffer = this.#buffer;
    if (!holdsAt(buffer, this.#offset, USUAL_START)) return undefined;
    const start = this.#offset + USUAL_START.length;
    let end = start;
    let length = 0;
    for (; end < start + MAX_USUAL_DIGITS; end++) {
      const digit = (buffer[end] ?? 0) - DIGIT_ZERO;
      if (digit < 0 || digit > 9) break;
      length = length * 10 + digit;
    }
    if (end === start || !holdsAt(buffer, end, HEADER_END)) return undefined;
    this.#advance(end + HEADER_END.length - this.#offset);
    return length;
  }

  #readHeader(): number | undefined {
    const end = this.#buffer.indexOf(HEADER_END, this.#offset);
    const headerBytes = (end < 0 ? this.#buffer.length - HEADER_END.length : end) - this.#offset;
    if (headerBytes > MAX_HEADER_BYTES) throw new FrameError(`A frame's header is over ${MAX_HEADER_BYTES} bytes.`);
    if (end < 0) return undefined;

    const header = this.#buffer.toString("latin1", this.#offset, end);
    const length = /^content-length: *(\d+) *$/im.exec(header)?.[1];
    if (length === undefined) throw new FrameError("A frame has no valid Content-Length header.");
    this.#attachedBytes = Number(/^attachment-length: *(\d+) *$/im.exec(header)?.[1] ?? 0);
    this.#advance(headerBytes + HEADER_END.length);
    return Number(length);
  }

  #advance(bytes: number): void {
    this.#offset += bytes;
    if (this.#offset < this.#buffer.length) return;
    this.#buffer = EMPTY;
    this.#offset = 0;
  }
}

function holdsAt(buffer: Buffer, offset: number, bytes: Buffer): boolean {
  for (let index = 0; index < bytes.length; index++) if (buffer[offset + index] !== bytes[index]) return false;
  return true;
}
