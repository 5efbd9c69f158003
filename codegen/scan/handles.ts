// Scans the parents and the instance members of a handle type.

import { ts } from "ts-morph";
import type { Capability, HandleType, MethodRole } from "../../protocol/schema.js";
import { shortName } from "../../protocol/types.js";
import { problems, type Diagnostic } from "../diagnostics.js";
import { upperFirst } from "../names.js";
import { typeOfSymbol } from "./annotations.js";
import type { FoundHandle, Scan } from "./context.js";
import { ancestorsOf, handleRef, parentsOf, taggedDeclarationOf } from "./handle-types.js";
import { attempt, type Place } from "./places.js";
import { isFunction, isOptional, isPublic, isReadonly, isSymbolKeyed } from "./shapes.js";
import { resultOf, scanCall } from "./signatures.js";
import { toTypeRef } from "./types.js";
import { orUndefined } from "./unions.js";

/** Each with the one that does the same job, and gives way to it. */
const SYMBOL_ROLES = new Map<string, { role: MethodRole; rival?: string }>([
  ["dispose", { role: "dispose", rival: "asyncDispose" }],
  ["asyncDispose", { role: "asyncDispose" }],
  ["iterator", { role: "iterator" }],
  ["asyncIterator", { role: "asyncIterator", rival: "iterator" }],
]);

export function scanHandle(scan: Scan, found: FoundHandle): void {
  const { tags } = scan;
  const { handle, type, declaration } = found;
  const symbol = type.isClassOrInterface() ? type.symbol : undefined;
  const isForeign = scan.isForeign(declaration);
  // Another package's class is opaque in a tagged library. Otherwise it has members, but not so those that they reach.
  if (isForeign && (!scan.exportsAll || found.distance > 1)) return;
  scan.distance = found.distance;
  if (symbol?.exports?.has(ts.escapeLeadingUnderscores("fromTemplate")) && tags.has(declaration, "atsExpression")) {
    handle.isExpression = true;
  }
  const ancestors = symbol ? scanParents(scan, found, symbol) : [];

  const ignoresAll = symbol !== undefined && tags.has(declaration, "atsIgnore");
  if (
    scan.exportsAll &&
    isFunction(type) &&
    !ignoresAll &&
    !ancestors.some((one) => isFunction(instanceOf(scan, one)))
  ) {
    scanCallRole(scan, found);
  }
  for (const member of inOrderOfClaim(scan, type.getProperties())) {
    if (ignoresAll) member.declarations?.forEach((node) => tags.dismiss(node));
    else scanMember(scan, found, member, ancestors);
  }
  scan.distance = 0;
}

function instanceOf(scan: Scan, symbol: ts.Symbol): ts.Type {
  return scan.checker.getDeclaredTypeOfSymbol(symbol);
}

/** Where `parse` and `_parse` would share a name in an SDK, the one that comes first keeps it. */
function inOrderOfClaim(scan: Scan, members: ts.Symbol[]): ts.Symbol[] {
  const isMarked = ({ name }: ts.Symbol) => Number(!/^\p{L}/u.test(name));
  return scan.exportsAll ? members.toSorted((a, b) => isMarked(a) - isMarked(b)) : members;
}

/** Gives the ancestors that it inherits members from. */
function scanParents(scan: Scan, { handle, declaration, distance }: FoundHandle, symbol: ts.Symbol): ts.Symbol[] {
  const place: Place = { name: handle.name, subject: handle.name, node: declaration, omitted: [] };
  const ancestors = new Set<ts.Symbol>();
  // Inherited members are as near as the type's own.
  scan.distance = Math.max(distance - 1, 0);
  for (const parent of parentsOf(scan, symbol)) {
    const id = attempt(place, scan.exportsAll ? [] : scan.diagnostics, () => handleRef(scan, parent))?.id;
    if (id === undefined) continue;
    if (!(parent.flags & ts.SymbolFlags.Class)) handle.interfaces.push(id);
    else if (!handle.isInterface && handle.base === undefined) handle.base = id;
    else if (scan.exportsAll) continue;
    else {
      const what = `'${handle.name}', which uses the class '${parent.name}' as an interface,`;
      scan.report(problems.unsupportedSignature(what, "Declare an interface that both implement."), declaration);
    }
    for (const ancestor of [parent, ...ancestorsOf(scan, parent)]) ancestors.add(ancestor);
  }
  scan.distance = distance;
  return [...ancestors];
}

function scanMember(scan: Scan, found: FoundHandle, member: ts.Symbol, ancestors: ts.Symbol[]): void {
  const node = exportedNodeOf(scan, found.declaration, member);
  if (!node || ancestors.some((ancestor) => declares(ancestor, node))) return;

  const inherited = ancestors.map((ancestor) => ({ ancestor, member: exportedMember(scan, ancestor, member) }));
  if (inherited.some((one) => one.member?.declarations?.includes(node))) return;
  const isTagged = (member.declarations ?? []).filter((one) => scan.tags.has(one, "ats")).length > 0;
  const overridden = inherited.find((one) => one.member);
  if (overridden?.member && !scan.tags.peek(node, "atsName")) {
    if (!(isTagged || scan.exportsAll) || !takesMore(scan, member, overridden.member)) return;
    // Under --all it is a member of its own, which the plan names as each language allows.
    if (!scan.exportsAll) {
      scan.report(problems.changedOverride(`${found.handle.name}.${member.name}`, overridden.ancestor.name), node);
      return;
    }
  }

  const isHeldFunction = scan.exportsAll && isOnlyCalled(scan.checker.getTypeOfSymbol(member));
  if (member.flags & ts.SymbolFlags.Method || isHeldFunction) scanMethod(scan, found, member, node);
  else if (!isSymbolKeyed(member)) scanProperty(scan, found, member, node);
}

function isOnlyCalled(type: ts.Type): boolean {
  return isFunction(type) && !type.getProperties().some(isPublic);
}

function declares(type: ts.Symbol, member: ts.Declaration): boolean {
  const container = ts.findAncestor(member, (node) => ts.isClassLike(node) || ts.isInterfaceDeclaration(node));
  return type.declarations?.some((declaration) => declaration === container) ?? false;
}

/** An ancestor's member of the same name, if the ancestor exports it. */
function exportedMember(scan: Scan, ancestor: ts.Symbol, { name, escapedName }: ts.Symbol): ts.Symbol | undefined {
  const owner = taggedDeclarationOf(scan, ancestor) ?? ancestor.declarations?.[0];
  const type = instanceOf(scan, ancestor);
  const member = name.startsWith("__")
    ? type.getProperties().find((one) => one.escapedName === escapedName)
    : type.getProperty(name);
  return owner && member && !scan.tags.peek(owner, "atsIgnore") && exportedNodeOf(scan, owner, member)
    ? member
    : undefined;
}

/** Whether an override has parameters that callers cannot give through the member that it overrides. */
function takesMore(scan: Scan, override: ts.Symbol, overridden: ts.Symbol): boolean {
  const longest = (member: ts.Symbol) =>
    Math.max(
      0,
      ...scan.checker
        .getTypeOfSymbol(member)
        .getCallSignatures()
        .map(({ parameters }) => parameters.length),
    );
  return longest(override) > longest(overridden);
}

/** The declaration to export a member by, if it is tagged or its type exposes it. */
function exportedNodeOf(scan: Scan, owner: ts.Node, member: ts.Symbol): ts.Declaration | undefined {
  const nodes = member.declarations ?? [];
  const [first] = nodes;
  if (!isPublic(member) || (isSymbolKeyed(member) && !SYMBOL_ROLES.has(symbolNameOf(member)))) return undefined;
  if (nodes.some((node) => scan.tags.has(node, "atsIgnore"))) return undefined;
  if (scan.exportsAll) return scan.tags.hides(member) ? undefined : (first ?? (owner as ts.Declaration));
  const tagged = nodes.find((node) => scan.tags.peek(node, "ats"));
  if (tagged || isSymbolKeyed(member)) return tagged;
  const kind = member.flags & ts.SymbolFlags.Method ? "methods" : "properties";
  return scan.tags.wordsOf(owner, "atsExpose").includes(kind) ? first : undefined;
}

/** The checker calls `[Symbol.dispose]` something like `__@dispose@27`. */
function symbolNameOf(member: ts.Symbol): string {
  return member.name.split("@")[1] ?? "";
}

/**
 * `shop/Counter` gives `shop/Counter.add`. As in Aspire, a type's pinned id may hold a namespace, which then takes the
 * library's place: `shop/Shop.Model.Counter` gives `Shop.Model/Counter.add`.
 */
function memberId(scan: Scan, { handle, declaration }: FoundHandle, node: ts.Node, name: string): string {
  const [library = "", fullName = ""] = handle.id.split("/");
  const type = scan.tags.peek(declaration, "atsId") ? shortName(fullName) : fullName;
  const namespace = fullName.slice(0, -type.length - 1) || library;
  const [id = `${type}.${name}`] = node === declaration ? [] : scan.tags.wordsOf(node, "atsId");
  return id.includes("/") && id !== `${type}.${name}` ? id : `${namespace}/${id}`;
}

function placeOf(handle: HandleType, name: string, node: ts.Node): Place {
  const { namespace } = handle;
  return { name: handle.name + upperFirst(name), namespace, subject: `${handle.name}.${name}`, node, omitted: [] };
}

function scanMethod(scan: Scan, found: FoundHandle, member: ts.Symbol, node: ts.Node): void {
  const special = isSymbolKeyed(member) ? SYMBOL_ROLES.get(symbolNameOf(member)) : undefined;
  const isRival = (other: ts.Symbol) =>
    isSymbolKeyed(other) && symbolNameOf(other) === special?.rival && exportedNodeOf(scan, found.declaration, other);
  if (special && found.type.getProperties().some(isRival)) return;

  const name = special?.role ?? member.name;
  const signatures = scan.checker.getNonNullableType(scan.checker.getTypeOfSymbol(member)).getCallSignatures();
  const id = memberId(scan, found, node, special ? `Symbol.${name}` : name);
  const method = methodOf(scan, found.handle, { id, name, node, signatures, role: special?.role });
  if (!method) return;
  const isChosen = scan.exportsAll || scan.tags.peek(node, "ats");
  if (
    name === "toString" &&
    isChosen &&
    method.returns.kind === "string" &&
    method.parameters.every((one) => one.optional)
  ) {
    method.role = "toString";
  }
  scan.capabilities.push(method);
}

function scanCallRole(scan: Scan, found: FoundHandle): void {
  const signatures = found.type.getCallSignatures();
  const node = signatures[0]?.declaration ?? found.declaration;
  const method = methodOf(scan, found.handle, {
    id: `${found.handle.id}.Function.call`,
    name: "call",
    node,
    signatures,
    role: "call",
  });
  if (method) scan.capabilities.push(method);
}

interface Method {
  id: string;
  name: string;
  node: ts.Node;
  signatures: readonly ts.Signature[];
  role: MethodRole | undefined;
}

function methodOf(
  scan: Scan,
  handle: HandleType,
  { id, name, node, signatures, role }: Method,
): Capability | undefined {
  const declaration = scan.tags.describeWithAliases(node, name);
  const isCheckpoint = scan.tags.has(node, "atsCheckpoint") || undefined;
  const place = placeOf(handle, name, node);
  const isIterator = role === "iterator" || role === "asyncIterator";
  const call = scanCall(scan, { signatures, place, owner: handle.id, iterates: isIterator ? role : undefined });
  if (!call) return undefined;

  let targetName = "context";
  while (call.parameters.some((parameter) => parameter.name === targetName)) targetName += "_";
  const isFluent = !isIterator && call.signatures.every((signature) => returnsThis(scan, signature));
  return {
    id,
    ...declaration,
    kind: "method",
    member: name,
    role,
    target: { name: targetName, type: handle.id },
    parameters: call.parameters,
    returns: isFluent ? { kind: "handle", id: handle.id } : call.returns,
    overloads: call.overloads,
    isFluent: isFluent || undefined,
    isCheckpoint,
  };
}

/** In a method inherited from an untagged class, the checker has already put a class in the place of `this`. */
function returnsThis(scan: Scan, signature: ts.Signature): boolean {
  const { type } = resultOf(scan, signature);
  if (type.isTypeParameter() && (type as { isThisType?: boolean }).isThisType) return true;
  // As in `addClass<R extends Node[]>(this: R): R`.
  const receiver = signature.thisParameter && scan.checker.getTypeOfSymbol(signature.thisParameter);
  if (scan.exportsAll && type.isTypeParameter() && type === receiver) return true;
  return /^(Promise<\s*this\s*>|this)$/.test(signature.declaration?.type?.getText() ?? "");
}

function scanProperty(scan: Scan, found: FoundHandle, member: ts.Symbol, node: ts.Node): void {
  const { handle } = found;
  const id = memberId(scan, found, node, member.name);
  const isOwnNode = node !== found.declaration;
  const declaration = isOwnNode
    ? scan.tags.describeWithAliases(node, member.name)
    : { name: member.name, location: handle.location };
  const place = placeOf(handle, member.name, node);
  const faults: Diagnostic[] = [];
  const typeAt = (isOutgoing: boolean, into: Diagnostic[]) =>
    attempt(place, into, () => {
      const type = toTypeRef(scan, typeOfSymbol(scan, member), { ...place, isOutgoing });
      return isOptional(member) ? orUndefined(type) : type;
    });
  // A property has one type. If clients cannot give a value of it, they may still be able to read one.
  const settable = isReadonly(member) ? undefined : typeAt(false, scan.exportsAll ? place.omitted : faults);
  const type = settable ?? (faults.length > 0 ? undefined : typeAt(true, faults));
  scan.settle(node, handle.id, faults, place.omitted);
  if (!type) return;

  const target = { name: "context", type: handle.id };
  const getter: Capability = {
    id,
    ...declaration,
    kind: "getter",
    member: member.name,
    target,
    parameters: [],
    returns: type,
  };
  scan.capabilities.push(getter);
  if (!settable) return;
  const isTaken =
    scan.exportsAll && (!/^[a-z]/.test(member.name) || found.type.getProperty(`set${upperFirst(member.name)}`));
  scan.capabilities.push({
    ...getter,
    id: isTaken ? `${id}.set` : setterId(id, member.name),
    kind: "setter",
    parameters: [{ name: "value", type, optional: false }],
    returns: { kind: "handle", id: handle.id },
    isFluent: true,
  });
}

function setterId(getterId: string, member: string): string {
  const name = getterId.endsWith(member) ? member : shortName(getterId);
  return `${getterId.slice(0, getterId.length - name.length)}set${upperFirst(name)}`;
}
