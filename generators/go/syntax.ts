// Go text, laid out as gofmt would.

import { CodeWriter, external, type OutputFile } from "../../codegen/writer.js";
import { GENERATED_NOTICE } from "../generator.js";

export const NOTICE = `// ${GENERATED_NOTICE}\n`;

/** What a namespace's package calls the main one, whose own name could be that of another import. */
export const ROOT_ALIAS = "sdk";

export class GoFile extends CodeWriter {
  /** @param rootModule For a file in a namespace's package: the path of the SDK's main package. */
  constructor(
    readonly path: string,
    private readonly rootModule?: string,
  ) {
    super("\t");
  }

  /** Gives a name of the SDK's main package as this file has to spell it. */
  own(name: string): string {
    return this.rootModule === undefined ? name : `${ROOT_ALIAS}.${this.use(external(this.rootModule, name))}`;
  }

  /** Records the import, and gives the name with its package. */
  qualified(module: string, name: string): string {
    return `${module.split("/").at(-1)}.${this.use(external(module, name))}`;
  }

  /** Gives no file if nothing has been declared. */
  output(packageName: string, packageComment?: string): OutputFile[] {
    const body = this.toString();
    if (body.trim() === "") return [];
    const modules = this.imports.map(([module]) => `${module === this.rootModule ? `${ROOT_ALIAS} ` : ""}"${module}"`);
    const list = modules.length === 1 ? modules.join("") : `(\n${modules.map((module) => `\t${module}\n`).join("")})`;
    const imports = modules.length === 0 ? "" : `import ${list}\n\n`;
    const about = packageComment === undefined ? "" : `${packageComment}\n`;
    return [{ path: this.path, text: `${NOTICE}\n${about}package ${packageName}\n\n${imports}${body}` }];
  }
}

/** Half a surrogate pair has no UTF-8, so it becomes the replacement character, as it does on the wire. */
export function quote(text: string): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text.replace(/\p{Cs}/gu, "\uFFFD")).replace(/[\p{Cc}\p{Bidi_Control}\uFEFF]/gu, escape);
}

/** A line of a struct, a constant block or a literal: comment lines, and the cells that gofmt puts in columns. */
export interface Row {
  comment: string[];
  cells: string[];
}

/** Past this width, whether gofmt aligns the keys of a literal depends on their neighbours. */
const WIDEST_ALIGNED_CELL = 40;

/** Either in columns, or with an empty line between rows, which ends a column. */
export function writeRows(file: CodeWriter, rows: Row[]): void {
  const widthOf = (cell = "") => Array.from(cell).length;
  const areApart = rows.some(({ comment, cells }) => comment.length > 0 || widthOf(cells[0]) > WIDEST_ALIGNED_CELL);
  const widths = (rows[0]?.cells ?? []).map((_cell, column) =>
    areApart ? 0 : rows.reduce((widest, { cells }) => Math.max(widest, widthOf(cells[column])), 0),
  );
  for (const { comment, cells } of rows) {
    if (areApart) file.blank();
    file.lines(comment);
    const padded = cells.map((cell, column) => cell + " ".repeat(Math.max(0, (widths[column] ?? 0) - widthOf(cell))));
    file.line(padded.join(" ").trimEnd());
  }
}

export function writeStruct(file: CodeWriter, name: string, rows: Row[]): void {
  if (rows.length === 0) file.line(`type ${name} struct{}`);
  else file.block(`type ${name} struct {`, () => writeRows(file, rows));
}

export function writeFunc(file: CodeWriter, comment: string[], head: string, statement: string): void {
  file.blank();
  file.lines(comment);
  file.block(`func ${head} {`, () => file.lines(statement.split("\n")));
}

/** A method that does nothing but make its receiver satisfy an interface. */
export function writeMarker(file: CodeWriter, receiver: string, signature: string): void {
  const head = `func (${receiver}) ${signature}`;
  file.blank();
  // gofmt opens the braces of a function whose head is over 100 bytes, and never closes them.
  file.lines(Buffer.byteLength(head) < 95 ? [`${head} {}`] : [`${head} {`, "}"]);
}
