import { HEAP_BYTES, MIB } from "./memory.js";

/** What one server, and each of its connections, may use. docs/reference/limits.md explains each. */
export const DEFAULT_LIMITS = {
  connections: 256,
  authenticationMilliseconds: 10_000,
  framesBeforeAuthentication: 100,
  frameBytesBeforeAuthentication: 4096,
  frameBytes: 64 * MIB,
  /** The bytes of unfinished frames, for all connections together. */
  arrivingBytes: 256 * MIB,
  nesting: 256,
  /** These bound the time for which one frame holds up all connections. A new key costs many times what a value does. */
  values: 1_000_000,
  keys: 250_000,
  /** V8 hashes a text of 16 Ki characters by its length alone, so an object of such keys takes quadratic time. */
  keyBytes: 8192,
  openRequests: 100_000,
  openServiceRequests: 32,
  openRequestBytes: onePer(4, 1024 * MIB),
  openCallbacks: onePer(8192, 100_000),
  handles: onePer(1024, 5_000_000),
  tokens: onePer(8192, 1_000_000),
  bigintDigits: 100_000,
  regexpLength: 100_000,
  /** Each takes room on the stack. */
  restArguments: 50_000,
  /** One answer to `Stream.next`. It may go over the bytes by one item. */
  batchItems: 4096,
  batchBytes: 256 * 1024,
  unsentBytes: onePer(8, 256 * MIB),
  callbackMilliseconds: 60 * 60 * 1000,
  disposalMilliseconds: 2 * 60 * 1000,
};

export type Limits = typeof DEFAULT_LIMITS;

/** The longest id that a request, a token or a callback may have. */
export const MAX_ID_LENGTH = 200;

/** Scales a limit down to a small heap, so that no one connection can fill it. */
function onePer(heapBytes: number, most: number): number {
  return Math.min(most, Math.floor(HEAP_BYTES / heapBytes));
}
