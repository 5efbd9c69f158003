// Stands between the server and a client that Aspire generated, and translates all that passes.
// The rest of the server speaks only docs/reference/protocol.md. docs/reference/aspire-clients.md lists the differences.

import { isJsonObject, type Json, type JsonObject } from "../../protocol/json.js";
import { CancelToken, InvokeCapability } from "../../protocol/requests.js";
import { resultError, toWireError } from "../calls/failures.js";
import type { Client, Session } from "../session/session.js";
import { Callbacks } from "./callbacks.js";
import { readCall, writeResult, type Call } from "./calls.js";
import { SdkDetector } from "./sdks.js";
import { tokenIdOf } from "./tokens.js";
import type { Translation } from "./translation.js";
import { Turns } from "./turns.js";
import { Undelivered } from "./undelivered.js";

type Serve = (method: string, params: Json | undefined) => Json | Promise<Json>;

export class AspireDialect implements Client {
  readonly #detector = new SdkDetector();
  readonly #turns = new Turns(() => this.#detector.quirks.blocking);
  readonly #callbacks: Callbacks;
  readonly undelivered: Undelivered;

  constructor(
    private readonly session: Session,
    peer: Client,
    private readonly serve: Serve,
  ) {
    this.undelivered = new Undelivered(session.handles);
    this.#callbacks = new Callbacks(peer, this.#turns, this.undelivered);
    session.tokens.closing.addEventListener("abort", () => this.#turns.close());
  }

  /** Answers a request of the client's. */
  handle(method: string, params: Json | undefined): Json | Promise<Json> {
    if (method === CancelToken.method) return this.#turns.request(() => this.#cancel(params));
    if (method !== InvokeCapability.method) return this.#turns.request(() => this.serve(method, params));
    const { capabilityId, args } = InvokeCapability.decode(params);
    this.#detector.observe(capabilityId, args ?? {}, isJsonObject(params));
    return this.#turns.request(() => this.#invoke(capabilityId, args ?? {}));
  }

  /** The server's only request is `invokeCallback`. */
  request<T>(_method: string, params: Json, timeoutMilliseconds: number, read: (result: Json) => T): Promise<T> {
    return this.#callbacks.invoke(params, timeoutMilliseconds, read, this.#translation());
  }

  /** No SDK acts on a notification, and Java answers one. */
  notify(): void {}

  #invoke(id: string, args: JsonObject): Json | Promise<Json> {
    let call: Call;
    try {
      call = readCall(id, args, this.#translation());
    } catch (error) {
      return toWireError(error, id, undefined, undefined, this.session);
    }
    const result = this.serve(InvokeCapability.method, [call.id, call.args]);
    return result instanceof Promise ? result.then((value) => this.#write(call, value)) : this.#write(call, result);
  }

  #write(call: Call, result: Json): Json {
    if (isJsonObject(result) && "$error" in result) return result;
    const tokenHandleId = (token: string) => this.#callbacks.tokenFrom(call.receiver ?? null, token);
    const writing = { ...this.#translation(), counted: [result], tokenHandleId };
    try {
      return this.undelivered.write(writing.counted, () => writeResult(call, result, writing));
    } catch (error) {
      return toWireError(resultError(error), call.id, undefined, undefined, this.session);
    }
  }

  #cancel(params: Json | undefined): Json | Promise<Json> {
    const { tokenId } = CancelToken.decode(params);
    this.#callbacks.abandon(tokenId);
    return this.serve(CancelToken.method, [tokenIdOf(tokenId)]);
  }

  #translation(): Translation {
    return {
      session: this.session,
      quirks: this.#detector.quirks,
      counted: [],
      expressions: { parts: 0 },
      callbackId: (clientId, type) => this.#callbacks.idOf(clientId, type),
    };
  }
}
