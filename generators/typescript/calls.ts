// Prints a call's signature, for the compiler, and its entry in the table that the runtime follows.

import { isToken } from "../../codegen/plan/members.js";
import type { MemberPlan, MethodPlan, ParameterPlan } from "../../codegen/plan/model.js";
import type { JsonObject } from "../../protocol/json.js";
import type { TypeRef } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import { printResult, printType, type Module } from "./types.js";

/** The parameters that are passed one by one. The other optional ones go into a last object. */
export function positionalOf({ required, optional, flattened }: MethodPlan): ParameterPlan[] {
  return flattened ? [...required, flattened, ...optional.filter(isToken)] : required;
}

function returnsReceiver({ isFluent, returns, target, conventions }: MethodPlan): boolean {
  return isFluent || (returns.kind === "void" && target !== undefined && conventions.chainsVoid === true);
}

function shownResult({ id, returns, conventions }: MethodPlan): TypeRef {
  return conventions.typedAsPresent?.includes(id) ? withoutNull(returns) : returns;
}

function takesBareOption({ id, options, conventions }: MethodPlan): boolean {
  return options !== undefined && conventions.bareOption?.includes(id) === true;
}

/** The name of the last parameter, if that is an object of options. */
export function optionsParameter({ options, optionsName, isEntry, flattened }: MethodPlan): string | undefined {
  return options || (isEntry && !flattened) ? optionsName : undefined;
}

export function printSignature(module: Module, method: MethodPlan): string {
  const positional = positionalOf(method);
  // A token can always be left out, so long as nothing that is needed comes after it.
  const lastNeeded = positional.findLastIndex((parameter) => !parameter.optional && !isToken(parameter));
  const parameters = positional.map(({ name, type }, index) => {
    const printed = method.isEntry ? printEntryOptions(module, type) : printType(module, type, "input");
    return `${name}${index > lastNeeded ? "?" : ""}: ${printed}`;
  });
  const options = optionsParameter(method);
  if (options !== undefined) {
    const type = method.options?.name ?? module.runtime("EntryOptions");
    parameters.push(`${options}?: ${type}${takesBareOption(method) ? " | string" : ""}`);
  }
  return `(${parameters.join(", ")}): ${returnsReceiver(method) ? "Self" : printResult(module, shownResult(method))}`;
}

function printEntryOptions(module: Module, type: TypeRef): string {
  if (type.kind === "union") return type.members.map((member) => printEntryOptions(module, member)).join(" | ");
  const printed = printType(module, type, "input");
  return type.kind === "dto" ? `(${printed} & ${module.runtime("EntryOptions")})` : printed;
}

function chainOf(type: TypeRef): string | undefined {
  if (type.kind === "handle") return type.id;
  return type.kind === "list" || type.kind === "dict" ? type.kind : undefined;
}

export function specOf(member: MemberPlan): JsonObject {
  if (member.kind === "property") return { get: member.id, set: member.setter?.id, chain: chainOf(member.type) };
  const wireNames = (parameters: ParameterPlan[]) =>
    parameters.length === 0 ? undefined : parameters.map(({ wireName }) => wireName);
  return {
    id: member.id,
    target: member.target?.wireName,
    positional: wireNames(positionalOf(member)),
    options: member.options && wireNames(member.optional),
    takesBareOption: takesBareOption(member) || undefined,
    chain: returnsReceiver(member) ? "self" : chainOf(shownResult(member)),
    isLong: member.token && true,
    isEntry: member.isEntry || undefined,
    isCheckpoint: member.isCheckpoint || undefined,
  };
}
