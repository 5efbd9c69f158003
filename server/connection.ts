// One client's connection: authentication first, then each request to whatever answers it.

import { createHash, timingSafeEqual } from "node:crypto";
import type { Socket } from "node:net";
import { isLogged, logDetail } from "../platform/log.js";
import { RpcCode, RpcError } from "../protocol/errors.js";
import type { Json } from "../protocol/json.js";
import { Authenticate, CancelToken, InvokeCapability, Ping, Release, type Request } from "../protocol/requests.js";
import { FIRST_PROTOCOL_VERSION, PROTOCOL_VERSION } from "../protocol/wire.js";
import type { AspireDialect } from "./aspire/dialect.js";
import { invokeCapability, refuseCall } from "./calls/dispatch.js";
import type { Catalog } from "./session/catalog.js";
import type { Disposal } from "./session/disposal.js";
import type { Limits } from "./session/limits.js";
import { Session, type Spell } from "./session/session.js";
import { Peer, type Handler } from "./transport/peer.js";
import { clip } from "./values/mismatch.js";

/** A method that the server's owner answers, such as `generateCode`. */
export interface Service {
  method: string;
  answer(params: Json | undefined): Json | Promise<Json>;
}

export function service<Params>(request: Request<Params>, answer: (params: Params) => Json | Promise<Json>): Service {
  return { method: request.method, answer: (params) => answer(request.decode(params)) };
}

export interface Shared {
  token: string;
  catalog: Catalog;
  services: readonly Service[];
  limits: Limits;
  disposal: Disposal;
  spell?: Spell;
}

export class Connection implements Handler {
  /** Settles once the socket has closed and the connection's objects have been disposed of. */
  readonly closed: Promise<void>;
  readonly peer: Peer;
  readonly #deadline: NodeJS.Timeout;
  readonly #isTraced = isLogged("trace");
  #session: Session | undefined;
  /** Answers in place of `#serve` if the client is one of Aspire's. */
  #dialect: AspireDialect | Promise<AspireDialect> | undefined;

  constructor(
    socket: Socket,
    private readonly shared: Shared,
  ) {
    this.peer = new Peer(socket, this, shared.limits);
    const refuse = () => this.peer.refuse(RpcCode.serverError, "The client did not authenticate in time.");
    this.#deadline = setTimeout(refuse, shared.limits.authenticationMilliseconds);
    this.closed = new Promise((resolve) => socket.once("close", resolve)).then(() => {
      clearTimeout(this.#deadline);
      return this.#session?.close();
    });
  }

  get isAuthenticated(): boolean {
    return this.#session !== undefined;
  }

  unread(params: Json | undefined): void {
    if (this.#session) refuseCall(params, this.#session);
  }

  undelivered(value: Json): void {
    if (!this.#dialect) this.#session?.handles.takeBack(value);
    else if (!(this.#dialect instanceof Promise)) this.#dialect.undelivered.takeBack(value);
  }

  handle(method: string, params: Json | undefined): Json | Promise<Json> {
    const dialect = this.#dialect;
    if (!dialect) return this.#serve(method, params);
    if (dialect instanceof Promise) return dialect.then((loaded) => loaded.handle(method, params));
    return dialect.handle(method, params);
  }

  #serve(method: string, params: Json | undefined): Json | Promise<Json> {
    if (method === Ping.method) return "pong";
    if (method === Authenticate.method) return this.#authenticate(params);
    const session = this.#session;
    if (!session) {
      throw new RpcError(RpcCode.serverError, "Client must authenticate before invoking AppHost RPC methods.");
    }
    if (method === InvokeCapability.method) return this.#invoke(params, session);
    if (method === CancelToken.method) return session.tokens.cancel(CancelToken.decode(params).tokenId);
    if (method === Release.method) return release(params, session);

    const found = this.shared.services.find((candidate) => candidate.method === method);
    if (!found) throw new RpcError(RpcCode.methodNotFound, `Unknown method: ${clip(method)}`);
    return found.answer(params);
  }

  #authenticate(params: Json | undefined): boolean {
    if (this.#session) return true;
    const { catalog, limits, disposal } = this.shared;
    const { token, client } = Authenticate.decode(params);
    if (!isSameSecret(token, this.shared.token)) {
      this.peer.close();
      return false;
    }
    const version = client?.protocol;
    if (version !== undefined && version !== PROTOCOL_VERSION && version !== FIRST_PROTOCOL_VERSION) {
      const versions = `The SDK speaks protocol ${JSON.stringify(version)} and this server ${PROTOCOL_VERSION}`;
      throw new RpcError(RpcCode.serverError, `${versions}. Generate the SDK again with this polyhost.`);
    }
    clearTimeout(this.#deadline);
    this.#session = new Session(catalog, this.peer, limits, disposal);
    this.#session.spell = this.shared.spell;
    this.#session.isExtended = version === PROTOCOL_VERSION;
    this.#session.takesAttachments = this.#session.isExtended && client?.attachments === true;
    this.#session.marksCollections = this.#session.isExtended && client?.marksCollections === true;
    if (version === undefined) this.#translateFor(this.#session);
    return true;
  }

  /** Our own SDKs never load the translator. Requests that arrive while it loads wait for it, in order. */
  #translateFor(session: Session): void {
    this.#dialect = import("./aspire/dialect.js").then(({ AspireDialect }) => {
      const dialect = new AspireDialect(session, this.peer, (method, params) => this.#serve(method, params));
      session.client = dialect;
      this.#dialect = dialect;
      return dialect;
    });
  }

  #invoke(params: Json | undefined, session: Session): Json | Promise<Json> {
    const { capabilityId, args } = InvokeCapability.decode(params);
    if (this.#isTraced) logDetail("trace", `Call of ${clip(capabilityId)}`);
    return invokeCapability(capabilityId, args ?? {}, session);
  }
}

function release(params: Json | undefined, session: Session): null {
  const { handles, tokens } = Release.decode(params);
  for (const [id, references] of Object.entries(handles ?? {})) session.handles.release(id, references);
  for (const id of tokens ?? []) session.tokens.release(id);
  return null;
}

/** Hashing first makes the time independent of both texts' lengths, too. */
function isSameSecret(offered: string, expected: string): boolean {
  const digest = (text: string) => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(offered), digest(expected));
}
