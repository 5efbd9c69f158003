// The codecs of nullable types and of unions, and the choice of a union's member.

import type { Json } from "../../protocol/json.js";
import type { TypeOf, TypeRef } from "../../protocol/schema.js";
import { typeId } from "../../protocol/types.js";
import { isWireHandle, isWireTagged, readData } from "../../protocol/wire.js";
import type { Session } from "../session/session.js";
import { accepts, codecOf, decode, encode, fits, type Codec } from "./convert.js";
import { countUnknownKeys } from "./dtos.js";
import { isKnownAs } from "./handles.js";
import { describeEntry, describeJson, refuseValue, wrongType } from "./mismatch.js";
import { isReference } from "./shapes.js";

/** How far the choice of a member looks. Trying each in full takes exponential time on a recursive type. */
const LOOKAHEAD = 4;

export const nullable: Codec<TypeOf<"nullable">> = {
  decode({ inner, absent }, value, session) {
    if (value !== null) return decode(inner, value, session);
    return absent === "null" ? null : undefined;
  },
  encode: ({ inner }, value, session, depth) =>
    value === null || value === undefined ? null : encode(inner, value, session, depth),
  accepts: ({ inner }, value, session, levels) => value === null || accepts(inner, value, session, levels),
  fits: ({ inner }, value, session, levels) =>
    value === null || value === undefined || fits(inner, value, session, levels),
};

export const union: Codec<TypeOf<"union">> = {
  decode: (type, value, session) => decode(memberForJson(type, value, session), value, session),
  encode(type, value, session, depth) {
    const member = memberForValue(type, value, session);
    return encodeMarked(member, value, session, depth);
  },
  accepts: ({ members }, value, session, levels) => members.some((member) => accepts(member, value, session, levels)),
  fits: ({ members }, value, session, levels) => members.some((member) => fits(member, value, session, levels)),
};

/** Gives a value the mark of its type, unless its codec has done so. */
export function encodeMarked(type: TypeRef, value: unknown, session: Session, depth: number): Json {
  const encoded = encode(type, value, session, depth + 1);
  return isWireTagged(encoded) && type.kind !== "any" ? encoded : { $as: typeId(type), value: encoded };
}

/** The first member that fits all of a client's value. */
function memberForJson(type: TypeOf<"union">, value: Json, session: Session): TypeRef {
  const member = type.members.find((candidate) => accepts(candidate, value, session, LOOKAHEAD));
  // A client marks what stands for anything else, so unmarked text is a string, and a number a number, if it can be.
  if (member && (codecOf(member).isMarked || member.kind === "callback" || member.kind === "stream")) {
    return type.members.find(({ kind }) => kind === typeof value) ?? member;
  }
  if (member) return member;
  // A member of the right shape can say better what is wrong, such as which field is misspelt.
  const nearest = type.members.filter((candidate) => accepts(candidate, value, session, 0));
  const closest = nearest.toSorted((a, b) => unknownFields(a, value, session) - unknownFields(b, value, session))[0];
  if (closest) return closest;
  throw wrongType(type, isWireHandle(value) ? describeEntry(session.handles.get(value.$handle)) : describeJson(value));
}

function unknownFields(type: TypeRef, value: Json, session: Session): number {
  const data = readData(value) ?? {};
  return type.kind === "dto" ? countUnknownKeys(session.catalog.dto(type.id), data) : Object.keys(data).length;
}

/** The member that a library's value belongs to. */
function memberForValue(type: TypeOf<"union">, value: unknown, session: Session): TypeRef {
  const members = type.members.filter((member) => fits(member, value, session, LOOKAHEAD));
  const [first] = members.toSorted((a, b) => looseness(a, value, session) - looseness(b, value, session));
  if (first) return first;
  // The only member of the right shape can say which part of the value is wrong.
  const [nearest, another] = type.members.filter((member) => fits(member, value, session, 0));
  return nearest && !another ? nearest : refuseValue(type, value);
}

/** How much of a value a member would lose or leave unsaid. The member with the least is the value's own. */
function looseness(type: TypeRef, value: unknown, session: Session): number {
  if (type.kind === "string") return 1;
  if (!isReference(value)) return 0;
  switch (type.kind) {
    case "handle":
      return isKnownAs(type, value, session) ? -1 : 0.5;
    case "error":
      return type.id === undefined ? -0.25 : -0.5;
    case "array":
      return 0.25;
    case "stream":
      return 0.75;
    case "dto":
      return countUnknownKeys(session.catalog.dto(type.id), value);
    default:
      return 0;
  }
}
