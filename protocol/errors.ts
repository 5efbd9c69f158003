export type ErrorCode =
  | "CAPABILITY_NOT_FOUND"
  | "HANDLE_NOT_FOUND"
  | "INVALID_ARGUMENT"
  | "TYPE_MISMATCH"
  | "ARGUMENT_OUT_OF_RANGE"
  | "CALLBACK_ERROR"
  | "CANCELLED"
  | "LIMIT_EXCEEDED"
  | "USAGE_ERROR"
  | "OPERATION_FAILED"
  | "INTERNAL_ERROR";

export type ErrorDetails = { parameter?: string; expected?: string; actual?: string };

/** A failed capability call. It reaches the client as `{"$error": …}`. */
export class CallError extends Error {
  override readonly name = "CallError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly details?: ErrorDetails,
  ) {
    super(message);
  }
}

export const RpcCode = {
  parseError: -32700,
  invalidRequest: -32600,
  methodNotFound: -32601,
  invalidParams: -32602,
  serverError: -32000,
} as const;

/** A failure of JSON-RPC itself, in either direction. */
export class RpcError extends Error {
  override readonly name = "RpcError";

  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

/** A mistake of whoever ran the command. Its message is all that they are shown. */
export class UserError extends Error {
  override readonly name = "UserError";

  constructor(
    message: string,
    readonly exitCode = 1,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  if (typeof error === "string") return error;
  const { message } = (error ?? {}) as { message?: unknown };
  if (message === "" && error instanceof AggregateError) return messagesOf(error.errors);
  if (typeof message === "string") return message;
  return error instanceof Error ? error.name : "A value that is not an Error was thrown.";
}

/** An `AggregateError` often has no message but those of its errors. */
function messagesOf(errors: unknown[]): string {
  const shown = errors.slice(0, 5).map((error) => (error instanceof AggregateError ? error.name : messageOf(error)));
  const more = errors.length - shown.length;
  return [...shown, ...(more > 0 ? [`and ${more} more`] : [])].join("; ");
}

/** The `code` of a failed system call, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}
