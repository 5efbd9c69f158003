// Prints elements in LikeC4's language.

import { KINDS, type Element, type Link } from "./elements.js";
import { LikeC4RelationshipKindSyntax, type AspireC4Options } from "./options.js";

export const HEADER = "// Written by polyhost as the app runs. Put your own model and views in other files.";

export function printModel(elements: Element[], options: AspireC4Options): string {
  const byName = new Map(elements.map((element) => [element.name, element]));
  const pathOf = (name: string | undefined): string[] =>
    name === undefined ? [] : [...pathOf(byName.get(name)?.parent), idOf(name)];
  const childrenOf = (name: string | undefined) => elements.filter(({ parent }) => parent === name);
  const printTree = (element: Element): string[] =>
    block(`${idOf(element.name)} = ${element.kind} ${quote(element.name)}`, [
      ...propertiesOf(element),
      ...childrenOf(element.name).flatMap(printTree),
    ]);

  const tops = childrenOf(undefined);
  const arrows = elements.flatMap((element) => arrowsFrom(element, pathOf, options));
  const nested = tops.filter(({ name }) => childrenOf(name).length > 0).map(({ name }) => `${idOf(name)}.**`);
  // In a view's title, a slash would make a folder of what comes before it.
  const title = (options.title ?? "Architecture").replaceAll("/", "\u2215");
  return [
    HEADER,
    ...block("specification", [
      ...KINDS.map((kind) => `element ${kind}`),
      ...block("relationship uses", ["line solid"]),
      ...block("relationship waitsFor", ["line dotted"]),
    ]),
    ...block("model", [...tops.flatMap(printTree), ...arrows]),
    ...block("views", block("view index", [`title ${quote(title)}`, `include ${["*", ...nested].join(", ")}`])),
    "",
  ].join("\n");
}

function propertiesOf({ technology, icon, links, metadata, style }: Element): string[] {
  const facts = metadata.map(([key, value]) => `${key} ${quote(value)}`);
  const opacity = style?.opacity === undefined ? [] : [`opacity ${style.opacity}%`];
  return [
    ...(technology ? [`technology ${quote(technology)}`] : []),
    ...(icon ? [`icon ${icon}`] : []),
    ...links.flatMap(printLink),
    ...(facts.length > 0 ? block("metadata", facts) : []),
    ...(style ? block("style", [`color ${style.color}`, ...opacity]) : []),
  ];
}

/** A URL cannot be quoted, and a login does not belong in a file. */
function printLink({ url, label }: Link): string[] {
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) return [];
  const { origin, pathname, search, hash } = new URL(url);
  return [`link ${origin}${pathname}${search}${hash}${label ? ` ${quote(label)}` : ""}`];
}

/** LikeC4 refuses an arrow between an element and one that it is in. A wait shows only where nothing else does. */
function arrowsFrom(element: Element, pathOf: (name: string) => string[], options: AspireC4Options): string[] {
  const { name, relationships } = element;
  const from = pathOf(name);
  const arrows = relationships.flatMap(({ type, target }) => {
    const to = pathOf(target);
    const isWait = type === "WaitFor";
    const isCovered = isWait && relationships.some((other) => other.target === target && other.type !== type);
    if (isCovered || from.includes(idOf(target)) || to.includes(idOf(name))) return [];
    const kind = isWait ? "waitsFor" : "uses";
    const arrow = options.relationshipKindSyntax === LikeC4RelationshipKindSyntax.Bracket ? `-[${kind}]->` : `.${kind}`;
    const label = isWait ? "waits for" : type === "Reference" ? "uses" : type;
    return [`${from.join(".")} ${arrow} ${to.join(".")} ${quote(label)}`];
  });
  return [...new Set(arrows)];
}

/** Many likely names, such as `model` and `queue`, are words of the language. */
function idOf(name: string): string {
  return `_${name}`;
}

function quote(text: string): string {
  const escaped = text.replace(/["\\]/g, "\\$&").replace(/\r\n|[\r\n\u2028\u2029]/g, "\\n");
  return `"${escaped}"`;
}

function block(head: string, lines: string[]): string[] {
  return [`${head} {`, ...lines.map((line) => `  ${line}`), "}"];
}
