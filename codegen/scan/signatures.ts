// Scans the parameters and the result of a function, a method or a constructor.

import { ts } from "ts-morph";
import type { Capability, Docs, Overload, Parameter, TypeRef } from "../../protocol/schema.js";
import { problems, type Diagnostic } from "../diagnostics.js";
import { returnTypeOf, type Typed } from "./annotations.js";
import { promised, resultRef } from "./callbacks.js";
import type { Scan } from "./context.js";
import { mergeOverloads } from "./overloads.js";
import { declaredParameters, type DeclaredParameter } from "./parameters.js";
import { attempt, faultAt, within, type Place } from "./places.js";
import { builtInName } from "./shapes.js";
import { toTypeRef } from "./types.js";
import { withoutUndefined } from "./unions.js";

/** Likely names that JavaScript does not let a parameter have. */
const ESCAPED_WORD = /^(arguments|class|default|enum|function|in|interface|new|package|private|public|static)_$/;

export interface Callable {
  signatures: readonly ts.Signature[];
  place: Place;
  /** The id of the type that it is a member of. */
  owner?: string;
  /** A constructor's result, which needs no scan. */
  returns?: TypeRef;
  /** It is a class's way to be iterated, so its result is a stream whatever kind of iterator it is declared as. */
  iterates?: "iterator" | "asyncIterator";
}

export interface ScannedCall extends Pick<Capability, "parameters" | "returns" | "overloads"> {
  /** The signatures that cross. */
  signatures: ts.Signature[];
  /** From the comment on the first of them. */
  docs: Docs | undefined;
}

/** Gives nothing if no signature can cross. Either way, the member is settled. */
export function scanCall(scan: Scan, callable: Callable): ScannedCall | undefined {
  const { place, owner } = callable;
  const faults: Diagnostic[] = [];
  const scanned = new Map<Overload, ts.Signature>();
  const isHidden = ({ declaration }: ts.Signature) =>
    scan.exportsAll && declaration && scan.tags.isInternal(declaration);
  for (const signature of callable.signatures.filter((one) => !isHidden(one))) {
    const overload = scanSignature(scan, signature, callable, faults);
    if (overload) scanned.set(overload, signature);
  }
  if (scanned.size === 0) {
    if (faults.length > 0) scan.settle(place.node, owner, faults);
    return undefined;
  }
  const merged = mergeOverloads(scan, [...scanned.keys()], place);
  scan.settle(place.node, owner, [], [...faults, ...place.omitted]);
  return { ...merged, signatures: [...scanned.values()], docs: [...scanned.keys()][0]?.docs };
}

function scanSignature(
  scan: Scan,
  signature: ts.Signature,
  callable: Callable,
  faults: Diagnostic[],
): Overload | undefined {
  const { declaration } = signature;
  const isOverload = callable.signatures.length > 1 && declaration !== undefined;
  const place: Place = { ...callable.place, node: isOverload ? declaration : callable.place.node, omitted: [] };
  // A constant's signature is declared with its type, and may have its comment there.
  const comment = scan.tags.commentOf(declaration ?? place.node);
  const descriptions = new Map([...comment.parameters, ...scan.tags.commentOf(place.node).parameters]);
  const before = faults.length;
  const parameters = scanParameters(scan, declaredParameters(scan, signature), descriptions, place, faults);

  const outgoing = { ...place, subject: `The result of ${place.subject}`, isOutgoing: true };
  const returns =
    callable.returns ??
    attempt(outgoing, faults, () =>
      callable.iterates
        ? iteratorRef(scan, signature, callable.iterates === "asyncIterator", outgoing)
        : resultRef(scan, resultOf(scan, signature), outgoing, toTypeRef),
    );
  if (!returns || faults.length > before) return undefined;
  callable.place.omitted.push(...place.omitted);
  return { parameters, returns, docs: comment.docs };
}

function iteratorRef(scan: Scan, signature: ts.Signature, isAsync: boolean, place: Place): TypeRef {
  const { checker } = scan;
  const iterator = returnTypeOf(scan, signature);
  if (builtInName(iterator.type) !== undefined) return toTypeRef(scan, iterator, place);
  // The library has a class of iterator of its own, so the items' type is read from what its `next` gives.
  const next = checker.getApparentType(iterator.type).getProperty("next");
  const step = next && checker.getTypeOfSymbol(next).getCallSignatures()[0]?.getReturnType();
  const awaited = step && checker.getAwaitedType(step);
  const yielded = awaited?.isUnion()
    ? awaited.types.find((one) => builtInName(one) === "IteratorYieldResult")
    : undefined;
  const type = (yielded && checker.getTypeArguments(yielded as ts.TypeReference)[0]) ?? checker.getUnknownType();
  return { kind: "stream", element: toTypeRef(scan, { type }, within(place, "Item")), isAsync };
}

/** The type of a signature's result, awaited. */
export function resultOf(scan: Scan, signature: ts.Signature): Typed {
  const declared = returnTypeOf(scan, signature);
  return promised(scan, declared) ?? declared;
}

/** An optional parameter that cannot cross is left out. So are those after it, which would take its position. */
function scanParameters(
  scan: Scan,
  declared: DeclaredParameter[],
  descriptions: ReadonlyMap<string, string>,
  call: Place,
  faults: Diagnostic[],
): Parameter[] {
  const parameters: Parameter[] = [];
  const placeOf = ({ name, node }: DeclaredParameter) =>
    within(call, name, `Parameter '${name}' of ${call.subject}`, node);
  for (const [index, one] of declared.entries()) {
    const place = placeOf(one);
    // A call that is nothing but its rest parameter would do nothing without it.
    const canOmit = declared.slice(index).every(({ isOptional }) => isOptional) && !(one.isRest && index === 0);
    const type = attempt(place, canOmit ? call.omitted : faults, () => toTypeRef(scan, one.value, place));
    if (type) parameters.push(toParameter(one, type, descriptions.get(one.name)));
    else if (canOmit) {
      call.omitted.push(
        ...declared.slice(index + 1).map((later) => faultAt(placeOf(later), problems.afterOmitted(one.name))),
      );
      break;
    }
  }
  return parameters;
}

function toParameter(declared: DeclaredParameter, type: TypeRef, description: string | undefined): Parameter {
  const name = declared.name.replace(ESCAPED_WORD, "$1");
  if (declared.isRest)
    return { name, type: { kind: "array", element: type }, optional: true, description, isRest: true };
  // A declaration file spells a default before a required parameter as `| undefined`, so that is optional too.
  const present = withoutUndefined(type);
  const optional = present !== type || declared.isOptional;
  return { name, type: present, optional, default: defaultOf(declared.node?.initializer), description };
}

/** A default is shown in SDK docs when it is a plain value rather than code. */
function defaultOf(initializer: ts.Expression | undefined): string | undefined {
  if (!initializer) return undefined;
  if (ts.isStringLiteralLike(initializer)) return JSON.stringify(initializer.text);
  const text = initializer.getText();
  return /^(-?\d[\d._]*|true|false|null|[A-Z]\w*\.\w+)$/.test(text) ? text : undefined;
}
