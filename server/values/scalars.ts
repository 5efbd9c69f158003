// The codecs of the kinds that hold no other value.

import type { Json } from "../../protocol/json.js";
import type { TypeOf } from "../../protocol/schema.js";
import { readData } from "../../protocol/wire.js";
import type { Codec } from "./convert.js";
import { markSpecialNumber } from "./marks.js";
import { invalid, Mismatch, refuseJson, refuseValue } from "./mismatch.js";
import { checkedText } from "./printed-handles.js";
import { isDateText } from "./shapes.js";

/** For a value that is the same on the wire as in library code. */
function primitive(name: string, isValid = (value: unknown) => typeof value === name): Codec {
  return {
    decode: (type, value) => (isValid(value) ? value : refuseJson(type, value)),
    encode: (type, value) => (isValid(value) ? (value as Json) : refuseValue(type, value)),
    accepts: (_, value) => isValid(value),
    fits: (_, value) => typeof value === name,
  };
}

const string: Codec = {
  ...primitive("string"),
  decode: (type, value, session) => (typeof value === "string" ? checkedText(value, session) : refuseJson(type, value)),
};

const number: Codec = {
  ...primitive("number", Number.isFinite),
  encode(type, value, { isExtended }) {
    if (typeof value !== "number") refuseValue(type, value);
    if (Number.isFinite(value) && !Object.is(value, -0)) return value;
    if (isExtended) return markSpecialNumber(value);
    return value === 0 ? 0 : refuseValue(type, value);
  },
};

const bigint: Codec = {
  decode(type, value, { limits }) {
    if (!isWholeNumber(value)) refuseJson(type, value);
    if (String(value).replace("-", "").length > limits.bigintDigits) throw tooManyDigits(limits.bigintDigits);
    return BigInt(value);
  },
  encode(type, value, { limits }) {
    if (typeof value !== "bigint" && !Number.isSafeInteger(value)) refuseValue(type, value);
    const whole = value as bigint | number;
    // Printing in decimal is slow for a huge number. Hexadecimal is quick, and never longer.
    const text = whole.toString(16).length > limits.bigintDigits + 1 ? undefined : String(whole);
    if (!text || text.replace("-", "").length > limits.bigintDigits) throw tooManyDigits(limits.bigintDigits);
    return { $as: "bigint", value: text };
  },
  accepts: (_, value) => isWholeNumber(value),
  fits: (_, value) => typeof value === "bigint",
  isMarked: true,
};

function isWholeNumber(value: Json): value is string | number {
  return typeof value === "string" ? /^-?\d+$/.test(value) : Number.isSafeInteger(value);
}

function tooManyDigits(limit: number): Mismatch {
  return new Mismatch("LIMIT_EXCEEDED", `is a bigint of over ${limit} digits, which is the limit`);
}

const regexp: Codec = {
  decode(type, value, { limits }) {
    const { source, flags = "" } = readData(value) ?? {};
    if (typeof source !== "string" || typeof flags !== "string") refuseJson(type, value);
    if (source.length > limits.regexpLength) {
      throw new Mismatch(
        "LIMIT_EXCEEDED",
        `is a pattern of over ${limits.regexpLength} characters, which is the limit`,
      );
    }
    try {
      return new RegExp(source, flags);
    } catch (error) {
      // The parser's message quotes the pattern before it gives the reason.
      throw invalid(`is not a regular expression in JavaScript: ${(error as Error).message.split(": ").at(-1)}`);
    }
  },
  encode: (type, value) =>
    value instanceof RegExp
      ? { $as: "regexp", value: { source: value.source, flags: value.flags } }
      : refuseValue(type, value),
  accepts: (_, value) => typeof readData(value)?.source === "string",
  fits: (_, value) => value instanceof RegExp,
  isMarked: true,
};

const datetime: Codec = {
  decode: (type, value) => (isDateText(value) ? new Date(value) : refuseJson(type, value)),
  encode(type, value) {
    if (!(value instanceof Date) || Number.isNaN(value.getTime())) refuseValue(type, value);
    return { $as: "datetime", value: value.toISOString() };
  },
  accepts: (_, value) => isDateText(value),
  fits: (_, value) => value instanceof Date,
  isMarked: true,
};

const uri: Codec = {
  decode: (type, value, session) =>
    typeof value === "string" && URL.canParse(checkedText(value, session)) ? new URL(value) : refuseJson(type, value),
  encode: (type, value) => (value instanceof URL ? { $as: "uri", value: value.href } : refuseValue(type, value)),
  accepts: (_, value) => typeof value === "string" && URL.canParse(value),
  fits: (_, value) => value instanceof URL,
  isMarked: true,
};

const cancellationToken: Codec = {
  decode(type, value, { tokens }) {
    if (value === null || value === "") return tokens.closing;
    return typeof value === "string" ? tokens.signalOf(value) : refuseJson(type, value);
  },
  encode: (type, value, { tokens }) =>
    value instanceof AbortSignal ? { $as: "cancellationToken", value: tokens.idOf(value) } : refuseValue(type, value),
  accepts: (_, value) => typeof value === "string",
  fits: (_, value) => value instanceof AbortSignal,
  isMarked: true,
};

const enumCodec: Codec<TypeOf<"enum">> = {
  decode(type, value, { catalog }) {
    if (typeof value !== "string") refuseJson(type, value);
    const { members } = catalog.enum(type.id);
    const member = members.find(({ name }) => name === value);
    if (!member) throw invalid(`must be one of ${members.map(({ name }) => name).join(", ")}`);
    return member.value;
  },
  encode: (type, value, { catalog }) =>
    catalog.enum(type.id).members.find((member) => member.value === value)?.name ?? refuseValue(type, value),
  accepts: ({ id }, value, { catalog }) => catalog.enum(id).members.some(({ name }) => name === value),
  fits: ({ id }, value, { catalog }) => catalog.enum(id).members.some((member) => member.value === value),
};

export const SCALARS = {
  string,
  boolean: primitive("boolean"),
  number,
  bigint,
  regexp,
  duration: primitive("number", Number.isFinite),
  int: primitive("number", Number.isSafeInteger),
  datetime,
  uri,
  cancellationToken,
  void: { decode: () => undefined, encode: () => null, accepts: () => true, fits: () => true },
  enum: enumCodec,
};
