// Frames: a Content-Length header, JSON, and perhaps an attachment of raw bytes that the JSON refers to.

import { CapabilityError } from "./errors.mjs";

const MAX_FRAME_BYTES = 64 * 1024 * 1024;

/** The attachment of the message that is being serialised. */
const gathered = { parts: [] as Uint8Array[], length: 0 };

/** Bytes in a message that travel in its attachment. */
export class Attached {
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  toJSON(): [offset: number, length: number] {
    const { length } = this.bytes;
    gathered.parts.push(this.bytes);
    gathered.length += length;
    return [gathered.length - length, length];
  }
}

/** The pieces to write for a message, in order. */
export function frame(message: object): (string | Uint8Array)[] {
  try {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    const bytes = Buffer.byteLength(body);
    if (bytes + gathered.length > MAX_FRAME_BYTES) {
      const reason = `A message of ${bytes + gathered.length} bytes is too large to send.`;
      throw new CapabilityError({ code: "LIMIT_EXCEEDED", message: reason });
    }
    if (gathered.length === 0) return [`Content-Length: ${bytes}\r\n\r\n${body}`];
    return [`Content-Length: ${bytes}\r\nAttachment-Length: ${gathered.length}\r\n\r\n${body}`, ...gathered.parts];
  } finally {
    if (gathered.length > 0) Object.assign(gathered, { parts: [], length: 0 });
  }
}

/** A message whose attachment is still coming. */
interface OpenMessage {
  message: object;
  attachment: Uint8Array;
  filled: number;
}

/** Makes messages of what a socket reads. Throws if they are not JSON. */
export class FrameReader {
  readonly #receive: (message: object) => void;
  #chunks: Buffer[] = [];
  #received = 0;
  #needed = 0;
  readonly #scratch = Buffer.allocUnsafeSlow(64 * 1024);
  #open: OpenMessage | undefined;

  constructor(receive: (message: object) => void) {
    this.#receive = receive;
  }

  /** Where the socket is to read to next. An attachment is read straight into its own memory. */
  get space(): Uint8Array {
    return this.#open?.attachment.subarray(this.#open.filled) ?? this.#scratch;
  }

  /** Takes the bytes that the socket has read into `space`. */
  read(length: number): void {
    if (this.#open) this.#advance(this.#open, length);
    else this.#push(Buffer.from(this.#scratch.subarray(0, length)));
  }

  #push(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#received += chunk.length;
    if (this.#received < this.#needed) return;

    let buffer = this.#chunks.length === 1 ? chunk : Buffer.concat(this.#chunks);
    this.#needed = 0;
    for (let end = buffer.indexOf("\r\n\r\n"); end >= 0; end = buffer.indexOf("\r\n\r\n")) {
      const [bytes, attached] = buffer.toString("latin1", 0, end).match(/\d+/g) ?? [];
      const length = end + 4 + Number(bytes);
      if (buffer.length < length) {
        this.#needed = length;
        break;
      }
      const message = JSON.parse(buffer.toString("utf8", end + 4, length)) as object;
      if (attached) this.#open = { message, attachment: Buffer.allocUnsafeSlow(Number(attached)), filled: 0 };
      else this.#receive(message);
      buffer = this.#fill(buffer.subarray(length));
    }
    this.#chunks = buffer.length > 0 ? [buffer] : [];
    this.#received = buffer.length;
  }

  /** Takes what an open attachment lacks, and gives the rest. */
  #fill(chunk: Buffer): Buffer {
    const open = this.#open;
    if (!open) return chunk;
    const copied = chunk.copy(open.attachment, open.filled);
    this.#advance(open, copied);
    return chunk.subarray(copied);
  }

  #advance(open: OpenMessage, length: number): void {
    open.filled += length;
    if (open.filled < open.attachment.length) return;
    this.#open = undefined;
    attach(open.message, new Uint8Array(open.attachment.buffer));
    this.#receive(open.message);
  }
}

/** Replaces each reference to the attachment with its bytes, in an `ArrayBuffer` that holds nothing else. */
function attach(value: unknown, attachment: Uint8Array): void {
  if (typeof value !== "object" || value === null) return;
  const marked = value as { $as?: string; value?: unknown; $data?: object };
  if (marked.$as === "bytes" && Array.isArray(marked.value)) {
    const [offset, length] = marked.value as [number, number];
    marked.value = length === attachment.length ? attachment : attachment.slice(offset, offset + length);
  } else {
    for (const item of Object.values(marked.$data ?? value)) attach(item, attachment);
  }
}
