// Parses the text of a JSDoc comment. The compiler's own parser takes every `@word` for a tag and loses the prose.

import type { Docs } from "../../protocol/schema.js";

export interface Tag {
  name: string;
  words: string[];
}

export interface Comment {
  /** The `@ats…` tags. */
  tags: Tag[];
  docs?: Docs;
  /** It says `@internal` or `@private`. */
  isInternal?: boolean;
  parameters: ReadonlyMap<string, string>;
}

export const NO_COMMENT: Comment = { tags: [], parameters: new Map() };

// Code spans come first, so that a tag inside one stays text.
const TAG = /```[^]*?```|`[^`\n]*`|(?<=^|\s)@(ats(?:[A-Z]\w*)?|param|returns?|deprecated|remarks|example)(?=\s|$)/g;
const LINK = /\{@link(?:code|plain)?\s+([^\s|}]+)\s*\|?\s*([^}]*)\}/g;
const INTERNAL = /[\s*]@(internal|private)(?![\w-])/;
const TAGS_WITH_WORDS = new Set(["atsId", "atsTarget", "atsName", "atsAlias", "atsExpose"]);

export function parseComment(raw: string): Comment {
  const tags: Tag[] = [];
  const parameters = new Map<string, string>();
  const docs: Docs = {};
  const prose: string[] = [];
  const remarks: string[] = [];

  for (const { name, text } of splitAtTags(commentText(raw))) {
    if (name.startsWith("ats")) {
      const [line = "", ...rest] = TAGS_WITH_WORDS.has(name) ? text.split("\n") : ["", text];
      tags.push({ name, words: line.split(/[\s,]+/).filter(Boolean) });
      prose.push(rest.join("\n"));
    } else if (name === "param") {
      const [, parameter, description] = /^\s*(?:\{[^}]*\}\s*)?\[?([^\s\]=]+)\S*\s*(?:- )?([^]*)$/.exec(text) ?? [];
      if (parameter && description) parameters.set(parameter, unindent(description));
    } else if (name === "deprecated") docs.deprecated = unindent(text);
    else if (name.startsWith("return")) docs.returns = unindent(text);
    else if (name === "example") remarks.push(`Example:\n\n${text.trim()}`);
    else (name === "remarks" ? remarks : prose).push(text);
  }

  const [summary, ...paragraphs] = joinParagraphs(prose).split("\n\n");
  if (summary) docs.summary = summary;
  const details = joinParagraphs([...paragraphs, ...remarks.map((text) => text.trim())]);
  if (details) docs.remarks = details;
  return { tags, parameters, isInternal: INTERNAL.test(raw), docs: Object.keys(docs).length > 0 ? docs : undefined };
}

function commentText(raw: string): string {
  const lines = raw.slice(3, -2).split(/\r\n|[\n\r\u2028\u2029]/);
  return lines
    .map((line, index) => (index === 0 ? line : line.replace(/^\s*\* ?/, "")).trimEnd())
    .join("\n")
    .replace(LINK, (_link, target: string, label: string) => (label ? `${label} (${target})` : `\`${target}\``));
}

function splitAtTags(text: string): { name: string; text: string }[] {
  const sections = [];
  let name = "";
  let start = 0;
  for (const match of text.matchAll(TAG)) {
    if (match[1] === undefined) continue;
    sections.push({ name, text: text.slice(start, match.index) });
    name = match[1];
    start = match.index + match[0].length;
  }
  return [...sections, { name, text: text.slice(start) }];
}

function unindent(text: string): string {
  return text.trim().replace(/\n[ \t]+/g, "\n");
}

function joinParagraphs(texts: string[]): string {
  return texts
    .filter((text) => text.trim() !== "")
    .map((text) => text.trimEnd())
    .join("\n\n")
    .trim();
}
