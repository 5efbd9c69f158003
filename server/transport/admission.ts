// Decides whether there is room for what one connection sends. Each `refusal…` gives the reason if there is not.

import { Authenticate, CancelToken, InvokeCapability, Ping, Release } from "../../protocol/requests.js";
import type { Limits } from "../session/limits.js";
import { HEAP_BYTES, heapHasRoom, MIB } from "../session/memory.js";
import { outlineOf } from "./outline.js";

// A frame's weight is an estimate of the heap that it takes while it is parsed, decoded and answered in kind.
const WEIGHT_OF_FRAME = 1024;
const WEIGHT_OF_BYTE = 6;
const WEIGHT_OF_VALUE = 200;

/** The heap is checked each time this much weight has arrived, and for every request while memory is short. */
const CHECK_EVERY = 64 * 1024;
/** A frame up to this weight is parsed however full the heap is: it may be the `release` that makes room. */
const ALWAYS_PARSED = HEAP_BYTES / 20;

// A connection that has sent much is the likely cause of a full heap, so it is stopped first and the others carry on.
// V8 itself gives up when collections leave the heap over 80% full.
const HEAVY_CONNECTION = HEAP_BYTES / 16;
const HEAP_SHARE = { heavy: 0.55, light: 0.65, whileParsing: 0.75 };

/** These requests use no lasting memory, and are how a client gets back under a limit. */
const ALWAYS_SERVED = new Set([Authenticate.method, Ping.method, CancelToken.method, Release.method]);

/** The unfinished frames of all connections. They are kept outside the heap. */
let totalArriving = 0;
let weightSinceCheck = 0;
let isHeapShort = false;

export class Admission {
  /** The weight of the latest frame. */
  #weight = 0;
  /** An attachment is kept outside the heap, so it counts only while its request is open. */
  #attachedBytes = 0;
  #totalWeight = 0;
  #arriving = 0;
  readonly #open = { requests: 0, services: 0, weight: 0 };

  constructor(private readonly limits: Limits) {}

  /** Notes how much of an unfinished frame has come. */
  refusalOfArriving(bytes: number): string | undefined {
    const { arrivingBytes } = this.limits;
    const hasGrown = bytes > this.#arriving;
    totalArriving += bytes - this.#arriving;
    this.#arriving = bytes;
    if (!hasGrown || bytes <= MIB || totalArriving <= arrivingBytes) return undefined;
    return `The server holds ${arrivingBytes} bytes of unfinished frames, which is the limit.`;
  }

  /** Weighs a frame, before it is parsed. */
  refusalOfFrame(body: Buffer, attachedBytes = 0): string | undefined {
    const { nesting, values, keys, keyBytes } = this.limits;
    this.#weight = WEIGHT_OF_FRAME + body.length * WEIGHT_OF_BYTE;
    this.#attachedBytes = attachedBytes;
    // Too short to pass a limit, as nearly all calls are.
    if (body.length <= 2 * nesting) return undefined;
    const outline = outlineOf(body);
    if (outline.depth > nesting) return `A message is nested over ${nesting} deep, which is the limit.`;
    if (outline.values > values) return `A message holds over ${values} values, which is the limit.`;
    if (outline.keys > keys) return `A message holds over ${keys} keys, which is the limit.`;
    if (outline.longestKey > keyBytes) return `A message holds a key of over ${keyBytes} bytes, which is the limit.`;
    this.#weight += outline.values * WEIGHT_OF_VALUE;
    if (this.#weight <= ALWAYS_PARSED || heapHasRoom(this.#weight, HEAP_SHARE.whileParsing)) return undefined;
    return `The server has too little memory for a message of ${body.length} bytes and ${outline.values} values.`;
  }

  /** Checks the request in the latest frame. */
  refusalOfRequest(method: string): string | undefined {
    const isCall = method === InvokeCapability.method;
    if (!isCall && ALWAYS_SERVED.has(method)) return undefined;
    const { openRequests, openServiceRequests, openRequestBytes } = this.limits;
    const { requests, services, weight } = this.#open;
    if (requests >= openRequests) return `This connection has ${openRequests} requests open, which is the limit.`;
    if (!isCall && services >= openServiceRequests) {
      return `This connection has ${openServiceRequests} requests other than calls open, which is the limit.`;
    }
    if (weight >= openRequestBytes) {
      return `The open requests of this connection take ${openRequestBytes} bytes of memory, which is the limit.`;
    }
    return this.#hasHeap() ? undefined : "The server is short of memory. Release handles, or let open calls end.";
  }

  /** Counts the latest request as open until the function that this gives is called. */
  hold(method: string): () => void {
    const weight = this.#weight + this.#attachedBytes;
    const services = method === InvokeCapability.method || ALWAYS_SERVED.has(method) ? 0 : 1;
    const count = (sign: 1 | -1) => {
      this.#open.requests += sign;
      this.#open.services += sign * services;
      this.#open.weight += sign * weight;
    };
    count(1);
    return () => count(-1);
  }

  #hasHeap(): boolean {
    this.#totalWeight += this.#weight;
    weightSinceCheck += this.#weight;
    if (!isHeapShort && weightSinceCheck < CHECK_EVERY) return true;
    weightSinceCheck = 0;
    isHeapShort = !heapHasRoom(0, HEAP_SHARE.heavy);
    return !isHeapShort || (this.#totalWeight <= HEAVY_CONNECTION && heapHasRoom(0, HEAP_SHARE.light));
  }
}
