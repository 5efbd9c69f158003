// Scans a tagged class or interface and its members.

import { ts } from "ts-morph";
import type { Capability, HandleType } from "../../protocol/schema.js";
import { shortName } from "../../protocol/types.js";
import { problems } from "../diagnostics.js";
import { typeOfSymbol } from "./annotations.js";
import type { Scan } from "./context.js";
import {
  handleDeclarationOf,
  handleName,
  handleRef,
  taggedAncestorsOf,
  taggedParentsOf,
  type HandleDeclaration,
} from "./handle-types.js";
import { scanSignature } from "./signatures.js";
import { toTypeRef } from "./types.js";
import { orUndefined } from "./unions.js";

export function scanHandle(scan: Scan, symbol: ts.Symbol, declaration: HandleDeclaration): void {
  const { tags } = scan;
  const name = handleName(declaration);
  const isInterface = !(symbol.flags & ts.SymbolFlags.Class);
  const exposed = tags.wordsOf(declaration, "atsExpose");
  tags.has(declaration, "ats");
  const handle: HandleType = {
    id: scan.typeIdOf(declaration, name),
    ...tags.describeWithAliases(declaration, name),
    isInterface,
    exposesProperties: exposed.includes("properties"),
    exposesMethods: exposed.includes("methods"),
    interfaces: [],
    export: isInterface ? undefined : scan.exports.get(symbol),
    isExpression:
      (symbol.exports?.has(ts.escapeLeadingUnderscores("fromTemplate")) && tags.has(declaration, "atsExpression")) ||
      undefined,
  };
  scan.handles.push(handle);
  if (declaration.typeParameters) {
    scan.report(
      problems.unsupportedSignature(`The generic type '${name}'`, "Tag a subtype of it instead."),
      declaration,
    );
  }
  scanParents(scan, handle, symbol, declaration);

  const ancestors = taggedAncestorsOf(scan, symbol);
  const ignoresAll = tags.has(declaration, "atsIgnore");
  for (const member of scan.checker.getDeclaredTypeOfSymbol(symbol).getProperties()) {
    if (ignoresAll) member.declarations?.forEach((node) => tags.dismiss(node));
    else scanMember(scan, handle, declaration, member, ancestors);
  }
}

function scanParents(scan: Scan, handle: HandleType, symbol: ts.Symbol, declaration: HandleDeclaration): void {
  for (const parent of taggedParentsOf(scan, symbol)) {
    const id = scan.attempt(handle.name, declaration, () => handleRef(scan, parent))?.id;
    if (id === undefined) continue;
    if (!(parent.flags & ts.SymbolFlags.Class)) handle.interfaces.push(id);
    else if (!handle.isInterface && handle.base === undefined) handle.base = id;
    else {
      const what = `'${handle.name}', which uses the class '${parent.name}' as an interface,`;
      scan.report(problems.unsupportedSignature(what, "Declare an interface that both implement."), declaration);
    }
  }
}

function scanMember(
  scan: Scan,
  handle: HandleType,
  owner: HandleDeclaration,
  member: ts.Symbol,
  ancestors: ts.Symbol[],
): void {
  const node = exportedNodeOf(scan, owner, member);
  if (
    !node ||
    ancestors.some((ancestor) => declares(ancestor, node) || inheritsTagged(scan, ancestor, member.name, node))
  )
    return;

  const isTagged = scan.tags.has(node, "ats");
  const exporter = ancestors.find((ancestor) => exportsMember(scan, ancestor, member.name));
  if (exporter && !scan.tags.peek(node, "atsName")) {
    const problem = problems.changedOverride(`${handle.name}.${member.name}`, exporter.name);
    if (isTagged) scan.report(problem, node);
    return;
  }
  if (member.flags & ts.SymbolFlags.Method) scanMethod(scan, handle, member, node);
  else scanProperty(scan, handle, member, node);
}

function declares(type: ts.Symbol, member: ts.Declaration): boolean {
  const container = ts.findAncestor(member, (node) => ts.isClassLike(node) || ts.isInterfaceDeclaration(node));
  return type.declarations?.some((declaration) => declaration === container) ?? false;
}

/** Whether a type inherits this member from an untagged class, and so exports it already. */
function inheritsTagged(scan: Scan, type: ts.Symbol, name: string, node: ts.Declaration): boolean {
  const inherited = scan.checker.getDeclaredTypeOfSymbol(type).getProperty(name)?.declarations?.includes(node);
  return inherited === true && exportsMember(scan, type, name);
}

function exportsMember(scan: Scan, type: ts.Symbol, name: string): boolean {
  const owner = handleDeclarationOf(scan, type);
  const member = scan.checker.getDeclaredTypeOfSymbol(type).getProperty(name);
  return Boolean(owner && member && !scan.tags.peek(owner, "atsIgnore") && exportedNodeOf(scan, owner, member));
}

/** The declaration to export a member by, if it is tagged or its type exposes it. */
function exportedNodeOf(scan: Scan, owner: HandleDeclaration, member: ts.Symbol): ts.Declaration | undefined {
  const nodes = member.declarations ?? [];
  const [first] = nodes;
  if (!first || !isPublic(member, first) || nodes.some((node) => scan.tags.has(node, "atsIgnore"))) return undefined;
  const tagged = nodes.find((node) => scan.tags.peek(node, "ats"));
  if (tagged) return tagged;
  const kind = member.flags & ts.SymbolFlags.Method ? "methods" : "properties";
  return scan.tags.wordsOf(owner, "atsExpose").includes(kind) ? first : undefined;
}

function isPublic(member: ts.Symbol, node: ts.Declaration): boolean {
  const isHidden = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  const isSymbolKeyed = member.name.startsWith("__@");
  const name = ts.getNameOfDeclaration(node);
  return !isHidden && !isSymbolKeyed && !(name && ts.isPrivateIdentifier(name));
}

/**
 * `shop/Counter` gives `shop/Counter.add`. As in Aspire, a type's id may hold a namespace, which then takes the
 * library's place: `shop/Shop.Model.Counter` gives `Shop.Model/Counter.add`.
 */
function memberId(scan: Scan, handle: HandleType, node: ts.Node, name: string): string {
  const [library = "", fullName = ""] = handle.id.split("/");
  const type = shortName(fullName);
  const namespace = fullName.slice(0, -type.length - 1) || library;
  const [id = `${type}.${name}`] = scan.tags.wordsOf(node, "atsId");
  return id.includes("/") ? id : `${namespace}/${id}`;
}

function scanMethod(scan: Scan, handle: HandleType, member: ts.Symbol, node: ts.Declaration): void {
  const id = memberId(scan, handle, node, member.name);
  const declaration = scan.tags.describeWithAliases(node, member.name);
  const isCheckpoint = scan.tags.has(node, "atsCheckpoint") || undefined;
  const signature = scanSignature(scan, `${handle.name}.${member.name}`, member, node);
  if (!signature) return;

  const { parameters, returns, result } = signature;
  let targetName = "context";
  while (parameters.some(({ name }) => name === targetName)) targetName += "_";
  const isFluent = (result.isTypeParameter() && (result as { isThisType?: boolean }).isThisType) || returnsThis(node);
  scan.capabilities.push({
    id,
    ...declaration,
    kind: "method",
    member: member.name,
    target: { name: targetName, type: handle.id },
    parameters,
    returns: isFluent ? { kind: "handle", id: handle.id } : returns,
    isFluent: isFluent || undefined,
    isCheckpoint,
  });
}

/** In a method inherited from an untagged class, the checker has already put a class in the place of `this`. */
function returnsThis(node: ts.Declaration): boolean {
  return ts.isFunctionLike(node) && /^(Promise<\s*this\s*>|this)$/.test(node.type?.getText() ?? "");
}

function scanProperty(scan: Scan, handle: HandleType, member: ts.Symbol, node: ts.Declaration): void {
  const id = memberId(scan, handle, node, member.name);
  const declaration = scan.tags.describeWithAliases(node, member.name);
  const declared = scan.attempt(`${handle.name}.${member.name}`, node, () =>
    toTypeRef(scan, typeOfSymbol(scan, member)),
  );
  if (!declared) return;

  const type = member.flags & ts.SymbolFlags.Optional ? orUndefined(declared) : declared;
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
  if (!isWritable(member, node)) return;
  scan.capabilities.push({
    ...getter,
    id: setterId(id, member.name),
    kind: "setter",
    parameters: [{ name: "value", type, optional: false }],
    returns: { kind: "handle", id: handle.id },
    isFluent: true,
  });
}

function setterId(getterId: string, member: string): string {
  const name = getterId.endsWith(member) ? member : shortName(getterId);
  return `${getterId.slice(0, getterId.length - name.length)}set${name.charAt(0).toUpperCase()}${name.slice(1)}`;
}

function isWritable(member: ts.Symbol, node: ts.Declaration): boolean {
  if (member.flags & ts.SymbolFlags.Accessor) return (member.flags & ts.SymbolFlags.SetAccessor) !== 0;
  return !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Readonly);
}
