// Undoes the escapings that text goes through on its way to a log, and remembers where each character came from.

/** A connection string in a URL, in JSON that is itself logged as JSON, has four. */
const MOST_LAYERS = 4;

/** From `start` up to, but without, `end`. */
export interface Span {
  start: number;
  end: number;
}

interface Escaping {
  pattern: RegExp;
  decode(this: void, escape: string): string;
}

const CONTROLS: Record<string, string> = { 0: "\0", a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const ENTITIES: Record<string, string> = { amp: "&", apos: "'", gt: ">", lt: "<", quot: '"' };

/** A pattern for one character of UTF-8, or else one byte, where each byte is `prefix` and two digits. */
function bytesPattern(prefix: string): string {
  const [hex, rest] = ["[0-9a-fA-F]", `(?:${prefix}[89abAB][0-9a-fA-F])`];
  return `${prefix}(?:[cdCD]${hex}${rest}|[eE]${hex}${rest}{2}|[fF][0-7]${rest}{3}|${hex}{2})`;
}

/** A lone byte is Latin-1, as in Python's `repr` of a string. */
function decodeBytes(escape: string): string {
  const bytes = Buffer.from(escape.replace(/[%\\x]/g, ""), "hex");
  return bytes.toString(bytes.length === 1 ? "latin1" : "utf8");
}

function characterAt(codePoint: number): string {
  return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : "\uFFFD";
}

function decodeBackslash(escape: string): string {
  const letter = escape.charAt(1);
  if (escape.length === 2) return CONTROLS[letter] ?? letter;
  return letter === "x" ? decodeBytes(escape) : characterAt(Number.parseInt(escape.replace(/[\\uU{}]/g, ""), 16));
}

function decodeEntity(escape: string): string {
  const name = escape.slice(1, -1);
  return ENTITIES[name] ?? characterAt(Number(`0${name.slice(1)}`));
}

const CODE_POINT = String.raw`\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8}|\\u\{[0-9a-fA-F]{1,6}\}`;

const ESCAPINGS: Escaping[] = [
  // JSON, and the string literals of most languages.
  { pattern: new RegExp(String.raw`${CODE_POINT}|${bytesPattern("\\\\x")}|\\.`, "g"), decode: decodeBackslash },
  // A URL, and a form, where a space is a plus.
  { pattern: new RegExp(bytesPattern("%"), "g"), decode: decodeBytes },
  {
    pattern: new RegExp(String.raw`\+|${bytesPattern("%")}`, "g"),
    decode: (escape) => (escape === "+" ? " " : decodeBytes(escape)),
  },
  // Connection strings, CSV, SQL and YAML double their quote. A shell leaves its quotes for a moment.
  { pattern: /""/g, decode: () => '"' },
  { pattern: /''/g, decode: () => "'" },
  { pattern: /'\\''|'"'"'/g, decode: () => "'" },
  // HTML and XML.
  { pattern: /&(?:amp|apos|gt|lt|quot|#\d{1,7}|#x[0-9a-fA-F]{1,6});/g, decode: decodeEntity },
  // oxlint-disable-next-line no-control-regex -- A terminal's colours.
  { pattern: /\x1b\[[\d;]*m/g, decode: () => "" },
];

/** A text, with some escapings undone. */
export interface Reading {
  text: string;
  /** Where a part of this text stands in the original. */
  locate(this: void, span: Span): Span;
}

/** The text itself, and each different text that comes of undoing escapings in any order. */
export function readingsOf(text: string): Reading[] {
  let layer: Reading[] = [{ text, locate: (span) => span }];
  const readings = [...layer];
  const seen = new Set([text]);
  for (let depth = 0; depth < MOST_LAYERS && layer.length > 0; depth++) {
    layer = layer
      .flatMap((outer) => ESCAPINGS.map((escaping) => undo(outer, escaping)))
      .filter((reading) => !seen.has(reading.text) && seen.add(reading.text));
    readings.push(...layer);
  }
  return readings;
}

function undo(outer: Reading, escaping: Escaping): Reading {
  let origins: Span[] | undefined;
  return {
    text: outer.text.replace(escaping.pattern, escaping.decode),
    locate({ start, end }) {
      origins ??= originsOf(outer.text, escaping);
      return outer.locate({ start: origins[start]?.start ?? 0, end: origins[end - 1]?.end ?? outer.text.length });
    },
  };
}

/** For each code unit of the decoded text, the part of `text` that it came from. */
function originsOf(text: string, { pattern, decode }: Escaping): Span[] {
  const origins: Span[] = [];
  let position = 0;
  const copyUpTo = (end: number) => {
    for (; position < end; position++) origins.push({ start: position, end: position + 1 });
  };
  for (const { 0: escape, index: start } of text.matchAll(pattern)) {
    copyUpTo(start);
    position += escape.length;
    for (let units = decode(escape).length; units > 0; units--) origins.push({ start, end: position });
  }
  copyUpTo(text.length);
  return origins;
}
