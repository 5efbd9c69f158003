// An error class of the library's is an unchecked exception.

import type { ErrorPlan, FieldPlan } from "../../codegen/plan/model.js";
import type { OutputFile } from "../../codegen/writer.js";
import { JavaFile } from "./file.js";
import type { Sdk } from "./sdk.js";
import { documentation, literal, wrapped } from "./syntax.js";
import { boxedType, codecOf, javaType } from "./types.js";

export function renderError(sdk: Sdk, error: ErrorPlan): OutputFile {
  const file = JavaFile.of(sdk, error);
  const { name } = file;
  file.line("private static final long serialVersionUID = 1L;");
  file.blank();
  writeType(file, error);
  file.method(`public ${name}(String message)`, ["super(message);"]);
  file.method(`public ${name}(String message, ${file.jdk("java.lang", "Throwable")} cause)`, [
    "super(message, cause);",
  ]);
  file.line("@Override");
  file.method(`protected ${file.internal("AtsErrorType")} type()`, ["return CODEC;"]);
  for (const field of fieldsOf(error)) writeAccessors(file, field, !error.fields.includes(field));
  return file.finish(error.docs, `public class ${name}`, `extends ${file.own(error.base ?? "CapabilityError")}`);
}

/** A subclass may narrow a field's type, which Java cannot, so each field is as its first class declares it. */
function fieldsOf({ base, fields }: ErrorPlan): FieldPlan[] {
  return [...(base ? fieldsOf(base) : []), ...fields.filter(({ isInherited }) => !isInherited)];
}

function writeType(file: JavaFile, error: ErrorPlan): void {
  const type = file.internal("AtsErrorType");
  const declarations = fieldsOf(error).flatMap((field) =>
    wrapped("fields.add", [literal(field.wireName), codecOf(file, field.type)], ";", 8),
  );
  file.lines([
    `${file.sdk.shared}static final ${type} CODEC =`,
    `    new ${type}(${literal(error.id)}, ${file.name}::new, fields -> {`,
    ...declarations.map((line) => `      ${line}`),
    "    });",
  ]);
  file.blank();
}

/** A getter's type is boxed, since a field that cannot cross is left out. */
function writeAccessors(file: JavaFile, field: FieldPlan, isInherited: boolean): void {
  const { docs, type, optional } = field;
  const name = file.mention(field);
  const key = literal(field.wireName);
  if (!isInherited) {
    file.lines(documentation(docs, []));
    file.method(`public ${boxedType(file, type)} get${name}()`, [`return readField(${key});`]);
  }
  file.lines(documentation({ ...docs, returns: undefined }));
  if (isInherited) file.line("@Override");
  file.method(`public ${file.name} set${name}(${(optional ? boxedType : javaType)(file, type)} value)`, [
    `writeField(${key}, value);`,
    "return this;",
  ]);
}

/** The method that finds an error class from its id. */
export function writeErrorTypes(file: JavaFile): void {
  const cases = file.sdk.plan.errors.map((error) => `  case ${literal(error.id)} -> ${file.own(error)}.CODEC;`);
  file.method(
    `private static ${file.internal("AtsErrorType")} errorType(String typeId)`,
    cases.length === 0 ? ["return null;"] : ["return switch (typeId) {", ...cases, "  default -> null;", "};"],
  );
}
