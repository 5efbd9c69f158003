// Prints a namespace as an object of its values, beside a namespace that holds only types. Node can run that by
// stripping types, which it cannot do with a namespace that holds values.

import { pascalCase } from "../../codegen/names.js";
import { namesOf } from "../../codegen/plan/members.js";
import type { NamespacePlan, SdkPlan } from "../../codegen/plan/model.js";
import { writeGroup } from "./data.js";
import { writeFunction } from "./functions.js";
import { hasClassObject, writeVariable } from "./handles.js";
import { profile } from "./profile.js";
import { ownKey, writeDocs } from "./syntax.js";
import type { Module } from "./types.js";

export function writeNamespaces(module: Module): void {
  const { plan } = module;
  const withValues = typesWithValues(plan);
  for (const namespace of plan.namespaces.filter(({ path }) => path.length === 1)) {
    writeValues(module, namespace, `export const ${namespace.name}`, withValues);
    if (hasTypes(namespace)) writeTypes(module, namespace, "export declare namespace");
  }
}

/** The ids of the types that are values too. */
function typesWithValues({ enums, errors, handles }: SdkPlan): Set<string> {
  return new Set([...enums, ...errors, ...handles.filter(hasClassObject)].map(({ id }) => id));
}

function writeValues(module: Module, namespace: NamespacePlan, start: string, withValues: Set<string>): void {
  const { file, plan } = module;
  const hide = (name: string) =>
    plan.topLevel.derive(`_${[...namespace.path, name].map(pascalCase).join("")}`, profile.styles.function);
  const entries: (() => void)[] = [];
  for (const member of [...namespace.functions, ...namespace.variables]) {
    const hidden = hide(member.name);
    if (member.kind === "method") writeFunction(module, member, hidden);
    else writeVariable(module, member, hidden);
    for (const { name, docs } of namesOf(member)) {
      entries.push(() => {
        writeDocs(file, docs);
        file.line(`${ownKey(name)}: ${hidden},`);
      });
    }
  }
  for (const inner of namespace.namespaces) {
    const hidden = hide(inner.name);
    writeValues(module, inner, `const ${hidden}`, withValues);
    entries.push(() => file.line(`${ownKey(inner.name)}: ${hidden},`));
  }
  const types = namespace.types.filter(({ id }) => withValues.has(id));
  file.blank();
  file.block(
    `${start} = {`,
    () => {
      for (const write of entries) write();
      file.lines(types.map(({ name, localName = name }) => `${ownKey(localName)}: ${name},`));
      writeGroup(module, namespace.constants);
    },
    "} as const;",
  );
}

function hasTypes({ types, namespaces }: NamespacePlan): boolean {
  return types.length > 0 || namespaces.some(hasTypes);
}

function writeTypes(module: Module, namespace: NamespacePlan, start: string): void {
  const { file } = module;
  file.block(`${start} ${namespace.name} {`, () => {
    for (const { name, localName = name, docs } of namespace.types) {
      writeDocs(file, docs);
      file.line(`type ${localName} = ${name};`);
    }
    for (const inner of namespace.namespaces.filter(hasTypes)) writeTypes(module, inner, "namespace");
  });
}
