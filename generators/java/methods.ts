// Methods and constructors, whether of a handle type or static.

import { callsOf, isToken, namesOf } from "../../codegen/plan/members.js";
import type { AliasPlan, MemberPlan, MethodPlan } from "../../codegen/plan/model.js";
import type { Docs, TypeRef } from "../../protocol/schema.js";
import { childTypes } from "../../protocol/types.js";
import type { JavaFile } from "./file.js";
import { signaturesOf, type Signature } from "./overloads.js";
import { chained, documentation, literal, wrapped, type Link } from "./syntax.js";
import { codecOf, javaType } from "./types.js";

export interface Placement {
  modifiers: string;
  /** Set where a parent has the method too: a class, which can do the work, or only interfaces. */
  inheritedFrom?: "class" | "interface";
  /** The result is fetched once. */
  isConstant?: boolean;
}

export const STATIC: Placement = { modifiers: "public static" };

/** Every overload, under the method's name and each of the aliases. */
export function writeMethod(file: JavaFile, method: MethodPlan, placement: Placement, names = undotted(method)): void {
  const signatures = checkedSignatures(file, method);
  for (const { name, isDeprecated } of names) {
    for (const { method: own, parameters } of signatures) {
      const docs = isDeprecated ? { ...own.docs, deprecated: `Use \`${method.name}\`.` } : own.docs;
      writeOverload(file, { method: { ...own, name, docs }, parameters }, placement);
    }
  }
}

/** A function, a variable or a static member. */
export function writeStatic(file: JavaFile, member: MemberPlan): void {
  const isConstant = member.kind === "property" && member.isConstant && !isUsedUp(member.type);
  for (const method of callsOf(member)) writeMethod(file, method, { ...STATIC, isConstant });
}

/** Whether a program changes a value by using it, so that it cannot be kept for the next use. */
function isUsedUp(type: TypeRef): boolean {
  return type.kind === "stream" || type.kind === "bytes" || childTypes(type).some(isUsedUp);
}

export function writeConstructors(file: JavaFile, method: MethodPlan): void {
  for (const signature of checkedSignatures(file, method)) {
    file.lines(documentation({ ...signature.method.docs, returns: undefined }, signature.parameters));
    writeVarargsAnnotation(file, signature, true);
    const call = chained(`this(${callStart(file, method)}`, [...linksOf(signature), ["construct"]], ");");
    file.method(wrapped(`public ${file.name}`, declared(signature), "", 4), call);
  }
}

/** javac warns of overloads that a lambda might not tell apart. A caller can, by giving its parameters types. */
function checkedSignatures(file: JavaFile, method: MethodPlan): Signature[] {
  const signatures = signaturesOf(file, method);
  const isFunctional = ({ kind }: TypeRef) => kind === "callback" || kind === "stream";
  const types = [method, ...method.overloads].flatMap(({ parameters }) => parameters.map(({ type }) => type));
  const candidates = types.flatMap(function membersOf(type): TypeRef[] {
    return type.kind === "union" || type.kind === "nullable" ? childTypes(type).flatMap(membersOf) : [type];
  });
  if (signatures.length > 1 && candidates.filter(isFunctional).length > 1) file.suppressed.add("overloads");
  return signatures;
}

/** An alias with a dot belongs in another class. */
function undotted(method: MethodPlan): AliasPlan[] {
  return namesOf(method).filter(({ name }) => !name.includes("."));
}

function writeOverload(file: JavaFile, signature: Signature, placement: Placement): void {
  const { method, parameters } = signature;
  const { modifiers, inheritedFrom } = placement;
  const result = resultOf(file, method);
  if (inheritedFrom) file.lines([...(method.docs.deprecated === undefined ? [] : ["@Deprecated"]), "@Override"]);
  else file.lines(documentation(docsOf(method), parameters));
  writeVarargsAnnotation(file, signature, modifiers === STATIC.modifiers);

  const names = parameters.map(({ name }) => name);
  const body =
    inheritedFrom === "class" && method.isFluent
      ? wrapped(`return (${result}) super.${method.name}`, names, ";", 4)
      : callOf(file, signature, placement.isConstant);
  file.method(wrapped(`${modifiers} ${result} ${method.name}`, declared(signature), "", 4), body);
}

export function resultOf(file: JavaFile, method: MethodPlan): string {
  return method.isFluent ? file.name : javaType(file, method.returns);
}

function declared({ parameters }: Signature): string[] {
  return parameters.map(({ type, name }) => `${type} ${name}`);
}

/** Varargs of a generic type are safe, as the array is only read. Java lets only a final method say so. */
function writeVarargsAnnotation(file: JavaFile, { parameters }: Signature, isFinal: boolean): void {
  if (!/<.*\.\.\.$/.test(parameters.at(-1)?.type ?? "")) return;
  file.suppressed.add(isFinal ? "varargs" : "unchecked");
  if (isFinal) file.line(`@${file.jdk("java.lang", "SafeVarargs")}`);
}

function docsOf({ docs, returns, isFluent }: MethodPlan): Docs {
  if (returns.kind === "void" && !isFluent) return { ...docs, returns: undefined };
  return returns.kind === "nullable" && !isFluent ? { ...docs, returns: docs.returns ?? "The value, or null." } : docs;
}

export function callOf(file: JavaFile, signature: Signature, isConstant = false): string[] {
  const { returns, isFluent } = signature.method;
  const isVoid = returns.kind === "void" && !isFluent;
  const last: Link = isFluent ? ["self"] : isVoid ? ["run"] : [isConstant ? "constant" : "get", codecOf(file, returns)];
  return chained(`${isVoid ? "" : "return "}${callStart(file, signature.method)}`, [...linksOf(signature), last]);
}

function callStart(file: JavaFile, { id }: MethodPlan): string {
  return `${file.own("AtsSdk")}.call(${literal(id)})`;
}

/** The links of a call's chain, but for the one that makes the call. */
function linksOf({ method, parameters }: Signature): Link[] {
  const links: Link[] = method.target ? [["on", literal(method.target.wireName), "this"]] : [];
  links.push(...parameters.map(({ link }) => link));
  const passed = new Set(parameters.map(({ link }) => link[1]));
  for (const token of method.parameters.filter((one) => isToken(one) && isToken(one.carrier ?? one))) {
    const name = literal(token.wireName);
    if (token.optional || !passed.has(name)) links.push(["interruptible", name]);
  }
  if (method.isEntry) links.push(["entry"]);
  if (method.isCheckpoint) links.push(["checkpoint"]);
  return links;
}
