import { NameScope, snakeCase } from "../../codegen/names.js";
import type { Contents, SdkPlan } from "../../codegen/plan/model.js";
import type { OutputFile } from "../../codegen/writer.js";
import { readRuntime, type Generator } from "../generator.js";
import { identifiersOf, writeMember } from "./calls.js";
import { constantModule, dtoModule, enumModule } from "./data.js";
import { errorModule } from "./errors.js";
import { EXPRESSION_FUNCTIONS, writeExpressionFunctions } from "./expressions.js";
import { handleModule } from "./handles.js";
import { keywordsModule } from "./keywords.js";
import { Module, NOTICE, type Sdk } from "./module.js";
import { clientModule, initFile, manifest, namespaceInitFile } from "./package.js";
import { profile } from "./profile.js";
import { KEYWORDS } from "./reserved.js";

export const generator: Generator = { profile, render };

/** What cannot be imported, and what Windows allows no file to be called. */
const UNUSABLE_MODULES = { has: (name: string) => KEYWORDS.has(name) || /^(con|prn|aux|nul|(com|lpt)\d)$/.test(name) };

function render(plan: SdkPlan): OutputFile[] {
  const sdk: Sdk = { plan, moduleOf: modulesByType(plan), keywordsTypes: new Map() };
  const types = [
    ...plan.handles.map((handle) => handleModule(sdk, handle)),
    dtoModule(sdk),
    enumModule(sdk),
    errorModule(sdk),
  ];
  const top = [clientModule(sdk), ...contentModules(sdk, plan, []), ...types];
  const inner = new Map(
    plan.namespaces.map((namespace) => [namespace, contentModules(sdk, namespace, namespace.path)]),
  );
  // The types of keywords are known once all methods have been printed.
  top.push(keywordsModule(sdk));
  const runtime = readRuntime(new URL("./runtime/", import.meta.url), ".py");
  return [
    initFile(plan, top),
    ...[...inner].map(([namespace, modules]) => namespaceInitFile(sdk, namespace, modules)),
    ...[top, ...inner.values()]
      .flat()
      .filter(({ isEmpty }) => !isEmpty)
      .map((module) => module.toFile()),
    ...(plan.handles.length > 0 ? [{ path: `${plan.name}/_handles/__init__.py`, text: NOTICE }] : []),
    ...runtime.map(({ path, text }) => ({ path: `${plan.name}/_runtime/${path}`, text: `${NOTICE}\n${text}` })),
    { path: `${plan.name}/py.typed`, text: "" },
    manifest(plan),
  ];
}

function modulesByType({ handles, dtos, errors, enums }: SdkPlan): Map<string, string> {
  const files = new NameScope();
  const fileOf = (name: string) => files.derive(snakeCase(name), { reserved: UNUSABLE_MODULES });
  return new Map([
    ...handles.flatMap((handle) => {
      const home = `_handles.${fileOf(handle.name)}`;
      return identifiersOf(handle).map((name) => [name, home] as const);
    }),
    ...dtos.map(({ name }) => [name, "_dtos"] as const),
    ...errors.map(({ name }) => [name, "_errors"] as const),
    ...enums.map(({ name }) => [name, "_enums"] as const),
  ]);
}

/** @param path That of the namespace, or empty at the top. */
function contentModules(sdk: Sdk, { functions, variables, constants }: Contents, path: string[]): Module[] {
  const expression = path.length === 0 ? sdk.plan.expression : undefined;
  const members = [...functions, ...variables];
  const names = [...members.flatMap(identifiersOf), ...(expression ? EXPRESSION_FUNCTIONS : [])];
  const module = new Module(sdk, [...path, "_functions"].join("."), names);
  for (const member of members) writeMember(module, member);
  if (expression) writeExpressionFunctions(module, expression);
  module.exports.push(...names);
  return [module, constantModule(sdk, [...path, "_constants"].join("."), constants)];
}
