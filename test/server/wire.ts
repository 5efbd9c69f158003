// A client that writes whatever bytes a test gives it, and servers for it to talk to.

import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, onTestFinished, vi } from "vitest";
import { libraryAt, readLibraries } from "../../codegen/scan/libraries.js";
import { startServer, type ServerOptions } from "../../server/server.js";
import type { ServedLibrary } from "../../server/session/catalog.js";
import { REPOSITORY } from "../support/commands.js";

export const LAB = join(REPOSITORY, "test/server/lab.ts");

export interface Address {
  socketPath: string;
  token: string;
}

export function framed(message: object | string | Buffer): Buffer {
  const isText = typeof message === "string" || Buffer.isBuffer(message);
  const body = Buffer.from(isText ? message : JSON.stringify({ jsonrpc: "2.0", ...message }));
  return Buffer.concat([Buffer.from(`Content-Length: ${body.length}\r\n\r\n`), body]);
}

export class Wire {
  /** Everything that the server has sent, except answers to `request`. */
  readonly received: any[] = [];
  readonly closed: Promise<void>;
  readonly #open = new Map<unknown, (message: any) => void>();
  #chunks: Buffer[] = [];
  #missing = 0;
  #lastId = 0;
  #answer: ((args: any) => unknown) | undefined;

  constructor(readonly socket: Socket) {
    socket.on("data", (chunk: Buffer) => this.#read(chunk)).on("error", () => {});
    this.closed = new Promise((resolve) => socket.once("close", () => resolve()));
    void this.closed.then(() => this.#open.forEach((settle) => settle({ isClosed: true })));
  }

  send(...messages: (object | string | Buffer)[]): void {
    this.socket.write(Buffer.concat(messages.map(framed)));
  }

  /** The whole response. Parameters given as text are sent as they are. */
  request(method: string, params: unknown = []): Promise<any> {
    const id = `r${++this.#lastId}`;
    this.send(
      `{"method":"${method}","params":${typeof params === "string" ? params : JSON.stringify(params)},"id":"${id}"}`,
    );
    return new Promise((resolve) => this.#open.set(id, resolve));
  }

  /** The result of a capability; one with no library in its id is the lab's. */
  async call(id: string, args: object | string = {}): Promise<any> {
    const text = typeof args === "string" ? args : JSON.stringify(args);
    const fullId = JSON.stringify(id.includes("/") ? id : `lab/${id}`);
    const response = await this.request("invokeCapability", `[${fullId},${text}]`);
    if (!("result" in response)) throw new Error(`No result: ${JSON.stringify([response, this.received.at(-1)])}`);
    return response.result;
  }

  /** Waits for a request or a notification of the server's, and takes it out of `received`. */
  async take(method: string): Promise<any> {
    const find = () => this.received.findIndex((message) => message.method === method);
    await until(() => find() >= 0);
    return this.received.splice(find(), 1)[0];
  }

  answerCallbacks(answer: (args: any) => unknown): void {
    this.#answer = answer;
  }

  #receive(message: any): void {
    const { id, method, params } = message;
    const settle = this.#open.get(id);
    this.#open.delete(id);
    if (settle) settle(message);
    else if (method === "invokeCallback" && this.#answer) this.send({ id, result: this.#answer(params[1]) });
    else this.received.push(message);
  }

  #read(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#missing -= chunk.length;
    if (this.#missing > 0) return;
    let buffer = Buffer.concat(this.#chunks);
    for (let end = buffer.indexOf("\r\n\r\n"); end >= 0; end = buffer.indexOf("\r\n\r\n")) {
      const length = end + 4 + Number(buffer.toString("latin1", "Content-Length: ".length, end));
      this.#missing = length - buffer.length;
      if (this.#missing > 0) break;
      this.#receive(JSON.parse(buffer.toString("utf8", end + 4, length)));
      buffer = buffer.subarray(length);
    }
    this.#chunks = [buffer];
  }
}

/** Connects for the rest of the test, without authenticating. */
export async function stranger({ socketPath }: Address): Promise<Wire> {
  const socket = connect(socketPath);
  onTestFinished(() => void socket.destroy());
  const wire = new Wire(socket);
  await once(socket, "connect");
  return wire;
}

export async function guest(address: Address, client: object = { protocol: 1 }): Promise<Wire> {
  const wire = await stranger(address);
  const response = await wire.request("authenticate", [address.token, client]);
  if (response.result !== true) throw new Error(`Not authenticated: ${JSON.stringify(wire.received)}`);
  return wire;
}

export function until(condition: () => unknown): Promise<unknown> {
  return vi.waitUntil(condition, { timeout: 60_000, interval: 5 });
}

export function overLimit(message: RegExp) {
  return { $error: expect.objectContaining({ code: "LIMIT_EXCEEDED", message: expect.stringMatching(message) }) };
}

const scanned = new Map<string, Promise<ServedLibrary>>();

export function libraryIn(file: string, exportsAll = false): Promise<ServedLibrary> {
  const scan = async () => {
    const { libraries, diagnostics } = await readLibraries([libraryAt(file, exportsAll)]);
    expect(diagnostics.filter(({ severity }) => !exportsAll || severity === "error")).toEqual([]);
    return { schema: libraries[0]!.schema, module: await import(file) };
  };
  if (!scanned.has(file)) scanned.set(file, scan());
  return scanned.get(file)!;
}

/** A server in this process for the rest of the test, which can so set its limits and look into its library. */
export async function serveHere(options: Partial<ServerOptions> = {}) {
  const server = await startServer({ ...options, libraries: options.libraries ?? [await libraryIn(LAB)] });
  onTestFinished(() => server.close());
  return server;
}

export function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}
