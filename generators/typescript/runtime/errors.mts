import { relative } from "node:path";
import { fileURLToPath } from "node:url";

export interface ErrorData {
  code: string;
  message: string;
  capability?: string;
  details?: { parameter?: string; expected?: string; actual?: string };
}

/** A call failed. `code` is the server's, or `CONNECTION_FAILED` if there is no server to ask. */
export class CapabilityError extends Error {
  override readonly name: string = "CapabilityError";
  readonly code: string;
  readonly capability: string | undefined;
  readonly error: ErrorData;
  /** A copy of what the library threw, if that is not of one of its own error classes. */
  declare readonly thrown?: unknown;

  constructor(error: ErrorData, options?: ErrorOptions) {
    super(error.message, options);
    this.code = error.code;
    this.capability = error.capability;
    this.error = error;
  }
}

/** The base of a library's own error classes. Its message is the library's, which does not name the call. */
export class LibraryError extends CapabilityError {
  constructor(message: string, { cause, ...fields }: ErrorOptions = {}) {
    super({ code: "OPERATION_FAILED", message }, cause === undefined ? undefined : { cause });
    Object.assign(this, { name: new.target.name }, fields);
  }
}

/** An argument cannot be sent. */
export class UsageError extends CapabilityError {
  override readonly name = "UsageError";

  constructor(message: string) {
    super({ code: "INVALID_ARGUMENT", message });
  }
}

const SDK_FOLDER = new URL(".", import.meta.url);
const located = new WeakSet<Error>();

/** Marks an exception of the program's own, which already has the right stack. */
export function keepStack(error: unknown): unknown {
  if (error instanceof Error) located.add(error);
  return error;
}

/**
 * Gives an error the stack of the call that caused it. One passed down a chain keeps that of the call that failed.
 * @param isFunction A function, unlike a method, has a generated frame of its own before the caller's.
 */
export function locate(error: unknown, site: Error, isFunction: boolean): unknown {
  if (!(error instanceof CapabilityError) || located.has(error)) return error;
  const isOurs = (frame: string) => frame.includes(SDK_FOLDER.href) || frame.includes(fileURLToPath(SDK_FOLDER));
  const frames = (site.stack ?? "").split("\n").filter((frame) => /^\s+at /.test(frame) && !isOurs(frame));
  error.stack = [`${error.name}: ${error.message}`, ...frames.slice(isFunction ? 1 : 0)].join("\n");
  located.add(error);
  return error;
}

/** A failed call as one line with the caller's place, and any other error as Node would show it. */
export function describeError(error: unknown): string {
  if (error instanceof AggregateError && error.errors.length > 0) return error.errors.map(describeError).join("\n");
  if (!(error instanceof Error)) return String(error);
  if (!(error instanceof CapabilityError)) return (error.stack ?? error.message).replace(/\n\s+at .*\bnode:.*/g, "");

  const frames = error.stack?.slice(error.name.length + error.message.length) ?? "";
  const [, file, line] = /\n\s+at (?:async )?(?:[^\n(]*\()?([^\n]+):(\d+):\d+\)?/.exec(frames) ?? [];
  const path = file?.startsWith("file:") ? fileURLToPath(file) : file;
  const place = path === undefined ? "" : `${relative(process.cwd(), path)}:${line}: `;
  // Any error that a library throws has this code, and most are the caller's doing.
  return `${place}${error.message}${error.code === "INTERNAL_ERROR" ? "" : ` [${error.code}]`}`;
}
