// Names the types that hold methods' optional parameters.

import { typeSignature } from "../../protocol/types.js";
import { pascalCase, styled } from "../names.js";
import type { FieldPlan, MethodPlan, OptionsPlan } from "./model.js";
import type { Planner } from "./planner.js";

/**
 * `<Type><Method>Options` depends on nothing but the method's own library. Under `sharedOptions` that is an alias,
 * and the first of the methods with one name and the same fields has `<Method>Options`.
 *
 * @param stemOf Gives `<Type><Method>`.
 */
export function planOptions(
  planner: Planner,
  methods: MethodPlan[],
  stemOf: (method: MethodPlan) => string,
): OptionsPlan[] {
  const { profile, topLevel } = planner;
  const derive = (name: string) => topLevel.derive(name, profile.styles.type);
  const plans: OptionsPlan[] = [];
  const shared = new Map<string, OptionsPlan>();

  for (const method of methods.filter((one) => one.optional.length > 0 && !one.rest && profile.needsOptionsType(one))) {
    const shortName = `${pascalCase(method.name)}Options`;
    const stem = stemOf(method);
    // An ordinary library has often taken `ParseOptions` for one of the parameters of `parse`.
    const isTaken = planner.settlesClashes && topLevel.has(`${stem}Options`);
    const stableName = derive(`${stem}${isTaken ? "Arguments" : "Options"}`);
    const isShared = method.target && method.conventions.sharedOptions;
    const key = JSON.stringify([
      shortName,
      method.optional.map(({ wireName, type }) => [wireName, typeSignature(type)]),
    ]);

    method.options = isShared ? shared.get(key) : undefined;
    if (!method.options) {
      const name = isShared && !topLevel.has(shortName) ? derive(shortName) : stableName;
      method.options = { name, aliases: [], method, fields: fieldsOf(planner, method) };
      plans.push(method.options);
      if (isShared) shared.set(key, method.options);
    }
    if (method.options.name !== stableName) method.options.aliases.push(stableName);
    for (const [alias, name] of Object.entries(method.conventions.optionsAliases ?? {})) {
      if (name === stableName) method.options.aliases.push(derive(alias));
    }
  }
  return plans;
}

function fieldsOf(planner: Planner, method: MethodPlan): FieldPlan[] {
  const style = planner.profile.styles.field;
  const scope = planner.newScope();
  return method.optional.map(({ wireName, type, description }) => {
    const name = scope.derive(styled(style, wireName), style);
    return { name, docs: { summary: description }, wireName, type, optional: true, readonly: false };
  });
}
