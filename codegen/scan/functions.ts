// Scans what is called or read without a receiver: functions, variables, constructors and static members.

import { ts } from "ts-morph";
import type { Capability, Declaration, HandleType } from "../../protocol/schema.js";
import type { Diagnostic } from "../diagnostics.js";
import { upperFirst } from "../names.js";
import { typeOfSymbol } from "./annotations.js";
import type { Scan } from "./context.js";
import type { Export } from "./exports.js";
import { attempt, type Place } from "./places.js";
import { isOptional, isReadonly } from "./shapes.js";
import { resultOf, scanCall } from "./signatures.js";
import { locationOf } from "./tags.js";
import { toTypeRef } from "./types.js";
import { orUndefined } from "./unions.js";

/** An export, or a property of one. */
export interface Value extends Export {
  node: ts.Declaration;
  /** The class that it is a static member of. */
  owner?: HandleType;
}

export function placeOf({ name, namespace, node, owner }: Value): Place {
  const subject = [...(namespace ?? []), ...(owner ? [owner.name] : []), name].join(".");
  return {
    name: (owner?.name ?? "") + upperFirst(name),
    namespace: owner?.namespace ?? namespace,
    subject,
    node,
    omitted: [],
  };
}

/** A class may have a static and an instance member of one name, so a static's id says which it is. */
function idOf(scan: Scan, { node, namespace = [], owner }: Value, name: string): string {
  const [pinned] = scan.tags.wordsOf(node, "atsId");
  if (pinned !== undefined) return pinned.includes("/") ? pinned : `${scan.source.name}/${pinned}`;
  return owner ? `${owner.id}.static.${name}` : `${scan.source.name}/${[...namespace, name].join(".")}`;
}

function describe(scan: Scan, value: Value): Declaration & Pick<Capability, "id"> {
  const { node, name, namespace } = value;
  return { id: idOf(scan, value, name), ...scan.tags.describeWithAliases(node, name), namespace };
}

/** In a tagged library, a handle as first parameter makes a function a method of that type. */
export function scanFunction(scan: Scan, value: Value): void {
  const { symbol, node, key, path, owner } = value;
  const signatures = scan.checker.getNonNullableType(scan.checker.getTypeOfSymbol(symbol)).getCallSignatures();
  const call = scanCall(scan, { signatures, place: placeOf(value), owner: owner?.id });
  if (!call) {
    scan.tags.dismiss(node);
    return;
  }

  const [first, ...rest] = call.parameters;
  const canExtend = !scan.exportsAll && !owner && !value.namespace && !call.overloads;
  const type =
    canExtend && first?.type.kind === "handle" && !first.optional && !scan.foreignHandles.has(first.type.id)
      ? first.type.id
      : undefined;
  const target =
    first && type !== undefined ? { name: scan.tags.wordsOf(node, "atsTarget")[0] ?? first.name, type } : undefined;
  const described = describe(scan, value);
  const capability: Capability = {
    ...described,
    docs: described.docs ?? call.docs,
    kind: "function",
    member: key,
    path,
    staticOf: owner?.id,
    target,
    parameters: target ? rest : call.parameters,
    returns: call.returns,
    overloads: call.overloads,
    isFluent: (target && call.signatures.every((one) => returnsFirstArgument(scan, one))) || undefined,
    isCheckpoint: scan.tags.has(node, "atsCheckpoint") || undefined,
  };
  if (canBeEntry(capability) && scan.tags.has(node, "atsEntry")) capability.isEntry = true;
  scan.capabilities.push(capability);
}

function returnsFirstArgument(scan: Scan, signature: ts.Signature): boolean {
  const [first] = signature.parameters;
  const { type } = resultOf(scan, signature);
  return first !== undefined && type.isTypeParameter() && type === scan.checker.getTypeOfSymbol(first);
}

function canBeEntry({ target, staticOf, parameters, returns }: Capability): boolean {
  const [options, extra] = parameters;
  if (target || staticOf !== undefined || extra || returns.kind !== "handle") return false;
  if (!options) return true;
  const members = options.type.kind === "union" ? options.type.members : [options.type];
  return options.optional && members.filter((member) => member.kind === "dto").length === 1;
}

/** A variable or a static property, which is read from the running library. Only a static one can be set. */
export function scanVariable(scan: Scan, value: Value): void {
  const { symbol, node, key, path, owner } = value;
  const place = placeOf(value);
  const faults: Diagnostic[] = [];
  const typeAt = (isOutgoing: boolean, into: Diagnostic[]) =>
    attempt(place, into, () => {
      const type = toTypeRef(scan, typeOfSymbol(scan, symbol), { ...place, isOutgoing });
      return isOptional(symbol) ? orUndefined(type) : type;
    });
  const returns = typeAt(true, faults);
  const isWritable = owner !== undefined && !isReadonly(symbol) && !ts.isVariableDeclaration(node);
  const taken = returns && isWritable ? typeAt(false, place.omitted) : undefined;
  scan.settle(node, owner?.id, faults, place.omitted);
  const described = describe(scan, value);
  if (!returns) return;

  const isConstant = (isReadonly(symbol) && !(symbol.flags & ts.SymbolFlags.Accessor)) || undefined;
  const getter: Capability = {
    ...described,
    kind: "getter",
    member: key,
    path,
    staticOf: owner?.id,
    parameters: [],
    returns,
  };
  scan.capabilities.push({ ...getter, isConstant });
  if (!taken) return;
  const parameters = [{ name: "value", type: taken, optional: false }];
  scan.capabilities.push({ ...getter, id: `${getter.id}.set`, kind: "setter", parameters, returns: { kind: "void" } });
}

/** @param value The export that is the class. */
export function scanConstructor(
  scan: Scan,
  value: Export,
  handle: HandleType,
  signatures: ts.Signature[],
  node: ts.Node,
): void {
  const place: Place = {
    name: handle.name,
    namespace: handle.namespace,
    subject: `new ${handle.name}`,
    node,
    omitted: [],
  };
  const call = scanCall(scan, { signatures, place, owner: handle.id, returns: { kind: "handle", id: handle.id } });
  if (!call) return;
  const isOwnNode = !ts.isClassLike(node) && !ts.isVariableDeclaration(node);
  scan.capabilities.push({
    id: `${handle.id}.constructor`,
    name: "new",
    docs: isOwnNode ? scan.tags.commentOf(node).docs : undefined,
    location: locationOf(node),
    kind: "constructor",
    member: value.key,
    path: value.path,
    staticOf: handle.id,
    parameters: call.parameters,
    returns: call.returns,
    overloads: call.overloads,
  });
}
