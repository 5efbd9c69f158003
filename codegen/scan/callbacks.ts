// Function types, and the promises that functions return.

import { ts } from "ts-morph";
import type { TypeRef } from "../../protocol/schema.js";
import { problems } from "../diagnostics.js";
import { returnTypeOf, show, typeArgument, typed, unsupported, type Convert, type Typed } from "./annotations.js";
import type { Scan } from "./context.js";
import { isHandleSymbol } from "./handle-types.js";
import { declaredParameters } from "./parameters.js";
import { Unsupported, within, type Place } from "./places.js";
import { isPromise, isPublic, mayBePromise } from "./shapes.js";
import { orUndefined } from "./unions.js";

/** What awaiting a result gives. Nothing if it cannot be a promise. */
export function promised(scan: Scan, value: Typed): Typed | undefined {
  const { checker } = scan;
  const { type, node } = value;
  if (isPromise(type)) return typeArgument(scan, value, 0);
  if (!mayBePromise(scan, type) || (!scan.exportsAll && isHandleSymbol(scan, type.getSymbol()))) return undefined;

  const promise = type.isUnion() ? type.types.find(isPromise) : undefined;
  if (type.isUnion() && promise) {
    // An alias such as `MaybePromise<T>` has no member to read, but has the same argument.
    const written = node && ts.isUnionTypeNode(node) ? node.types.map((member) => typed(scan, member)) : [];
    const result = typeArgument(scan, written.find((member) => member.type === promise) ?? { type: promise, node }, 0);
    if (type.types.every((member) => member === promise || checker.isTypeAssignableTo(member, result.type)))
      return result;
  }
  return { type: checker.getAwaitedType(type) ?? checker.getUnknownType() };
}

/** Converts a result, where having no value is allowed too. */
export function resultRef(scan: Scan, value: Typed, place: Place, convert: Convert): TypeRef {
  const parts = value.type.isUnion() ? value.type.types : [value.type];
  const isVoid = parts.every(({ flags }) => flags & (ts.TypeFlags.Void | ts.TypeFlags.Undefined | ts.TypeFlags.Never));
  return isVoid ? { kind: "void" } : convert(scan, value, within(place, "Result"));
}

/** One signature, with no rest parameter and no properties. */
export function isPlainFunction(type: ts.Type): boolean {
  const [signature, overload] = type.getCallSignatures();
  const hasRest = signature?.declaration !== undefined && ts.hasRestParameter(signature.declaration);
  return !overload && !hasRest && !type.getProperties().some(isPublic);
}

export function callbackRef(scan: Scan, type: ts.Type, place: Place, convert: Convert): TypeRef {
  const [signature, overload] = type.getCallSignatures();
  if (!signature) throw unsupported(scan, type);
  const declared = returnTypeOf(scan, signature);
  // The server cannot wait for a client's function, but a client can wait for the library's.
  const result = promised(scan, declared) ?? (place.isOutgoing ? declared : undefined);
  if (!result) throw new Unsupported(problems.syncCallback(show(scan, type)));
  const written = declaredParameters(scan, signature);
  if (overload || written.some(({ isRest }) => isRest)) {
    throw unsupported(scan, type, "A callback needs one signature, without a rest parameter.");
  }
  const inward = { ...place, isOutgoing: !place.isOutgoing };
  const parameters = written.map(({ name, value, node, isDestructured }, index) => {
    const ref = convert(scan, value, within(inward, name));
    return { name: isDestructured ? `arg${index}` : name, type: node?.questionToken ? orUndefined(ref) : ref };
  });
  return { kind: "callback", parameters, returns: resultRef(scan, result, place, convert) };
}
