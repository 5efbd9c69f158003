// Declares what is passed by value: enums, DTOs, errors, options and constants.

import type {
  ConstantGroupPlan,
  ConstantPlan,
  DtoPlan,
  EnumPlan,
  ErrorPlan,
  FieldPlan,
  OptionsPlan,
} from "../../codegen/plan/model.js";
import { key, literal, writeDocs } from "./syntax.js";
import { asMember, printType, type Module, type Position } from "./types.js";

/** An object and a union rather than an `enum`: the literals work too, and Node can run it by stripping types. */
export function writeEnum({ file }: Module, { name, docs, members }: EnumPlan): void {
  file.blank();
  writeDocs(file, docs);
  file.line(`export type ${name} = ${members.map(({ wireName }) => JSON.stringify(wireName)).join(" | ")};`);
  writeDocs(file, docs);
  file.block(
    `export const ${name} = {`,
    () => {
      for (const member of members) {
        writeDocs(file, member.docs);
        file.line(`${member.name}: ${JSON.stringify(member.wireName)},`);
      }
    },
    "} as const;",
  );
}

export function writeDto(module: Module, { name, docs, fields }: DtoPlan): void {
  module.file.blank();
  writeDocs(module.file, docs);
  writeFields(module, name, fields, "field");
}

/** A program can make one too, to throw from a callback. */
export function writeError(module: Module, { name, docs, base, fields }: ErrorPlan): void {
  const { file } = module;
  const declare = ({ name: field, type, optional }: FieldPlan) =>
    `${field}${optional ? `?: ${asMember(type, printType(module, type, "field"))} | undefined` : `: ${printType(module, type, "field")}`}`;
  const given = `{ ${[...fields.map(declare), "cause?: unknown"].join("; ")} }`;
  file.blank();
  writeDocs(file, docs);
  file.block(`export class ${name} extends ${base?.name ?? module.optional("LibraryError")} {`, () => {
    for (const field of fields.filter(({ isInherited }) => !isInherited)) {
      writeDocs(file, field.docs);
      file.line(`declare readonly ${declare(field)};`);
    }
    file.blank();
    file.block(
      `constructor(message: string, fields${fields.every(({ optional }) => optional) ? "?" : ""}: ${given}) {`,
      () =>
        // A class may give a field another type than its base does.
        file.line(`super(message, fields${base ? " as never" : ""});`),
    );
  });
}

export function printErrorSpec({ id, name, fields }: ErrorPlan): string {
  const names = fields.map((field) => [field.wireName, field.name]);
  return `${JSON.stringify(id)}: { class: ${name}, fields: ${literal(names)} },`;
}

export function writeOptions(module: Module, { name, aliases, method, fields }: OptionsPlan): void {
  module.file.blank();
  writeDocs(module.file, { summary: `The optional parameters of \`${method.name}\`.` });
  writeFields(module, name, fields, "input");
  module.file.lines(aliases.map((alias) => `export type ${alias} = ${name};`));
}

function writeFields(module: Module, name: string, fields: FieldPlan[], position: Position): void {
  module.file.block(`export interface ${name} {`, () => {
    for (const { wireName, docs, type, optional, readonly } of fields) {
      const printed = printType(module, type, position);
      const annotation = optional ? `?: ${asMember(type, printed)} | undefined` : `: ${printed}`;
      writeDocs(module.file, docs);
      module.file.line(`${readonly ? "readonly " : ""}${key(wireName)}${annotation};`);
    }
  });
}

export function writeConstant(module: Module, constant: ConstantPlan | ConstantGroupPlan): void {
  const { file } = module;
  file.blank();
  if (constant.kind === "group") {
    file.block(`export const ${constant.name} = {`, () => writeGroup(module, constant.members), "} as const;");
    return;
  }
  writeDocs(file, constant.docs);
  file.line(`export const ${constant.name} = ${printValue(module, constant)};`);
}

export function writeGroup(module: Module, members: ConstantGroupPlan["members"]): void {
  for (const member of members) {
    if (member.kind === "group") {
      module.file.block(`${member.name}: {`, () => writeGroup(module, member.members), "},");
    } else {
      writeDocs(module.file, member.docs);
      module.file.line(`${member.name}: ${printValue(module, member)},`);
    }
  }
}

function printValue(module: Module, { type, value }: ConstantPlan): string {
  return typeof value === "object" ? `${literal(value)} as ${printType(module, type, "output")}` : literal(value);
}
