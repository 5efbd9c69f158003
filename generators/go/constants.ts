// Prints exported values: as constants where Go allows, and otherwise as variables.

import type { ConstantGroupPlan, ConstantPlan } from "../../codegen/plan/model.js";
import { getOwn, isJsonObject, type Json, type JsonObject } from "../../protocol/json.js";
import type { TypeOf, TypeRef } from "../../protocol/schema.js";
import { withoutNull } from "../../protocol/types.js";
import { comment, docComment } from "./comments.js";
import { dtoFieldType } from "./data.js";
import { docsOf } from "./methods.js";
import { quote, writeRows, writeStruct } from "./syntax.js";
import { TypePrinter } from "./types.js";

export function writeConstant(types: TypePrinter, constant: ConstantPlan | ConstantGroupPlan): void {
  const { file } = types;
  file.blank();
  if (constant.kind === "group") {
    const typeName = `group${constant.name}`;
    file.line(`// ${constant.name} is a group of the library's constants.`);
    writeGroupValue(types, constant, typeName, `var ${constant.name} = `, "");
    writeGroupType(types, constant, typeName);
    return;
  }
  const { name, type, value } = constant;
  const spelt = types.outer(type);
  const needsType = spelt === "float64" || value === null;
  file.lines(docComment(name, docsOf(constant.docs, types)));
  file.line(`${keywordOf(types, type)} ${name}${needsType ? ` ${spelt}` : ""} = ${literal(types, type, value, spelt)}`);
}

export function keywordOf(types: TypePrinter, type: TypeRef): string {
  return type.kind === "nullable" || type.kind === "tuple" || types.hasNil(type) ? "var" : "const";
}

/** No name has two underscores before a letter, so the types of different groups cannot clash. */
function innerTypeName(outer: string, { name }: ConstantGroupPlan): string {
  return `${outer}__${name}`;
}

function writeGroupValue(
  types: TypePrinter,
  group: ConstantGroupPlan,
  typeName: string,
  before: string,
  after: string,
): void {
  const { file } = types;
  const rows = group.members
    .filter((member) => member.kind === "constant")
    .map(({ name, type, value }) => ({
      comment: [],
      cells: [`${name}:`, `${literal(types, type, value, types.outer(type))},`],
    }));
  const body = () => {
    writeRows(file, rows);
    for (const inner of group.members.filter((member) => member.kind === "group")) {
      file.blank();
      writeGroupValue(types, inner, innerTypeName(typeName, inner), `${inner.name}: `, ",");
    }
  };
  file.block(`${before}${typeName}{`, body, `}${after}`);
}

function writeGroupType(types: TypePrinter, group: ConstantGroupPlan, typeName: string): void {
  const rows = group.members.map((member) =>
    member.kind === "group"
      ? { comment: [], cells: [member.name, innerTypeName(typeName, member)] }
      : { comment: comment(docsOf(member.docs, types)), cells: [member.name, types.outer(member.type)] },
  );
  types.file.blank();
  writeStruct(types.file, typeName, rows);
  for (const member of group.members) {
    if (member.kind === "group") writeGroupType(types, member, innerTypeName(typeName, member));
  }
}

/** @param spelt The Go type in this position, which may be a pointer to the value's own. */
function literal(types: TypePrinter, declared: TypeRef, value: Json, spelt: string): string {
  const type = withoutNull(declared);
  if (value === null) return spelt.startsWith("*") || types.hasNil(type) ? "nil" : `*new(${spelt})`;
  if (spelt.startsWith("*") && spelt !== types.outer(type)) {
    return `Ptr[${spelt.slice(1)}](${literal(types, type, value, spelt.slice(1))})`;
  }
  const item = (inner: TypeRef, one: Json = null) => literal(types, inner, one, types.nested(inner));
  if (type.kind === "array" && Array.isArray(value)) {
    return `${spelt}{${value.map((one) => item(type.element, one)).join(", ")}}`;
  }
  if (type.kind === "tuple" && Array.isArray(value)) {
    return `${spelt}{${type.elements.map((element, index) => item(element.type, value[index])).join(", ")}}`;
  }
  if (type.kind === "record" && isJsonObject(value)) {
    const entries = Object.entries(value).map(([key, one]) => `${quote(key)}: ${item(type.value, one)}`);
    return `${spelt}{${entries.join(", ")}}`;
  }
  if (type.kind === "dto" && isJsonObject(value)) return dtoLiteral(types, type, value);
  if (type.kind === "enum") {
    return types.plan.enum(type.id).members.find(({ wireName }) => wireName === value)?.name ?? '""';
  }
  if (typeof value === "number" && spelt === "time.Duration") return durationLiteral(value);
  return typeof value === "string" ? quote(value) : JSON.stringify(value);
}

function dtoLiteral({ plan, file }: TypePrinter, { id }: TypeOf<"dto">, value: JsonObject): string {
  const dto = plan.dto(id);
  const types = new TypePrinter(plan, file, dto.conventions);
  const entries = dto.fields.flatMap((field) => {
    const item = getOwn(value, field.wireName);
    const isSetToNull = item === null && field.optional && field.type.kind === "nullable" && !types.isAspire;
    if (item === undefined || (item === null && !isSetToNull)) return [];
    const spelt = dtoFieldType(types, field);
    return [`${field.name}: ${isSetToNull ? `new(${spelt.slice(1)})` : literal(types, field.type, item, spelt)}`];
  });
  return `&${dto.name}{${entries.join(", ")}}`;
}

/** A `time.Duration` counts nanoseconds in 64 bits, so one of more than 292 years is cut to that. */
function durationLiteral(milliseconds: number): string {
  const longest = 9_223_372_036_854;
  const within = Math.max(-longest, Math.min(longest, milliseconds));
  return Number.isInteger(within) ? `${within} * time.Millisecond` : `${Math.round(within * 1e6)} * time.Nanosecond`;
}
