// Prints what is passed by value: DTOs, options, tuples, enums and unions.

import { NameScope } from "../../codegen/names.js";
import type { DtoPlan, EnumPlan, FieldPlan, OptionsPlan, TuplePlan, UnionPlan } from "../../codegen/plan/model.js";
import { withoutNull } from "../../protocol/types.js";
import { aliasDocs, comment, docComment } from "./comments.js";
import { docsOf } from "./methods.js";
import { profile } from "./profile.js";
import { contextOf } from "./shapes.js";
import { quote, writeFunc, writeMarker, writeRows, writeStruct, type Row } from "./syntax.js";
import type { TypePrinter } from "./types.js";

export function writeDto(types: TypePrinter, dto: DtoPlan): void {
  const { name, docs, fields } = dto;
  types.file.blank();
  types.file.lines(docComment(name, docs));
  const rows = fields.map((field) => rowOf(types, field, dtoFieldType(types, field)));
  writeStruct(types.file, name, rows);
  writeToMap(types, name);
  writeConversions(types, dto);
}

/** Go has no subtypes of structs, so a DTO converts to each that it extends. */
function writeConversions({ file, isAspire }: TypePrinter, { name, fields, ancestors }: DtoPlan): void {
  const scope = new NameScope();
  for (const field of fields) scope.derive(field.name);
  // Aspire's style spells optional fields in another way, so nothing converts between it and the usual one.
  for (const base of ancestors.filter(({ conventions }) => (conventions.aspireStyle ?? false) === isAspire)) {
    const method = scope.derive(`As${base.name}`);
    const docs = [`// ${method} gives a copy of the fields that [${base.name}] has.`];
    writeFunc(file, docs, `(d *${name}) ${method}() *${base.name}`, `return asBase[${base.name}](d)`);
  }
}

export function writeTuple(types: TypePrinter, { name, fields }: TuplePlan): void {
  const { file } = types;
  const rows = fields.map((field) => ({ comment: [], cells: [field.name, types.nested(field.type)] }));
  file.blank();
  file.line(`// ${name} is a tuple.`);
  writeStruct(file, name, rows);
  writeMarker(file, name, "tuple()");
}

/** Aspire's DTOs point only to what is nullable. Any other optional field is plain, and unset while it is zero. */
export function dtoFieldType(types: TypePrinter, { type, optional }: FieldPlan): string {
  return types.field({ type, optional: optional && !types.isAspire });
}

export function writeOptions(types: TypePrinter, { name, aliases, method, fields }: OptionsPlan): void {
  const { file } = types;
  const context = contextOf(method);
  const rows = fields
    .filter(({ wireName }) => wireName !== context?.wireName)
    .map((field) => rowOf(types, field, optionType(types, field)));
  file.blank();
  file.line(`// ${name} holds the optional arguments of ${method.name}. One that is nil takes its default.`);
  writeStruct(file, name, rows);
  writeToMap(types, name);
  for (const alias of aliases) {
    file.blank();
    file.lines(aliasDocs(alias, name, false));
    file.line(`type ${alias} = ${name}`);
  }
}

/** Aspire's options point to a handle, although it is an interface already. */
function optionType(types: TypePrinter, field: FieldPlan): string {
  const type = types.field(field);
  const needsPointer = types.isAspire && withoutNull(field.type).kind === "handle" && !type.startsWith("*");
  return needsPointer ? `*${type}` : type;
}

export function rowOf(types: TypePrinter, field: FieldPlan, type: string): Row {
  return { comment: comment(docsOf(field.docs, types)), cells: [field.name, type, tagOf(types, field)] };
}

/** The `json` tag is for the user's own use of the struct. The runtime reads the others. */
function tagOf({ isAspire }: TypePrinter, { wireName, type, optional }: FieldPlan): string {
  const isNullable = type.kind === "nullable" && !(optional && isAspire);
  const isData = !["callback", "cancellationToken", "stream"].includes(withoutNull(type).kind);
  const jsonName = isData ? wireName + (optional ? ",omitempty" : "") : "-";
  const tag = [
    /^\w[\w-]*$/.test(wireName) && `json:${quote(jsonName)}`,
    `${optional ? "optional" : "required"}:${quote(wireName).replaceAll("`", "\\x60")}`,
    isNullable && 'nullable:"true"',
  ];
  return `\`${tag.filter(Boolean).join(" ")}\``;
}

function writeToMap({ file, isAspire }: TypePrinter, name: string): void {
  if (!isAspire) return;
  const docs = ["// ToMap gives the fields that are set, by the names that the library has for them."];
  writeFunc(file, docs, `(d *${name}) ToMap() map[string]any`, "return toMap(d)");
}

export function writeEnum({ file }: TypePrinter, { name, docs, members }: EnumPlan): void {
  file.blank();
  file.lines(docComment(name, docs));
  file.line(`type ${name} string`);
  if (members.length === 0) return;
  const rows = members.map((member) => ({
    comment: docComment(member.name, member.docs),
    cells: [member.name, name, `= ${quote(member.wireName)}`],
  }));
  file.blank();
  file.block("const (", () => writeRows(file, rows), ")");
}

/** An empty interface, so that a member can be passed as it is, with a typed constructor for each. */
export function writeUnion(types: TypePrinter, { name, members }: UnionPlan): void {
  const { file, plan } = types;
  const list = members.map(({ type }) => `- ${types.nested(type)}`).join("\n");
  file.blank();
  file.lines(comment({ summary: `${name} holds one of these, which a type switch tells apart:` }, [list]));
  file.line(`type ${name} any`);
  for (const member of members) {
    const constructor = plan.topLevel.derive(`${name}From${member.name}`, profile.styles.function);
    const docs = [`// ${constructor} has the compiler check that value is a member of [${name}].`];
    writeFunc(file, docs, `${constructor}(value ${types.nested(member.type)}) ${name}`, "return value");
  }
}
