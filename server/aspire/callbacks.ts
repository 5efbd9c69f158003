// Runs a client's callbacks: translates their arguments and answers, and ends those that get no answer.

import { isJsonObject, type Json, type JsonObject } from "../../protocol/json.js";
import { ClientMethod } from "../../protocol/requests.js";
import type { TypeOf } from "../../protocol/schema.js";
import { isWireHandle } from "../../protocol/wire.js";
import type { Client } from "../session/session.js";
import { readAnswer } from "./answers.js";
import { toAspire } from "./outgoing.js";
import { callbackNumberOf, tokenInCallback } from "./tokens.js";
import type { Translation } from "./translation.js";
import type { Turns } from "./turns.js";
import type { Undelivered } from "./undelivered.js";

/** The longest that a timer can wait. A blocking client is in a callback until it answers, even if that is late. */
const NO_TIMEOUT = 2 ** 31 - 1;

interface OpenCallback {
  /** The ids of the handles among its arguments. */
  handles: string[];
  fail(error: Error): void;
}

export class Callbacks {
  /** An id that the server holds starts with an index in here, so that nothing is kept for each callback. */
  readonly #types: TypeOf<"callback">[] = [];
  readonly #open = new Map<number, OpenCallback>();
  #lastNumber = 0;

  constructor(
    private readonly peer: Client,
    private readonly turns: Turns,
    private readonly undelivered: Undelivered,
  ) {}

  idOf(clientId: string, type: TypeOf<"callback">): string {
    if (!this.#types.includes(type)) this.#types.push(type);
    return `${this.#types.indexOf(type)}:${clientId}`;
  }

  /** Takes and gives what `invokeCallback` has in docs/reference/protocol.md. */
  async invoke<T>(params: Json, timeout: number, read: (answer: Json) => T, translation: Translation): Promise<T> {
    const [id, original] = Array.isArray(params) ? params : [];
    const [, index, clientId = ""] = /^(\d+):(.*)$/s.exec(typeof id === "string" ? id : "") ?? [];
    const type = this.#types[Number(index)];
    if (!type || !isJsonObject(original)) throw new Error("Its id is not in the form that Aspire's SDKs send.");

    const number = ++this.#lastNumber;
    const tokenHandleId = (token: string) => tokenInCallback(token, number);
    const writing = { ...translation, counted: [original], tokenHandleId };
    const sent: JsonObject = {};
    const request = this.undelivered.write(writing.counted, () => {
      for (const [at, parameter] of type.parameters.entries()) {
        sent[`p${at}`] = toAspire(parameter.type, original[`p${at}`] ?? null, writing);
      }
      // Python would pass an empty object on as an argument.
      return [clientId, type.parameters.length > 0 ? sent : null];
    });

    let hadItsTurn = false;
    const answered = this.#whileOpen(number, sent, timeout, (ended) => {
      const readInTime = (answer: Json) => {
        ended.throwIfAborted();
        return read(readAnswer({ type, original, sent }, answer, translation));
      };
      const send = async () => {
        hadItsTurn = true;
        return this.peer.request(ClientMethod.invokeCallback, request, NO_TIMEOUT, readInTime);
      };
      return this.turns.callback(send, ended);
    });
    return answered.finally(() => {
      if (!hadItsTurn) this.undelivered.takeBack(request);
    });
  }

  /** The id of a token that was read from a handle: it belongs to the callback that was given that handle, if any. */
  tokenFrom(receiver: Json, token: string): string {
    const handle = isWireHandle(receiver) ? receiver.$handle : "";
    const [owner, another] = [...this.#open].filter(([, { handles }]) => handles.includes(handle));
    return owner && !another ? tokenInCallback(token, owner[0]) : token;
  }

  /** A Python callback that cancels its token then ends, and never answers. */
  abandon(tokenId: string): void {
    this.#open.get(callbackNumberOf(tokenId))?.fail(new Error("It cancelled itself."));
  }

  async #whileOpen<T>(number: number, args: JsonObject, timeout: number, run: (ended: AbortSignal) => Promise<T>) {
    const ended = new AbortController();
    const handles = Object.values(args).flatMap((value = null) => (isWireHandle(value) ? [value.$handle] : []));
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise<T>((resolve, fail) => {
        this.#open.set(number, { handles, fail });
        timer = setTimeout(() => fail(new Error(`The client gave no answer in ${timeout / 1000} s.`)), timeout);
        run(ended.signal).then(resolve, fail);
      });
    } finally {
      clearTimeout(timer);
      this.#open.delete(number);
      ended.abort();
    }
  }
}
