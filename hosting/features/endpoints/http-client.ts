// Requests to the app's own services, for health checks and commands.

import { once } from "node:events";
import { request as requestOverHttp1, type IncomingHttpHeaders, type IncomingMessage } from "node:http";
import { isIP, type Socket } from "node:net";
import type { Readable } from "node:stream";
import { dial, dialLoopback } from "../../../platform/loopback.js";
import { EndpointReference } from "../../core/endpoint.js";

const MAX_BODY_LENGTH = 1024 * 1024;

export interface Request {
  method: string;
  path: string;
  headers?: Record<string, string>;
  body?: string;
  wantsBody?: boolean;
}

export interface Response {
  status: number;
  contentType: string;
  body: string;
}

interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  stream: Readable;
}

/** @param port The endpoint's own port, or one that leads straight to a replica. */
export async function sendRequest(
  reference: EndpointReference,
  port: number,
  request: Request,
  signal: AbortSignal,
): Promise<Response> {
  const { endpoint } = reference;
  const isHttp2 = endpoint.transport === "http2";
  const url = new URL(`${endpoint.scheme}://localhost:${port}/${request.path.replace(/^\//, "")}`);
  const socket = await dialService(reference, port, isHttp2 ? "h2" : "http/1.1");
  try {
    const { status, headers, stream } = await (isHttp2 ? overHttp2 : overHttp1)(socket, url, request, signal);
    return { status, contentType: headers["content-type"] ?? "", body: request.wantsBody ? await read(stream) : "" };
  } finally {
    socket.destroy();
  }
}

/** The service is one that we started, on this machine, and its certificate is likely to be self-signed. */
async function dialService(
  { endpoint: { scheme, host = "" }, allocation }: EndpointReference,
  port: number,
  protocol: string,
): Promise<Socket> {
  const isElsewhere = isIP(host) !== 0 && !allocation?.replicaPorts.includes(port);
  const socket = (await (isElsewhere ? dial(host, port) : dialLoopback(port))).on("error", () => {});
  if (scheme !== "https") return socket;
  const { connect } = await import("node:tls");
  const secure = connect({ socket, servername: "localhost", rejectUnauthorized: false, ALPNProtocols: [protocol] });
  return secure.on("error", () => {}).on("close", () => socket.destroy());
}

async function overHttp1(socket: Socket, url: URL, request: Request, signal: AbortSignal): Promise<Answer> {
  const { method, body } = request;
  const length = body === undefined ? {} : { "content-length": Buffer.byteLength(body) };
  const headers = { host: url.host, ...length, ...request.headers };
  const options = { method, path: url.pathname + url.search, headers, signal, createConnection: () => socket };
  const sent = requestOverHttp1(options).on("error", () => {});
  const [stream] = (await once(sent.end(body), "response")) as [IncomingMessage];
  return { status: stream.statusCode ?? 0, headers: stream.headers, stream: stream.on("error", () => {}) };
}

async function overHttp2(socket: Socket, url: URL, request: Request, signal: AbortSignal): Promise<Answer> {
  const { connect } = await import("node:http2");
  const session = connect(url.origin, { createConnection: () => socket }).on("error", () => {});
  const sent = { ":method": request.method, ":path": url.pathname + url.search, ...request.headers };
  const stream = session.request(sent, { signal, endStream: false }).on("error", () => {});
  const [headers] = (await once(stream.end(request.body), "response", { signal })) as [IncomingHttpHeaders];
  return { status: Number(headers[":status"]), headers, stream };
}

async function read(stream: Readable): Promise<string> {
  let body = "";
  for await (const text of stream.setEncoding("utf8") as AsyncIterable<string>) {
    body += text;
    if (body.length > MAX_BODY_LENGTH) return `${body.slice(0, MAX_BODY_LENGTH)} [the rest is cut]`;
  }
  return body;
}
