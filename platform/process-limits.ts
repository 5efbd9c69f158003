// What the system will not give a process. Messages name a variable or an argument, never its value: it may be a secret.

import type { Variables } from "./processes.js";

/** Linux's limit for one argument, or for one variable with its name. */
const MOST_BYTES_EACH = 128 * 1024;
/** Linux's limit for all of them together: a quarter of the usual stack. */
const MOST_BYTES_IN_ALL = 2 * 1024 * 1024;
const TOTAL_LIMITS: Partial<Record<NodeJS.Platform, string>> = {
  linux: "usually 2 MiB",
  darwin: "1 MiB",
  win32: "32,767 characters of arguments",
};
const REMEDY = "Put it in a file, and pass the file's path.";

interface Input {
  label: string;
  text: string;
  /** With the NUL that ends it. */
  bytes: number;
}

function inputsOf(args: readonly string[], env: Variables): Input[] {
  const input = (label: string, text: string) => ({ label, text, bytes: Buffer.byteLength(text) + 1 });
  const variables = Object.entries(env).filter(([, value]) => value !== undefined);
  return [
    ...args.map((arg, index) => input(`argument ${index + 1}`, arg)),
    ...variables.map(([name, value]) => input(`variable ${name.replaceAll("\0", "\\0")}`, `${name}=${value}`)),
  ];
}

/** Node's own message for this would quote the value. */
export function checkNoNul(args: readonly string[], env: Variables): void {
  const culprit = inputsOf(args, env).find(({ text }) => text.includes("\0"));
  if (culprit) throw new Error(`Its ${culprit.label} holds a NUL character, which no process can be given.`);
}

/**
 * An engine may take what the container's process then cannot be started with, so this is checked beforehand.
 * @param hasOwnStack Whether the size of its stack is set, and with it the limit for the total.
 */
export function checkFitsContainer(args: readonly string[], env: Variables, hasOwnStack: boolean): void {
  checkNoNul(args, env);
  const inputs = inputsOf(args, env);
  const isTooMuch = !hasOwnStack && totalOf(inputs) > MOST_BYTES_IN_ALL;
  if (isTooMuch || inputs.some(({ bytes }) => bytes > MOST_BYTES_EACH)) throw new Error(excessOf(inputs, "linux"));
}

/** Gives an error that names the cause if `error` is the system's refusal of too much input, and otherwise `error`. */
export function explainRefusal(error: unknown, args: readonly string[], env: Variables): unknown {
  const { code } = error as NodeJS.ErrnoException;
  const isTooLong = code === "E2BIG" || (code === "ENAMETOOLONG" && process.platform === "win32");
  return isTooLong ? new Error(excessOf(inputsOf(args, env), process.platform)) : error;
}

function excessOf(inputs: Input[], platform: NodeJS.Platform): string {
  const { label, bytes } = inputs.reduce((largest, input) => (input.bytes > largest.bytes ? input : largest));
  if (platform === "linux" && bytes > MOST_BYTES_EACH) {
    const limit = `${count(MOST_BYTES_EACH)} (128 KiB)`;
    return `Its ${label} takes ${count(bytes)} bytes, and the system's limit for one is ${limit}. ${REMEDY}`;
  }
  const limit = TOTAL_LIMITS[platform] ?? "see 'getconf ARG_MAX'";
  return (
    `Its arguments and variables take ${count(totalOf(inputs))} bytes together, which is over the system's limit ` +
    `(${limit}). The largest is ${label}, with ${count(bytes)}. ${REMEDY}`
  );
}

function totalOf(inputs: Input[]): number {
  return inputs.reduce((total, { bytes }) => total + bytes, 0);
}

function count(bytes: number): string {
  return bytes.toLocaleString("en-US");
}
