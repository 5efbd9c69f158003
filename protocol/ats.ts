// `polyhost/ats`: what library authors import. The scanner recognises the three types by their `__ats` brand,
// which is optional so that plain numbers and arrays can be assigned to them.

/** A whole number. The server refuses fractions, and SDKs use their language's integer type. */
export type Int = number & { readonly __ats?: "int" };

/** A length of time in milliseconds. */
export type Duration = number & { readonly __ats?: "duration" };

/** An array that clients read and change in place, where a plain `T[]` would be copied. */
export type List<T> = T[] & { readonly __ats?: "list" };

/** Throw this when the caller passed a bad value. The client gets `INVALID_ARGUMENT` and the parameter's name. */
export class ArgumentError extends Error {
  override readonly name = "ArgumentError";

  constructor(
    readonly parameter: string,
    message: string,
  ) {
    super(message);
  }
}

/**
 * Throw this for any other mistake of the caller's, such as a call that comes too late. The client gets `USAGE_ERROR`.
 * Name calls as your library does: an apphost gets the message with them in its language's spelling.
 */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** Throw this when a correct call could not be carried out, as when a tool fails. The client gets `OPERATION_FAILED`. */
export class OperationError extends Error {
  override readonly name = "OperationError";
}

/**
 * What a client wrote with its SDK's expression helper. A class tagged `@atsExpression` receives one in its
 * static `fromTemplate`. Every object in it is a handle's object or an expression that the class has already made.
 */
export type Template =
  | { readonly kind: "text"; readonly parts: readonly (string | object)[] }
  | {
      readonly kind: "conditional";
      readonly condition: object;
      readonly matchValue: string;
      readonly whenTrue: object;
      readonly whenFalse: object;
    };
