// Reads the `@ats…` tags of declarations, and afterwards reports every tag that nothing used.

import { ts } from "ts-morph";
import { LANGUAGES, type Alias, type Declaration, type Language, type SourceLocation } from "../../protocol/schema.js";
import { problems, type Problem } from "../diagnostics.js";
import { NO_COMMENT, parseComment, type Comment, type Tag } from "./comments.js";

const isLanguage = (word: string | undefined): word is Language => LANGUAGES.some((language) => language === word);
const noWords = (words: string[]) => words.length === 0;
const nameWords = ([first, name, extra]: string[]) =>
  name === undefined ? first !== undefined : isLanguage(first) && /^[A-Za-z_]\w*$/.test(name) && extra === undefined;
// Java has no functions, so an alias of one may name the class to put it in.
const aliasWords = (words: string[]) => nameWords(words) || /^java [A-Za-z_]\w*\.[A-Za-z_]\w*$/.test(words.join(" "));
const exposeWords = (words: string[]) =>
  words.length > 0 && words.every((word) => ["properties", "methods", "constructors", "statics"].includes(word));

/** Each tag: the words that it takes, how it is written and where it belongs. */
const RULES = new Map<string, { accepts(words: string[]): boolean; usage?: string; place: string }>([
  [
    "ats",
    {
      accepts: noWords,
      place: "an exported declaration, or a public member of a tagged type or an abstract class",
    },
  ],
  [
    "atsExpose",
    {
      accepts: exposeWords,
      usage: "properties methods constructors statics",
      place: "a class or interface tagged @ats",
    },
  ],
  ["atsIgnore", { accepts: noWords, place: "a handle type, or a member of a type that clients see" }],
  ["atsId", { accepts: (words) => words.length === 1, usage: "<id>", place: "a type, function or member" }],
  [
    "atsTarget",
    {
      accepts: (words) => /^[A-Za-z_]\w*$/.test(words.join(" ")),
      usage: "<name>",
      place: "a function whose first parameter is a handle",
    },
  ],
  ["atsName", { accepts: nameWords, usage: "[language] <name>", place: "something that clients see" }],
  [
    "atsAlias",
    { accepts: aliasWords, usage: "[language] <name>", place: "a handle type, function, method or property" },
  ],
  ["atsExpression", { accepts: noWords, place: "a class tagged @ats that has a static fromTemplate" }],
  ["atsEntry", { accepts: noWords, place: "a function that returns a handle and takes one optional DTO at most" }],
  ["atsCheckpoint", { accepts: noWords, place: "a function or method tagged @ats" }],
]);

const MEMBER_TAGS = new Set(["ats", "atsName", "atsAlias", "atsCheckpoint"]);

/** The abstract class of which a node is a public instance member. */
function abstractClassOf(node: ts.Node): ts.ClassDeclaration | undefined {
  const isParameter = ts.isParameterPropertyDeclaration(node, node.parent);
  if (!isParameter && (!ts.isClassElement(node) || ts.isConstructorDeclaration(node))) return undefined;
  const owner = isParameter ? node.parent.parent : node.parent;
  const hidden = ts.ModifierFlags.NonPublicAccessibilityModifier | ts.ModifierFlags.Static;
  if (!ts.isClassDeclaration(owner) || ts.getCombinedModifierFlags(node) & hidden) return undefined;
  return ts.getCombinedModifierFlags(owner) & ts.ModifierFlags.Abstract ? owner : undefined;
}

type Report = (problem: Problem, node: ts.Node) => void;

/** The compiler's own list leaves out a comment that shares its line with earlier code, as in `{ /** … *\/ a: 1 }`. */
function commentsBefore({ pos }: ts.Node, { text }: ts.SourceFile): ts.CommentRange[] {
  const sameLine = pos === 0 ? undefined : ts.getTrailingCommentRanges(text, pos);
  return [...(sameLine ?? []), ...(ts.getLeadingCommentRanges(text, pos) ?? [])];
}

/** The last doc comment before a node, unless it only ends the line of the code before. */
function docCommentOf(node: ts.Node, file: ts.SourceFile): ts.CommentRange | undefined {
  const { text } = file;
  const range = commentsBefore(node, file).findLast(({ pos }) => text.startsWith("/**", pos));
  if (!range || node.pos === 0 || text.slice(node.pos, range.pos).includes("\n")) return range;
  const endsItsLine =
    !text.slice(range.pos, range.end).includes("\n") && /^[ \t]*\r?\n/.test(text.slice(range.end, range.end + 80));
  return endsItsLine ? undefined : range;
}

export function locationOf(node: ts.Node): SourceLocation {
  const file = node.getSourceFile();
  const name = (node as { name?: ts.Node }).name;
  const { line, character } = file.getLineAndCharacterOfPosition((name ?? node).getStart(file));
  return { file: file.fileName, line: line + 1, column: character + 1 };
}

export class Tags {
  readonly #byPlace = new Map<string, Comment>();
  readonly #byNode = new Map<ts.Node, Comment>();
  readonly #byFile = new Map<ts.SourceFile, Tag[]>();
  readonly #used = new Set<Tag>();

  commentOf(node: ts.Node): Comment {
    let comment = this.#byNode.get(node);
    if (!comment) {
      const file = node.getSourceFile();
      const variable = ts.isBindingElement(node) ? ts.walkUpBindingElementsAndPatterns(node) : node;
      const holder = ts.isVariableDeclaration(variable) ? variable.parent.parent : node;
      const range = ts.isSourceFile(holder) ? undefined : docCommentOf(holder, file);
      comment = range ? this.#parse(file, range) : NO_COMMENT;
      this.#byNode.set(node, comment);
    }
    return comment;
  }

  /** Whether the tag is there, without counting that as using it. */
  peek(node: ts.Node, name: string): boolean {
    return this.commentOf(node).tags.some((tag) => tag.name === name);
  }

  isInternal(node: ts.Node): boolean {
    return this.commentOf(node).isInternal === true;
  }

  /** Whether each of a symbol's declarations is marked as internal, or one is to be ignored. */
  hides({ declarations = [] }: ts.Symbol): boolean {
    if (declarations.some((node) => this.peek(node, "atsIgnore"))) return true;
    const isInternal = (node: ts.Node) => this.isInternal(node);
    // Overloads are hidden one by one. An accessor's comment is usually on only one of the pair.
    const signatures = declarations.filter((node) => ts.isFunctionLike(node) && !ts.isAccessor(node));
    const visible = signatures.length > 1 ? signatures.filter((node) => !("body" in node && node.body)) : signatures;
    return visible.length > 0 ? visible.every(isInternal) : declarations.slice(0, 2).some(isInternal);
  }

  has(node: ts.Node, name: string): boolean {
    return this.#take(node, name).length > 0;
  }

  wordsOf(node: ts.Node, name: string): string[] {
    return this.#take(node, name).flatMap((tag) => tag.words);
  }

  /** Counts all of a node's tags as used, once a fault of the node itself has been reported. */
  dismiss(node: ts.Node): void {
    for (const tag of this.commentOf(node).tags) this.#used.add(tag);
  }

  /** What every kind of declaration has: names, docs and a place. */
  describe(node: ts.Node, name: string): Declaration {
    const declaration: Declaration = { name, docs: this.commentOf(node).docs, location: locationOf(node) };
    for (const [first = "", second] of this.#take(node, "atsName").map((tag) => tag.words)) {
      if (second === undefined) declaration.name = first;
      else declaration.names = { ...declaration.names, [first]: second };
    }
    return declaration;
  }

  /** Like `describe`, for the kinds of declaration that can have further names. */
  describeWithAliases(node: ts.Node, name: string): Declaration {
    const aliases = this.aliasesOf(node);
    return aliases ? { ...this.describe(node, name), aliases } : this.describe(node, name);
  }

  aliasesOf(node: ts.Node): Alias[] | undefined {
    const aliases = this.#take(node, "atsAlias").map(({ words: [first = "", second] }) =>
      isLanguage(first) && second !== undefined ? { name: second, language: first } : { name: first },
    );
    return aliases.length > 0 ? aliases : undefined;
  }

  reportUnused(file: ts.SourceFile, report: Report): void {
    if (!file.text.includes("@ats") || this.#usesEveryTagIn(file)) return;
    let lastPosition = -1;
    const visit = (node: ts.Node): void => {
      // A node starts where its first child does, and the comment is the outermost one's.
      const ranges = node.pos === lastPosition ? [] : commentsBefore(node, file);
      lastPosition = node.pos;
      for (const problem of ranges.flatMap((range) => this.#problemsIn(file, range, node))) {
        report(problem, ts.isVariableStatement(node) ? first(node) : node);
      }
      ts.forEachChild(node, visit);
    };
    ts.forEachChild(file, visit);
  }

  /** Spares the walk over every node of a file in which nothing is amiss. */
  #usesEveryTagIn(file: ts.SourceFile): boolean {
    const tags = this.#byFile.get(file) ?? [];
    return tags.length === file.text.split("@ats").length - 1 && tags.every((tag) => this.#used.has(tag));
  }

  #problemsIn(file: ts.SourceFile, range: ts.CommentRange, node: ts.Node): Problem[] {
    const text = file.text.slice(range.pos, range.end);
    if (/^\/[/*]\s*@ats\b/.test(text))
      return [problems.misplacedTag("ats", "Tags go in a doc comment, which starts with /**.")];
    if (!text.startsWith("/**")) return [];
    const unused = this.#parse(file, range).tags.filter(
      (tag) => !this.#used.has(tag) && !this.#isLeftForSubtypes(tag, node),
    );
    if (unused.length === 0 || docCommentOf(node, file)?.pos === range.pos)
      return unused.map((tag) => unusedTagProblem(tag, node));
    return unused.map(({ name }) =>
      problems.misplacedTag(name, "Put it in the last doc comment before the declaration."),
    );
  }

  /** An untagged abstract class gives its tagged members to the types that extend it, which may be another library's. */
  #isLeftForSubtypes({ name, words }: Tag, node: ts.Node): boolean {
    const base = abstractClassOf(node);
    if (!base || this.peek(base, "ats") || !this.peek(node, "ats")) return false;
    return MEMBER_TAGS.has(name) && RULES.get(name)?.accepts(words) === true;
  }

  #take(node: ts.Node, name: string): Tag[] {
    const all = this.commentOf(node).tags;
    if (all.length === 0) return all;
    const tags = all.filter((tag) => tag.name === name && RULES.get(name)?.accepts(tag.words));
    for (const tag of tags) this.#used.add(tag);
    return tags;
  }

  #parse(file: ts.SourceFile, { pos, end }: ts.CommentRange): Comment {
    const place = `${pos} ${file.fileName}`;
    let comment = this.#byPlace.get(place);
    if (!comment) {
      this.#byPlace.set(place, (comment = parseComment(file.text.slice(pos, end))));
      if (!this.#byFile.has(file)) this.#byFile.set(file, []);
      this.#byFile.get(file)?.push(...comment.tags);
    }
    return comment;
  }
}

function first(statement: ts.VariableStatement): ts.Node {
  return statement.declarationList.declarations[0] ?? statement;
}

function unusedTagProblem(tag: Tag, node: ts.Node): Problem {
  const rule = RULES.get(tag.name);
  if (!rule) return problems.badTag(tag.name, `one of @${[...RULES.keys()].join(", @")}`);
  if (!rule.accepts(tag.words)) return problems.badTag(tag.name, `@${tag.name} ${rule.usage ?? "alone"}`);
  const name = tag.name === "ats" ? exportableName(node) : undefined;
  return name ? problems.notExported(name) : problems.misplacedTag(tag.name, `It belongs on ${rule.place}.`);
}

/** The name of a declaration that lacks nothing but an export. */
function exportableName(node: ts.Node): string | undefined {
  if (!ts.isSourceFile(node.parent)) return undefined;
  if (ts.isVariableStatement(node)) {
    const isConstant = (node.declarationList.flags & ts.NodeFlags.Const) !== 0;
    return isConstant ? node.declarationList.declarations[0]?.name.getText() : undefined;
  }
  const isExportable = ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node);
  return isExportable ? node.name?.text : undefined;
}
