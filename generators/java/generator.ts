import type { SdkPlan } from "../../codegen/plan/model.js";
import type { OutputFile } from "../../codegen/writer.js";
import { readRuntime, type Generator } from "../generator.js";
import { renderCallbackInterfaces, writeCallbackCodec } from "./callbacks.js";
import { renderDto, renderEnum, renderOptions } from "./data.js";
import { renderError, writeErrorTypes } from "./errors.js";
import { JavaFile, NOTICE } from "./file.js";
import { renderAliasClasses, renderConstantGroups, renderMainClass, renderNamespaceClasses } from "./functions.js";
import { renderHandle, writeFactories, writeImplementation } from "./handles.js";
import { manifests } from "./manifests.js";
import { profile } from "./profile.js";
import { Sdk, type RenamedClass } from "./sdk.js";
import { literal, wrapped } from "./syntax.js";
import { renderTuple } from "./tuples.js";
import { renderUnion, writeUnionCodec } from "./unions.js";

export const generator: Generator = { profile, render };

function render(plan: SdkPlan): OutputFile[] {
  const runtime = readRuntime(new URL("./runtime/sdk/", import.meta.url), ".java");
  const sdk = new Sdk(plan, new Set(runtime.flatMap(({ text }) => text.match(/\b[A-Z]\w+/g) ?? [])));
  const sources = [
    ...renderAliasClasses(sdk),
    renderMainClass(sdk),
    ...renderNamespaceClasses(sdk),
    ...plan.handles.flatMap((handle) => renderHandle(sdk, handle)),
    ...plan.dtos.map((dto) => renderDto(sdk, dto)),
    ...plan.errors.map((error) => renderError(sdk, error)),
    ...plan.tuples.map((tuple) => renderTuple(sdk, tuple)),
    ...plan.options.flatMap((options) => renderOptions(sdk, options)),
    ...plan.enums.map((type) => renderEnum(sdk, type)),
    ...plan.unions.map((union) => renderUnion(sdk, union)),
    ...[undefined, ...plan.namespaces].flatMap((namespace) => renderConstantGroups(sdk, namespace)),
    renderWiring(sdk),
    ...renderCallbackInterfaces(sdk),
    ...runtime.map((file) => relocate(sdk, file)),
  ];
  return [...sources, ...manifests(plan.name, sources)];
}

/** Comes after the other types, which tell it the shapes of callback in use. */
function renderWiring(sdk: Sdk): OutputFile {
  const { launch, handles, unions } = sdk.plan;
  const file = new JavaFile(sdk, "AtsSdk");
  const client = file.internal("AtsClient");
  file.lines(
    wrapped(
      `private static final ${client} CLIENT = new ${client}`,
      ["AtsSdk::wrap", "AtsSdk::errorType", ...launch.map(literal)],
      ";",
    ),
  );
  file.blank();
  file.line("private AtsSdk() {}");
  file.blank();
  file.method(`${sdk.shared}static ${file.internal("AtsCall")} call(String capability)`, [
    "return CLIENT.call(capability);",
  ]);
  writeFactories(file);
  writeErrorTypes(file);
  for (const union of unions) writeUnionCodec(file, union);
  for (const shape of sdk.callbacks.values()) writeCallbackCodec(file, shape);
  for (const handle of handles.filter(({ isInterface }) => isInterface)) writeImplementation(file, handle);
  return file.finish({ summary: "Connects the generated types to the runtime." }, `${sdk.shared}final class AtsSdk`);
}

/** The runtime is written in the package `sdk`, with the general names of its classes, and for a tagged library. */
function relocate({ plan, runtimeNames }: Sdk, { path, text }: OutputFile): OutputFile {
  const rename = (source: string) =>
    source.replace(/\b(AnyUnion|ItemStream|LiveDict|LiveList)\b/g, (name) => runtimeNames[name as RenamedClass]);
  const moved = rename(text)
    .replace(/^(package|import) sdk\b/gm, `$1 ${plan.name}`)
    .replace("EXPORTS_ALL = false", `EXPORTS_ALL = ${plan.exportsAll}`);
  return { path: `${plan.name}/${rename(path)}`, text: `${NOTICE}\n${moved}` };
}
