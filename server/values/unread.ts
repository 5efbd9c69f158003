// A client keeps each callback until the server releases it, which normally follows from the library's dropping it.
// This releases those in values that never reached the library.

import { isJsonObject, type Json } from "../../protocol/json.js";
import { ClientMethod } from "../../protocol/requests.js";
import type { TypeRef } from "../../protocol/schema.js";
import { typeId, withoutNull } from "../../protocol/types.js";
import { isWireTagged, readData } from "../../protocol/wire.js";
import { MAX_ID_LENGTH } from "../session/limits.js";
import type { Session } from "../session/session.js";
import { entryType } from "./collections.js";

/** A value with its declared type, if it has one. */
type Typed = [type: TypeRef | undefined, value: Json | undefined];

export function releaseCallbacksIn(values: Typed[], session: Session): void {
  const ids = values.flatMap(([type, value]) => callbacksIn(type, value, session));
  const callbacks = ids.filter((id) => id !== "" && id.length <= MAX_ID_LENGTH);
  if (callbacks.length > 0) session.client.notify(ClientMethod.release, { callbacks, tokens: [] });
}

/** A text counts only where its mark or its type leaves no doubt: releasing a callback that is in use would break it. */
function callbacksIn(declared: TypeRef | undefined, value: Json | undefined = null, session: Session): string[] {
  const type = declared && withoutNull(declared);
  if (typeof value === "string") return type?.kind === "callback" || type?.kind === "stream" ? [value] : [];
  if (isWireTagged(value)) {
    if (value.$as === "callback" && typeof value.value === "string") return [value.value];
    const marked = type?.kind === "union" ? type.members.find((member) => typeId(member) === value.$as) : type;
    return callbacksIn(marked, value.value, session);
  }
  if (Array.isArray(value)) {
    return value.flatMap((item, index) => callbacksIn(typeOfItem(type, index), item, session));
  }
  if (type?.kind === "error" && isJsonObject(value) && typeof value.ref === "string") return [value.ref];
  const data = readData(value) ?? {};
  return Object.keys(data).flatMap((key) => callbacksIn(typeOfEntry(type, key, session), data[key], session));
}

function typeOfItem(type: TypeRef | undefined, index: number): TypeRef | undefined {
  if (type?.kind === "tuple") return type.elements[index]?.type;
  if (type?.kind === "map" || type?.kind === "dict") return entryType(type);
  return type && "element" in type ? type.element : undefined;
}

function typeOfEntry(type: TypeRef | undefined, key: string, { catalog }: Session): TypeRef | undefined {
  if (type?.kind === "dto") return catalog.dto(type.id).fields.find((field) => field.key === key)?.type;
  return type && "value" in type ? type.value : undefined;
}
