// Prints a call's signature, for the compiler, and its entry in the table that the runtime follows.

import { isToken } from "../../codegen/plan/members.js";
import type { MemberPlan, MethodPlan, ParameterPlan } from "../../codegen/plan/model.js";
import type { JsonObject } from "../../protocol/json.js";
import type { TypeRef } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import { printResult, printType, type Module } from "./types.js";

/** The parameters that are passed one by one, before any rest. The other optional ones go into a last object. */
export function positionalOf({
  parameters,
  required,
  optional,
  flattened,
  rest,
  overloads,
}: MethodPlan): ParameterPlan[] {
  const isOverloaded = overloads.length > 0 || parameters.some(({ carrier }) => carrier);
  if (rest || isOverloaded) return parameters.filter((parameter) => parameter !== rest);
  return flattened ? [...required, flattened, ...optional.filter(isToken)] : required;
}

/** The parameters that a signature shows by name. */
export function documentedOf(method: MethodPlan): ParameterPlan[] {
  return method.rest ? method.parameters : positionalOf(method);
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

/** The ways to call a method. */
export function signaturesOf(method: MethodPlan): MethodPlan[] {
  return method.overloads.length > 0 ? method.overloads : [method];
}

/** @param whole The method that it is an overload of. */
export function printSignature(module: Module, method: MethodPlan, whole = method): string {
  const positional = positionalOf(method);
  // A token can always be left out, so long as nothing that is needed comes after it.
  const lastNeeded = positional.findLastIndex((parameter) => !parameter.optional && !isToken(parameter));
  const parameters = positional.map(({ name, type }, index) => {
    const printed = method.isEntry ? printEntryOptions(module, type) : printType(module, type, "input");
    return `${name}${index > lastNeeded ? "?" : ""}: ${printed}`;
  });
  if (method.rest) parameters.push(`...${method.rest.name}: ${printType(module, method.rest.type, "input")}`);
  const options = optionsParameter(method);
  if (options !== undefined) {
    const type = method.options?.name ?? module.runtime("EntryOptions");
    parameters.push(`${options}?: ${type}${takesBareOption(method) ? " | string" : ""}`);
  }
  return `(${parameters.join(", ")}): ${returnsReceiver(method) ? "Self" : printReturns(module, method, whole)}`;
}

/** An overload's result can be used before it has arrived only if that holds for the method as a whole. */
function printReturns(module: Module, method: MethodPlan, whole: MethodPlan): string {
  const type = shownResult(method);
  if (chainOf(type) === chainOf(shownResult(whole))) return printResult(module, type);
  return `Promise<${printType(module, type, "output")}>`;
}

function printEntryOptions(module: Module, type: TypeRef): string {
  if (type.kind === "union") return type.members.map((member) => printEntryOptions(module, member)).join(" | ");
  const printed = printType(module, type, "input");
  return type.kind === "dto" ? `(${printed} & ${module.runtime("EntryOptions")})` : printed;
}

function chainOf(type: TypeRef): string | undefined {
  if (type.kind === "handle") return type.id;
  return ["list", "dict", "stream"].includes(type.kind) ? type.kind : undefined;
}

export function specOf(member: MemberPlan): JsonObject {
  if (member.kind === "property") {
    // A stream can be read only once, so it is fetched again each time.
    const isConstant = (member.isConstant && !member.target && member.type.kind !== "stream") || undefined;
    return { get: member.id, set: member.setter?.id, chain: chainOf(member.type), isConstant };
  }
  const wireNames = (parameters: ParameterPlan[]) =>
    parameters.length === 0 ? undefined : parameters.map(({ wireName }) => wireName);
  return {
    id: member.id,
    target: member.target?.wireName,
    positional: wireNames(positionalOf(member)),
    rest: member.rest?.wireName,
    options: member.options && wireNames(member.optional),
    takesBareOption: takesBareOption(member) || undefined,
    chain: returnsReceiver(member) ? "self" : chainOf(shownResult(member)),
    isLong: member.token && true,
    isEntry: member.isEntry || undefined,
    isCheckpoint: member.isCheckpoint || undefined,
  };
}
