// The codec of DTOs, which are copied field by field.

import { getOwn, setOwn, type Json, type JsonObject } from "../../protocol/json.js";
import type { DtoField, DtoType, TypeOf, TypeRef } from "../../protocol/schema.js";
import { isWireHandle, readData } from "../../protocol/wire.js";
import type { Session } from "../session/session.js";
import { accepts, decodeAt, encodeAt, expectData, fits, type Codec } from "./convert.js";
import { instanceIn } from "./handles.js";
import { clip, describeEntry, invalid, refuseValue, wrongType } from "./mismatch.js";
import { isMessage } from "./printed-handles.js";
import { boundTo, fieldOf, isObject, isRecordLike, isReference, isUnset, takesNull } from "./shapes.js";

/** What conversion needs to know of a field, worked out once. */
interface Field {
  key: string;
  type: TypeRef;
  optional: boolean;
  takesNull: boolean;
  isMessage: boolean;
  /** `Object.prototype` has the key, so the field needs care to read and to write. */
  isShadowing: boolean;
}

interface Layout {
  fields: Field[];
  keys: ReadonlySet<string>;
}

const layouts = new WeakMap<DtoField[], Layout>();

function layoutOf(declared: DtoField[]): Layout {
  let layout = layouts.get(declared);
  if (!layout) {
    const fields = declared.map(({ key, type, optional }) => ({
      key,
      type,
      optional,
      takesNull: takesNull(type),
      isMessage: isMessage(key, type, ""),
      isShadowing: key in Object.prototype,
    }));
    layout = { fields, keys: new Set(declared.map(({ key }) => key)) };
    layouts.set(declared, layout);
  }
  return layout;
}

export const dto: Codec<TypeOf<"dto">> = {
  decode(type, value, session) {
    if (session.catalog.hasWholeApi && isWireHandle(value)) return decodeInstance(type, value.$handle, session);
    return decodeDto(session.catalog.dto(type.id), expectData(type, value), session);
  },
  encode(type, value, session, depth) {
    if (!isObject(value) && !(session.catalog.hasWholeApi && isReference(value))) refuseValue(type, value);
    return encodeFields(session.catalog.dto(type.id).fields, value, session, depth);
  },
  accepts({ id }, value, session, levels) {
    const instance = instanceIn(value, session);
    if (instance) return fitsDto(session.catalog.dto(id), instance, session, 1);
    return acceptsDto(session.catalog.dto(id), readData(value), session, levels);
  },
  fits: ({ id }, value, session, levels) =>
    isRecordLike(value) && fitsDto(session.catalog.dto(id), value, session, levels),
};

/** In TypeScript, an instance of a class passes for any interface whose fields it has. */
function decodeInstance(type: TypeOf<"dto">, handleId: string, session: Session): object {
  const entry = session.handles.get(handleId);
  const isInstance = typeof entry.type === "string" && fitsDto(session.catalog.dto(type.id), entry.value, session, 1);
  if (!isInstance) throw wrongType(type, describeEntry(entry));
  return entry.value;
}

function unknownKey({ keys }: Layout, data: JsonObject): string | undefined {
  for (const key in data) if (!keys.has(key)) return key;
  return undefined;
}

function decodeDto(type: DtoType, data: JsonObject, session: Session): Record<string, unknown> {
  const layout = layoutOf(type.fields);
  const unknown = unknownKey(layout, data);
  if (unknown === undefined) return decodeLaidOut(layout, data, session);
  // TypeScript's and Python's checkers let a program pass a DTO that has more fields than the declared one.
  const wider = session.catalog.widerDtos(type).find((candidate) => acceptsDto(candidate, data, session, 1));
  if (wider) return decodeDto(wider, data, session);
  throw invalid(`has no field '${clip(unknown)}' (${type.name} has ${[...layout.keys].join(", ")})`);
}

/** Reads the declared fields, and ignores any others. */
export function decodeFields(fields: DtoField[], data: JsonObject, session: Session): Record<string, unknown> {
  return decodeLaidOut(layoutOf(fields), data, session);
}

function decodeLaidOut({ fields }: Layout, data: JsonObject, session: Session): Record<string, unknown> {
  const result: Record<string, unknown> = {};
  for (const field of fields) {
    const { key } = field;
    const value = field.isShadowing ? getOwn(data, key) : data[key];
    if (value === undefined || (value === null && !field.takesNull)) {
      if (field.optional) continue;
      if (!field.takesNull) throw invalid(`lacks the required field '${key}'`);
    }
    const item = field.isMessage && typeof value === "string" ? value : decodeAt(key, field.type, value, session);
    if (field.isShadowing) setOwn(result, key, item);
    else result[key] = item;
  }
  return result;
}

/** Only declared fields leave: the object may hold more than its type shows. */
export function encodeFields(fields: DtoField[], value: object, session: Session, depth: number): JsonObject {
  const data: JsonObject = {};
  try {
    for (const field of layoutOf(fields).fields) {
      const { key, type } = field;
      const item = field.isShadowing ? fieldOf(value, key) : (value as Record<string, unknown>)[key];
      if (field.optional && isAbsent(field, item, session)) continue;
      const encoded = encodeAt(key, type, boundTo(value, item, type), session, depth);
      if (field.isShadowing) setOwn(data, key, encoded);
      else data[key] = encoded;
    }
  } catch (error) {
    session.handles.takeBack(data);
    throw error;
  }
  return data;
}

/** JavaScript libraries often leave `null` in a field that their declarations call optional. */
function isAbsent(field: Field, item: unknown, { catalog }: Session): boolean {
  return item === undefined || (item === null && !field.takesNull && catalog.hasWholeApi);
}

function acceptsDto(type: DtoType, data: JsonObject | undefined, session: Session, levels: number): boolean {
  if (!data || levels === 0) return data !== undefined;
  if (unknownKey(layoutOf(type.fields), data) !== undefined) return false;
  return type.fields.every((field) => {
    const item: Json | undefined = getOwn(data, field.key);
    if (isUnset(field, item)) return field.optional || takesNull(field.type);
    return accepts(field.type, item ?? null, session, levels - 1);
  });
}

function fitsDto({ fields }: DtoType, value: object, session: Session, levels: number): boolean {
  if (levels === 0) return true;
  return layoutOf(fields).fields.every((field) => {
    const item = fieldOf(value, field.key);
    return (field.optional && isAbsent(field, item, session)) || fits(field.type, item, session, levels - 1);
  });
}

/** How many of an object's keys a DTO does not have. */
export function countUnknownKeys(type: DtoType, value: object): number {
  const { keys } = layoutOf(type.fields);
  return Object.keys(value).filter((key) => !keys.has(key)).length;
}
