import { staticsOf } from "../../codegen/plan/functions.js";
import type { MemberPlan, SdkPlan } from "../../codegen/plan/model.js";
import { cleanText } from "../../codegen/plan/planner.js";
import type { OutputFile } from "../../codegen/writer.js";
import { readRuntime, type Generator } from "../generator.js";
import { writeCatalog } from "./catalog.js";
import { writeConstant } from "./constants.js";
import { writeDto, writeEnum, writeOptions, writeTuple, writeUnion } from "./data.js";
import { writeError } from "./errors.js";
import { writeExpressionHelpers, writeFunction } from "./functions.js";
import { writeHandle } from "./handles.js";
import { cachedBy, planViews, type Views } from "./hierarchy.js";
import { functionsOf } from "./methods.js";
import { GO_VERSION, modulePath } from "./module.js";
import { renderNamespace } from "./namespaces.js";
import { profile } from "./profile.js";
import { withRuntimeNames } from "./runtime-names.js";
import { GoFile, NOTICE } from "./syntax.js";
import { TypePrinter } from "./types.js";

export const generator: Generator = { profile, render };

/** File names are fixed, since Go gives a meaning to endings such as `_test` and `_windows`. */
function render(plan: SdkPlan): OutputFile[] {
  const allViews = planViews(plan);
  const views = (id: string): Views => allViews.get(id) ?? { varying: new Set() };
  const runtime = runtimeFiles(plan);
  const files = [
    renderFunctions(plan, views),
    renderHandles(plan, views),
    renderData(plan),
    renderConstants(plan),
    renderCatalog(plan, views),
  ];
  return [
    ...files.flatMap((file) => file.output(plan.name)),
    ...plan.namespaces.flatMap((namespace) => renderNamespace(plan, namespace, (id) => views(id).like)),
    ...runtime,
    packageDocs(plan),
    manifest(plan),
  ];
}

type ViewsOf = (id: string) => Views;

function functionsIn(
  file: GoFile,
  plan: SdkPlan,
  views: ViewsOf,
): (member: MemberPlan) => ReturnType<typeof functionsOf> {
  return cachedBy((member: MemberPlan) => {
    const types = new TypePrinter(plan, file, member.conventions);
    return functionsOf(member, { types, accepted: (id) => views(id).like });
  });
}

function renderFunctions(plan: SdkPlan, views: ViewsOf): GoFile {
  const file = new GoFile("functions.go");
  const members = [
    ...[plan, ...plan.namespaces].flatMap(({ functions, variables }) => [...functions, ...variables]),
    ...plan.handles.flatMap(staticsOf),
  ];
  for (const declared of members.flatMap(functionsIn(file, plan, views))) writeFunction(file, declared);
  if (plan.expression) writeExpressionHelpers(file, plan, plan.expression);
  return file;
}

function renderHandles(plan: SdkPlan, views: ViewsOf): GoFile {
  const file = new GoFile("handles.go");
  const context = { plan, file, views, functions: functionsIn(file, plan, views) };
  for (const handle of plan.handles) writeHandle(context, handle);
  return file;
}

function renderData(plan: SdkPlan): GoFile {
  const file = new GoFile("types.go");
  const types = (conventions = plan.conventions) => new TypePrinter(plan, file, conventions);
  for (const dto of plan.dtos) writeDto(types(dto.conventions), dto);
  for (const options of plan.options) writeOptions(types(options.method.conventions), options);
  for (const error of plan.errors) writeError(types(), error);
  for (const tuple of plan.tuples) writeTuple(types(), tuple);
  for (const type of plan.enums) writeEnum(types(), type);
  for (const union of plan.unions) writeUnion(types(), union);
  return file;
}

function renderConstants(plan: SdkPlan): GoFile {
  const types = new TypePrinter(plan, new GoFile("constants.go"), plan.conventions);
  for (const constant of [plan, ...plan.namespaces].flatMap(({ constants }) => constants))
    writeConstant(types, constant);
  return types.file;
}

function renderCatalog(plan: SdkPlan, views: ViewsOf): GoFile {
  const types = new TypePrinter(plan, new GoFile("catalog.go"), plan.conventions);
  writeCatalog(types, views);
  return types.file;
}

function runtimeFiles(plan: SdkPlan): OutputFile[] {
  const files = readRuntime(new URL("./runtime/", import.meta.url), ".go");
  return files
    .filter(({ path }) => !path.endsWith("_test.go"))
    .map(({ path, text }) => ({
      path: `runtime_${path}`,
      text: `${NOTICE}\n${withRuntimeNames(plan, text).replace(/^package sdk$/m, `package ${plan.name}`)}`,
    }));
}

function packageDocs({ name, libraries }: SdkPlan): OutputFile {
  const lines = [
    `// Package ${name} calls ${cleanText(libraries.join(", ")).replace(/[\s`']+/g, " ")} through polyhost.`,
    "//",
    "// A call that gives a handle has no error result, so that calls can be chained. The handle carries the error:",
    "// its Err method gives it, and so does any call on it. All of the package is safe for concurrent use.",
    `package ${name}`,
  ];
  return { path: "doc.go", text: `${NOTICE}\n${lines.join("\n")}\n` };
}

function manifest(plan: SdkPlan): OutputFile {
  const path = modulePath(plan.name, plan.conventions);
  return { path: "go.mod", text: `${NOTICE}\nmodule ${path}\n\ngo ${GO_VERSION}\n` };
}
