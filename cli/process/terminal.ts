// Results go to stdout and progress to stderr. Colour is for terminals, unless NO_COLOR says otherwise.

import { isLogged } from "../../platform/log.js";

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 };

export type Style = keyof typeof CODES;

export function paint(style: Style, text: string, stream: NodeJS.WriteStream = process.stderr): string {
  return stream.isTTY && !process.env.NO_COLOR ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text;
}

export function progress(message: string): void {
  if (isLogged("information")) process.stderr.write(`${paint("dim", message)}\n`);
}

export function warn(message: string): void {
  if (isLogged("warning")) process.stderr.write(`${paint("yellow", "warning")}: ${message}\n`);
}

export function printError(message: string): void {
  process.stderr.write(`${paint("red", "error")}: ${message}\n`);
}

/** Exits although a library's timers may still be running, but only once all output has been written. */
export async function exit(code: number): Promise<never> {
  const flushed = (stream: NodeJS.WriteStream) => new Promise((resolve) => stream.write("", resolve));
  await Promise.all([flushed(process.stdout), flushed(process.stderr)]);
  process.exit(code);
}
