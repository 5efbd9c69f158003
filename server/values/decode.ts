// From the wire to library code. Whatever comes out of here has the type that the schema declares.

import { getOwn, isJsonObject, setOwn, type Json, type JsonObject } from "../../protocol/json.js";
import type { DtoType, TypeOf, TypeRef } from "../../protocol/schema.js";
import { typeId } from "../../protocol/types.js";
import { isWireExpression, isWireHandle, isWireTagged, readData, type WireTagged } from "../../protocol/wire.js";
import type { Session } from "../session/session.js";
import { callbackProxy } from "./callbacks.js";
import { decodeExpression } from "./expressions.js";
import { clip, describeEntry, describeJson, invalid, under, wrongType } from "./mismatch.js";
import { checkedText, isMessage } from "./printed-handles.js";
import { isDateText, isLive, isUnset, takesNull, unknownField } from "./shapes.js";
import { memberForJson, widerDtoFor } from "./unions.js";

const ANY: TypeRef = { kind: "any" };

export function decode(type: TypeRef, value: Json, session: Session): unknown {
  if (type.kind === "nullable") return value === null ? absent(type) : decode(type.inner, value, session);
  if (isWireTagged(value)) return decodeTagged(type, value, session);
  switch (type.kind) {
    case "string":
      if (typeof value === "string") return checkedText(value, session);
      break;
    case "boolean":
      if (typeof value === "boolean") return value;
      break;
    case "number":
    case "duration":
      if (Number.isFinite(value)) return value;
      break;
    case "int":
      if (Number.isSafeInteger(value)) return value;
      break;
    case "datetime":
      if (isDateText(value)) return new Date(value);
      break;
    case "uri":
      if (typeof value === "string" && URL.canParse(checkedText(value, session))) return new URL(value);
      break;
    case "cancellationToken":
      if (value === null || value === "") return session.tokens.closing;
      if (typeof value === "string") return session.tokens.signalOf(value);
      break;
    case "void":
      return undefined;
    case "any":
      return decodeAny(value, session);
    case "enum":
      if (typeof value === "string") return decodeEnum(type, value, session);
      break;
    case "handle":
      return decodeHandle(type, value, session);
    case "dto":
      return decodeDto(session.catalog.dto(type.id), expectData(type, value), session);
    case "array":
    case "list":
      if (Array.isArray(value)) return decodeItems(type.element, value, session);
      return decodeLive(type, value, session);
    case "record":
      return decodeRecord(type.value, expectData(type, value), session);
    case "dict":
      if (isWireHandle(value)) return decodeLive(type, value, session);
      return decodeDict(type, expectData(type, value), session);
    case "callback":
      if (typeof value === "string" && value !== "") return callbackProxy(type, value, session, decodeAt);
      return decodeLive(type, value, session);
    case "union":
      return decode(memberForJson(type, value, session), value, session);
  }
  throw wrongType(type, describeJson(value));
}

function absent(type: TypeOf<"nullable">): null | undefined {
  return type.absent === "null" ? null : undefined;
}

function expectData(type: TypeRef, value: Json): JsonObject {
  const data = readData(value);
  if (!data) throw wrongType(type, describeJson(value));
  return data;
}

/** A mark picks a union's member. Elsewhere it adds nothing, except that it lets a date or a URL pass as `any`. */
function decodeTagged(type: TypeRef, { $as, value }: WireTagged, session: Session): unknown {
  if (type.kind === "any" && ($as === "datetime" || $as === "uri")) return decode({ kind: $as }, value, session);
  const isReference = $as === "callback" || $as === "cancellationToken";
  const members = type.kind === "union" ? type.members : [type];
  const member = members.find((candidate) => typeId(candidate) === $as);
  if (isReference && !member) throw wrongType(type, $as === "callback" ? "a callback" : "a cancellation token");
  return decode(member ?? type, value, session);
}

function decodeAny(value: Json, session: Session): unknown {
  if (Array.isArray(value)) return decodeItems(ANY, value, session);
  if (typeof value === "number" && !Number.isFinite(value)) throw wrongType(ANY, describeJson(value));
  if (typeof value === "string") return checkedText(value, session);
  if (!isJsonObject(value)) return value;
  if (isWireHandle(value)) return session.handles.get(value.$handle).value;
  if (isWireExpression(value)) return decodeExpression(value, session);
  return decodeRecord(ANY, expectData(ANY, value), session);
}

function decodeEnum(type: TypeOf<"enum">, name: string, session: Session): string | number {
  const { members } = session.catalog.enum(type.id);
  const member = members.find((candidate) => candidate.name === name);
  if (!member) throw invalid(`must be one of ${members.map((candidate) => candidate.name).join(", ")}`);
  return member.value;
}

function decodeHandle(type: TypeOf<"handle">, value: Json, session: Session): object {
  if (isWireHandle(value)) {
    const entry = session.handles.get(value.$handle);
    if (session.isA(entry, type.id)) return entry.value;
    throw wrongType(type, describeEntry(entry));
  }
  if (!isWireExpression(value)) throw wrongType(type, describeJson(value));
  const { catalog } = session;
  if (!catalog.expression || !catalog.isA(catalog.expression.id, type.id)) throw wrongType(type, "an expression");
  return decodeExpression(value, session);
}

/** A list, dictionary or function that the library handed out earlier. */
function decodeLive(type: TypeRef, value: Json, session: Session): object {
  if (!isWireHandle(value)) throw wrongType(type, describeJson(value));
  const entry = session.handles.get(value.$handle);
  if (!isLive(entry, type)) throw wrongType(type, describeEntry(entry));
  return entry.value;
}

function decodeItems(element: TypeRef, items: Json[], session: Session): unknown[] {
  return items.map((item, index) => decodeAt(index, element, item, session));
}

function decodeAt(step: string | number, type: TypeRef, value: Json | undefined, session: Session): unknown {
  try {
    return decode(type, value ?? null, session);
  } catch (error) {
    throw under(step, error);
  }
}

function decodeRecord(type: TypeRef, data: JsonObject, session: Session): Record<string, unknown> {
  const record: Record<string, unknown> = {};
  for (const key of Object.keys(data)) {
    setOwn(record, checkedText(key, session), decodeAt(key, type, data[key], session));
  }
  return record;
}

function decodeDict(type: TypeOf<"dict">, data: JsonObject, session: Session): Map<unknown, unknown> {
  const keyOf = (key: string) => (type.key.kind === "int" && /^-?\d+$/.test(key) ? Number(key) : key);
  return new Map(
    Object.entries(data).map(([key, item]) => [
      decodeAt(key, type.key, keyOf(key), session),
      decodeAt(key, type.value, item, session),
    ]),
  );
}

function decodeDto(dto: DtoType, data: JsonObject, session: Session): Record<string, unknown> {
  const unknown = unknownField(dto, data);
  if (unknown !== undefined) {
    const wider = widerDtoFor(dto, data, session);
    if (wider) return decodeDto(wider, data, session);
    throw invalid(`has no field '${clip(unknown)}' (${dto.name} has ${dto.fields.map(({ key }) => key).join(", ")})`);
  }
  const result: Record<string, unknown> = {};
  for (const field of dto.fields) {
    const value = getOwn(data, field.key);
    if (isUnset(field, value)) {
      if (field.optional) continue;
      if (!takesNull(field.type)) throw invalid(`lacks the required field '${field.key}'`);
    }
    const isText = isMessage(field.key, field.type, value);
    setOwn(result, field.key, isText ? value : decodeAt(field.key, field.type, value, session));
  }
  return result;
}
