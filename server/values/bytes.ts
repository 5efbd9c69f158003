// The codec of bytes, which travel as base64 or in a frame's attachment.

import { types } from "node:util";
import type { Json } from "../../protocol/json.js";
import type { TypeOf } from "../../protocol/schema.js";
import { Attached } from "../transport/attachments.js";
import type { Codec } from "./convert.js";
import { invalid, Mismatch, refuseJson, refuseValue } from "./mismatch.js";

/** Below this, base64 costs less than a write of its own. */
const SMALLEST_ATTACHED = 1024;

export const bytes: Codec<TypeOf<"bytes">> = {
  decode(type, value) {
    const buffer = bytesIn(value) ?? refuseJson(type, value);
    // Library code may use all of the `ArrayBuffer` behind its bytes, so that must hold nothing else.
    const own = buffer.byteLength === buffer.buffer.byteLength ? buffer.buffer : new Uint8Array(buffer).buffer;
    if (type.class === "ArrayBuffer") return own;
    return type.class === "Buffer" ? Buffer.from(own) : new Uint8Array(own);
  },
  encode(type, value, { limits, takesAttachments }) {
    const buffer = viewOf(value) ?? refuseValue(type, value);
    if (buffer.length > limits.frameBytes) {
      throw new Mismatch("LIMIT_EXCEEDED", `has ${buffer.length} bytes, over the limit of ${limits.frameBytes}`);
    }
    const isAttached = takesAttachments && buffer.length >= SMALLEST_ATTACHED;
    // The library may reuse its buffer before the frame has been written, so this is a copy.
    return { $as: "bytes", value: isAttached ? new Attached(Buffer.from(buffer)).asJson() : buffer.toString("base64") };
  },
  accepts: (_, value) => typeof value === "string" || value instanceof Attached,
  fits: (_, value) => isBytes(value),
  isMarked: true,
};

export function isBytes(value: unknown): boolean {
  return types.isUint8Array(value) || types.isAnyArrayBuffer(value) || types.isDataView(value);
}

/** The bytes that stand under a `bytes` mark, in either form. */
export function bytesIn(value: Json): Buffer | undefined {
  if (value instanceof Attached) return value.bytes;
  if (typeof value !== "string") return undefined;
  const buffer = Buffer.from(value, "base64");
  // The decoder skips what it cannot read, which then shows in the length.
  const padding = value.endsWith("==") ? 2 : Number(value.endsWith("="));
  if (buffer.length !== (value.length / 4) * 3 - padding) throw invalid("is not base64");
  return buffer;
}

function viewOf(value: unknown): Buffer | undefined {
  if (types.isAnyArrayBuffer(value)) return Buffer.from(value);
  return ArrayBuffer.isView(value) ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : undefined;
}
