// Declares DTOs and options: structs with public fields, a constructor and chainable setters.

import { NameScope } from "../../codegen/names.js";
import type { DtoPlan, FieldPlan, OptionsPlan, SdkPlan } from "../../codegen/plan/model.js";
import { holdsDto } from "../../codegen/plan/recursion.js";
import { withoutNull } from "../../protocol/types.js";
import type { Module } from "./crate.js";
import { writeDocs } from "./docs.js";
import { setterStyle } from "./profile.js";
import { quote, writeFn, writeList } from "./syntax.js";
import { inputOf, isConvertible, printType, type Input } from "./types.js";

interface Field extends FieldPlan {
  /** The field holds its own struct, which would have no size without a `Box`. */
  isBoxed?: boolean;
}

export function writeDto(module: Module, dto: DtoPlan): void {
  const { file, plan } = module;
  const fields = dto.fields.map((field) => ({ ...field, isBoxed: needsBox(plan, dto, field) }));
  file.blank();
  writeDocs(file, dto.docs);
  writeStruct(module, dto.name, fields);
  file.blank();
  const keys = fields.map(
    ({ name, wireName, optional }) => `${optional ? "optional" : "required"} ${name} = ${quote(wireName)}`,
  );
  writeList(file, `${module.runtime("dto!")}(${dto.name} {`, keys, "});");
}

export function writeOptions(module: Module, { name, aliases, method, fields }: OptionsPlan): void {
  const { file } = module;
  const [first] = fields;
  const hasShorthand = first && !["callback", "nullable", "array", "record"].includes(first.type.kind);
  const remarks = hasShorthand ? `A value for \`${first.name}\` alone converts to this.` : undefined;
  file.blank();
  writeDocs(file, { summary: `The optional parameters of \`${method.name}\`.`, remarks });
  writeStruct(module, name, fields);
  if (hasShorthand) writeShorthand(module, name, first);
  for (const alias of aliases) {
    file.blank();
    file.line("/// A name that stays the same whichever other libraries the SDK covers.");
    file.line(`pub type ${module.declare(alias)} = ${name};`);
  }
}

/** For the first parameter only, so that adding an optional parameter breaks no caller. */
function writeShorthand(module: Module, name: string, field: Field): void {
  const { file } = module;
  const type = printType(module, field.type);
  const [generics, source] = isConvertible(field.type) ? [`<_T: Into<${type}>>`, "_T"] : ["", type];
  file.blank();
  file.block(`impl${generics} From<${source}> for ${name} {`, () => {
    file.block(`fn from(value: ${source}) -> Self {`, () => {
      file.line(`Self::default().${new NameScope().derive(field.name, setterStyle)}(value)`);
    });
  });
}

function startsAsNone({ optional, type }: Field): boolean {
  return optional || type.kind === "nullable";
}

function writeStruct(module: Module, name: string, fields: Field[]): void {
  const { file } = module;
  const hasDefault = fields.every(startsAsNone);
  file.line(`#[derive(Clone, Debug, ${hasDefault ? "Default, " : ""}PartialEq)]`);
  if (fields.length === 0) return file.line(`pub struct ${module.declare(name)} {}`);
  file.block(`pub struct ${module.declare(name)} {`, () => {
    for (const field of fields) {
      writeDocs(file, field.docs);
      file.line(`pub ${field.name}: ${printField(module, field)},`);
    }
  });

  const setters = new NameScope();
  file.blank();
  file.block(`impl ${name} {`, () => {
    if (!hasDefault) writeConstructor(module, fields);
    for (const field of fields.filter(startsAsNone))
      writeSetter(module, setters.derive(field.name, setterStyle), field);
  });
}

function printField(module: Module, { type, optional, isBoxed }: Field): string {
  const inner = printType(module, withoutNull(type));
  const stored = isBoxed ? `Box<${inner}>` : inner;
  const value = type.kind === "nullable" ? `Option<${stored}>` : stored;
  return optional ? `Option<${value}>` : value;
}

/** The input for what a field holds within its outermost `Option`. */
function fieldInput(module: Module, { type, optional, isBoxed }: Field): Input {
  const given = optional ? type : withoutNull(type);
  const input = inputOf(module, given);
  if (!isBoxed) return input;
  const owned = (name: string) =>
    given.kind === "nullable" ? `${name}.map(Box::new)` : `Box::new(${input.owned(name)})`;
  return { type: input.type, owned };
}

function writeConstructor(module: Module, fields: Field[]): void {
  const { file } = module;
  const required = fields.filter((field) => !startsAsNone(field));
  const parameters = required.map((field) => `${field.name}: ${fieldInput(module, field).type}`);
  const values = fields.map((field) => {
    const value = startsAsNone(field) ? "None" : fieldInput(module, field).owned(field.name);
    return value === field.name ? value : `${field.name}: ${value}`;
  });
  file.line("/// Takes the fields that must have a value.");
  writeFn(file, { start: "pub fn new", parameters, returns: "Self" }, () => writeList(file, "Self {", values, "}"));
}

function writeSetter(module: Module, name: string, field: Field): void {
  const { file } = module;
  const input = fieldInput(module, field);
  file.blank();
  writeDocs(file, { summary: `Sets \`${field.name}\`.`, deprecated: field.docs.deprecated });
  file.line("#[must_use]");
  writeFn(file, { start: `pub fn ${name}`, parameters: ["mut self", `value: ${input.type}`], returns: "Self" }, () => {
    file.lines([`self.${field.name} = Some(${input.owned("value")});`, "self"]);
  });
}

/** Whether a DTO's field is a `Box`. */
export function needsBox(plan: SdkPlan, dto: DtoPlan, field: FieldPlan): boolean {
  return holdsDto(field.type, dto.id, (id) => plan.dto(id).fields);
}
