// Makes one signature that covers all of a function's overloads, position by position.

import type { Capability, Overload, Parameter, TypeRef } from "../../protocol/schema.js";
import { childTypes, typeSignature, withoutNull } from "../../protocol/types.js";
import { problems } from "../diagnostics.js";
import type { Scan } from "./context.js";
import { faultAt, within, type Place } from "./places.js";
import { merge } from "./unions.js";

type Merged = Pick<Capability, "parameters" | "returns" | "overloads">;

/** An overload that the wire could not tell from an earlier one is left out. */
export function mergeOverloads(scan: Scan, [first, ...others]: Overload[], place: Place): Merged {
  if (!first) throw new Error(`${place.subject} has no signature.`);
  const overloads = [first];
  let merged: Merged = { parameters: first.parameters, returns: first.returns };
  for (const overload of others) {
    if (overloads.some((earlier) => signatureOf(earlier) === signatureOf(overload))) continue;
    const wider = cover(scan, [...overloads, overload], place);
    if (wider) {
      overloads.push(overload);
      merged = { ...wider, overloads };
    } else place.omitted.push(faultAt(place, problems.ambiguousOverload()));
  }
  return merged;
}

function signatureOf({ parameters, returns }: Overload): string {
  const slots = parameters.map(({ type, optional, isRest }) => [typeSignature(type), optional, isRest]);
  return JSON.stringify([slots, typeSignature(returns)]);
}

function cover(scan: Scan, overloads: Overload[], place: Place): Merged | undefined {
  const lists = overloads.map(({ parameters }) => parameters);
  const restAt = Math.min(...lists.map((list) => (list.at(-1)?.isRest ? list.length - 1 : Infinity)));
  const count = Math.min(restAt + 1, Math.max(...lists.map(({ length }) => length)));
  const parameters: Parameter[] = [];
  for (let index = 0; index < count; index++) {
    const isRest = index === restAt;
    const given = lists.flatMap((list) => list.slice(index, isRest ? undefined : index + 1));
    const source = sourceOf(isRest ? given.filter((one) => one.isRest) : given, parameters);
    const type = unite(scan, given.map(itemType), within(place, source.name));
    if (!type) return undefined;
    const { name, description } = source;
    const optional = given.length < lists.length || given.some((one) => one.optional);
    parameters.push(
      isRest
        ? { name, type: { kind: "array", element: type }, optional: true, description, isRest }
        : { name, type, optional, description },
    );
  }
  const returns = uniteResults(
    scan,
    overloads.map((one) => one.returns),
    within(place, "Result"),
  );
  return returns && { parameters, returns };
}

/** The parameter that gives its name to a position: the first whose name no earlier position has. */
function sourceOf(given: Parameter[], earlier: Parameter[]): Pick<Parameter, "name" | "description"> {
  const isFree = (name: string) => !earlier.some((one) => one.name === name);
  const free = given.find(({ name }) => isFree(name));
  if (free) return free;
  let name = given[0]?.name ?? "value";
  while (!isFree(name)) name = `other${name.charAt(0).toUpperCase()}${name.slice(1)}`;
  return { name };
}

function itemType({ type, isRest }: Parameter): TypeRef {
  return isRest && type.kind === "array" ? type.element : type;
}

function uniteResults(scan: Scan, results: TypeRef[], place: Place): TypeRef | undefined {
  const values = results.filter(({ kind }) => kind !== "void");
  if (values.length === 0) return { kind: "void" };
  const type = unite(scan, values, place);
  const isComplete = values.length === results.length || type?.kind === "nullable" || type?.kind === "any";
  return !type || isComplete ? type : { kind: "nullable", inner: type, absent: "undefined" };
}

function unite(scan: Scan, types: TypeRef[], place: Place): TypeRef | undefined {
  const [first] = types;
  if (first && types.every((type) => typeSignature(type) === typeSignature(first))) return first;
  const { type, hasTwins } = merge(scan, types.map(withoutNull), place);
  if (hasTwins || (type.kind === "any" && types.some(needsItsType))) return undefined;
  const absences = types.flatMap((one) => (one.kind === "nullable" ? one.absent : []));
  if (absences.length === 0 || type.kind === "any") return type;
  return { kind: "nullable", inner: type, absent: absences.includes("null") ? "null" : "undefined" };
}

/** Whether a value would not be understood inside `unknown`. */
function needsItsType(type: TypeRef): boolean {
  return ["callback", "stream", "cancellationToken"].includes(type.kind) || childTypes(type).some(needsItsType);
}
