// Declares handle types. Each member is declared once, in an interface that is generic in what fluent calls return.

import { aliasesOf, namesOf } from "../../codegen/plan/members.js";
import type { HandlePlan, MemberPlan, PropertyPlan } from "../../codegen/plan/model.js";
import { positionalOf, printSignature, specOf } from "./calls.js";
import { key, literal, writeDocs } from "./syntax.js";
import { printResult, printType, type Module } from "./types.js";

function parentsOf({ base, interfaces }: HandlePlan): HandlePlan[] {
  return base ? [base, ...interfaces] : interfaces;
}

export function writeHandle(module: Module, handle: HandlePlan): void {
  const { file } = module;
  const promise = module.promiseName(handle);
  const members = `${module.membersName(handle)}<${promise}>`;
  const kinds = [handle, ...handle.ancestors].map(({ name }) => JSON.stringify(name)).join(" | ");

  file.blank();
  writeDocs(file, handle.docs);
  file.line(`export interface ${handle.name} extends ${module.runtime("Handle", kinds)}, ${members} {}`);
  writeDocs(file, { summary: `A {@link ${handle.name}} that is on its way. Await it, or call its methods at once.` });
  file.line(`export interface ${promise} extends Promise<${handle.name}>, ${members} {}`);
  for (const { name, docs } of aliasesOf(handle)) {
    writeDocs(file, docs);
    file.line(`export type ${name} = ${handle.name};`);
  }
  writeMembers(module, handle);
}

function writeMembers(module: Module, handle: HandlePlan): void {
  const { file } = module;
  const parents = parentsOf(handle).map((parent) => `${module.membersName(parent)}<Self>`);
  const signatures = handle.members.map((member) => printMember(module, member));
  // A leading underscore is how `noUnusedParameters` is told that this is meant.
  const self = parents.length > 0 || signatures.some((signature) => signature.endsWith("): Self")) ? "Self" : "_Self";
  const heading = `export interface ${module.membersName(handle)}<${self}>${parents.length > 0 ? ` extends ${parents.join(", ")}` : ""} {`;
  if (handle.members.length === 0) return file.line(`${heading}}`);

  file.block(heading, () => {
    for (const [index, member] of handle.members.entries()) {
      const parameters = member.kind === "method" ? positionalOf(member) : [];
      const prefix = member.kind === "property" ? "readonly " : "";
      for (const { name, docs } of namesOf(member)) {
        writeDocs(file, docs, parameters);
        file.line(`${prefix}${key(name)}${signatures[index]};`);
      }
    }
  });
}

function printMember(module: Module, member: MemberPlan): string {
  return member.kind === "method" ? printSignature(module, member) : `: ${printProperty(module, member)}`;
}

function printProperty(module: Module, { type, setter }: PropertyPlan): string {
  if (!setter) return module.runtime("ReadonlyProperty", printResult(module, type));
  const input = printType(module, type, "input");
  if (type.kind !== "list" && type.kind !== "dict") return module.runtime("Property", printResult(module, type), input);
  return module.runtime("CollectionProperty", printType(module, type, "output"), input);
}

/** The entry for one type in the runtime's table. */
export function writeHandleSpec({ file }: Module, handle: HandlePlan): void {
  file.block(
    `${JSON.stringify(handle.id)}: {`,
    () => {
      const parents = parentsOf(handle).map(({ id }) => id);
      if (parents.length > 0) file.line(`parents: ${literal(parents)},`);
      if (handle.members.length === 0) return;
      const entries = handle.members.map((member) => [namesOf(member).map(({ name }) => name), specOf(member)]);
      file.block("members: () => [", () => file.lines(entries.map((entry) => `${literal(entry)},`)), "],");
    },
    "},",
  );
}
