// Bytes that travel raw after a frame's JSON, which refers to them as `[offset, length]`.

import { isJsonObject, type Json, type JsonObject } from "../../protocol/json.js";
import { FrameError } from "./framing.js";

export interface Attachment {
  parts: Buffer[];
  length: number;
}

/** The attachment of the message that is being serialised. */
let gathered: Attachment | undefined;

/** Stands in a message for a part of its attachment. It has no keys, so code that walks JSON passes over it. */
export class Attached {
  readonly #bytes: Buffer;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get bytes(): Buffer {
    return this.#bytes;
  }

  asJson(): Json {
    return this as unknown as Json;
  }

  toJSON(): [offset: number, length: number] {
    const { length } = this.#bytes;
    gathered ??= { parts: [], length: 0 };
    gathered.parts.push(this.#bytes);
    gathered.length += length;
    return [gathered.length - length, length];
  }
}

export function serialise(message: JsonObject): { body: string; attachment: Attachment | undefined } {
  try {
    const body = JSON.stringify(message);
    return { body, attachment: gathered };
  } finally {
    gathered = undefined;
  }
}

/** Replaces each reference in a message that has just been parsed with the bytes that it stands for. */
export function attach(message: JsonObject, attachment: Buffer): void {
  // Parts that overlapped could make a small frame into any amount of memory.
  let unclaimed = attachment.length;

  function part([offset, length]: Json[]): Json {
    if (!isCount(offset) || !isCount(length) || offset + length > attachment.length || length > unclaimed) {
      throw new FrameError("A frame refers to bytes that its attachment does not have.");
    }
    unclaimed -= length;
    return new Attached(attachment.subarray(offset, offset + length)).asJson();
  }

  function visit(value: Json | undefined): void {
    if (Array.isArray(value)) value.forEach(visit);
    else if (!isJsonObject(value)) return;
    else if (value.$as === "bytes" && Array.isArray(value.value)) value.value = part(value.value);
    else Object.values(isJsonObject(value.$data) ? value.$data : value).forEach(visit);
  }

  visit(message);
}

function isCount(value: Json | undefined): value is number {
  return Number.isSafeInteger(value) && Number(value) >= 0;
}
