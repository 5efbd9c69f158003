// From the values of docs/reference/protocol.md, which the encoder has already checked, to what Aspire's clients can read.

import { getOwn, isJsonObject, setOwn, type Json, type JsonObject } from "../../protocol/json.js";
import type { DtoType, TypeOf, TypeRef } from "../../protocol/schema.js";
import { typeId, withoutNull } from "../../protocol/types.js";
import { isWireHandle, isWireTagged, readData, type WireHandle } from "../../protocol/wire.js";
import { encode, encodeDictionary, ENVELOPE_DEPTH } from "../values/codecs.js";
import { under } from "../values/mismatch.js";
import { camelKey, pascalKey } from "./keys.js";
import { emptyOf } from "./scalars.js";
import { STAND_IN } from "./sdks.js";
import { writeToken } from "./tokens.js";
import type { Translation } from "./translation.js";

const RESOURCE = "Aspire.Hosting/Aspire.Hosting.ApplicationModel.IResource";

interface Writing extends Translation {
  /** Set inside a DTO: the spelling of the key that leads here. Nested DTOs keep to it, or size would double at each. */
  spell?: (key: string) => string;
  /** How deep in the message the value stands. A collection that is copied may hold itself. */
  depth?: number;
}

export function toAspire(type: TypeRef, value: Json, writing: Writing): Json {
  if (value === null) return null;
  if (type.kind === "nullable") return toAspire(type.inner, value, writing);
  if (isWireTagged(value)) {
    const members = type.kind === "union" ? type.members : [type];
    return toAspire(members.find((member) => typeId(member) === value.$as) ?? type, value.value, writing);
  }
  switch (type.kind) {
    case "cancellationToken":
      return typeof value === "string" ? writeToken(value, writing) : value;
    case "handle":
      return isWireHandle(value) ? writeHandle(type, value, writing) : value;
    case "list":
    case "dict":
      return isWireHandle(value) ? writeCollection(type, value, writing) : value;
    case "array":
      return writeData(type.element, value, writing);
    case "record":
      return writeData(type.value, value, writing);
    case "any":
      return writeData(type, value, writing);
    case "dto":
      return isJsonObject(value) ? writeDto(writing.session.catalog.dto(type.id), value, writing) : value;
    default:
      return value;
  }
}

function writeData(itemType: TypeRef, value: Json, writing: Writing): Json {
  if (typeof value !== "object") return value;
  const inside = deeper(writing);
  if (Array.isArray(value)) return value.map((item, index) => writeAt(index, itemType, item, inside));
  const data = readData(value);
  if (!data) return value;
  return Object.fromEntries(
    Object.entries(data).map(([key, item = null]) => [key, writeAt(key, itemType, item, inside)]),
  );
}

/** The contents of a collection have not been checked before, so a fault in them needs its place. */
function writeAt(step: string | number, type: TypeRef, value: Json, writing: Writing): Json {
  try {
    return toAspire(type, value, writing);
  } catch (error) {
    throw under(step, error);
  }
}

function deeper(writing: Writing): Writing {
  return { ...writing, depth: (writing.depth ?? ENVELOPE_DEPTH) + 1 };
}

function writeHandle(type: TypeOf<"handle">, { $handle }: WireHandle, writing: Writing): JsonObject {
  const handle = { $handle, $type: knownType(type.id, $handle, writing) };
  const isExpression = type.id === writing.session.catalog.expression?.id;
  // Rust keeps only these two members, which make an expression of the same value. The others see the handle.
  return isExpression && writing.quirks.copiesExpressions ? { ...handle, format: "{0}", args: [handle] } : handle;
}

/** The SDKs pick a class by `$type` and then cast to the declared type, which is the one they are sure to have. */
function knownType(declared: string, handleId: string, { session, quirks }: Writing): string {
  const { catalog } = session;
  const isResourceInterface = catalog.handle(declared).isInterface && catalog.isA(declared, RESOURCE);
  if (!isResourceInterface || !quirks.lacksResourceInterfaces) return declared;
  return catalog.classOf(session.handles.get(handleId).value) ?? STAND_IN;
}

/** Inside a DTO, the SDKs expect a collection's contents. */
function writeCollection(type: TypeOf<"list" | "dict">, handle: WireHandle, writing: Writing): Json {
  if (!writing.spell) return handle;
  const { session, depth } = writing;
  const { value } = session.handles.get(handle.$handle);
  const contents =
    type.kind === "list"
      ? encode({ kind: "array", element: type.element }, value, session, depth)
      : encodeDictionary(type, value as Map<unknown, unknown>, session, depth);
  writing.counted.push(contents);
  return writeData(type.kind === "list" ? type.element : type.value, contents, writing);
}

/** Aspire's own server writes camelCase, which programs have come to read, though four SDKs declare PascalCase. */
function writeDto(dto: DtoType, data: JsonObject, writing: Writing): JsonObject {
  const spellings = writing.quirks.readsCamelCase ? [camelKey] : [camelKey, pascalKey];
  const result: JsonObject = {};
  for (const spell of writing.spell ? [writing.spell] : spellings) {
    const inside = { ...deeper(writing), spell };
    for (const { key, type } of dto.fields) {
      const blank = spell === pascalKey && writing.quirks.needsBlanks ? blankOf(withoutNull(type)) : undefined;
      setOwn(result, spell(key), writeAt(key, type, getOwn(data, key) ?? null, inside) ?? blank ?? null);
    }
  }
  return result;
}

function blankOf(type: TypeRef): Json | undefined {
  return type.kind === "string" ? "" : emptyOf(type);
}
