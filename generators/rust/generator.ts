import type { SdkPlan } from "../../codegen/plan/model.js";
import type { OutputFile } from "../../codegen/writer.js";
import { GENERATED_NOTICE, readRuntime, type Generator } from "../generator.js";
import { writeCallback } from "./callbacks.js";
import { writeConstant } from "./constants.js";
import { Crate, Module, writeImport } from "./crate.js";
import { writeDocs } from "./docs.js";
import { writeEnum, writeUnion } from "./enums.js";
import { writeErrors } from "./errors.js";
import { writeExpressionMacro } from "./expressions.js";
import { writeHandles } from "./handles.js";
import { sdkManifest } from "./manifests.js";
import { writeFunctions, writeNamespaces } from "./namespaces.js";
import { profile, RUNTIME_EXPORTS } from "./profile.js";
import { writeDto, writeOptions } from "./structs.js";
import { quote, writeList } from "./syntax.js";

/** The lints that a library can set off whatever the generator does, by what sets them off. */
const ALLOWED_LINTS = {
  "The library chose the names.": `non_camel_case_types non_snake_case non_upper_case_globals
    clippy::disallowed_names clippy::enum_variant_names clippy::len_without_is_empty clippy::misnamed_getters
    clippy::module_inception clippy::new_ret_no_self clippy::self_named_constructors clippy::should_implement_trait
    clippy::upper_case_acronyms clippy::wrong_self_convention`,
  "It also chose the signatures and values, and what is deprecated.": `deprecated clippy::approx_constant
    clippy::large_enum_variant clippy::too_many_arguments clippy::type_complexity`,
};

export const generator: Generator = { profile, render };

function render(plan: SdkPlan): OutputFile[] {
  const crate = new Crate(plan);
  const modules = renderModules(crate);
  const runtime = readRuntime(new URL("./runtime/", import.meta.url), ".rs");
  const sources = [
    { path: "src/lib.rs", text: renderRoot(crate, [...modules.keys()]) },
    ...[...modules].map(([name, text]) => ({ path: `src/generated/${name}.rs`, text })),
    ...runtime.map(({ path, text }) => ({ path: `src/runtime/${path}`, text })),
  ];
  const settings = [
    { path: "Cargo.toml", text: sdkManifest(plan.name, crate.hasExtendedValues) },
    // Otherwise `cargo fmt --all` would apply a project's own style, and the SDK would count as stale.
    { path: "rustfmt.toml", text: "disable_all_formatting = true\n" },
  ];
  return [
    ...sources.map(({ path, text }) => ({ path, text: `// ${GENERATED_NOTICE}\n\n${text}` })),
    ...settings.map(({ path, text }) => ({ path, text: `# ${GENERATED_NOTICE}\n\n${text}` })),
  ];
}

/** The text of each module that has any, by its name. */
function renderModules(crate: Crate): Map<string, string> {
  const { plan } = crate;
  const writers: Record<string, (module: Module) => void> = {
    functions: (module) => writeFunctions(module, plan, plan.topLevel),
    handles: writeHandles,
    dtos: (module) => plan.dtos.forEach((dto) => writeDto(module, dto)),
    errors: writeErrors,
    options: (module) => plan.options.forEach((options) => writeOptions(module, options)),
    enums: (module) => plan.enums.forEach((type) => writeEnum(module, type)),
    unions: (module) => plan.unions.forEach((union) => writeUnion(module, union)),
    constants: (module) => plan.constants.forEach((constant) => writeConstant(module, constant)),
    namespaces: writeNamespaces,
    // Last, because the others name the callback types as they meet them.
    callbacks: (module) => crate.callbacks.forEach((callback) => writeCallback(module, callback)),
  };
  const texts = new Map<string, string>();
  for (const [name, write] of Object.entries(writers)) {
    const module = new Module(crate, name === "constants" || name === "namespaces");
    write(module);
    if (!module.isEmpty) texts.set(name, module.toString());
  }
  return texts;
}

function renderRoot(crate: Crate, moduleNames: string[]): string {
  const module = new Module(crate);
  const { file, plan } = module;
  const modules = moduleNames.toSorted();
  const libraries = plan.libraries.map((name) => `\`${name.replace(/[^\w.@/-]/g, " ")}\``);
  file.lines([
    `//! A Rust SDK for ${libraries.join(", ")}.`,
    "//!",
    `//! \`use ${plan.name}::*\` imports everything, and [\`prelude\`] only the traits that hold methods.`,
    "//! The first call connects to a polyhost server, and starts one if the environment names none.",
  ]);
  for (const [reason, lints] of Object.entries(ALLOWED_LINTS)) {
    file.blank();
    file.line(`// ${reason}`);
    writeList(file, "#![allow(", lints.split(/\s+/), ")]");
  }

  file.blank();
  file.block("mod generated {", () => {
    file.lines(modules.map((name) => `pub mod ${name};`));
    file.blank();
    writeDocs(file, { summary: "What `polyhost serve` is started with." });
    writeList(file, "pub const LIBRARIES: &[&str] = &[", plan.launch.map(quote), "];");
  });
  file.blank();
  file.line("// No library needs all of the runtime.");
  file.lines(["#[allow(dead_code, unused_imports, unused_macros)]", "mod runtime;"]);
  file.blank();
  file.lines(modules.map((name) => `pub use generated::${name}::*;`));
  writeRuntimeExports(module);
  file.line("pub use serde_json;");

  file.blank();
  file.line("/// The traits that hold the methods of interfaces and base classes.");
  file.block("pub mod prelude {", () => writeImport(file, "pub use crate::", ["HandleType", ...crate.traits]));
  if (plan.expression) writeExpressionMacro(module, plan.expression);
  return module.toString();
}

function writeRuntimeExports({ file, crate }: Module): void {
  const exportOf = (name: string) =>
    crate.exportedName(name) === name ? name : `${name} as ${crate.exportedName(name)}`;
  writeImport(file, "pub use runtime::", RUNTIME_EXPORTS);
  const used = [...crate.optionalExports.keys()];
  file.lines(used.toSorted().map((name) => `pub use runtime::${exportOf(name)};`));
  // `AnyValue` may hold these, whatever the library declares.
  for (const name of ["BigInt", "RegExp"].filter((held) => !used.includes(held))) {
    file.lines(['#[cfg(feature = "extended-values")]', `pub use runtime::${exportOf(name)};`]);
  }
}
