// Keyword chaining: a method that makes an object also takes the object's fluent methods as keywords.
// `runtime/chaining.py` applies them, by the table that is printed here.

import { escaped, pascalCase } from "../../codegen/names.js";
import { isToken } from "../../codegen/plan/members.js";
import type { HandlePlan, MemberPlan, MethodPlan, ParameterPlan, SdkPlan } from "../../codegen/plan/model.js";
import type { TypeRef } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import { resolutionOrder } from "./hierarchy.js";
import type { Module, Sdk } from "./module.js";
import { MEMBER, TOP_LEVEL } from "./profile.js";
import { around, quote, tuple } from "./syntax.js";

export const KEYWORDS_MODULE = "_keywords";

/** The type whose fluent methods a method takes as keywords. */
export function chainedType(plan: SdkPlan, method: MethodPlan): HandlePlan | undefined {
  const { returns, isEntry, conventions } = method;
  if (returns.kind !== "handle" || givesReceiver(method) || isEntry) return undefined;
  const handle = plan.handle(returns.id);
  return [handle, ...handle.ancestors].some(({ id }) => id === conventions.keywordChaining) ? handle : undefined;
}

/** A method's own parameters outrank keywords of the same names, so it gets a type without those. */
export function keywordsTypeOf(sdk: Sdk, handle: HandlePlan, parameters: readonly string[]): string | undefined {
  const methods = new Map(
    resolutionOrder(sdk.plan, handle)
      .toReversed()
      .flatMap(({ members }) => members.filter(isChainable))
      .flatMap((method) => keywordsOf(method).map((keyword) => [keyword, method] as const)),
  );
  const hidden = parameters.filter((name) => methods.delete(name)).toSorted();
  if (methods.size === 0) return undefined;
  const key = [handle.id, ...hidden].join(" ");
  let type = sdk.keywordsTypes.get(key);
  if (!type) {
    const without = hidden.length > 0 ? `Without${hidden.map(pascalCase).join("")}` : "";
    type = { name: deriveType(sdk, `${handle.name}Kwargs${without}`), handle, methods };
    sdk.keywordsTypes.set(key, type);
  }
  return type.name;
}

export function deriveType({ plan, moduleOf }: Sdk, wanted: string): string {
  const name = plan.topLevel.derive(wanted, { reserved: TOP_LEVEL });
  moduleOf.set(name, KEYWORDS_MODULE);
  return name;
}

/** A `with` method of a type that nothing extends need not be generic, and so is not marked as fluent. */
function givesReceiver({ isFluent, name, returns, target }: MethodPlan): boolean {
  return isFluent || (name.startsWith("with_") && returns.kind === "handle" && returns.id === target?.type);
}

function isChainable(member: MemberPlan): member is MethodPlan {
  return member.kind === "method" && givesReceiver(member) && member.conventions.keywordChaining !== undefined;
}

export function keywordsOf({ name, aliases }: MethodPlan): string[] {
  const names = [name, ...aliases.filter(({ isDeprecated }) => !isDeprecated).map((alias) => alias.name)];
  return [...new Set(names.map((one) => escaped(MEMBER, one.replace(/^with_(?=[a-z])/, ""))))];
}

/** The parameters that a keyword's value can stand for. */
export function chainedParameters({ required, optional }: MethodPlan): [ParameterPlan[], ParameterPlan[]] {
  const isValue = (parameter: ParameterPlan) => !isToken(parameter);
  return [required.filter(isValue), optional.filter(isValue)];
}

export function spellingsOf({ name, shortName }: ParameterPlan): string[] {
  return shortName === undefined ? [name] : [name, shortName];
}

export function admits(type: TypeRef, kinds: readonly TypeRef["kind"][]): boolean {
  const inner = withoutNull(type);
  return inner.kind === "union" ? inner.members.some((one) => admits(one, kinds)) : kinds.includes(inner.kind);
}

export function writeKeywordTable(module: Module, { members }: HandlePlan): void {
  const rows = members.filter(isChainable).map((method) => {
    const groups = chainedParameters(method);
    const first = groups.flat()[0]?.type ?? { kind: "void" };
    const isOptional = groups[0].length === 0;
    const takes = isOptional
      ? admits(first, ["boolean", "any"]) && "bool"
      : admits(first, ["array", "list"]) && "sequence";
    const names = groups.map((group) => tuple(group.map((parameter) => tuple(spellingsOf(parameter).map(quote)))));
    return tuple([
      quote(method.name),
      tuple(keywordsOf(method).map(quote)),
      ...names,
      ...(takes ? [quote(takes)] : []),
    ]);
  });
  if (rows.length > 0) module.write(around(`_keywords: ${module.runtime("chaining", "Table")} = `, tuple(rows)));
}
