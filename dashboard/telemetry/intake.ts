// What happens to an export however it came: the key is checked, and the body is read, unpacked, decoded and kept.

import { readFileSync } from "node:fs";
import type { IncomingHttpHeaders } from "node:http";
import type { Readable } from "node:stream";
import { gunzipSync } from "node:zlib";
import protobuf from "protobufjs";
import { isSameSecret } from "../guard.js";
import { HttpError } from "../http.js";
import type { AppMonitor } from "../monitor.js";
import { logsIn, pointsIn, spansIn } from "./decode.js";
import { Fields } from "./fields.js";
import { telemetryOf } from "./store.js";

const MAX_EXPORT_BYTES = 8 * 1024 * 1024;
/** Of all the exports that are on their way in. */
const MAX_PENDING_BYTES = 64 * 1024 * 1024;
const TOO_LARGE = `An export may have ${MAX_EXPORT_BYTES} bytes at most, packed or unpacked.`;

export class Intake {
  #pendingBytes = 0;

  constructor(
    private readonly monitor: AppMonitor,
    private readonly key: string,
  ) {}

  checkKey(headers: IncomingHttpHeaders): void {
    if (isSameSecret(headers["x-otlp-api-key"], this.key)) return;
    throw new HttpError(401, "The header x-otlp-api-key does not have the app's key. See OTEL_EXPORTER_OTLP_HEADERS.");
  }

  /** Reads to the end even what it refuses, since a sender that is cut off would not see why. */
  async read(body: Readable): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let size = 0;
    let refusal: HttpError | undefined;
    try {
      for await (const chunk of body.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        refusal ??= this.#refusalOf(size, chunk.length);
        if (refusal) continue;
        chunks.push(chunk);
        size += chunk.length;
        this.#pendingBytes += chunk.length;
      }
    } finally {
      this.#pendingBytes -= size;
    }
    if (refusal) throw refusal;
    return Buffer.concat(chunks);
  }

  keep(signal: Signal, encoding: Encoding, body: Buffer): void {
    const request = new Fields(parseExport(signal, encoding, body), this.monitor.mask);
    const { logs, traces, metrics } = telemetryOf(this.monitor);
    if (signal === "logs") for (const log of logsIn(request)) logs.add(log);
    if (signal === "traces") for (const span of spansIn(request)) traces.add(span);
    if (signal === "metrics") for (const point of pointsIn(request)) metrics.add(point);
  }

  #refusalOf(size: number, more: number): HttpError | undefined {
    if (size + more > MAX_EXPORT_BYTES) return new HttpError(413, TOO_LARGE);
    if (this.#pendingBytes + more > MAX_PENDING_BYTES) return new HttpError(503, "The receiver is busy.");
    return undefined;
  }
}

export function unpack(body: Buffer, compression: string | string[] | undefined): Buffer {
  if (compression === undefined || compression === "identity") return body;
  if (compression !== "gzip") throw new HttpError(415, "The only compression that is accepted is gzip.");
  try {
    return gunzipSync(body, { maxOutputLength: MAX_EXPORT_BYTES });
  } catch (error) {
    throw error instanceof RangeError ? new HttpError(413, TOO_LARGE) : new HttpError(400, "The body is not gzip.");
  }
}

export type Signal = "logs" | "traces" | "metrics";
export type Encoding = "protobuf" | "json";

const { root } = protobuf.parse(readFileSync(new URL("otlp.proto", import.meta.url), "utf8"));
const REQUESTS = { logs: "LogsRequest", traces: "TracesRequest", metrics: "MetricsRequest" };

export function parseExport(signal: Signal, encoding: Encoding, body: Buffer): unknown {
  const type = root.lookupType(REQUESTS[signal]);
  try {
    const document: unknown =
      encoding === "json" ? JSON.parse(body.toString()) : type.toObject(type.decode(body), { longs: String });
    if (typeof document === "object" && document !== null && !Array.isArray(document)) return document;
  } catch {
    // The parser's message would quote the body.
  }
  throw new HttpError(400, `The body is not an OTLP export of ${signal} in ${encoding}.`);
}

/** The reply to an export over HTTP: empty, or why it was refused. */
export function replyBody(encoding: Encoding, message?: string): Uint8Array | string {
  return encoding === "json" ? JSON.stringify({ message }) : root.lookupType("Refusal").encode({ message }).finish();
}
