// Words a failed call for the client: a code, the call, its target and the cause. Never a stack trace.

import { logOrigin } from "../../platform/log.js";
import { CallError, messageOf, type ErrorCode, type ErrorDetails } from "../../protocol/errors.js";
import type { JsonObject } from "../../protocol/json.js";
import type { Capability } from "../../protocol/schema.js";
import { shortName } from "../../protocol/types.js";
import type { Catalog } from "../session/catalog.js";
import type { Session, Spell } from "../session/session.js";
import { describeThrown, isCallbackFailure, MAX_MESSAGE_LENGTH } from "../values/errors.js";
import { clip, Mismatch } from "../values/mismatch.js";
import { isObject } from "../values/shapes.js";

export function argumentError(error: unknown, parameter: string): unknown {
  if (!(error instanceof Mismatch)) return error;
  const { code, path, message, expected, actual } = error;
  return new CallError(code, `parameter '${parameter}${path}' ${message}.`, { parameter, expected, actual });
}

/** A result of the wrong type is the library's fault, not the caller's. */
export function resultError(error: unknown, what = "result"): unknown {
  if (!(error instanceof Mismatch)) return error;
  const code = error.code === "LIMIT_EXCEEDED" ? error.code : "INTERNAL_ERROR";
  return new CallError(code, `the library's ${what}${clip(error.path)} ${error.message}.`);
}

export function toWireError(
  error: unknown,
  id: string,
  capability: Capability | undefined,
  target: unknown,
  session: Session,
): JsonObject {
  const { catalog, spell = (text: string) => text } = session;
  const { code, details } = classify(error, catalog);
  logOrigin(`The call of ${clip(id)} failed`, error);
  const text = messageOf(error).slice(0, MAX_MESSAGE_LENGTH);
  // A callback's error is in the program's own words.
  const cause = code === "CALLBACK_ERROR" || code === "CAPABILITY_NOT_FOUND" ? text : spell(text);
  const name = capability ? nameOf(capability, spell) : id.slice(id.indexOf("/") + 1);
  // An ordinary library's `toString` gives an object's contents, which may be long or secret, rather than its name.
  const on = catalog.isAllWholeApi ? "" : onTarget(target);
  const message = code === "CAPABILITY_NOT_FOUND" ? cause : `Could not invoke '${clip(name)}'${on}: ${cause}`;
  const thrown = session.isExtended ? describeThrown(error, session) : undefined;
  return { $error: { code, message, capability: clip(id), details, thrown } };
}

function nameOf({ kind, name, staticOf = "" }: Capability, spell: Spell): string {
  return kind === "constructor" ? `new ${shortName(staticOf)}` : spell(`${name}()`).slice(0, -2);
}

const CODES = new Map<string, ErrorCode>([
  ["AbortError", "CANCELLED"],
  ["UsageError", "USAGE_ERROR"],
  ["OperationError", "OPERATION_FAILED"],
]);

/** An error is known by its name, since a library may have its own copy of `polyhost/ats`. */
function classify(error: unknown, catalog: Catalog): { code: ErrorCode; details?: ErrorDetails } {
  if (error instanceof CallError) return error;
  if (isCallbackFailure(error)) return { code: "CALLBACK_ERROR" };
  // Throwing is how an ordinary library reports failure, and a library with an error class of its own meant to throw it.
  const isMeant = catalog.isAllWholeApi || (isObject(error) && catalog.errorTypeOf(error) !== undefined);
  const otherwise = isMeant ? "OPERATION_FAILED" : "INTERNAL_ERROR";
  if (!(error instanceof Error)) return { code: otherwise };
  if (error.name === "ArgumentError" && "parameter" in error && typeof error.parameter === "string") {
    return { code: "INVALID_ARGUMENT", details: { parameter: error.parameter } };
  }
  return { code: CODES.get(error.name) ?? otherwise };
}

/** A library names its objects in messages by giving them a `toString`. */
function onTarget(target: unknown): string {
  try {
    if (typeof target !== "object" || target === null || target.toString === Object.prototype.toString) return "";
    return ` on ${clip((target as { toString(): string }).toString())}`;
  } catch {
    return "";
  }
}
