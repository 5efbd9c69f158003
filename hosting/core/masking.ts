// Keeps secrets out of what is shown. docs/project/security.md states the rule.

import { readingsOf, type Span } from "./escapings.js";

export const MASK = "***";
/** A shorter value would blank out ordinary text, and the masked places would reveal it. */
const SHORTEST_MASKED = 4;
/** Short or common words would blank out ordinary text too, so they are masked only as credentials. */
const SHORT_WORD = /^([a-z]{4,5}|\d{4,5})$/i;
const STOCK_PASSWORD =
  /^(password|secret|default|example|development|localhost|postgres|mongodb|rabbitmq|keycloak|valkey)$/i;

/** What comes before a credential: `Password=`, `"apiKey": "`, `--token `, `the key is `. */
const CREDENTIAL_NAME =
  /(pass(word|wd|phrase)?|pwd?|secret|token|key|pin|auth|bearer)["']?(\s*[=:]\s*|\s+(is\s+)?)["']*$/i;
const URL_USER = /:\/\/[^\s/@]*$/;
const CONTEXT_LENGTH = 200;

/** How a line ends that was too long to be kept whole. */
const CUT_MARK = / \[\d+ more characters cut\]$/;
const UNFINISHED_ESCAPE = /([\\%&][\w#{]{0,9}){1,8}$/;

/** A secret value, or one line of it. */
interface Secret {
  text: string;
  /** Its longest run of letters and digits. No escaping changes those, so a text without it need not be decoded. */
  anchor: string;
  isOrdinaryWord: boolean;
}

/** The secret values that have been read, so that they can be kept out of what is shown. */
export class Secrets {
  readonly #secrets = new Map<string, Secret>();

  add(value: string): void {
    for (const text of linesOf(value)) if (!this.#secrets.has(text)) this.#secrets.set(text, secretOf(text));
  }

  addAll(other: Secrets): void {
    for (const text of other.#secrets.keys()) this.add(text);
  }

  mask(text: string): string {
    return replaceSpans(text, this.#spansIn(text));
  }

  maskAll(lines: string[]): string[] {
    return this.#secrets.size === 0 ? lines : lines.map((line) => this.#maskLine(line));
  }

  /** How many characters at the end of the text may be the start of a secret. */
  unfinishedIn(text: string): number {
    const secrets = [...this.#secrets.values()].filter(({ isOrdinaryWord }) => !isOrdinaryWord);
    let earliest = text.length;
    for (const reading of readingsOf(text)) {
      const unfinished = UNFINISHED_ESCAPE.exec(reading.text.slice(-CONTEXT_LENGTH))?.[0] ?? "";
      for (const end of [reading.text.length, reading.text.length - unfinished.length]) {
        const length = Math.max(0, ...secrets.map((secret) => overlapOf(reading.text.slice(0, end), secret.text)));
        if (length > 0) earliest = Math.min(earliest, reading.locate({ start: end - length, end }).start);
      }
    }
    return text.length - earliest;
  }

  /** A cut can fall within a secret, and leave its start. */
  #maskLine(line: string): string {
    const mark = line.endsWith("cut]") ? CUT_MARK.exec(line) : null;
    if (!mark) return this.mask(line);
    const kept = line.slice(0, mark.index);
    const length = this.unfinishedIn(kept);
    const atCut = length > 0 ? [{ start: kept.length - length, end: kept.length }] : [];
    return replaceSpans(kept, [...this.#spansIn(kept), ...atCut]) + mark[0];
  }

  #spansIn(text: string): Span[] {
    const candidates: Secret[] = [];
    for (const secret of this.#secrets.values()) if (text.includes(secret.anchor)) candidates.push(secret);
    if (candidates.length === 0) return [];
    return readingsOf(text).flatMap((reading) =>
      candidates.flatMap((secret) => occurrencesOf(secret, reading.text).map(reading.locate)),
    );
  }
}

/** Logs are masked line by line, so each line of a value counts. Its indentation does not. */
function linesOf(value: string): string[] {
  const lines = value.includes("\n") ? value.split("\n").map((line) => line.trim()) : [value];
  return lines.filter((line) => line.length >= SHORTEST_MASKED);
}

function secretOf(text: string): Secret {
  const anchor = text.split(/[^a-zA-Z0-9]+/).reduce((longest, run) => (run.length > longest.length ? run : longest));
  return { text, anchor, isOrdinaryWord: SHORT_WORD.test(text) || STOCK_PASSWORD.test(text) };
}

function occurrencesOf(secret: Secret, text: string): Span[] {
  const spans: Span[] = [];
  for (let start = text.indexOf(secret.text); start >= 0; start = text.indexOf(secret.text, start + 1)) {
    spans.push({ start, end: start + secret.text.length });
  }
  return secret.isOrdinaryWord ? spans.filter((span) => standsAsCredential(text, span)) : spans;
}

/** Whether it follows a credential's name, is the password of a URL, or is all of a line. */
function standsAsCredential(text: string, { start, end }: Span): boolean {
  const before = text.slice(Math.max(0, start - CONTEXT_LENGTH), start);
  const after = text.slice(end, end + 1);
  if (/\w/.test(after)) return false;
  if (after === "@" && /[:/]$/.test(before) && URL_USER.test(before)) return true;
  return CREDENTIAL_NAME.test(before) || (/(^|\n)$/.test(before) && /^[\r\n]?$/.test(after));
}

/** Spans that overlap get one mask. */
function replaceSpans(text: string, spans: Span[]): string {
  let masked = "";
  let position = 0;
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    if (start >= position) masked += text.slice(position, start) + MASK;
    position = Math.max(position, end);
  }
  return masked + text.slice(position);
}

/** How much of the start of `value` is the end of `text`. */
function overlapOf(text: string, value: string): number {
  let length = Math.min(value.length, text.length);
  while (!text.endsWith(value.slice(0, length))) length--;
  return length;
}
