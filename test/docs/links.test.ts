import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { marked } from "marked";
import { expect, test } from "vitest";
import { REPOSITORY } from "../support/commands.js";
import { filesUnder, read, sourceFiles } from "./sources.js";

const INDEX = "docs/README.md";
const pages = filesUnder(".").filter((path) => path.endsWith(".md") && !path.startsWith("test/"));

interface Outline {
  /** Paths from the repository's root, each with its `#anchor` if it has one. */
  links: string[];
  anchors: Set<string>;
}

const outlines = new Map(pages.map((page) => [page, outlineOf(page)]));

function outlineOf(page: string): Outline {
  const outline: Outline = { links: [], anchors: new Set() };
  void marked.walkTokens(marked.lexer(read(page)), (token) => {
    if (token.type === "heading") outline.anchors.add(anchorOf(token.text, outline.anchors));
    if ((token.type === "link" || token.type === "image") && !/^[a-z]+:/.test(token.href)) {
      outline.links.push(token.href.startsWith("#") ? page + token.href : posix.join(page, "..", token.href));
    }
  });
  return outline;
}

/** As GitHub makes it: a heading that is repeated gets a number. */
function anchorOf(heading: string, taken: Set<string>): string {
  const words = heading.toLowerCase().replace(/\]\([^)]*\)|[^\p{L}\p{N}_ -]/gu, "");
  const plain = words.replaceAll(" ", "-");
  let anchor = plain;
  for (let count = 1; taken.has(anchor); count++) anchor = `${plain}-${count}`;
  return anchor;
}

function isBroken(link: string): boolean {
  const [path = "", anchor] = link.split("#");
  if (anchor) return !outlines.get(path)?.anchors.has(anchor);
  return !existsSync(join(REPOSITORY, path));
}

function linksOf(page: string): string[] {
  return outlines.get(page)?.links ?? [];
}

test("every link leads to a file and a heading that exist", () => {
  const broken = pages.flatMap((page) =>
    linksOf(page)
      .filter(isBroken)
      .map((link) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test("every page that the source names, in a message or a comment, exists", () => {
  const named = sourceFiles().flatMap((file) => {
    const paths = read(file).matchAll(/(?:(?<![\w/])docs\/|MANUAL, ")([\w/-]+\.md(?:#[\w-]+)?)/g);
    return [...paths].map(([, path]) => ({ file, link: `docs/${path}` }));
  });
  expect(named.map(({ file }) => file)).toContain("cli/program/program.ts");
  expect(named.filter(({ link }) => isBroken(link))).toEqual([]);
});

test("the README links to the index, and every page can be reached from that", () => {
  expect(linksOf("README.md")).toContain(INDEX);
  const manual = pages.filter((page) => page.startsWith("docs/"));
  const reached = new Set([INDEX]);
  for (const page of reached) {
    const targets = linksOf(page).map((link) => link.replace(/#.*/, ""));
    for (const target of targets.filter((path) => manual.includes(path))) reached.add(target);
  }
  expect(manual.filter((page) => !reached.has(page))).toEqual([]);
});
