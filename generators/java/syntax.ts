// Java's literals and comments, and the wrapping of long lines. All of it is ASCII, whatever encoding javac assumes.

import type { Docs } from "../../protocol/schema.js";

export const WIDTH = 100;

/** A class file holds at most 65,535 bytes of one string, at up to three for a character. */
const LONGEST_LITERAL = 20_000;

export function literal(text: string): string {
  if (text.length > LONGEST_LITERAL) {
    return `${literal(text.slice(0, LONGEST_LITERAL))}.concat(${literal(text.slice(LONGEST_LITERAL))})`;
  }
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(/[^ -~]/g, escape);
}

/** `head(a, b)tail` on one line, or else with the items on the next, or else with each on its own. */
export function wrapped(head: string, items: readonly string[], tail: string, indentation = 2): string[] {
  const joined = `${items.join(", ")})${tail}`;
  if (items.length === 0 || indentation + head.length + 1 + joined.length <= WIDTH) return [`${head}(${joined}`];
  if (indentation + 4 + joined.length <= WIDTH) return [`${head}(`, `    ${joined}`];
  return [`${head}(`, ...items.map((item, index) => `    ${item}${index < items.length - 1 ? "," : `)${tail}`}`)];
}

/** One call in a chain. */
export type Link = readonly [method: string, ...args: string[]];

/** A statement in a method that is a chain of calls, with one on each line if it is long. */
export function chained(start: string, links: readonly Link[], end = ";"): string[] {
  const line = `${start}${links.map(([method, ...args]) => `.${method}(${args.join(", ")})`).join("")}${end}`;
  if (4 + line.length <= WIDTH) return [line];
  const lines = links.flatMap(([method, ...args], index) =>
    wrapped(`.${method}`, args, index === links.length - 1 ? end : "", 8),
  );
  return [start, ...lines.map((link) => `    ${link}`)];
}

export interface DocumentedParameter {
  name: string;
  description?: string;
}

/** The Javadoc of a declaration, and its annotation if it is deprecated. Only a method has `parameters`. */
export function documentation(docs: Docs, parameters?: readonly DocumentedParameter[]): string[] {
  const texts = [docs.summary, docs.remarks, !parameters && docs.returns ? `Returns: ${docs.returns}` : undefined];
  const paragraphs = texts.flatMap((text) => text?.split(/\n\s*\n/) ?? []).filter((text) => text.trim() !== "");
  const body = paragraphs.flatMap((text, index) =>
    index === 0 ? paragraph(text, "") : ["", ...paragraph(text, "<p>")],
  );
  const tags = [
    ...(parameters ?? []).flatMap(({ name, description }) => blockTag(`@param ${name}`, description)),
    ...blockTag("@return", parameters && docs.returns),
    ...blockTag("@deprecated", docs.deprecated),
  ];
  const lines = body.length > 0 && tags.length > 0 ? [...body, "", ...tags] : [...body, ...tags];
  return [...comment(lines), ...(docs.deprecated === undefined ? [] : ["@Deprecated"])];
}

function comment(lines: readonly string[]): string[] {
  const [only] = lines;
  if (only === undefined) return [];
  if (lines.length === 1 && only.length <= WIDTH - 9) return [`/** ${only} */`];
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}

/** Indented text, lists and fenced code would run together as HTML, so they keep their lines. */
function paragraph(text: string, opening: string): string[] {
  if (!/^(\s{2}|[-*] |\d+\. |```)/m.test(text)) return folded(opening + html(text), "");
  const lines = text.split("\n").filter((line) => !/^```\w*$/.test(line));
  return lines.length === 0 ? [] : ["<pre>", ...lines.map(escapeHtml), "</pre>"];
}

function blockTag(tag: string, text: string | undefined): string[] {
  return text?.trim() ? folded(`${tag} ${html(text)}`, "    ") : [];
}

function folded(text: string, indentation: string): string[] {
  const lines: string[] = [];
  for (const word of text.trim().split(/\s+/)) {
    const last = lines.at(-1);
    if (last === undefined) lines.push(word);
    else if (last.length + word.length < WIDTH - 5) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(indentation + word);
  }
  return lines;
}

function html(text: string): string {
  return text
    .split(/`([^`\n]+)`/)
    .map((part, index) => (index % 2 === 0 ? escapeHtml(part) : code(part)))
    .join("");
}

function code(text: string): string {
  const isPlain = /^[ -~]+$/.test(text) && !/[{}@\\]|\*\//.test(text);
  return isPlain ? `{@code ${text}}` : `<code>${escapeHtml(text)}</code>`;
}

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/** Besides markup: `@` starts a tag, a star and a slash end the comment, and `\u` is an escape even there. */
function escapeHtml(text: string): string {
  return text.replace(
    /[&<>@]|(?<=\*)\/|\\(?=u)|[^\n -~]/gu,
    (character) => ENTITIES[character] ?? `&#${character.codePointAt(0)};`,
  );
}
