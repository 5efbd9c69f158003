// From what Aspire's clients send to the values of docs/reference/protocol.md.
// What cannot be translated goes on as it is, and the decoder says what is wrong with it.

import { isJsonObject, setOwn, type Json, type JsonObject } from "../../protocol/json.js";
import type { DtoField, DtoType, TypeOf, TypeRef } from "../../protocol/schema.js";
import { typeId, withoutNull } from "../../protocol/types.js";
import { escapeData, isWireHandle } from "../../protocol/wire.js";
import { isExpression, readExpression } from "./expressions.js";
import { fieldNamed, valuesOf } from "./keys.js";
import { emptyOf, enumName, isZero, parseDuration, zeroOf } from "./scalars.js";
import { tokenIdOf } from "./tokens.js";
import type { Translation } from "./translation.js";
import { memberFor } from "./unions.js";

export interface Reading extends Translation {
  /** The value was written without its zero values. */
  lacksZeros?: boolean;
}

export function fromAspire(type: TypeRef, value: Json, reading: Reading): Json {
  if (type.kind === "nullable") return value === null ? null : fromAspire(type.inner, value, reading);
  if (type.kind === "cancellationToken") return tokenIdOf(value);
  if (isWireHandle(value)) return { $handle: value.$handle };
  switch (type.kind) {
    case "duration":
      return (typeof value === "string" ? parseDuration(value) : undefined) ?? value;
    case "enum":
      return enumName(reading.session.catalog.enum(type.id), value) ?? value;
    case "callback":
      return typeof value === "string" && value !== "" ? reading.callbackId(value, type) : value;
    case "handle":
      return readExpression(value, reading);
    case "any":
      if (Array.isArray(value)) return value.map((item) => fromAspire(type, item, reading));
      return isExpression(value) ? readExpression(value, reading) : readRecord(type, value, reading);
    case "array":
    case "list":
      return Array.isArray(value) ? value.map((item) => fromAspire(type.element, item, reading)) : value;
    case "record":
    case "dict":
      return readRecord(type.value, value, reading);
    case "dto":
      return isJsonObject(value) ? readDto(reading.session.catalog.dto(type.id), value, reading) : value;
    case "union":
      return readMember(type, value, reading);
    default:
      return value;
  }
}

function readRecord(type: TypeRef, value: Json, reading: Reading): Json {
  if (!isJsonObject(value)) return value;
  const entries = Object.entries(value).map(([key, item = null]) => [key, fromAspire(type, item, reading)] as const);
  return escapeData(Object.fromEntries(entries));
}

function readMember(union: TypeOf<"union">, value: Json, reading: Reading): Json {
  if (isExpression(value)) return readExpression(value, reading);
  const member = memberFor(union, value, reading.session);
  if (!member) return value;
  const read = fromAspire(member, value, reading);
  // `Int` and `number` share an id, so a mark could pick the wrong one.
  return typeId(member) === "number" ? read : { $as: typeId(member), value: read };
}

/** A member that the library lacks is dropped if it is zero, since most clients send every member that they know. */
function readDto(dto: DtoType, data: JsonObject, reading: Reading): JsonObject {
  const result: JsonObject = {};
  for (const [key, value = null] of Object.entries(data)) {
    if (!fieldNamed(dto, key) && !isZero(value)) setOwn(result, key, value);
  }
  for (const field of dto.fields) {
    const value = readField(field, valuesOf(field, dto, data).find((item) => item !== null) ?? null, reading);
    if (value !== undefined) setOwn(result, field.key, value);
  }
  return result;
}

/** Gives `undefined` if the field is unset. */
export function readField({ type, optional }: DtoField, value: Json, reading: Reading): Json | undefined {
  if (value === null && !optional) return (reading.lacksZeros ? zeroOf(type) : emptyOf(type)) ?? null;
  if (value === "" && optional && reading.quirks.blanksAreUnset) return undefined;
  return optional && isLeftOut(type, value) ? undefined : fromAspire(type, value, reading);
}

/** Whether a value for something optional is a client's way of giving none. */
export function isLeftOut(type: TypeRef, value: Json): boolean {
  return value === null || (value === "" && !takesText(withoutNull(type)));
}

function takesText(type: TypeRef): boolean {
  return type.kind === "string" || type.kind === "any" || (type.kind === "union" && type.members.some(takesText));
}
