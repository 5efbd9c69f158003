// One end of a JSON-RPC connection: requests in both directions over a socket.
// docs/project/architecture.md says why this is not vscode-jsonrpc.

import { isUtf8 } from "node:buffer";
import type { Socket } from "node:net";
import { CallError, messageOf, RpcCode, RpcError } from "../../protocol/errors.js";
import { isJsonObject, type Json, type JsonObject } from "../../protocol/json.js";
import { InvokeCapability } from "../../protocol/requests.js";
import { MAX_ID_LENGTH, type Limits } from "../session/limits.js";
import type { ReadFailure } from "../session/session.js";
import { Admission } from "./admission.js";
import { attach, serialise } from "./attachments.js";
import { frame, frameBeforeAttachment, FrameError, FrameReader } from "./framing.js";
import { envelopeOf } from "./outline.js";

/** Reading pauses while this much waits to be sent, so a client that does not read is not served either. */
const HIGH_WATER_BYTES = 1024 * 1024;
const CLOSE_GRACE_MILLISECONDS = 1000;

export interface Handler {
  /** The limits are tight until the client has authenticated. */
  readonly isAuthenticated: boolean;
  /** Answers a request or takes a notification. Throws an `RpcError` to refuse it. */
  handle(method: string, params: Json | undefined): Json | Promise<Json>;
  /** Hears of a call that was refused for a limit, to let go of what its parameters hold. */
  unread(params: Json | undefined): void;
  /** Hears of a call's result, or a request's parameters, that the client will never get. */
  undelivered(value: Json): void;
}

/** A notification has no id. */
type Id = number | string | null | undefined;

interface OpenRequest {
  resolve(result: Json): void;
  reject(error: unknown): void;
  readFailure: ReadFailure | undefined;
  timer: NodeJS.Timeout;
}

export class Peer {
  #reader = new FrameReader();
  readonly #admission: Admission;
  #framesBeforeAuthentication = 0;
  readonly #open = new Map<Json | undefined, OpenRequest>();
  #nextId = 1;
  /** Replies to the frames of one read go out in one write. */
  #output = "";
  #isReading = false;
  #isClosing = false;

  constructor(
    private readonly socket: Socket,
    private readonly handler: Handler,
    private readonly limits: Limits,
  ) {
    this.#admission = new Admission(limits);
    socket.on("data", (chunk: Buffer) => {
      if (this.#isClosing) return;
      this.#reader.push(chunk);
      this.#readFrames();
    });
    socket.on("drain", () => {
      if (!socket.isPaused()) return;
      socket.resume();
      this.#readFrames();
    });
    socket.on("error", () => socket.destroy());
    socket.on("close", () => this.#failOpenRequests());
  }

  /** `read` runs as the answer arrives, before the next frame can release a handle that the answer holds. */
  request<T>(
    method: string,
    params: Json,
    timeoutMilliseconds: number,
    read: (result: Json) => T,
    readFailure?: ReadFailure,
  ): Promise<T> {
    if (this.#isClosing) return Promise.reject(new Error("The client has disconnected."));
    const id = this.#nextId++;
    return new Promise((resolve, reject) => {
      this.#sendRequest(id, method, params);
      const timer = setTimeout(() => {
        this.#open.delete(id);
        reject(new Error(`The client gave no answer in ${timeoutMilliseconds / 1000} s.`));
      }, timeoutMilliseconds);
      this.#open.set(id, { resolve: (result) => resolve(read(result)), reject, readFailure, timer });
    });
  }

  notify(method: string, params: Json): void {
    this.#send({ jsonrpc: "2.0", method, params });
  }

  /** Reads nothing more, sends what is already due, and closes. */
  close(): void {
    this.#closeWith(() => this.socket.destroySoon());
  }

  /** Tells the client why it is being disconnected. */
  refuse(code: number, message: string): void {
    this.#send({ jsonrpc: "2.0", id: null, error: { code, message } });
    // The client may be in the middle of a write. If that failed, it might never read the reason.
    this.#closeWith(() => this.socket.end().resume());
  }

  #closeWith(end: () => void): void {
    if (this.#isClosing) return;
    this.#stopReading();
    process.nextTick(() => {
      this.#flush();
      end();
      setTimeout(() => this.socket.destroy(), CLOSE_GRACE_MILLISECONDS).unref();
    });
  }

  #stopReading(): void {
    this.#isClosing = true;
    this.#reader = new FrameReader();
    this.#admission.refusalOfArriving(0);
  }

  #readFrames(): void {
    this.#isReading = true;
    try {
      while (!this.#isClosing && !this.#pauseIfBacklogged()) {
        const body = this.#nextFrame();
        if (body === undefined) break;
        this.#receive(body);
      }
      const refusal = this.#admission.refusalOfArriving(this.#reader.unfinishedBytes);
      if (refusal !== undefined) this.refuse(RpcCode.serverError, refusal);
    } catch (error) {
      if (!(error instanceof FrameError)) throw error;
      this.refuse(RpcCode.parseError, error.message);
    } finally {
      this.#isReading = false;
      this.#flush();
    }
  }

  #nextFrame(): Buffer | undefined {
    const { frameBytes, frameBytesBeforeAuthentication, framesBeforeAuthentication } = this.limits;
    if (this.handler.isAuthenticated) return this.#reader.next(frameBytes);
    const body = this.#reader.next(frameBytesBeforeAuthentication);
    if (body === undefined || ++this.#framesBeforeAuthentication <= framesBeforeAuthentication) return body;
    this.refuse(RpcCode.serverError, `The client sent ${framesBeforeAuthentication} frames without authenticating.`);
    return undefined;
  }

  #pauseIfBacklogged(): boolean {
    if (this.#output.length > HIGH_WATER_BYTES) this.#flush();
    if (this.socket.writableLength <= HIGH_WATER_BYTES) return false;
    this.socket.pause();
    return true;
  }

  #receive(body: Buffer): void {
    const { attachment } = this.#reader;
    const refusal = this.#admission.refusalOfFrame(body, attachment?.length);
    const message = parseMessage(refusal === undefined ? body : envelopeOf(body));
    if (attachment) attach(message, attachment);
    const { id, method, params } = message;
    if (!isId(id)) throw new FrameError(`An id must be a number, or a string of ${MAX_ID_LENGTH} characters at most.`);

    if (method === undefined || method === null) this.#settle(message, refusal);
    else if (typeof method === "string") this.#admit(id, method, params, refusal);
    else this.#replyError(id, new RpcError(RpcCode.invalidRequest, "A request's method must be a string."));
  }

  #admit(id: Id, method: string, params: Json | undefined, frameRefusal: string | undefined): void {
    const refusal = frameRefusal ?? this.#admission.refusalOfRequest(method);
    if (refusal === undefined) return this.#answer(id, method, params);
    this.#replyOverLimit(id, method, refusal);
    if (method === InvokeCapability.method) this.handler.unread(params);
  }

  #answer(id: Id, method: string, params: Json | undefined): void {
    try {
      const result = this.handler.handle(method, params);
      if (result instanceof Promise) void this.#replyLater(id, method, result, this.#admission.hold(method));
      else this.#reply(id, method, result);
    } catch (error) {
      this.#replyError(id, error);
    }
  }

  async #replyLater(id: Id, method: string, result: Promise<Json>, ended: () => void): Promise<void> {
    try {
      this.#reply(id, method, await result);
    } catch (error) {
      this.#replyError(id, error);
    } finally {
      ended();
    }
  }

  #reply(id: Id, method: string, result: Json): void {
    try {
      if (id !== undefined) return this.#send({ jsonrpc: "2.0", id, result });
    } catch (error) {
      this.#replyOverLimit(id, method, `The result cannot be sent. ${messageOf(error)}`);
    }
    if (method === InvokeCapability.method) this.handler.undelivered(result);
  }

  /** A call fails as calls do, with a code that a program can test for. */
  #replyOverLimit(id: Id, method: string, message: string): void {
    if (id === undefined) return;
    const isCall = method === InvokeCapability.method && this.handler.isAuthenticated;
    if (isCall) this.#send({ jsonrpc: "2.0", id, result: { $error: { code: "LIMIT_EXCEEDED", message } } });
    else this.#send({ jsonrpc: "2.0", id, error: { code: RpcCode.serverError, message } });
  }

  #replyError(id: Id, error: unknown): void {
    const code = error instanceof RpcError ? error.code : RpcCode.serverError;
    if (id !== undefined)
      this.#send({ jsonrpc: "2.0", id, error: { code, message: messageOf(error).slice(0, 10_000) } });
  }

  /** A response to no open request is dropped: it may be late, or a client's answer to a notification. */
  #settle({ id, result = null, error }: JsonObject, refusal: string | undefined): void {
    const request = this.#open.get(id);
    if (!request) return;
    this.#open.delete(id);
    clearTimeout(request.timer);
    try {
      if (refusal !== undefined) throw new CallError("LIMIT_EXCEEDED", refusal);
      if (error !== undefined && error !== null) {
        const reason = reasonIn(error);
        throw request.readFailure?.(isJsonObject(error) ? error.data : undefined, reason) ?? new Error(reason);
      }
      request.resolve(result);
    } catch (failure) {
      request.reject(failure);
    }
  }

  #failOpenRequests(): void {
    this.#stopReading();
    for (const request of this.#open.values()) {
      clearTimeout(request.timer);
      request.reject(new Error("The client has disconnected."));
    }
    this.#open.clear();
  }

  #sendRequest(id: number, method: string, params: Json): void {
    try {
      this.#send({ jsonrpc: "2.0", id, method, params });
    } catch (error) {
      this.handler.undelivered(params);
      throw error;
    }
  }

  #send(message: JsonObject): void {
    if (!this.socket.writable) return;
    const { body, attachment } = serialise(message);
    const bytes = Buffer.byteLength(body);
    const total = bytes + (attachment?.length ?? 0);
    if (total > this.limits.frameBytes) {
      const reason = `A message of ${total} bytes is over the limit of ${this.limits.frameBytes}.`;
      throw new CallError("LIMIT_EXCEEDED", reason);
    }
    if (attachment) return this.#sendAttached(frameBeforeAttachment(body, bytes, attachment.length), attachment.parts);
    if (this.#output === "" && !this.#isReading) process.nextTick(() => this.#flush());
    this.#output += frame(body, bytes);
    if (this.#output.length > HIGH_WATER_BYTES) this.#flush();
  }

  #sendAttached(start: string, parts: Buffer[]): void {
    this.socket.cork();
    this.#output += start;
    this.#flush();
    if (this.socket.writable) for (const part of parts) this.socket.write(part);
    this.socket.uncork();
  }

  #flush(): void {
    const output = this.#output;
    this.#output = "";
    if (output === "" || !this.socket.writable) return;
    if (this.socket.writableLength > this.limits.unsentBytes) this.socket.destroy();
    else this.socket.write(output);
  }
}

function parseMessage(body: Buffer): JsonObject {
  const text = body.toString();
  if (text.includes("\uFFFD") && !isUtf8(body)) throw new FrameError("A frame is not valid UTF-8.");
  let message: unknown;
  try {
    message = JSON.parse(text);
  } catch {
    // The parser's own message would quote the frame, which may hold a secret.
    throw new FrameError("A frame is not valid JSON.");
  }
  if (!isJsonObject(message)) throw new FrameError("A frame must hold one JSON-RPC object.");
  return message;
}

function isId(id: Json | undefined): id is Id {
  if (typeof id === "string") return id.length <= MAX_ID_LENGTH;
  return typeof id === "number" || id === undefined || id === null;
}

function reasonIn(error: Json): string {
  return isJsonObject(error) && typeof error.message === "string" ? error.message : "The client gave no reason.";
}
