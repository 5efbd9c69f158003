import { NameScope, snakeCase } from "../../codegen/names.js";
import type { SdkPlan } from "../../codegen/plan/model.js";
import type { OutputFile } from "../../codegen/writer.js";
import { readRuntime, type Generator } from "../generator.js";
import { identifiersOf, writeMember } from "./calls.js";
import { constantModule, dtoModule, enumModule } from "./data.js";
import { EXPRESSION_FUNCTIONS, writeExpressionFunctions } from "./expressions.js";
import { handleModule } from "./handles.js";
import { keywordsModule } from "./keywords.js";
import { Module, NOTICE, type Sdk } from "./module.js";
import { clientModule, initFile, manifest } from "./package.js";
import { profile } from "./profile.js";
import { KEYWORDS } from "./reserved.js";

export const generator: Generator = { profile, render };

/** What cannot be imported, and what Windows allows no file to be called. */
const UNUSABLE_MODULES = { has: (name: string) => KEYWORDS.has(name) || /^(con|prn|aux|nul|(com|lpt)\d)$/.test(name) };

function render(plan: SdkPlan): OutputFile[] {
  const sdk: Sdk = { plan, moduleOf: modulesByType(plan), keywordsTypes: new Map() };
  const modules = [
    clientModule(sdk),
    functionModule(sdk),
    ...plan.handles.map((handle) => handleModule(sdk, handle)),
    dtoModule(sdk),
    enumModule(sdk),
    constantModule(sdk),
    keywordsModule(sdk),
  ].filter(({ exports }) => exports.length > 0);
  const runtime = readRuntime(new URL("./runtime/", import.meta.url), ".py");
  return [
    initFile(plan, modules),
    ...modules.map((module) => module.toFile()),
    ...(plan.handles.length > 0 ? [{ path: `${plan.name}/_handles/__init__.py`, text: NOTICE }] : []),
    ...runtime.map(({ path, text }) => ({ path: `${plan.name}/_runtime/${path}`, text: `${NOTICE}\n${text}` })),
    { path: `${plan.name}/py.typed`, text: "" },
    manifest(plan),
  ];
}

function modulesByType({ handles, dtos, enums }: SdkPlan): Map<string, string> {
  const files = new NameScope();
  const fileOf = (name: string) => files.derive(snakeCase(name), { reserved: UNUSABLE_MODULES });
  return new Map([
    ...handles.flatMap((handle) => {
      const home = `_handles.${fileOf(handle.name)}`;
      return identifiersOf(handle).map((name) => [name, home] as const);
    }),
    ...dtos.map(({ name }) => [name, "_dtos"] as const),
    ...enums.map(({ name }) => [name, "_enums"] as const),
  ]);
}

function functionModule(sdk: Sdk): Module {
  const { functions, expression } = sdk.plan;
  const names = [...functions.flatMap(identifiersOf), ...(expression ? EXPRESSION_FUNCTIONS : [])];
  const module = new Module(sdk, "_functions", names);
  for (const method of functions) writeMember(module, method);
  if (expression) writeExpressionFunctions(module, expression);
  module.exports.push(...names);
  return module;
}
