// Declares handle types. Each member is declared once, in an interface that is generic in what fluent calls return.

import { aliasesOf, namesOf } from "../../codegen/plan/members.js";
import type { HandlePlan, MemberPlan, MethodPlan, ParameterPlan, PropertyPlan } from "../../codegen/plan/model.js";
import type { Json } from "../../protocol/json.js";
import type { Docs } from "../../protocol/schema.js";
import { documentedOf, printSignature, signaturesOf, specOf } from "./calls.js";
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
  const declarations = handle.members.flatMap((member) => declarationsOf(module, member));
  // A leading underscore is how `noUnusedParameters` is told that this is meant.
  const self = parents.length > 0 || declarations.some(({ text }) => text.endsWith("): Self")) ? "Self" : "_Self";
  const heading = `export interface ${module.membersName(handle)}<${self}>${parents.length > 0 ? ` extends ${parents.join(", ")}` : ""} {`;
  if (declarations.length === 0) file.line(`${heading}}`);
  else file.block(heading, () => writeDeclarations(module, declarations));
}

/** One line of an interface. */
interface Declaration {
  docs: Docs;
  parameters?: ParameterPlan[];
  text: string;
}

function writeDeclarations({ file }: Module, declarations: Declaration[]): void {
  for (const { docs, parameters, text } of declarations) {
    writeDocs(file, docs, parameters);
    file.line(`${text};`);
  }
}

function declarationsOf(module: Module, member: MemberPlan): Declaration[] {
  return namesOf(member).flatMap(({ name, docs, isDeprecated }) => {
    if (member.kind === "property") return { docs, text: `readonly ${key(name)}: ${printProperty(module, member)}` };
    const start = name.startsWith("[Symbol.") ? name.replace("Symbol", module.global("Symbol")) : key(name);
    return methodDeclarations(module, start, member).map((one) => (isDeprecated ? { ...one, docs } : one));
  });
}

function methodDeclarations(module: Module, start: string, method: MethodPlan): Declaration[] {
  return signaturesOf(method).map((signature) => ({
    docs: signature.docs,
    parameters: documentedOf(signature),
    text: start + printSignature(module, signature, method),
  }));
}

export function hasClassObject({ construct, statics }: HandlePlan): boolean {
  return construct !== undefined || statics.length > 0;
}

/** Declares what a program calls `new` on, and finds the static members in. */
export function writeClass(module: Module, handle: HandlePlan): void {
  const { file, plan } = module;
  const declarations = [
    ...(handle.construct ? methodDeclarations(module, "new ", handle.construct) : []),
    ...handle.statics.flatMap((member) => declarationsOf(module, member)),
    { docs: {}, text: `[${module.global("Symbol")}.hasInstance](value: unknown): value is ${handle.name}` },
  ];
  file.blank();
  file.block(`export interface ${module.className(handle)} {`, () => writeDeclarations(module, declarations));
  if (handle === plan.expression) return;
  writeDocs(file, handle.docs);
  file.line(`export const ${handle.name}: ${module.className(handle)} = ${printClassObject(handle)};`);
}

export function printClassObject({ id, construct, statics }: HandlePlan): string {
  const spec = {
    construct: construct && specOf(construct),
    statics: statics.length > 0 ? entriesOf(statics) : undefined,
  };
  return `client.classObject(${JSON.stringify(id)}, ${literal(spec)})`;
}

function entriesOf(members: MemberPlan[]): Json[] {
  return members.map((member) => [namesOf(member).map(({ name }) => name), specOf(member)]);
}

/** @param hiddenName The name to define it under, unexported, if a namespace is to hold it. */
export function writeVariable(module: Module, variable: PropertyPlan, hiddenName?: string): void {
  const start = hiddenName === undefined ? `export const ${variable.name}` : `const ${hiddenName}`;
  module.file.blank();
  writeDocs(module.file, variable.docs);
  module.file.line(`${start}: ${printAccessor(module, variable)} = client.variable(${literal(specOf(variable))});`);
}

function printAccessor(module: Module, { type, setter }: PropertyPlan): string {
  const result = printResult(module, type);
  if (!setter) return module.runtime("ReadonlyProperty", result);
  return module.runtime("Property", result, printType(module, type, "input"));
}

function printProperty(module: Module, property: PropertyPlan): string {
  const { type, setter } = property;
  if (!setter || (type.kind !== "list" && type.kind !== "dict")) return printAccessor(module, property);
  return module.runtime("CollectionProperty", printType(module, type, "output"), printType(module, type, "input"));
}

/** The entry for one type in the runtime's table. */
export function writeHandleSpec({ file }: Module, handle: HandlePlan): void {
  file.block(
    `${JSON.stringify(handle.id)}: {`,
    () => {
      const parents = parentsOf(handle).map(({ id }) => id);
      if (parents.length > 0) file.line(`parents: ${literal(parents)},`);
      if (handle.members.length === 0) return;
      const entries = entriesOf(handle.members);
      file.block("members: () => [", () => file.lines(entries.map((entry) => `${literal(entry)},`)), "],");
    },
    "},",
  );
}
