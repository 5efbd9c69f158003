// Prints the results of the commands that work with a running app.

import { stripVTControlCharacters } from "node:util";
import { paint } from "../process/terminal.js";

export interface FormatOption {
  format: "table" | "json";
}

/** Settles once it has been written. Says whether anyone is still reading. */
export function print(lines: string[]): Promise<boolean> {
  const text = lines.map((line) => `${line}\n`).join("");
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}

export function printJson(value: unknown): Promise<boolean> {
  return print([JSON.stringify(value, null, 2)]);
}

/** Text from an app, such as a variable's value, must not break a row or steer the terminal. */
export function oneLine(text: string): string {
  return stripVTControlCharacters(text).replace(/\p{Cc}+/gu, " ");
}

export function columns(rows: string[][]): string[] {
  const cells = rows.map((row) => row.map(oneLine));
  const widths = cells[0]?.map((_, column) => Math.max(...cells.map((row) => row[column]?.length ?? 0))) ?? [];
  const pad = (cell: string, column: number) => cell.padEnd(widths[column] ?? 0);
  return cells.map((row) => row.map(pad).join("  ").trimEnd());
}

export function table(heading: string[], rows: string[][]): string[] {
  const [first = "", ...rest] = columns([heading, ...rows]);
  return [paint("bold", first, process.stdout), ...rest];
}
