// Declares what is passed by value: enums, DTOs and constants.

import { pascalCase } from "../../codegen/names.js";
import type { ConstantGroupPlan, ConstantPlan, DtoPlan, FieldPlan } from "../../codegen/plan/model.js";
import { isJsonObject, type Json } from "../../protocol/json.js";
import type { TypeRef } from "../../protocol/schema.js";
import { childTypes, withoutNull } from "../../protocol/types.js";
import { Module, type Sdk } from "./module.js";
import { KEYWORDS } from "./reserved.js";
import { annotatedLines, around, call, dict, docstring, list, quote, section, type Code } from "./syntax.js";
import { printType } from "./types.js";

export function enumModule(sdk: Sdk): Module {
  const module = new Module(sdk, "_enums");
  for (const { name, docs, members, namespace } of sdk.plan.enums) {
    const literal = around(module.standard("typing", "Literal"), list(members.map(({ wireName }) => quote(wireName))));
    const described = members.map((member) => ({ name: member.wireName, description: fullText(member) }));
    module.gap();
    module.write(around(`${name}: ${module.standard("typing", "TypeAlias")} = `, literal));
    module.lines(docstring(docs, section("Values", described)));
    if (!namespace) module.exports.push(name);
  }
  return module;
}

function fullText({ docs }: Pick<FieldPlan, "docs">): string {
  const deprecation = docs.deprecated === undefined ? undefined : `Deprecated. ${docs.deprecated}`;
  return [docs.summary, docs.remarks, deprecation].filter(Boolean).join("\n");
}

/** The keys that a field may have: in Aspire's style, one in Pascal case too. A result has the first. */
export function keysOf(dto: DtoPlan, field: FieldPlan): string[] {
  if (!dto.conventions.aspireStyle) return [field.name];
  const key = pascalCase(field.wireName);
  const owner = dto.fields.find(({ name, wireName }) => name === key || pascalCase(wireName) === key);
  return owner === field && key !== field.name ? [key, field.name] : [field.name];
}

export function dtoModule(sdk: Sdk): Module {
  const module = new Module(sdk, "_dtos");
  for (const dto of sdk.plan.dtos) {
    const fitsClass = dto.fields.every(({ name }) => /^[A-Za-z]\w*$/.test(name)) && !hasKeywordKey(dto);
    module.gap();
    (fitsClass ? writeDtoClass : writeDtoCall)(module, dto);
    if (!dto.namespace) module.exports.push(dto.name);
  }
  return module;
}

function hasKeywordKey(dto: DtoPlan): boolean {
  return dto.fields.some((field) => keysOf(dto, field).some((key) => KEYWORDS.has(key)));
}

function totalOf(dto: DtoPlan): string[] {
  return dto.conventions.aspireStyle ? ["total=False"] : [];
}

function annotationOf(module: Module, dto: DtoPlan, field: FieldPlan, spell: (type: string) => string): string {
  const type = spell(printType(module, field.type, "field"));
  const isMarked = field.optional && !dto.conventions.aspireStyle;
  return isMarked ? `${module.standard("typing", "NotRequired")}[${type}]` : type;
}

function writeDtoClass(module: Module, dto: DtoPlan): void {
  const header = call(dto.name, [module.standard("typing", "TypedDict"), ...totalOf(dto)]);
  module.block(around("class ", header, ":"), () => {
    module.lines(docstring(dto.docs));
    if (dto.fields.length > 0) module.gap();
    for (const field of dto.fields) {
      for (const key of keysOf(dto, field)) {
        module.lines(annotatedLines(key, annotationOf(module, dto, field, String)));
        module.lines(docstring(field.docs));
      }
    }
  });
}

/** Declares a `TypedDict` by a call, for keys that are not identifiers. */
function writeDtoCall(module: Module, dto: DtoPlan): void {
  const fields = dto.fields.flatMap((field) =>
    keysOf(dto, field).map((key) => [key, annotationOf(module, dto, field, quote)] as const),
  );
  const described = dto.fields.map((field) => ({ name: quote(field.name), description: fullText(field) }));
  const typedDict = module.standard("typing", "TypedDict");
  module.write(call(`${dto.name} = ${typedDict}`, [quote(dto.name), dict(fields), ...totalOf(dto)]));
  module.lines(docstring(dto.docs, section("Keys", described)));
}

type Constant = ConstantPlan | ConstantGroupPlan;

export function constantModule(sdk: Sdk, name: string, constants: Constant[]): Module {
  const namesIn = (one: Constant): string[] => [
    one.name,
    ...(one.kind === "group" ? one.members.flatMap(namesIn) : []),
  ];
  const module = new Module(sdk, name, constants.flatMap(namesIn));
  writeConstants(module, constants);
  module.exports.push(...constants.map((constant) => constant.name));
  return module;
}

function writeConstants(module: Module, constants: readonly Constant[]): void {
  for (const [index, constant] of constants.entries()) {
    if (constant.kind === "group" || constants[index - 1]?.kind === "group") module.gap();
    if (constant.kind === "group") {
      module.block(`class ${constant.name}:`, () => writeConstants(module, constant.members));
      continue;
    }
    const annotation = `${module.standard("typing", "Final")}[${printType(module, constant.type, "output")}]`;
    module.write(around(`${constant.name}: ${annotation} = `, printValue(module, constant.type, constant.value)));
    module.lines(docstring(constant.docs));
  }
}

/** JavaScript ends a long whole number in zeros, which Python would take for its digits. */
function printNumber(value: number): string {
  return /^-?\d+$/.test(String(value)) ? BigInt(value).toString() : String(value);
}

function printValue(module: Module, declared: TypeRef, value: Json): Code {
  const type = withoutNull(declared);
  const item = (one: Json) => printValue(module, childTypes(type)[0] ?? type, one);
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (Array.isArray(value)) return list(value.map(item));
  if (!isJsonObject(value)) return typeof value === "string" ? quote(value) : printNumber(value);
  if (type.kind !== "dto") return dict(Object.entries(value).map(([key, one = null]) => [key, item(one)]));

  const dto = module.plan.dto(type.id);
  const given = dto.fields.filter(({ wireName }) => Object.hasOwn(value, wireName));
  const fields = dict(
    given.map((field) => [keysOf(dto, field)[0] ?? "", printValue(module, field.type, value[field.wireName] ?? null)]),
  );
  return dto.conventions.aspireStyle ? call(`${module.client()}.constant`, [quote(dto.name), fields]) : fields;
}
