// The marked objects that stand for something other than themselves on the wire. See docs/reference/protocol.md.

import { isJsonObject, type Json, type JsonObject } from "./json.js";

/** What generated SDKs speak. Version 2 added kinds of value, and descriptions of errors. */
export const PROTOCOL_VERSION = 2;
/** Still served, for SDKs that were generated earlier. */
export const FIRST_PROTOCOL_VERSION = 1;

export const SOCKET_VARIABLE = "REMOTE_APP_HOST_SOCKET_PATH";
export const TOKEN_VARIABLE = "ASPIRE_REMOTE_APPHOST_TOKEN";

/** The id of a cancellation token that has already fired, in either direction. */
export const CANCELLED_TOKEN = "cancelled";

/** The capability that calls a function which the library handed out. */
export const INVOKE_FUNCTION = "polyhost/invokeFunction";

/** The capabilities that read and close a stream which the library handed out. */
export const STREAM_NEXT = "polyhost/Stream.next";
export const STREAM_CLOSE = "polyhost/Stream.close";

/** The `$type` of an object whose class the library does not export. A client can only pass it back. */
export const OPAQUE_TYPE = "object";

export const MARKERS: readonly string[] = ["$handle", "$expr", "$as", "$data", "$error"];

export type WireHandle = { $handle: string; $type?: string };
export type WireTagged = { $as: string; value: Json };
export type WireExpression = { $expr: JsonObject };

/** Some items of a stream, in either direction. It is empty only if it is the last. */
export type WireBatch = { items: Json[]; done: boolean };

/** An error that is thrown or passed, in either direction. */
export type WireError = {
  name: string;
  message: string;
  /** The id of its error type. */
  type?: string;
  fields?: JsonObject;
  cause?: Json;
  /** Those of an `AggregateError`. */
  errors?: Json[];
  /** The id under which a client keeps an exception of its own. */
  ref?: string;
};

export function isWireHandle(value: Json): value is WireHandle {
  return isJsonObject(value) && typeof value.$handle === "string";
}

export function isWireTagged(value: Json): value is WireTagged {
  return isJsonObject(value) && typeof value.$as === "string" && value.value !== undefined;
}

export function isWireExpression(value: Json): value is WireExpression {
  return isJsonObject(value) && isJsonObject(value.$expr);
}

function hasMarker(object: JsonObject): boolean {
  return MARKERS.some((marker) => object[marker] !== undefined);
}

/** Wraps data whose keys would otherwise be read as a marker. */
export function escapeData(object: JsonObject): JsonObject {
  return hasMarker(object) ? { $data: object } : object;
}

/** The plain object that a value stands for, or nothing if it is no object or a marked one. */
export function readData(value: Json): JsonObject | undefined {
  if (!isJsonObject(value)) return undefined;
  if (isJsonObject(value.$data)) return value.$data;
  return hasMarker(value) ? undefined : value;
}
