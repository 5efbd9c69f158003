// The OTLP receiver. One port serves every protocol, since many programs choose their exporter in code, and take only
// the address from their environment.

import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { createServer as createHttp2Server, type IncomingHttpHeaders, type ServerHttp2Stream } from "node:http2";
import type { Socket } from "node:net";
import { messageOf } from "../../protocol/errors.js";
import { HttpError } from "../http.js";
import type { AppMonitor } from "../monitor.js";
import { Intake, replyBody, unpack, type Encoding, type Signal } from "./intake.js";

/** How HTTP/2's preface starts, and no request of HTTP/1 does. */
const HTTP2_START = "PRI";
const SIGNALS: Signal[] = ["logs", "traces", "metrics"];
const MEDIA_TYPES = { protobuf: "application/x-protobuf", json: "application/json" };

export function receiverOf(monitor: AppMonitor, key: string): (socket: Socket) => void {
  const intake = new Intake(monitor, key);
  // An exporter that finds its connection closed as it sends may lose the batch.
  const http = createServer({ keepAliveTimeout: 0 }, (request, response) => void servePost(intake, request, response));
  const http2 = createHttp2Server({ settings: { maxConcurrentStreams: 100 } });
  http2.on("stream", (stream, headers) => void serveCall(intake, stream, headers));

  return (socket) => {
    socket.on("readable", function choose() {
      const start = socket.read(HTTP2_START.length) as Buffer | null;
      if (!start) return;
      socket.off("readable", choose);
      if (start.length < HTTP2_START.length) return void socket.destroy();
      socket.unshift(start);
      (start.toString() === HTTP2_START ? http2 : http).emit("connection", socket);
    });
  };
}

async function servePost(intake: Intake, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const type = request.headers["content-type"]?.replace(/;.*/, "").trim().toLowerCase();
  const encoding: Encoding = type === MEDIA_TYPES.json ? "json" : "protobuf";
  const reply = (status: number, message?: string) =>
    void response.writeHead(status, { "content-type": MEDIA_TYPES[encoding] }).end(replyBody(encoding, message));
  try {
    intake.checkKey(request.headers);
    const signal = SIGNALS.find((one) => request.method === "POST" && request.url === `/v1/${one}`);
    if (!signal) throw new HttpError(404, "Only POST to /v1/logs, /v1/traces and /v1/metrics is served.");
    if (type !== MEDIA_TYPES[encoding]) {
      throw new HttpError(415, `The content type must be ${MEDIA_TYPES.protobuf} or ${MEDIA_TYPES.json}.`);
    }
    intake.keep(signal, encoding, unpack(await intake.read(request), request.headers["content-encoding"]));
    reply(200);
  } catch (error) {
    reply(error instanceof HttpError ? error.status : 500, messageOf(error));
  }
}

const METHODS = new Map<string | undefined, Signal>([
  ["/opentelemetry.proto.collector.logs.v1.LogsService/Export", "logs"],
  ["/opentelemetry.proto.collector.trace.v1.TraceService/Export", "traces"],
  ["/opentelemetry.proto.collector.metrics.v1.MetricsService/Export", "metrics"],
]);
/** A byte that says whether the message is compressed, and four for its length. */
const PREFIX_BYTES = 5;
const HEADERS = { ":status": 200, "content-type": "application/grpc", "grpc-accept-encoding": "gzip" };
/** gRPC's codes for HTTP's. */
const CODES: Record<number, number> = { 400: 3, 401: 16, 404: 12, 413: 8, 415: 12, 503: 14 };
const INTERNAL = 13;

export async function serveCall(
  intake: Intake,
  stream: ServerHttp2Stream,
  headers: IncomingHttpHeaders,
): Promise<void> {
  stream.on("error", () => {});
  try {
    intake.checkKey(headers);
    const signal = METHODS.get(headers[":path"]);
    if (!signal) throw new HttpError(404, "Only OTLP's exports of logs, traces and metrics are served.");
    intake.keep(signal, "protobuf", messageIn(await intake.read(stream), headers));
    stream.respond(HEADERS, { waitForTrailers: true });
    stream.once("wantTrailers", () => stream.sendTrailers({ "grpc-status": 0 }));
    stream.end(Buffer.alloc(PREFIX_BYTES));
  } catch (error) {
    if (stream.destroyed || stream.closed || stream.headersSent) return;
    const code = (error instanceof HttpError && CODES[error.status]) || INTERNAL;
    const status = { "grpc-status": code, "grpc-message": encodeURIComponent(messageOf(error)) };
    stream.resume().respond({ ...HEADERS, ...status }, { endStream: true });
  }
}

function messageIn(body: Buffer, headers: IncomingHttpHeaders): Buffer {
  if (body.length < PREFIX_BYTES || body.readUInt32BE(1) !== body.length - PREFIX_BYTES) {
    throw new HttpError(400, "The body is not one gRPC message.");
  }
  return unpack(body.subarray(PREFIX_BYTES), body[0] === 0 ? undefined : headers["grpc-encoding"]);
}
