// Sends the kinds of frame that Aspire's generated SDKs send, and reads the socket the way that each of them does.

import { randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { libraryAt, readLibraries } from "../../../codegen/scan/libraries.js";
import { startServer, type RunningServer } from "../../../server/server.js";
import type { Limits } from "../../../server/session/limits.js";
import { frame, FrameReader } from "../../../server/transport/framing.js";
import * as module from "./library.js";

export const SDKS = ["typescript", "python", "go", "java", "rust"] as const;
export type Sdk = (typeof SDKS)[number];

export interface Address {
  socketPath: string;
  token: string;
}

/** What a callback returns in order to give no answer at all. */
export const SILENCE = Symbol();

/** Serves library.ts in this process to the tests of one file. */
export function serveLibrary(limits?: Partial<Limits>): Address {
  const address = { socketPath: "", token: "" };
  let server: RunningServer;
  beforeAll(async () => {
    const path = fileURLToPath(new URL("library.ts", import.meta.url));
    const { libraries, diagnostics } = await readLibraries([libraryAt(path)]);
    expect(diagnostics).toEqual([]);
    server = await startServer({ libraries: [{ schema: libraries[0]!.schema, module }], limits });
    Object.assign(address, { socketPath: server.socketPath, token: server.token });
  });
  afterAll(() => server.close());
  return address;
}

export class Guest {
  /** Every message from the server. */
  readonly received: any[] = [];
  /** What would have hung the real client, if it is one that reads only while it waits. */
  readonly faults: string[] = [];
  readonly #callbacks = new Map<string, (...args: any[]) => unknown>();
  readonly #replies = new Map<number, (message: any) => void>();
  /** The ids of its open requests and, as `null`, the callbacks that it is running. Innermost last. */
  readonly #stack: (number | null)[] = [];
  #lastId = 0;

  constructor(
    readonly socket: Socket,
    readonly sdk: Sdk,
  ) {
    const reader = new FrameReader();
    socket.on("data", (chunk: Buffer) => {
      reader.push(chunk);
      const messages = [];
      for (let body; (body = reader.next(Infinity)) !== undefined;) messages.push(JSON.parse(body.toString()));
      if (messages.length > 1) this.faults.push("two frames in one read");
      for (const message of messages) this.#receive(message);
    });
  }

  async request(method: string, params: unknown): Promise<any> {
    const id = ++this.#lastId;
    this.#stack.push(id);
    this.#send({ id, method, params });
    const { result, error } = await new Promise<any>((resolve) => this.#replies.set(id, resolve));
    if (error) throw new Error(error.message);
    return result;
  }

  notify(method: string, params: unknown): void {
    this.#send({ method, params });
  }

  /** An id without a slash is one of library.ts. Functions among the arguments are sent as callbacks. */
  call(name: string, given: object = {}): Promise<any> {
    const capabilityId = name.includes("/") ? name : `library/${name}`;
    const text = JSON.stringify(given, (_, value) => (typeof value === "function" ? this.#register(value) : value));
    const args = JSON.parse(text);
    return this.request("invokeCapability", this.sdk === "java" ? { capabilityId, args } : [capabilityId, args]);
  }

  #register(callback: () => unknown): string {
    const count = this.#callbacks.size;
    const id = {
      typescript: `callback_${count + 1}_${Date.now()}`,
      python: `callback_${randomBytes(16).toString("hex")}`,
      go: `callback_${count + 1}_${Date.now()}`,
      java: randomUUID(),
      rust: `callback_${count}_${Date.now()}`,
    }[this.sdk];
    this.#callbacks.set(id, callback);
    return id;
  }

  #receive(message: any): void {
    this.received.push(message);
    const awaited = this.#stack.at(-1);
    if (typeof awaited !== "number") this.faults.push("a frame while it was not waiting");
    if (message.method === "invokeCallback") return void this.#runCallback(message);
    if (message.method) return;
    if (message.id !== awaited) this.faults.push("a reply that it was not waiting for");
    this.#stack.splice(this.#stack.indexOf(message.id), 1);
    this.#replies.get(message.id)?.(message);
  }

  async #runCallback({ id, params: [callbackId, args] }: any): Promise<void> {
    if (this.sdk === "rust" && this.#stack.includes(null)) this.faults.push("a callback inside a callback");
    this.#stack.push(null);
    const answer = await Promise.resolve()
      .then(() => this.#callbacks.get(callbackId)!(...Object.values(args ?? {})))
      .then(
        (result) => ({ result: result ?? null }),
        (error) => ({ error: { code: -32603, message: error.message } }),
      );
    this.#stack.splice(this.#stack.lastIndexOf(null), 1);
    if (!("result" in answer) || answer.result !== SILENCE) this.#send({ id, ...answer });
  }

  #send(message: object): void {
    this.socket.write(frame(JSON.stringify({ jsonrpc: "2.0", ...message })));
  }
}

export async function openGuest({ socketPath }: Address, sdk: Sdk): Promise<Guest> {
  const socket = connect(socketPath);
  onTestFinished(() => void socket.destroy());
  await once(socket, "connect");
  return new Guest(socket, sdk);
}

/** A guest that has authenticated and made its builder, as each SDK does before all else. */
export async function startGuest(address: Address, sdk: Sdk): Promise<Guest & { builder: any }> {
  const guest = await openGuest(address, sdk);
  expect(await guest.request("authenticate", [address.token])).toBe(true);
  const argsOrOptions = sdk === "typescript" ? { args: [] } : { Args: [] };
  return Object.assign(guest, { builder: await guest.call("Aspire.Hosting/createBuilder", { argsOrOptions }) });
}

/** One that has also passed a callback, which is what tells Python, Go and Rust apart. */
export async function knownGuest(address: Address, sdk: Sdk): Promise<Guest & { builder: any }> {
  const guest = await startGuest(address, sdk);
  await guest.call("atOnce", { count: 0, callback: () => 0 });
  return guest;
}
