// Takes back the handles of a message that the client will never get. A translated value cannot be searched for
// them, as one of ours is: it may name a handle twice, or name one that was not counted, or leave one out.

import type { Json } from "../../protocol/json.js";
import type { HandleTable } from "../session/handles.js";

export class Undelivered {
  readonly #counted = new WeakMap<object, Json[]>();

  constructor(private readonly handles: HandleTable) {}

  /** Runs a translation, which adds each encoded value that it uses to `counted`. */
  write(counted: Json[], translate: () => Json): Json {
    try {
      const written = translate();
      if (typeof written === "object" && written !== null) this.#counted.set(written, counted);
      return written;
    } catch (error) {
      this.handles.takeBack(counted);
      throw error;
    }
  }

  /** Takes back the handles in a message that `write` gave. */
  takeBack(written: Json): void {
    if (typeof written !== "object" || written === null) return;
    this.handles.takeBack(this.#counted.get(written));
    this.#counted.delete(written);
  }
}
