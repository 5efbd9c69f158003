// Methods, whether of a handle type or static.

import { isToken, namesOf } from "../../codegen/plan/members.js";
import type { AliasPlan, MethodPlan } from "../../codegen/plan/model.js";
import type { Docs } from "../../protocol/schema.js";
import type { JavaFile } from "./file.js";
import { overloadsOf, type Argument } from "./overloads.js";
import { chained, documentation, literal, wrapped, type Link } from "./syntax.js";
import { codecOf, javaType } from "./types.js";

export interface Placement {
  modifiers: string;
  /** Set where a parent has the method too: a class, which can do the work, or only interfaces. */
  inheritedFrom?: "class" | "interface";
}

/** Every overload, under the method's name and each of the aliases. */
export function writeMethod(file: JavaFile, method: MethodPlan, placement: Placement, names = undotted(method)): void {
  const overloads = overloadsOf(file, method);
  for (const { name, isDeprecated } of names) {
    const docs = isDeprecated ? { ...method.docs, deprecated: `Use \`${method.name}\`.` } : method.docs;
    for (const parameters of overloads) writeOverload(file, { ...method, name, docs }, parameters, placement);
  }
}

/** An alias with a dot belongs in another class. */
function undotted(method: MethodPlan): AliasPlan[] {
  return namesOf(method).filter(({ name }) => !name.includes("."));
}

function writeOverload(file: JavaFile, method: MethodPlan, parameters: Argument[], placement: Placement): void {
  const { modifiers, inheritedFrom } = placement;
  const result = method.isFluent ? file.name : javaType(file, method.returns);
  if (inheritedFrom) file.lines([...(method.docs.deprecated === undefined ? [] : ["@Deprecated"]), "@Override"]);
  else file.lines(documentation(docsOf(method), parameters));

  const declared = parameters.map(({ type, name }) => `${type} ${name}`);
  const names = parameters.map(({ name }) => name);
  const body =
    inheritedFrom === "class" && method.isFluent
      ? wrapped(`return (${result}) super.${method.name}`, names, ";", 4)
      : callOf(file, method, parameters);
  file.method(wrapped(`${modifiers} ${result} ${method.name}`, declared, "", 4), body);
}

function docsOf({ docs, returns, isFluent }: MethodPlan): Docs {
  if (returns.kind === "void" && !isFluent) return { ...docs, returns: undefined };
  return returns.kind === "nullable" && !isFluent ? { ...docs, returns: docs.returns ?? "The value, or null." } : docs;
}

function callOf(file: JavaFile, method: MethodPlan, parameters: Argument[]): string[] {
  const { id, target, returns, isFluent } = method;
  const isVoid = returns.kind === "void" && !isFluent;
  const links: Link[] = target ? [["on", literal(target.wireName), "this"]] : [];
  links.push(...parameters.map(({ link }) => link));
  const passed = new Set(parameters.map(({ link }) => link[1]));
  for (const token of method.parameters.filter(isToken)) {
    const name = literal(token.wireName);
    if (token.optional || !passed.has(name)) links.push(["interruptible", name]);
  }
  if (method.isEntry) links.push(["entry"]);
  if (method.isCheckpoint) links.push(["checkpoint"]);
  if (isFluent) links.push(["self"]);
  else links.push(isVoid ? ["run"] : ["get", codecOf(file, returns)]);
  return chained(`${isVoid ? "" : "return "}AtsSdk.call(${literal(id)})`, links);
}
