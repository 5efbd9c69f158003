// JSON-RPC over the server's socket.

import { connect, type Socket } from "node:net";
import { CapabilityError } from "./errors.mjs";
import { frame, FrameReader } from "./frames.mjs";
import { findServer, type ServerAddress } from "./launch.mjs";

const CLIENT = { protocol: 2, attachments: true, marksCollections: true };
const HANDSHAKE_MILLISECONDS = 10_000;

interface Message {
  id?: number | null;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: { code: number; message: string; data?: unknown };
}

interface OpenRequest {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** Answers the server's requests and notifications. */
export type Handler = (method: string, params: unknown) => unknown;

/** What a handler throws to send a description of its failure along. */
export class Refusal extends Error {
  readonly data: unknown;

  constructor(message: string, data: unknown) {
    super(message);
    this.data = data;
  }
}

/** Usable as soon as it is made: what is sent before the server has accepted the token waits, in order. */
export class Transport {
  readonly #handler: Handler;
  readonly #onClose: () => void;
  readonly #open = new Map<number, OpenRequest>();
  #socket: Socket | undefined;
  #server: ServerAddress | undefined;
  #waiting: (string | Uint8Array)[] | undefined = [];
  #failure: string | undefined;
  #nextId = 1;
  readonly #reader = new FrameReader((message) => this.#receive(message));

  constructor(libraries: readonly string[], handler: Handler, onClose: () => void) {
    this.#handler = handler;
    this.#onClose = onClose;
    this.#connect(libraries).catch((error: Error) => this.close(error.message));
  }

  request(method: string, params: unknown): Promise<unknown> {
    if (this.#failure !== undefined) return Promise.reject(connectionError(this.#failure));
    return new Promise((resolve, reject) => {
      const id = this.#nextId++;
      this.#send({ id, method, params });
      this.#open.set(id, { resolve, reject });
      // Only an open request keeps the program alive.
      if (this.#open.size === 1) this.#socket?.ref();
    });
  }

  notify(method: string, params: unknown): void {
    this.#send({ method, params });
  }

  /** Fails every open request, and every later one, with the reason. */
  close(reason: string): void {
    this.#failure ??= reason;
    this.#socket?.destroy();
    this.#server?.stop?.();
    for (const request of this.#open.values()) request.reject(connectionError(this.#failure));
    this.#open.clear();
    this.#onClose();
  }

  async #connect(libraries: readonly string[]): Promise<void> {
    const server = await findServer(libraries);
    this.#server = server;
    if (this.#failure !== undefined) throw new Error(this.#failure);
    const path = process.platform === "win32" ? `\\\\.\\pipe\\${server.socket}` : server.socket;
    const onread = { buffer: () => this.#reader.space, callback: (length: number) => this.#read(length) };
    const socket = connect({ path, onread });
    this.#socket = socket;
    socket.on("error", (error) => this.close(`The connection to the server failed: ${error.message}`));
    socket.on("close", () => this.close("The server closed the connection."));

    const timer = setTimeout(
      () => this.close(`The server at ${server.socket} does not answer.`),
      HANDSHAKE_MILLISECONDS,
    );
    const accepted = await new Promise((resolve, reject) => {
      this.#open.set(0, { resolve, reject });
      this.#write(frame({ id: 0, method: "authenticate", params: [server.token, CLIENT] }));
    }).finally(() => clearTimeout(timer));
    if (accepted !== true) throw new Error("The server refused the token in ASPIRE_REMOTE_APPHOST_TOKEN.");
    this.#write(this.#waiting ?? []);
    this.#waiting = undefined;
  }

  #send(message: Message): void {
    const pieces = frame(message);
    if (this.#waiting) for (const piece of pieces) this.#waiting.push(piece);
    else if (this.#failure === undefined) this.#write(pieces);
  }

  #write(pieces: (string | Uint8Array)[]): void {
    for (const piece of pieces) this.#socket?.write(piece);
  }

  /** Gives `true`, which tells the socket to go on reading. */
  #read(length: number): true {
    try {
      this.#reader.read(length);
    } catch {
      this.close("The server sent something that is not JSON-RPC.");
    }
    return true;
  }

  #receive({ id, method, params, result, error }: Message): void {
    if (method !== undefined) return void this.#answer(id, method, params);
    if (typeof id !== "number") return this.close(error?.message ?? "The server refused the connection.");
    const request = this.#open.get(id);
    this.#open.delete(id);
    if (this.#open.size === 0) this.#socket?.unref();
    if (error) request?.reject(new CapabilityError({ code: "PROTOCOL_ERROR", message: error.message }));
    else request?.resolve(result);
  }

  async #answer(id: number | null | undefined, method: string, params: unknown): Promise<void> {
    try {
      const result = (await this.#handler(method, params)) ?? null;
      if (id !== undefined) this.#send({ id, result });
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      if (id !== undefined) this.#refuse(id, message, error instanceof Refusal ? error.data : undefined);
    }
  }

  #refuse(id: number | null, message: string, data: unknown): void {
    try {
      this.#send({ id, error: { code: -32000, message, data } });
    } catch {
      // It is too large for a frame, and the library is still waiting for an answer.
      this.#send({ id, error: { code: -32000, message: message.slice(0, 10_000) } });
    }
  }
}

function connectionError(message: string): CapabilityError {
  return new CapabilityError({ code: "CONNECTION_FAILED", message });
}
