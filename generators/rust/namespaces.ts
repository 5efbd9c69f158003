// Declares what stands outside types: functions, and a module for each namespace. Types are declared at the top of
// the crate, under names that are unique there, and a namespace's module gives them their own.

import type { NameScope } from "../../codegen/names.js";
import type { Contents, NamespacePlan } from "../../codegen/plan/model.js";
import { formsOf, writeForm } from "./calls.js";
import { writeConstant } from "./constants.js";
import type { Module } from "./crate.js";
import { profile } from "./profile.js";

export function writeFunctions(module: Module, { functions, variables }: Contents, scope: NameScope): void {
  const derive = (name: string) => scope.derive(name, profile.styles.function);
  const forms = [...functions, ...variables].flatMap((member) => formsOf(member, derive));
  for (const form of forms) writeForm(module, form, "pub fn");
}

export function writeNamespaces(module: Module): void {
  const outermost = module.plan.namespaces.filter(({ path }) => path.length === 1);
  for (const namespace of outermost) writeNamespace(module, namespace);
}

function writeNamespace(module: Module, namespace: NamespacePlan): void {
  const { file, crate, plan } = module;
  const traits = plan.handles.flatMap((handle) => (handle.namespace === namespace && crate.traitOf(handle)) || []);
  file.blank();
  file.block(`pub mod ${namespace.name} {`, () => {
    file.lines(namespace.types.map(({ name, localName }) => `pub use crate::${name} as ${localName ?? name};`));
    file.lines(traits.map((trait) => `pub use crate::${trait} as _;`));
    for (const constant of namespace.constants) writeConstant(module, constant);
    writeFunctions(module, namespace, namespace.scope);
    for (const inner of namespace.namespaces) writeNamespace(module, inner);
  });
}
