// Translates what a client answers to `invokeCallback`: a result, or the DTOs that the callback may have changed.

import { isDeepStrictEqual } from "node:util";
import { isJsonObject, setOwn, type Json, type JsonObject } from "../../protocol/json.js";
import type { DtoField, DtoType, TypeOf } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import { fromAspire, readField } from "./incoming.js";
import { valuesOf } from "./keys.js";
import { isZero, zeroOf } from "./scalars.js";
import type { Translation } from "./translation.js";

export interface Invocation {
  type: TypeOf<"callback">;
  /** The arguments as the encoder wrote them. */
  original: JsonObject;
  /** The arguments as the client got them. */
  sent: JsonObject;
}

export function readAnswer(invocation: Invocation, answer: Json, translation: Translation): Json {
  const { returns } = invocation.type;
  if (returns.kind === "void") return isJsonObject(answer) ? readWriteBack(invocation, answer, translation) : null;
  // TypeScript and Go echo the arguments of a function that returns nothing.
  if (answer === null || isEcho(answer, invocation.sent))
    return returns.kind === "string" ? null : (zeroOf(returns) ?? null);
  return fromAspire(returns, answer, { ...translation, lacksZeros: translation.quirks.omitsZeros });
}

function isEcho(answer: Json, sent: JsonObject): boolean {
  return (
    isJsonObject(answer) && "p0" in answer && isDeepStrictEqual(Object.keys(answer).sort(), Object.keys(sent).sort())
  );
}

function readWriteBack({ type, original, sent }: Invocation, answer: JsonObject, translation: Translation): JsonObject {
  const result: JsonObject = {};
  for (const [index, parameter] of type.parameters.entries()) {
    const key = `p${index}`;
    const declared = withoutNull(parameter.type);
    const [before, seen, after] = [original[key], sent[key], answer[key]];
    if (declared.kind !== "dto" || !isJsonObject(before) || !isJsonObject(seen) || !isJsonObject(after)) continue;
    result[key] = { ...before, ...changes(translation.session.catalog.dto(declared.id), seen, after, translation) };
  }
  return result;
}

/** A member that is missing stays as it was. One that has become unset is `null`. */
function changes(dto: DtoType, seen: JsonObject, after: JsonObject, translation: Translation): JsonObject {
  const result: JsonObject = {};
  for (const field of dto.fields) {
    const [before = null] = valuesOf(field, dto, seen);
    // A client that got both spellings changes one of them.
    const edited = valuesOf(field, dto, after).find((value) => isChanged(field, before, value, translation));
    if (edited !== undefined) setOwn(result, field.key, readField(field, edited, translation) ?? null);
  }
  return result;
}

function isChanged(field: DtoField, before: Json, after: Json, translation: Translation): boolean {
  const { blanksAreUnset, omitsZeros } = translation.quirks;
  if (before === null && blanksAreUnset && isZero(after)) return false;
  // Go cannot read a handle inside a DTO, and sends back a zero value in its place.
  if (omitsZeros && withoutNull(field.type).kind === "handle" && isZero(after)) return false;
  return !isDeepStrictEqual(readField(field, before, translation), readField(field, after, translation));
}
