// What a client's `$as` mark says about a value.

import type { Kind, TypeRef } from "../../protocol/schema.js";
import { typeId, withoutNull } from "../../protocol/types.js";
import type { WireTagged } from "../../protocol/wire.js";
import type { Session } from "../session/session.js";
import { wrongType } from "./mismatch.js";

export const ANY: TypeRef = { kind: "any" };

/** What each mark stands for in a value of unknown type. */
export const MARKED = {
  datetime: { kind: "datetime" },
  uri: { kind: "uri" },
  number: { kind: "number" },
  bigint: { kind: "bigint" },
  bytes: { kind: "bytes", class: "Buffer" },
  regexp: { kind: "regexp" },
  error: { kind: "error" },
  set: { kind: "set", element: ANY },
  map: { kind: "map", key: ANY, value: ANY },
} as const satisfies Record<string, TypeRef>;

const MARKED_BY_ID = new Map<string, TypeRef>(Object.values(MARKED).map((type) => [typeId(type), type]));

/** What these mark would pass for a string or a DTO if the mark were ignored, so the type has to have room for it. */
const BINDING_MARKS = new Map([
  ["callback", "a callback"],
  ["cancellationToken", "a cancellation token"],
  ["bigint", "a bigint, or a number too large to be exact"],
  ["bytes", "bytes"],
  ["regexp", "a regular expression"],
]);

const SPECIAL_NUMBERS = new Map([
  ["NaN", NaN],
  ["Infinity", Infinity],
  ["-Infinity", -Infinity],
  ["-0", -0],
]);

/** The number that JSON lacks, if a marked value is one. */
export function specialNumberIn({ $as, value }: WireTagged): number | undefined {
  return $as === "number" && typeof value === "string" ? SPECIAL_NUMBERS.get(value) : undefined;
}

export function markSpecialNumber(value: number): WireTagged {
  return { $as: "number", value: value === 0 ? "-0" : String(value) };
}

/** The type to read a marked value as, or nothing if the declared type has no room for it. */
export function markedType(declared: TypeRef, tagged: WireTagged, { catalog }: Session): TypeRef | undefined {
  const { $as } = tagged;
  const type = withoutNull(declared);
  const members = type.kind === "union" ? type.members : [type];
  const special = specialNumberIn(tagged);
  if (special !== undefined) return members.find(({ kind }) => takesSpecial(kind, special));
  const member = members.find((candidate) => typeId(candidate) === $as);
  if (member) return member;
  if (members.some(({ kind }) => kind === "any")) {
    const known = MARKED_BY_ID.get($as) ?? (catalog.findError($as) && MARKED.error);
    if (known) return known;
  }
  // A client that has no types to go by marks any set or map as one of unknown values.
  const alike = members.find(({ kind }) => kind === MARKED_BY_ID.get($as)?.kind && kind !== "error");
  if (alike) return members.filter(({ kind }) => kind === alike.kind).length === 1 ? alike : type;
  if ($as === "callback") return members.find(({ kind }) => kind === "stream");
  return BINDING_MARKS.has($as) ? undefined : type;
}

/** Arithmetic gives -0 where a program means 0, so that passes for any number. */
function takesSpecial(kind: Kind, special: number): boolean {
  return kind === "number" || kind === "any" || (special === 0 && (kind === "int" || kind === "duration"));
}

export function refuseMark(type: TypeRef, tagged: WireTagged): never {
  throw wrongType(type, BINDING_MARKS.get(tagged.$as) ?? (tagged.value as string));
}
