// Declares DTOs and options: structs with public fields, a constructor and chainable setters.

import { NameScope } from "../../codegen/names.js";
import type { DtoPlan, FieldPlan, OptionsPlan, SdkPlan } from "../../codegen/plan/model.js";
import { holdsDto } from "../../codegen/plan/recursion.js";
import { withoutNull } from "../../protocol/types.js";
import { Module } from "./crate.js";
import { writeDocs } from "./docs.js";
import { setterStyle } from "./profile.js";
import { quote, writeFn, writeList } from "./syntax.js";
import { inputOf, isCollected, isConvertible, printType, type Input } from "./types.js";

interface Field extends FieldPlan {
  /** The field holds its own struct, which would have no size without a `Box`. */
  isBoxed?: boolean;
}

export function writeDto(module: Module, dto: DtoPlan): void {
  const { file, plan } = module;
  const fields = fieldsOf(plan, dto);
  file.blank();
  writeDocs(file, dto.docs);
  writeStruct(module, dto.name, fields);
  file.blank();
  writeList(file, `${module.runtime("dto!")}(${dto.name} {`, printKeys(fields), "});");
  for (const base of dto.ancestors) {
    writeConversion(module, { name: dto.name, fields }, { name: base.name, fields: fieldsOf(plan, base) });
  }
}

function fieldsOf(plan: SdkPlan, dto: DtoPlan): Field[] {
  return dto.fields.map((field) => ({ ...field, isBoxed: needsBox(plan, dto, field) }));
}

/** Fields as the runtime's macros list them. */
export function printKeys(fields: Field[]): string[] {
  return fields.map(
    ({ name, wireName, optional }) => `${optional ? "optional" : "required"} ${name} = ${quote(wireName)}`,
  );
}

interface Struct {
  name: string;
  fields: Field[];
}

/**
 * Writes `From` for a struct that extends another, unless it has narrowed the type of a field.
 * @param further Fields of the literal besides the library's, made from `value`.
 */
export function writeConversion(module: Module, from: Struct, base: Struct, further: string[] = []): void {
  const { file, crate } = module;
  const typeOf = (field: Field) => printField(new Module(crate), { ...field, isBoxed: false });
  const values = [...further];
  for (const field of base.fields) {
    const source = from.fields.find(({ wireName }) => wireName === field.wireName);
    if (!source || typeOf(source) !== typeOf(field)) return;
    values.push(`${field.name}: ${reboxed(`value.${source.name}`, source, field)}`);
  }
  const parameters = [`${values.length === 0 ? "_" : "value"}: ${from.name}`];
  file.blank();
  file.block(`impl From<${from.name}> for ${base.name} {`, () => {
    writeFn(file, { start: "fn from", parameters, returns: "Self" }, () => writeList(file, "Self {", values, "}"));
  });
}

/** A field may lead back to only one of the two structs, and so be boxed in only that one. */
function reboxed(value: string, from: Field, to: Field): string {
  if (from.isBoxed === to.isBoxed) return value;
  const convert = to.isBoxed ? "Box::new" : "|boxed| *boxed";
  if (to.optional && to.type.kind === "nullable") return `${value}.map(|inner| inner.map(${convert}))`;
  if (startsAsNone(to)) return `${value}.map(${convert})`;
  return to.isBoxed ? `Box::new(${value})` : `*${value}`;
}

export function writeOptions(module: Module, { name, aliases, method, fields }: OptionsPlan): void {
  const { file } = module;
  const [first] = fields;
  const hasShorthand = first && !["callback", "nullable"].includes(first.type.kind) && !isCollected(first.type);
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
  file.block(`pub struct ${module.declare(name)} {`, () => writeFields(module, fields));
  file.blank();
  file.block(`impl ${name} {`, () => {
    if (!hasDefault) writeConstructor(module, fields);
    writeSetters(module, fields);
  });
}

export function writeFields(module: Module, fields: Field[]): void {
  for (const field of fields) {
    writeDocs(module.file, field.docs);
    module.file.line(`pub ${field.name}: ${printField(module, field)},`);
  }
}

/** @param taken Names that the setters give way to. */
export function writeSetters(module: Module, fields: Field[], taken: readonly string[] = []): void {
  const scope = new NameScope();
  for (const name of taken) scope.derive(name);
  for (const field of fields.filter(startsAsNone)) writeSetter(module, scope.derive(field.name, setterStyle), field);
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

/** A constructor's parameters, and the fields of the struct literal that it returns. */
export function constructorParts(module: Module, fields: Field[]): { parameters: string[]; values: string[] } {
  const required = fields.filter((field) => !startsAsNone(field));
  const parameters = required.map((field) => `${field.name}: ${fieldInput(module, field).type}`);
  const values = fields.map((field) => {
    const value = startsAsNone(field) ? "None" : fieldInput(module, field).owned(field.name);
    return value === field.name ? value : `${field.name}: ${value}`;
  });
  return { parameters, values };
}

function writeConstructor(module: Module, fields: Field[]): void {
  const { file } = module;
  const { parameters, values } = constructorParts(module, fields);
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
