// What is passed by value: DTOs, the options of methods, and enums.

import { NameScope, styled } from "../../codegen/names.js";
import type { DtoPlan, EnumPlan, FieldPlan, OptionsPlan } from "../../codegen/plan/model.js";
import type { OutputFile } from "../../codegen/writer.js";
import { withoutNull } from "../../protocol/types.js";
import { JavaFile } from "./file.js";
import { writeStaticAliases } from "./functions.js";
import { memberChoices } from "./overloads.js";
import { profile } from "./profile.js";
import type { Sdk } from "./sdk.js";
import { documentation, literal, wrapped } from "./syntax.js";
import { boxedType, codecOf, isPrimitive, javaType } from "./types.js";

const INITIAL: Readonly<Record<string, string>> = { boolean: "false", long: "0L", double: "0.0" };

export function renderDto(sdk: Sdk, dto: DtoPlan): OutputFile {
  const file = JavaFile.of(sdk, dto);
  const { name } = file;
  const superclass = superclassOf(sdk, dto);
  writeCodec(file, dto.fields);
  if (sdk.extendedDtos.has(dto))
    file.method(`protected ${name}(${file.internal("AtsDataCodec")} codec)`, ["super(codec);"]);
  file.lines(
    documentation({ summary: "The reverse of `toMap`. It also takes nested objects as maps, and enums by name." }),
  );
  file.method(`public static ${name} fromMap(${file.jdk("java.util", "Map")}<String, ?> map)`, [
    "return CODEC.fromMap(map);",
  ]);
  writeStaticAliases(file);
  for (const field of dto.fields) writeAccessors(file, field, `get${field.name}`, `set${field.name}`);
  for (const base of dto.ancestors.filter((one) => sharesFields(sdk, dto, one))) {
    // Overriding what is deprecated counts as using it.
    for (const field of base.fields) file.mention(field);
    if (base !== superclass && !superclass?.ancestors.includes(base)) writeConversion(file, base);
  }
  const parent = superclass ? file.own(superclass) : file.internal("AtsData");
  return file.finish(dto.docs, `public class ${name}`, `extends ${parent}`);
}

/** A class has one superclass. A DTO is converted to its other bases. */
function superclassOf(sdk: Sdk, dto: DtoPlan): DtoPlan | undefined {
  return dto.bases.find((base) => sharesFields(sdk, dto, base));
}

/** Libraries' conventions, or the names of types written in place, can make an inherited field differ in Java. */
function sharesFields(sdk: Sdk, dto: DtoPlan, base: DtoPlan): boolean {
  const scratch = new JavaFile(sdk, "");
  const shape = ({ name, wireName, type, optional }: FieldPlan) =>
    JSON.stringify([name, wireName, (optional ? boxedType : javaType)(scratch, type)]);
  const own = new Set(dto.fields.map(shape));
  return base.fields.every((field) => own.has(shape(field)));
}

function writeConversion(file: JavaFile, base: DtoPlan): void {
  const type = file.own(base);
  file.lines(documentation({ summary: `A copy of the fields that it has from \`${type}\`.` }));
  file.method(`public ${type} as${base.name}()`, [`return ${type}.CODEC.copyOf(this);`]);
}

export function renderOptions(sdk: Sdk, { name, aliases, method, fields }: OptionsPlan): OutputFile[] {
  const file = new JavaFile(sdk, name);
  writeCodec(file, fields);
  const setters = new NameScope();
  for (const inherited of ["readField", "writeField", "toMap"]) setters.derive(inherited);
  for (const field of fields) {
    const setter = setters.derive(styled(profile.styles.method, field.wireName));
    const isQuestion = /^is[A-Z]/.test(setter) && withoutNull(field.type).kind === "boolean";
    writeAccessors(file, field, isQuestion ? setter : `get${field.name}`, setter);
  }
  const docs = { summary: `The optional arguments of \`${method.name}\`.` };
  return [
    file.finish(docs, `public class ${name}`, `extends ${file.internal("AtsData")}`),
    ...aliases.map((alias) => renderOptionsAlias(sdk, alias, name)),
  ];
}

function renderOptionsAlias(sdk: Sdk, alias: string, name: string): OutputFile {
  const file = new JavaFile(sdk, alias);
  file.line(`public ${alias}() {}`);
  const summary = `A name for \`${name}\` that stays the same whichever libraries the SDK covers.`;
  return file.finish({ summary }, `public final class ${alias}`, `extends ${name}`);
}

function writeCodec(file: JavaFile, fields: FieldPlan[]): void {
  const codec = file.internal("AtsDataCodec");
  const start = `new ${codec}(${file.name}::new, fields -> {`;
  file.line(`${file.sdk.shared}static final ${codec} CODEC =`);
  if (fields.length === 0) file.line(`    ${start}});`);
  else {
    const declarations = fields.flatMap((field) => declarationOf(file, field)).map((line) => `  ${line}`);
    file.lines([start, ...declarations, "});"].map((line) => `    ${line}`));
  }
  file.blank();
  file.method(`public ${file.name}()`, ["super(CODEC);"]);
}

function declarationOf(file: JavaFile, { wireName, type, optional }: FieldPlan): string[] {
  const parts = [literal(wireName), codecOf(file, type)];
  const initial = optional ? undefined : INITIAL[javaType(file, type)];
  if (initial) return wrapped("fields.addPrimitive", [...parts, initial], ";", 8);
  return wrapped(type.kind === "nullable" || type.kind === "any" ? "fields.addNullable" : "fields.add", parts, ";", 8);
}

function writeAccessors(file: JavaFile, field: FieldPlan, getter: string, setter: string): void {
  const { docs, wireName, type, optional } = field;
  const key = literal(wireName);
  const shown = (optional ? boxedType : javaType)(file, type);
  file.lines(documentation(optional ? { returns: "The value, or null if it is not set.", ...docs } : docs, []));
  file.method(`public ${shown} ${getter}()`, [`return readField(${key});`]);

  for (const { parameter, value } of settersOf(file, field, shown)) {
    file.lines(documentation({ ...docs, returns: undefined }));
    file.method(wrapped(`public ${file.name} ${setter}`, [`${parameter} value`], "", 4), [
      `writeField(${key}, ${value});`,
      "return this;",
    ]);
  }
}

/**
 * Besides its own type, a field takes a union's members, `7` where that would not pass for a `Long`, and a list for an
 * array of strings, since Aspire has some such fields as lists.
 */
function settersOf(file: JavaFile, { type }: FieldPlan, shown: string): { parameter: string; value: string }[] {
  const inner = withoutNull(type);
  const whole = { parameter: shown, value: "value" };
  if (inner.kind === "union") {
    const members = memberChoices(file, inner);
    return [...members.map((member) => ({ parameter: member.shown, value: member.wrap("value") })), whole];
  }
  if (shown === "String[]") {
    return [whole, { parameter: `${file.jdk("java.util", "List")}<String>`, value: "value.toArray(String[]::new)" }];
  }
  const needsPrimitive = isPrimitive(inner) && ["Long", "Double"].includes(shown);
  return needsPrimitive ? [{ parameter: javaType(file, inner), value: "value" }, whole] : [whole];
}

export function renderEnum(sdk: Sdk, type: EnumPlan): OutputFile {
  const { docs, members } = type;
  const file = JavaFile.of(sdk, type);
  const { name } = file;
  for (const [index, member] of members.entries()) {
    file.lines(documentation(member.docs));
    file.line(`${member.name}(${literal(member.wireName)})${index < members.length - 1 ? "," : ";"}`);
  }
  if (members.length === 0) file.line(";");
  file.blank();
  file.line("private final String value;");
  file.blank();
  file.method(`${name}(String value)`, ["this.value = value;"]);
  file.line("@Override");
  file.method("public String getValue()", ["return value;"]);
  file.lines(documentation({ summary: "The member that has this name in the library." }));
  file.method(`public static ${name} fromValue(String value)`, [
    `return ${file.internal("AtsEnum")}.find(${name}.class, value);`,
  ]);
  writeStaticAliases(file);
  return file.finish(docs, `public enum ${name}`, `implements ${file.internal("AtsEnum")}`);
}
