import type { Json } from "../../protocol/json.js";
import type { TypeOf } from "../../protocol/schema.js";
import type { Session } from "../session/session.js";
import type { Quirks } from "./sdks.js";

/** What translating a value, in either direction, needs to know of its connection and its message. */
export interface Translation {
  session: Session;
  quirks: Quirks;
  /** The encoded values that have gone into the message. Their handles have been counted as sent. */
  counted: Json[];
  /** How large the expressions that have been read so far are. See expressions.ts. */
  expressions: { parts: number };
  /** The id under which the rest of the server knows a callback of the client's. */
  callbackId(clientId: string, type: TypeOf<"callback">): string;
  /** The id under which the client gets a token of the library's, if it is sent as a handle. */
  tokenHandleId?(id: string): string;
}
