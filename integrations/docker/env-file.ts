// `.env` files, as Compose reads them.

export interface EnvEntry {
  name: string;
  value: string;
  comment?: string;
}

/** A comment, or an entry to the end of its value, which in quotes may span lines. */
const STATEMENT =
  /#.*|(?:export[ \t]+)?([^\s=:#]+)[ \t]*(?:[=:][ \t]*(?:"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|[^\n]*))?/g;

function namesIn(text: string): Set<string> {
  const statements = text
    .replace(/^\ufeff/, "")
    .replace(/[\u2028\u2029]/g, " ")
    .matchAll(STATEMENT);
  return new Set([...statements].flatMap(([, name]) => name ?? []));
}

function quoted(value: string): string {
  if (/^[\w@%+=:,./-]*$/.test(value)) return value;
  const escapes: Record<string, string> = { "\\": "\\\\", '"': '\\"', $: "$$", "\n": "\\n", "\r": "\\r" };
  return `"${value.replace(/[\\"$\n\r]/g, (character) => escapes[character] ?? character)}"`;
}

export function formatEntries(entries: readonly EnvEntry[]): string {
  const format = ({ name, value, comment }: EnvEntry) => {
    const comments = comment ? comment.split(/\r\n?|\n/).map((line) => `# ${line}\n`) : [];
    return `${comments.join("")}${name}=${quoted(value)}\n`;
  };
  return entries.map(format).join("\n");
}

/** The file with the entries that it lacks at its end. All else stays, byte for byte, unless it was UTF-16. */
export function withMissingEntries(current: Buffer, entries: readonly EnvEntry[]): Buffer {
  const isUtf16 = current.length >= 2 && [0xfffe, 0xfeff].includes(current.readUInt16BE());
  const kept = isUtf16
    ? Buffer.from(new TextDecoder(current[0] === 0xff ? "utf-16le" : "utf-16be").decode(current))
    : current;
  const text = kept.toString();
  const present = namesIn(text);
  const added = formatEntries(entries.filter(({ name }) => !present.has(name)));
  if (added === "") return kept;
  const gap = text.trim() === "" ? "" : text.endsWith("\n") ? "\n" : "\n\n";
  return Buffer.concat([kept, Buffer.from((gap + added).replaceAll("\n", text.includes("\r\n") ? "\r\n" : "\n"))]);
}
