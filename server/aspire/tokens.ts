// The forms in which Aspire's clients take and give cancellation tokens.

import type { Json } from "../../protocol/json.js";
import { isWireHandle } from "../../protocol/wire.js";
import type { Translation } from "./translation.js";

const TOKEN_TYPE = "System.Private.CoreLib/System.Threading.CancellationToken";

/** A token that is sent to a callback as a handle also names that callback. See `Callbacks.abandon`. */
const CALLBACK_SUFFIX = /@callback(\d+)$/;

export function tokenInCallback(id: string, callbackNumber: number): string {
  return `${id}@callback${callbackNumber}`;
}

export function callbackNumberOf(tokenId: string): number {
  return Number(CALLBACK_SUFFIX.exec(tokenId)?.[1]);
}

/** A value that is neither an id nor a handle counts as no token. */
export function tokenIdOf(value: Json): string | null {
  const id = isWireHandle(value) ? value.$handle : value;
  return typeof id === "string" ? id.replace(CALLBACK_SUFFIX, "") : null;
}

export function writeToken(id: string, translation: Translation): Json {
  const form = translation.quirks.tokens;
  if (form === "handle") return { $handle: translation.tokenHandleId?.(id) ?? id, $type: TOKEN_TYPE };
  return form === "id" ? id : null;
}
